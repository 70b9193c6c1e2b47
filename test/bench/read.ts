/**
 * Reading and writing real layouts in each format, within one process.
 *
 *     node test/bench/read.ts [LAYOUT...]
 *
 * By default the layouts are a routed block and chip80, from the corpus that $CUTTLE_CORPUS names.
 */
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { Library } from "../../core/cells/library.ts";
import { readLayoutFile, writeLayoutFile } from "../../main/files/layout-files.ts";
import { summariseLibrary } from "../../native-workers/formats/summary.ts";
import { bestMilliseconds, corpusFile } from "./measuring.ts";

const EXTENSIONS = ["gds", "gds.gz", "oas", "cif"];

function printRow(format: string, ...figures: string[]): void {
  console.log(`  ${format.padEnd(8)}${figures.map((figure) => figure.padStart(10)).join("")}`);
}

/** A reader that lost something must not look fast. CIF spells arrays out, so placements are counted. */
function contentsOf(library: Library): string {
  const { cells } = summariseLibrary(library);
  const total = (key: "shapes" | "placements"): number => cells.reduce((sum, cell) => sum + cell[key], 0);
  return `${cells.length} cells, ${total("shapes")} shapes, ${total("placements")} placements`;
}

async function benchLayout(source: string, folder: string): Promise<void> {
  const library = await readLayoutFile(source);
  const contents = contentsOf(library);
  console.log(`${basename(source)}: ${contents}`);
  printRow("format", "MB", "write ms", "read ms");
  for (const extension of EXTENSIONS) {
    const path = join(folder, `layout.${extension}`);
    const writing = await bestMilliseconds(() => writeLayoutFile(path, library));
    const reading = await bestMilliseconds(() => readLayoutFile(path));
    printRow(extension, (statSync(path).size / 1e6).toFixed(2), writing.toFixed(0), reading.toFixed(0));
    const readBack = contentsOf(await readLayoutFile(path));
    if (readBack !== contents) console.log(`    but read back as ${readBack}`);
  }
}

const named = process.argv.slice(2);
const sources = named.length > 0 ? named : ["sky130/blocks/jar_pi.gds.gz", "sky130/chip80.oas"].map(corpusFile);
const folder = mkdtempSync(join(tmpdir(), "cuttle-bench-"));
try {
  for (const source of sources) await benchLayout(source, folder);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
