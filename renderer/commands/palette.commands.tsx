/** The command palette: every command that can run, and every cell, found by typing. */
import { Command as Finder } from "cmdk";
import { Check } from "lucide-react";
import { type ReactNode, useState } from "react";
import { activeViewport, addressOf } from "../canvas/viewports.ts";
import { capitalised, compareNames, matcherOf } from "../format.ts";
import { useDocument } from "../stores/document.ts";
import { Dialog, openDialog } from "../widgets/dialog.tsx";
import { type Command, type CommandSource, execute, isEnabled, useCommands } from "./command.ts";
import { keyLabelOf } from "./keys.ts";

const ID = "palette.open";
const MOST_CELLS = 20;

/** The ids of the commands that were chosen here, the latest last. */
let chosen: readonly string[] = [];

/** Shorter names first, so that a name typed in full leads those that contain it. */
function cellCommands(matches: (text: string) => boolean): Command[] {
  const cells = useDocument.getState().contents?.cells.filter(({ name }) => matches(name)) ?? [];
  return cells
    .sort((a, b) => a.name.length - b.name.length || compareNames(a.name, b.name))
    .slice(0, MOST_CELLS)
    .map((cell, index) => ({
      id: `palette.cell${index}`,
      title: `Show ${cell.name}`,
      menu: "Cell",
      isPassing: true,
      run: () => activeViewport().show(addressOf(cell)),
    }));
}

function Palette({ close }: { close: () => void }): ReactNode {
  const [query, setQuery] = useState("");
  const matches = matcherOf(query);
  const usable = useCommands()
    .filter((command) => command.id !== ID && isEnabled(command))
    .sort((a, b) => chosen.indexOf(b.id) - chosen.indexOf(a.id));
  const byTitle = usable.filter(({ title }) => matches(title));
  const byOtherWords = usable.filter(
    ({ title, menu = "", id }) => !matches(title) && matches(`${menu} ${title} ${id}`),
  );
  const choose = (command: Command): void => {
    if (!command.isPassing) chosen = [...chosen.filter((id) => id !== command.id), command.id];
    close();
    setTimeout(() => execute(command));
  };
  return (
    <Dialog title="Commands" isBare close={close}>
      <Finder className="palette" label="Command" shouldFilter={false} loop>
        <Finder.Input placeholder="Type a command or a cell" value={query} onValueChange={setQuery} />
        <Finder.List>
          <Finder.Empty className="empty">No command or cell matches.</Finder.Empty>
          {[...byTitle, ...byOtherWords, ...(query.trim() ? cellCommands(matches) : [])].map((command) => (
            <Finder.Item key={command.id} className="menu-entry" value={command.id} onSelect={() => choose(command)}>
              <span className="clip">{command.title}</span>
              {command.isChecked?.() && <Check role="img" aria-label="On" />}
              <span className="grow muted">{command.menu ?? capitalised(command.scope ?? "")}</span>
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
