/**
 * A job's technology. Parsing YAML takes longer than many a job, so the build stores the bundled ones compiled.
 *
 * Invariant: a stored technology is used only while its files have the text that it was compiled from.
 */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { Library } from "../../core/cells/library.ts";
import type { Technology, TechnologySource } from "../../core/technology/technology.ts";
import { decodeText } from "../../core/text.ts";
import { bestSuited, bundledFolder, bundledTechnologyNames, ROOT_FILE } from "../bundled-technologies.ts";
import { isBundled, packageRoot } from "../package-root.ts";

function builtFolder(): string {
  return join(packageRoot(), "dist", "node", "technologies");
}

export function storeBuiltTechnologies(technologies: ReadonlyMap<string, Technology>): void {
  mkdirSync(builtFolder(), { recursive: true });
  for (const [name, technology] of technologies) writeFileSync(join(builtFolder(), name), serialize(technology));
}

function builtTechnology(name: string): Technology | undefined {
  if (!isBundled() || !bundledTechnologyNames().includes(name)) return undefined;
  try {
    const technology: Technology = deserialize(readFileSync(join(builtFolder(), name)));
    const isCurrent = technology.source.files.every(
      (file) => decodeText(readFileSync(join(bundledFolder(), file.name)), file.name) === file.text,
    );
    return isCurrent ? technology : undefined;
  } catch {
    // It was added since the build, has lost a file, or was stored by a newer Node. Compiling it settles all three.
    return undefined;
  }
}

export async function technologyNamed(nameOrFile: string): Promise<Technology> {
  return builtTechnology(nameOrFile.toLowerCase()) ?? (await import("../technologies.ts")).loadTechnology(nameOrFile);
}

/** Absent unless the source is that of a bundled technology. */
export function builtTechnologyFrom(source: TechnologySource): Technology | undefined {
  const built = builtTechnology(source.files[0].name.replace(`/${ROOT_FILE}`, ""));
  return built && JSON.stringify(built.source) === JSON.stringify(source) ? built : undefined;
}

/** For the copy that a project stores. */
export async function technologyFrom(source: TechnologySource): Promise<Technology> {
  return builtTechnologyFrom(source) ?? (await import("../../core/technology/compile.ts")).compileTechnology(source);
}

export async function technologySuiting(library: Library): Promise<Technology | undefined> {
  const built = bundledTechnologyNames().map(builtTechnology);
  if (built.every((technology) => technology !== undefined)) return bestSuited(library, built);
  return (await import("../technologies.ts")).guessTechnology(library);
}
