/** `diff`, `flatten` and `frames` on real blocks, judged by KLayout's Booleans. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { diffJob } from "../../main/jobs/definitions/diff.ts";
import { flattenJob } from "../../main/jobs/definitions/flatten.ts";
import { framesJob } from "../../main/jobs/definitions/frames.ts";
import { runJob } from "../../main/jobs/run-job.ts";
import { testFolder } from "../support/processes.ts";

const SKY130 = resolve(process.env.CUTTLE_CORPUS ?? "../shared/corpus", "sky130");
const BLOCK = join(SKY130, "blocks/jar_pi.gds.gz");

const XOR = `
import json, pya
layouts = [pya.Layout(), pya.Layout()]
for layout, path in zip(layouts, (first, second)):
    layout.read(path)
found = {}
for numbers in {(info.layer, info.datatype) for layout in layouts for info in layout.layer_infos()}:
    a, b = (pya.Region(layout.top_cell().begin_shapes_rec(layout.layer(*numbers))) for layout in layouts)
    if int(grow):
        a = a.sized(int(grow)).sized(-int(grow))
    sides = [(a - b).merged(), (b - a).merged()]
    if any(not side.is_empty() for side in sides):
        found["%d/%d" % numbers] = [[side.count(), side.area()] for side in sides]
print(json.dumps(found))
`;

/** By layer, the count and area of what only each layout covers, once the first is grown and shrunk by `grow`. */
function klayoutXor(first: string, second: string, grow = 0): Record<string, number[][]> {
  const script = join(testFolder(), "xor.py");
  writeFileSync(script, XOR);
  const values = Object.entries({ first, second, grow }).flatMap(([name, value]) => ["-rd", `${name}=${value}`]);
  return JSON.parse(execFileSync("klayout", ["-b", "-r", script, ...values], { encoding: "utf8" }));
}

test("diff counts and measures seeded faults as KLayout does", async () => {
  const other = join(SKY130, "drc/faults-jar_pi.oas");
  const { result } = await runJob(diffJob, { input: BLOCK, options: { other } });
  const ours = result.layers.map(({ layer, onlyFirst, onlySecond }) => [
    layer,
    [onlyFirst, onlySecond].map(({ count, area }) => [count, Math.round(area * 1e6)]),
  ]);
  expect(ours.length).toBeGreaterThan(5);
  expect(Object.fromEntries(ours)).toEqual(klayoutXor(BLOCK, other));
});

test("a flattened block covers what the block does", async () => {
  const output = join(testFolder(), "flat.gds");
  await runJob(flattenJob, { input: BLOCK, options: { output } });
  expect(klayoutXor(BLOCK, output)).toEqual({});
});

test("the frames of layers without pins are the block grown and shrunk by half the gap", async () => {
  const output = join(testFolder(), "frames.gds");
  const layer = ["65/20", "66/20", "66/44", "68/44"];
  await runJob(framesJob, { input: BLOCK, options: { output, gap: 0.4, layer } });
  const differing = Object.keys(klayoutXor(BLOCK, output, 200));
  expect(differing).toContain("68/20");
  expect(differing.filter((key) => layer.includes(key))).toEqual([]);
});
