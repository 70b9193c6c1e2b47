/**
 * Preferences live here, not in the browser, whose storage belongs to a port that changes with every start. Users and
 * other services write the same file, so it is followed, and only the keys that change are rewritten.
 *
 * Invariant: a file that cannot be read is never written. Changes wait in memory until it has been mended.
 */
import { existsSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { applyEdits, modify, type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { InputError } from "../../core/input-error.ts";
import { lineAt } from "../../core/text.ts";
import { writeFileAtomically } from "../files/atomic.ts";
import { readInputText } from "../files/input-files.ts";
import { stampOf, watchStamp } from "./file-watch.ts";
import type { Preferences } from "./protocol.ts";

const SYNTAX = { allowTrailingComma: true, allowEmptyContent: true };
const STYLE = { formattingOptions: { insertSpaces: true, tabSize: 2, eol: "\n" } };

/** `CommaExpected` becomes `comma expected`. */
function describeSlip({ error }: ParseError): string {
  const slip = printParseErrorCode(error);
  if (slip === "InvalidSymbol") return 'unexpected text; names and words go in straight double quotes (")';
  if (slip === "InvalidEscapeCharacter") return "a backslash must be doubled";
  return slip.replace(/(?<=.)[A-Z]/g, " $&").toLowerCase();
}

/** JSON, with comments and trailing commas. A missing or empty file holds nothing. */
function readPreferences(file: string): { text: string; values: Preferences } {
  const text = existsSync(file) ? readInputText(file) : "";
  const slips: ParseError[] = [];
  const values: unknown = parse(text, slips, SYNTAX);
  if (slips.length > 0) throw new InputError(describeSlip(slips[0]), { file, line: lineAt(text, slips[0].offset) });
  if (values === undefined) return { text: `${text.trim()}\n{}\n`.trimStart(), values: {} };
  if (typeof values !== "object" || values === null || Array.isArray(values)) {
    throw new InputError('expected an object, such as { "theme": "dark" }', { file });
  }
  return { text, values: values as Preferences };
}

function merge(values: Preferences, changes: Preferences): Preferences {
  return Object.fromEntries(Object.entries({ ...values, ...changes }).filter(([, value]) => value !== null));
}

function withKey(text: string, key: string, value: unknown): string {
  const edited = applyEdits(text, modify(text, [key], value ?? undefined, STYLE));
  const slips: ParseError[] = [];
  const found = parse(edited, slips, SYNTAX);
  if (slips.length === 0 && JSON.stringify(found[key] ?? null) === JSON.stringify(value)) return edited;
  // A repeated key or a lone trailing comma defeats the edit, so the values are kept without their comments.
  return `${JSON.stringify(merge(parse(text, [], SYNTAX), { [key]: value }), null, 2)}\n`;
}

export class PreferenceFile {
  readonly path: string;
  values: Preferences = {};
  /** Why the file cannot be read. */
  problem: string | undefined;
  readonly #onChange: (file: PreferenceFile) => void;
  readonly #stopWatching: () => void;
  #stamp = "";
  /** Not yet in the file. */
  readonly #unsaved = new Map<string, unknown>();
  #written: Promise<void> = Promise.resolve();

  constructor(path: string, onChange: (file: PreferenceFile) => void) {
    this.path = path;
    this.#onChange = onChange;
    this.#read();
    this.#stopWatching = watchStamp(
      () => stampOf(path),
      (stamp) => stamp === this.#stamp || this.#synchronise().catch(() => {}),
    );
  }

  /** `null` removes a key. `values` changes at once; the promise rejects if the file cannot be written. */
  change(changes: Preferences): Promise<void> {
    for (const [key, value] of Object.entries(changes)) this.#unsaved.set(key, value);
    this.values = merge(this.values, changes);
    this.#onChange(this);
    return this.#synchronise();
  }

  close(): Promise<void> {
    this.#stopWatching();
    return this.#written;
  }

  /** The file's text, if it can be read. */
  #read(): string | undefined {
    const before = JSON.stringify([this.values, this.problem]);
    this.#stamp = stampOf(this.path);
    let text: string | undefined;
    try {
      const stored = readPreferences(this.path);
      [text, this.problem] = [stored.text, undefined];
      this.values = merge(stored.values, Object.fromEntries(this.#unsaved));
    } catch (error) {
      // Nesting without end overflows the parser's stack.
      this.problem = error instanceof InputError ? error.message : `${this.path}: ${(error as Error).message}`;
    }
    if (JSON.stringify([this.values, this.problem]) !== before) this.#onChange(this);
    return text;
  }

  #synchronise(): Promise<void> {
    const written = this.#written.then(async () => {
      const text = this.#read();
      const changes = [...this.#unsaved];
      if (text === undefined || changes.length === 0) return;
      mkdirSync(dirname(this.path), { recursive: true });
      await writeFileAtomically(
        this.path,
        changes.reduce((edited, [key, value]) => withKey(edited, key, value), text),
      );
      for (const [key, value] of changes) if (this.#unsaved.get(key) === value) this.#unsaved.delete(key);
    });
    this.#written = written.catch(() => {});
    return written;
  }
}
