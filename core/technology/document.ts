/**
 * The YAML files of one technology, merged into one set of sections that can still say on which line a value stands.
 *
 * Across files, lists join with the included files' entries first, maps merge, and the including file wins a clash.
 */
import { isMap, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { InputError, type Place } from "../input-error.ts";

export interface TechnologyFile {
  readonly name: string;
  readonly text: string;
}

/** Keys and indices from the top of the merged document down to a value. */
export type ValuePath = readonly PropertyKey[];

type Sections = Record<string, unknown>;

function isRecord(value: unknown): value is Sections {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** For the slips that YAML's own messages do not explain. */
function syntaxHint(line: string): string {
  if (line.includes("\u00a0")) return "; the line holds a no-break space";
  if (line.startsWith("```")) return "; remove the ``` round the text";
  return /^\s*\*/.test(line) ? '; put a name that starts with "*" in quotes' : "";
}

export function parseSections({ name, text }: TechnologyFile): Sections {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, stringKeys: true });
  const [error] = document.errors;
  if (error) {
    const { line } = lineCounter.linePos(error.pos[0]);
    throw new InputError(error.message + syntaxHint(text.split("\n")[line - 1] ?? ""), { file: name, line });
  }
  let sections: unknown;
  try {
    sections = document.toJS() ?? {};
  } catch (cause) {
    throw new InputError((cause as Error).message, { file: name });
  }
  if (isRecord(sections)) return sections;
  throw new InputError('a technology file is a map of sections, such as "layers:"', { file: name, line: 1 });
}

/** Parses again, since only a mistake ever asks for a line. */
function lineOf(file: TechnologyFile, path: ValuePath): number {
  const lineCounter = new LineCounter();
  let node: unknown = parseDocument(file.text, { lineCounter, stringKeys: true }).contents;
  let offset = 0;
  for (const key of path) {
    if (isMap(node)) {
      const pair = node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key));
      if (isScalar(pair?.key)) offset = pair.key.range?.[0] ?? offset;
      node = pair?.value;
    } else if (isSeq(node)) {
      node = node.items[Number(key)];
      if (isMap(node) || isSeq(node) || isScalar(node)) offset = node.range?.[0] ?? offset;
    }
  }
  return lineCounter.linePos(offset).line;
}

export class TechnologyDocument {
  readonly sections: Sections = Object.create(null);
  /** In the order of merging, so the root is last. */
  readonly #parts: { file: TechnologyFile; sections: Sections }[];

  constructor(files: readonly TechnologyFile[], parse: (file: TechnologyFile) => Sections = parseSections) {
    this.#parts = [...files.slice(1), files[0]].map((file) => ({ file, sections: parse(file) }));
    for (const { sections } of this.#parts) {
      for (const [key, value] of Object.entries(sections)) {
        const earlier = this.sections[key];
        if (Array.isArray(earlier) && Array.isArray(value)) this.sections[key] = [...earlier, ...value];
        else if (isRecord(earlier) && isRecord(value)) this.sections[key] = { ...earlier, ...value };
        else this.sections[key] = value ?? earlier;
      }
    }
  }

  placeOf(path: ValuePath): Place {
    const [section, entry, ...rest] = path;
    const holders = this.#parts.filter(({ sections }) => Object.hasOwn(sections, section ?? ""));
    let index = Number(entry);
    let holder = holders.at(-1) ?? this.#parts[this.#parts.length - 1];
    for (const part of holders) {
      const value = part.sections[String(section)];
      if (Array.isArray(value) && index < value.length) {
        return { file: part.file.name, line: lineOf(part.file, [section, index, ...rest]) };
      }
      if (Array.isArray(value)) index -= value.length;
      else if (isRecord(value) && entry !== undefined && Object.hasOwn(value, entry)) holder = part;
    }
    return { file: holder.file.name, line: lineOf(holder.file, path) };
  }
}
