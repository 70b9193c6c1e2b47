/** What `checks/drc` does not judge, against KLayout: antennas, density and marker files. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { drcJob } from "../../main/jobs/definitions/drc.ts";
import { markersJob } from "../../main/jobs/definitions/markers.ts";
import { runJob } from "../../main/jobs/run-job.ts";
import { testFolder } from "../support/processes.ts";

const CORPUS = resolve(process.env.CUTTLE_CORPUS ?? "../shared/corpus");
const BLOCK = join(CORPUS, "sky130/blocks/jar_pi.gds.gz");

function klayout(extension: "py" | "drc", script: string, variables: Record<string, string>): string {
  const path = join(testFolder(), `script.${extension}`);
  writeFileSync(path, script);
  const settings = Object.entries(variables).flatMap(([name, value]) => ["-rd", `${name}=${value}`]);
  return execFileSync("klayout", ["-b", "-r", path, ...settings], { encoding: "utf8" });
}

/** Every net with a junction is spared, which on this block is what the diode bonus comes to. */
const ANTENNAS = `
source($input)
report("antennas", $report)
diff, poly = polygons(65, 20), polygons(66, 20)
gate, junction, licon, below = poly & diff, diff - poly, polygons(66, 44), polygons(67, 20)
connect(gate, poly); connect(poly, licon); connect(junction, licon); connect(licon, below)
[[1, 0.35], [2, 0.35], [3, 0.8]].each do |level, thickness|
  cut, metal = polygons(66 + level, 44), polygons(67 + level, 20)
  connect(below, cut); connect(cut, metal)
  antenna_check(gate, perimeter_only(metal, thickness), 400.0, junction).merged.output("ar.met#{level}.1")
  below = metal
end
`;

test("antennas are the nets that KLayout finds, whose marker file Cuttle reads", async () => {
  const file = join(testFolder(), "theirs.lyrdb");
  klayout("drc", ANTENNAS, { input: BLOCK, report: file });
  const theirs = (await runJob(markersJob, { options: { file } })).result;
  const ours = (await runJob(drcJob, { input: BLOCK, tech: "sky130", options: { rule: ["ar.*"], expand: true } }))
    .result;
  const holds = (outer: (typeof ours.violations)[number], inner: (typeof ours.violations)[number]): boolean =>
    outer.rule === inner.rule &&
    outer.box.every((side, at) => (at < 2 ? side <= inner.box[at] : side >= inner.box[at]));
  expect([theirs.skipped, theirs.violations.length > 0]).toEqual([[], true]);
  expect(theirs.violations.filter((polygon) => !ours.violations.some((net) => holds(net, polygon)))).toEqual([]);
  expect(ours.violations.filter((net) => !theirs.violations.some((polygon) => holds(net, polygon)))).toEqual([]);
});

test("density is what KLayout measures", async () => {
  const tech = join(testFolder(), "sparse.yaml");
  writeFileSync(tech, "name: sparse\ninclude: sky130\nrules:\n  sparse: density met1 >= 99 window 60 step 30\n");
  const { violations } = (await runJob(drcJob, { input: BLOCK, tech, options: { rule: ["sparse"], expand: true } }))
    .result;
  const script = `
import json, pya
layout = pya.Layout(); layout.read(input)
metal = pya.Region(layout.top_cell().begin_shapes_rec(layout.layer(68, 20))).merged()
squares = [pya.DBox(*box).to_itype(layout.dbu) for box in json.loads(boxes)]
print([100 * (metal & pya.Region(square)).area() / square.area() for square in squares])`;
  const theirs: number[] = JSON.parse(
    klayout("py", script, { input: BLOCK, boxes: JSON.stringify(violations.map(({ box }) => box)) }),
  );
  expect(theirs.length).toBeGreaterThan(10);
  for (const [at, { measured }] of violations.entries()) expect(measured).toBeCloseTo(theirs[at], 2);
});

test("KLayout reads every marker that Cuttle writes, and writes them back", async () => {
  const [output, again] = ["ours.lyrdb", "again.lyrdb"].map((name) => join(testFolder(), name));
  const input = join(CORPUS, "sky130/drc/faults-jar_pi.oas");
  const { violations } = (await runJob(drcJob, { input, tech: "sky130", options: { output, expand: true } })).result;
  klayout("py", "import pya\nfile = pya.ReportDatabase(''); file.load(ours); file.save(again)", {
    ours: output,
    again,
  });
  const read = (await runJob(markersJob, { options: { file: again } })).result.violations;
  const lines = (markers: typeof violations): string[] =>
    markers.map(({ rule, cell, box, measured }) => `${rule} ${cell} ${box} ${measured}`).sort();
  expect(violations.length).toBeGreaterThan(10);
  expect(lines(read)).toEqual(lines(violations));
});

test("a compiled memory is clean", async () => {
  expect((await runJob(drcJob, { input: join(CORPUS, "scmos/sram-small.gds.gz"), tech: "scmos" })).clean).toBe(true);
});
