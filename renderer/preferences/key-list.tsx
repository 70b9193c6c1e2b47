/** Every command with its keys, which are changed by pressing them. */
import { Plus, RotateCcw, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { chordOf, describeChord, readChord } from "../commands/chord.ts";
import { type Command, MENUS, useCommands } from "../commands/command.ts";
import { bindKeys, IS_MAC, isRebound, keysOf, keysPreference } from "../commands/keys.ts";
import { capitalised, matcherOf } from "../format.ts";
import { Button, IconButton } from "../widgets/buttons.tsx";
import { Empty, SearchBox } from "../widgets/notices.tsx";

/** Takes the next chord before anything else can, the dialog's Esc included. Esc gives nothing. */
function useNextChord(isListening: boolean, take: (chord?: string) => void): void {
  useEffect(() => {
    if (!isListening) return;
    const listen = (event: KeyboardEvent): void => {
      event.preventDefault();
      event.stopPropagation();
      // A modifier alone is no chord.
      const chord = readChord(chordOf(event, IS_MAC));
      if (chord) take(chord === "Esc" ? undefined : chord);
    };
    addEventListener("keydown", listen, true);
    return () => removeEventListener("keydown", listen, true);
  });
}

function KeyRow({ command, say }: { command: Command; say: (news: string) => void }): ReactNode {
  const [isListening, setListening] = useState(false);
  const { id, title, menu, scope } = command;
  const chords = keysOf(command);
  useNextChord(isListening, (chord) => {
    setListening(false);
    if (!chord) return;
    const losers = bindKeys(command, [...chords, chord]).map((loser) => loser.title);
    say(losers.length > 0 ? `${describeChord(chord, IS_MAC)} was taken from ${losers.join(", ")}.` : "");
  });
  const remove = (unwanted: string): unknown =>
    bindKeys(
      command,
      chords.filter((chord) => chord !== unwanted),
    );
  return (
    <li className="key-row" aria-label={title}>
      <span className="clip" title={id}>
        {title}
      </span>
      <span className="grow clip muted">{scope ? `in ${capitalised(scope)}` : menu}</span>
      {chords.map((chord) => (
        <button
          key={chord}
          type="button"
          className="key-cap"
          aria-label={`Remove ${chord}`}
          onClick={() => remove(chord)}
        >
          <kbd>{describeChord(chord, IS_MAC)}</kbd>
          <X />
        </button>
      ))}
      {isListening && <span className="key-cap listening">Press a key</span>}
      <IconButton icon={Plus} label="Add a key" onClick={() => setListening(true)} onBlur={() => setListening(false)} />
      <IconButton
        icon={RotateCcw}
        label="Restore its keys"
        style={{ visibility: isRebound(command) ? undefined : "hidden" }}
        onClick={() => bindKeys(command, undefined)}
      />
    </li>
  );
}

export function KeyList(): ReactNode {
  const [query, setQuery] = useState("");
  const [news, setNews] = useState("");
  const matches = matcherOf(query);
  const place = ({ menu }: Command): number => (menu ? MENUS.indexOf(menu) : MENUS.length);
  const commands = useCommands()
    .filter(({ isPassing }) => !isPassing)
    .filter((command) => matches([command.title, command.menu, command.id, ...keysOf(command)].join(" ")))
    .sort((a, b) => place(a) - place(b));
  const hasOwnKeys = Object.keys(keysPreference.use()).length > 0;
  return (
    <div className="key-list">
      <div className="panel-bar">
        <SearchBox label="Search commands and keys" value={query} onChange={setQuery} />
        <span className="grow clip warning" role="status" title={news}>
          {news}
        </span>
        <Button disabled={!hasOwnKeys} onClick={() => keysPreference.set(undefined)}>
          Restore all
        </Button>
      </div>
      {commands.length === 0 ? (
        <Empty>No command matches.</Empty>
      ) : (
        <ul aria-label="Keys">
          {commands.map((command) => (
            <KeyRow key={command.id} command={command} say={setNews} />
          ))}
        </ul>
      )}
    </div>
  );
}
