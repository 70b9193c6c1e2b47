/** The sample projects: text sources under `projects/`, each built into a project when it is first opened. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../core/input-error.ts";
import { readLayoutFile } from "./files/layout-files.ts";
import { packageRoot } from "./package-root.ts";
import { Project } from "./project/project.ts";
import { loadTechnology } from "./technologies.ts";
import { userDataFolder } from "./user-folders.ts";

const MANIFEST = "sample.json";

export interface Sample {
  /** Its folder's name. */
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  /** A bundled technology. */
  readonly technology: string;
  /** The path of its layout source. */
  readonly layout: string;
}

export function listSamples(): Sample[] {
  const root = join(packageRoot(), "projects");
  const names = readdirSync(root).filter((name) => existsSync(join(root, name, MANIFEST)));
  return names.sort().map((name) => {
    const { title, summary, technology, layout } = JSON.parse(readFileSync(join(root, name, MANIFEST), "utf8"));
    return { name, title, summary, technology, layout: join(root, name, layout) };
  });
}

/**
 * The path of the sample's project in `folder`, built unless it is there, so that a user's edits stay. By default
 * the folder is in the user's data and named after the sources: a newer sample never replaces an edited one.
 */
export async function buildSample(name: string, folder?: string): Promise<string> {
  const samples = listSamples();
  const sample = samples.find((candidate) => candidate.name === name);
  if (!sample) throw new InputError(`no sample "${name}"; there is ${samples.map((known) => known.name).join(", ")}`);
  const technology = loadTechnology(sample.technology);
  const sources = createHash("sha256").update(readFileSync(sample.layout)).update(JSON.stringify(technology.source));
  const path = join(folder ?? join(userDataFolder(), "samples", sources.digest("hex").slice(0, 8)), `${name}.cuttle`);
  if (existsSync(path)) return path;
  const library = await readLayoutFile(sample.layout, { technology });
  mkdirSync(dirname(path), { recursive: true });
  Project.create(path, { library: { ...library, name }, technologySource: technology.source }).close();
  return path;
}
