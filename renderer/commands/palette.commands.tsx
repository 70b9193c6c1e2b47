/** The command palette: every command that can run, found by typing. */
import { Command as Finder } from "cmdk";
import { type ReactNode, useState } from "react";
import { matcherOf } from "../format.ts";
import { Dialog, openDialog } from "../widgets/dialog.tsx";
import { type CommandSource, isEnabled, runCommand, useCommands } from "./command.ts";
import { keyLabelOf } from "./keys.ts";

const ID = "palette.open";

function Palette({ close }: { close: () => void }): ReactNode {
  const [query, setQuery] = useState("");
  const matches = matcherOf(query);
  const usable = useCommands().filter((command) => command.id !== ID && isEnabled(command));
  const byTitle = usable.filter(({ title }) => matches(title));
  const byOtherWords = usable.filter(
    ({ title, menu = "", id }) => !matches(title) && matches(`${menu} ${title} ${id}`),
  );
  const choose = (id: string): void => {
    close();
    setTimeout(() => runCommand(id));
  };
  return (
    <Dialog title="Commands" isBare close={close}>
      <Finder className="palette" label="Command" shouldFilter={false} loop>
        <Finder.Input placeholder="Type a command" value={query} onValueChange={setQuery} />
        <Finder.List>
          <Finder.Empty className="empty">No command matches.</Finder.Empty>
          {[...byTitle, ...byOtherWords].map((command) => (
            <Finder.Item key={command.id} className="menu-entry" value={command.id} onSelect={() => choose(command.id)}>
              <span>{command.title}</span>
              <span className="grow muted">{command.menu}</span>
              <kbd>{keyLabelOf(command)}</kbd>
            </Finder.Item>
          ))}
        </Finder.List>
      </Finder>
    </Dialog>
  );
}

export default [
  {
    id: ID,
    title: "Command palette…",
    menu: "Help",
    order: 10,
    keys: ["Ctrl+Shift+P", "F1"],
    run: () => openDialog((close) => <Palette close={close} />),
  },
] satisfies CommandSource;
