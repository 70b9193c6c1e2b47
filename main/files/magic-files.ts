/** A Magic layout: the file that is named, and a further file for each cell that it uses. */
import { statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import type { Library } from "../../core/cells/library.ts";
import { InputError } from "../../core/input-error.ts";
import type { Technology } from "../../core/technology/technology.ts";
import { decodeInflatedText, gunzipIfZipped } from "../../native-workers/formats/inflate.ts";
import { type MagicCell, type MagicUse, parseMagic } from "../../native-workers/formats/magic/parse.ts";
import { magicLibrary } from "../../native-workers/formats/magic/read.ts";
import { Notes } from "../../native-workers/formats/notes.ts";
import { type ReadContext, reportReading } from "../../native-workers/formats/reading.ts";
import { bundledTechnologyNames, loadTechnology } from "../technologies.ts";
import { readStoredBytes } from "./input-files.ts";
import { type LayerChoices, settleLayers } from "./layer-choices.ts";
import type { ReadingChoices } from "./reading-choices.ts";

type MagicOptions = ReadContext & ReadingChoices & LayerChoices;

const EXTENSIONS = [".mag", ".mag.gz", ".MAG"];

function kindOf(path: string): "file" | "folder" | undefined {
  try {
    const status = statSync(path);
    if (status.isDirectory()) return "folder";
    return status.isFile() ? "file" : undefined;
  } catch {
    return undefined;
  }
}

/** Magic writes a library's folder from `~` or from a variable, such as `$PDKPATH`. */
function statedFolder(folder: string, beside: string): string {
  const expanded = folder
    .replace(/^~(?=\/|$)/, () => homedir())
    .replace(/^\$\{?(\w+)\}?/, (written, name: string) => process.env[name] ?? written);
  return isAbsolute(expanded) ? expanded : join(beside, expanded);
}

function findFile({ cell, folder }: MagicUse, user: MagicCell, searched: readonly string[]): string | undefined {
  const beside = dirname(user.file);
  const folders = [...(folder === undefined ? [] : [statedFolder(folder, beside)]), beside, ...searched];
  const paths = folders.flatMap((it) => EXTENSIONS.map((extension) => join(it, cell + extension)));
  return paths.find((path) => kindOf(path) === "file");
}

function withSubcells(top: MagicCell, { searchPath = [], runtime }: MagicOptions, notes: Notes): MagicCell[] {
  const absent = searchPath.find((folder) => kindOf(folder) !== "folder");
  if (absent !== undefined) throw new InputError("no such folder to search", { file: absent });
  const cells = new Map([[top.name, top]]);
  const missing = new Set<string>();
  for (const user of cells.values()) {
    for (const use of user.uses) {
      if (cells.has(use.cell) || (missing.has(use.cell) && use.folder === undefined)) continue;
      const file = findFile(use, user, [dirname(top.file), ...searchPath]);
      if (file === undefined) {
        missing.add(use.cell);
        continue;
      }
      reportReading(runtime, 0);
      const stored = readStoredBytes(file);
      const text = decodeInflatedText(gunzipIfZipped(stored, file), stored.length, file);
      const cell = parseMagic(text, { file, storedBytes: stored.length }, notes);
      if (cell.technology !== top.technology) notes.add("a subcell names another technology", `in ${file}`);
      cells.set(use.cell, { ...cell, name: use.cell });
    }
  }
  if (missing.difference(cells).size > 0)
    notes.add("some subcells have no file; --search-path adds folders to look in");
  return [...cells.values()];
}

/** Magic's names for a process and its variants start with ours: `scmos-sub`, `sky130A`. */
function technologyOf(
  { technology: named }: MagicCell,
  { technology, layerMap, note }: MagicOptions,
): Technology | undefined {
  if (technology || layerMap !== undefined) return technology;
  const name = bundledTechnologyNames().find((it) => named?.toLowerCase().startsWith(it));
  const bundled = name === undefined ? undefined : loadTechnology(name);
  if (!bundled?.magic) return undefined;
  note?.(`the file is drawn in ${named}, so the technology ${name} is used; --tech names another`);
  return bundled;
}

export function readMagicFiles(text: string, options: MagicOptions): Promise<Library> {
  const notes = new Notes(options.file);
  const top = parseMagic(text, options, notes);
  const cells = withSubcells(top, options, notes);
  const technology = technologyOf(top, options);
  if (options.lambda === undefined && !technology?.magic) notes.add("lambda is taken as 1 µm; --lambda sets it");
  const library = magicLibrary(cells, { ...options, technology });
  notes.tell(options.note);
  return settleLayers(library, { ...options, technology });
}
