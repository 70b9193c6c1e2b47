/** The menus and the toolbar, both made of commands. */
import { Check } from "lucide-react";
import { ContextMenu, Menubar } from "radix-ui";
import { Fragment, type ReactNode } from "react";
import { IconButton } from "../widgets/buttons.tsx";
import { beginsGroup, type Command, isEnabled, MENUS, runCommand, useCommands } from "./command.ts";
import { keyLabelOf } from "./keys.ts";

type MenuParts = Pick<typeof Menubar | typeof ContextMenu, "Item" | "CheckboxItem" | "Separator">;

function MenuEntry({ command, Parts }: { command: Command; Parts: MenuParts }): ReactNode {
  const isChecked = command.isChecked?.();
  // Later, so that the menu has let go of the focus before a dialog takes it.
  const onSelect = (): void => void setTimeout(() => runCommand(command.id));
  const shared = { className: "menu-entry", disabled: !isEnabled(command), onSelect };
  const content = (
    <>
      <span className="menu-check">{isChecked && <Check />}</span>
      <span className="grow">{command.title}</span>
      <kbd aria-hidden>{keyLabelOf(command)}</kbd>
    </>
  );
  if (isChecked === undefined) return <Parts.Item {...shared}>{content}</Parts.Item>;
  return (
    <Parts.CheckboxItem {...shared} checked={isChecked}>
      {content}
    </Parts.CheckboxItem>
  );
}

function MenuEntries({ commands, Parts }: { commands: readonly Command[]; Parts: MenuParts }): ReactNode {
  return commands.map((command, index) => (
    <Fragment key={command.id}>
      {beginsGroup(command, commands[index - 1]) && <Parts.Separator className="menu-divider" />}
      <MenuEntry command={command} Parts={Parts} />
    </Fragment>
  ));
}

function ScopedEntries({ scope }: { scope: string }): ReactNode {
  return <MenuEntries commands={useCommands().filter((command) => command.scope === scope)} Parts={ContextMenu} />;
}

/** A right click on what it holds offers the commands of a panel. */
export function PanelMenu({ scope, children }: { scope: string; children: ReactNode }): ReactNode {
  return (
    <ContextMenu.Root>
      <ContextMenu.Trigger style={{ display: "contents" }}>{children}</ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="menu">
          <ScopedEntries scope={scope} />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
}

export function MenuBar(): ReactNode {
  const byMenu = Map.groupBy(useCommands(), ({ menu }) => menu);
  return (
    <Menubar.Root className="menu-bar">
      {MENUS.filter((menu) => byMenu.has(menu)).map((menu) => (
        <Menubar.Menu key={menu}>
          <Menubar.Trigger className="menu-title">{menu}</Menubar.Trigger>
          <Menubar.Portal>
            <Menubar.Content className="menu" align="start" sideOffset={4}>
              <MenuEntries commands={byMenu.get(menu) ?? []} Parts={Menubar} />
            </Menubar.Content>
          </Menubar.Portal>
        </Menubar.Menu>
      ))}
    </Menubar.Root>
  );
}

export function Toolbar(): ReactNode {
  const place = ({ menu = "Help" }: Command): number => (menu === "Tools" ? 0.5 : MENUS.indexOf(menu));
  const commands = useCommands()
    .filter(({ icon }) => icon)
    .sort((a, b) => place(a) - place(b));
  return (
    <div className="toolbar" role="toolbar" aria-label="Tools">
      {commands.map(
        (command, index) =>
          command.icon && (
            <Fragment key={command.id}>
              {beginsGroup(command, commands[index - 1]) && <span className="toolbar-divider" />}
              <IconButton
                icon={command.icon}
                label={command.title}
                keys={keyLabelOf(command)}
                disabled={!isEnabled(command)}
                isPressed={command.isChecked?.()}
                onClick={() => runCommand(command.id)}
              />
            </Fragment>
          ),
      )}
    </div>
  );
}
