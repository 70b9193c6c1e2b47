/** Finds technologies: the bundled ones by name, a user's by its file, or the one that suits a layout's layers. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import type { Library } from "../core/cells/library.ts";
import { InputError, type Place } from "../core/input-error.ts";
import { didYouMean } from "../core/near-match.ts";
import { compileTechnology } from "../core/technology/compile.ts";
import { parseSections, TechnologyDocument, type TechnologyFile } from "../core/technology/document.ts";
import { compileLayers } from "../core/technology/layers.ts";
import { SectionReader } from "../core/technology/reader.ts";
import type { Technology } from "../core/technology/technology.ts";
import { decodeText } from "../core/text.ts";
import { bestSuited, bundledFolder, bundledTechnologyNames, ROOT_FILE } from "./bundled-technologies.ts";

export { bundledTechnologyNames };

const MOST_BYTES = 8 << 20;

/** The root file of a bundled technology, or else the file or folder `name`, as seen from `folder`. */
function locate(name: string, folder: string, place?: Place): string {
  const names = bundledTechnologyNames();
  if (names.includes(name.toLowerCase())) return join(bundledFolder(), name.toLowerCase(), ROOT_FILE);
  const path = resolve(folder, name);
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, ROOT_FILE) : path;
  if (existsSync(file)) return file;
  const hint = didYouMean(name, names) || ` (the bundled ones are ${names.join(", ")})`;
  throw new InputError(`no technology or technology file "${name}"${hint}`, place);
}

/** Files are named without the folders above them, so that a project's copy is the same on every machine. */
function readFile(path: string, rootPath: string): TechnologyFile {
  const name = relative(path.startsWith(bundledFolder()) ? bundledFolder() : dirname(rootPath), path).replaceAll(
    "\\",
    "/",
  );
  if (statSync(path).size > MOST_BYTES) throw new InputError("a technology file may be at most 8 MB", { file: name });
  return { name, text: decodeText(readFileSync(path), name) };
}

export function loadTechnology(nameOrFile: string): Technology {
  const rootPath = locate(nameOrFile, ".");
  const parsed = new Map<TechnologyFile, Record<string, unknown>>();
  const seen = new Set<string>();
  const visit = (path: string): void => {
    if (seen.has(path)) return;
    seen.add(path);
    const file = readFile(path, rootPath);
    const sections = parseSections(file);
    for (const [index, name] of [sections.include ?? []].flat().entries()) {
      const place = new TechnologyDocument([file], () => sections);
      try {
        visit(locate(String(name), dirname(path)));
      } catch (error) {
        throw error instanceof InputError && !error.place
          ? new InputError(error.reason, place.placeOf(["include", index]))
          : error;
      }
    }
    parsed.set(file, sections);
  };
  visit(rootPath);
  const inMergingOrder = [...parsed.keys()];
  const files = [...inMergingOrder.slice(-1), ...inMergingOrder.slice(0, -1)];
  return compileTechnology({ files }, new TechnologyDocument(files, (file) => parsed.get(file) ?? {}));
}

export function guessTechnology(library: Library): Technology | undefined {
  const candidates = bundledTechnologyNames().map((name) => {
    const path = join(bundledFolder(), name, ROOT_FILE);
    return { name, layers: compileLayers(new SectionReader(new TechnologyDocument([readFile(path, path)]))) };
  });
  const best = bestSuited(library, candidates);
  return best && loadTechnology(best.name);
}
