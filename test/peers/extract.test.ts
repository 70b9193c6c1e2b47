/** Extracted netlists, judged by netgen and run by ngspice; and real overlapping hierarchies against their flat masks. */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { flattenView } from "../../core/cells/flatten.ts";
import { topCells } from "../../core/cells/hierarchy.ts";
import { LAYOUT_VIEW, type Library, makeLibrary } from "../../core/cells/library.ts";
import { readLayout, runJob, writeLayout } from "../../main/api.ts";
import { extractNetlist } from "../../native-workers/extract/extract.ts";
import { inlineRuntime } from "../../native-workers/runtime.ts";
import { at, draw, flatCircuit, SKY130 } from "../native-workers/extract/scenes.ts";
import { testFolder } from "../support/processes.ts";
import { libraryOf } from "../support/random-hierarchies.ts";

const CORPUS = resolve(process.env.CUTTLE_CORPUS ?? "../shared/corpus");

const NETGEN_SETUP = `
foreach {ours theirs} {nfet n pfet p} {
  equate classes "-circuit1 $ours" "-circuit2 $theirs"
  foreach device [list "-circuit1 $ours" "-circuit2 $theirs"] {
    permute $device drain source
    property $device parallel enable
    property $device parallel {l critical}
    property $device parallel {w add}
    property $device delete as ad ps pd
  }
}
`;

test("netgen matches a generated memory with its schematic", async () => {
  const cwd = testFolder();
  const options = { output: join(cwd, "ours.spice"), flat: true };
  await runJob("extract", { input: join(CORPUS, "scmos/sram-small.gds.gz"), tech: "scmos", options });
  const schematic = gunzipSync(readFileSync(join(CORPUS, "scmos/sram-small.spice.gz"))).toString();
  // The paths of the schematic's instances are too long for netgen's buffers.
  const shortened = schematic
    .replace(/^([XM])\S+/gm, (_, letter, offset) => letter + offset)
    .replaceAll("sram_small_", "");
  writeFileSync(join(cwd, "theirs.spice"), shortened);
  writeFileSync(join(cwd, "setup.tcl"), NETGEN_SETUP);
  const sides = ["ours.spice sram_small", "theirs.spice sram_small"];
  const log = execFileSync("netgen-lvs", ["-batch", "lvs", ...sides, "setup.tcl", "report"], { cwd, encoding: "utf8" });
  expect(log.slice(-1500)).toMatch(/Circuits match uniquely/);
  expect(log.slice(-1500)).not.toMatch(/property errors|failed pin matching/i);
});

test.each(["a b", "0", "params:", "u/temper", "a;b", "$a", "{1+1}", "sky130_fd_pr__res_generic_m1", "x\n.end"])(
  "ngspice runs a divider whose cell, instance and tap are named %j",
  async (name) => {
    const cwd = testFolder();
    const divider = draw(SKY130, [
      ["met1", 0, 0, 20, 1],
      ["met1_rs", 2, 0, 8, 1],
      ["met1_rs", 12, 0, 14, 1],
      ["met1", 10, 0.5, name],
    ]);
    const pins = draw(
      SKY130,
      [
        ["met1", 1, 0.5, "high"],
        ["met1", 19, 0.5, "low"],
        ["met1", 10, 0.5, "tap"],
      ],
      [at(name, 0, 0, { name })],
    );
    await writeLayout(join(cwd, "in.oas"), libraryOf({ [name]: divider, top: pins }));
    await runJob("extract", {
      input: join(cwd, "in.oas"),
      tech: "sky130",
      options: { output: join(cwd, "out.spice") },
    });
    const deck = [
      "divider",
      ".include out.spice",
      ".model sky130_fd_pr__res_generic_m1 r rsh=1",
      "v1 h 0 4",
      "x1 h 0 t top",
    ];
    writeFileSync(join(cwd, "deck.cir"), [...deck, ".op", ".print op v(t)", ".end", ""].join("\n"));
    const log = execFileSync("ngspice", ["-b", "deck.cir"], { cwd, encoding: "utf8", stdio: "pipe" });
    expect(log).toMatch(/\bt\s+1\.0+e\+00/);
  },
);

test.each(["top_analog_pad", "top_hvclamp", "top_power_lvc_wpad"])(
  "%s has the circuit of its flattened masks",
  async (name) => {
    const describeNets = async (library: Library): Promise<string[]> => {
      const top = { cell: topCells(library)[0], view: LAYOUT_VIEW };
      const { devices } = flatCircuit(await extractNetlist(library, top, SKY130, {}, inlineRuntime()));
      const terminals = devices.flatMap(({ model, box, nets, parameters: { w, l } }) =>
        nets.map((net) => ({ net, device: [model, box, w?.toFixed(3), l?.toFixed(3)].join() })),
      );
      return Array.from(Map.groupBy(terminals, ({ net }) => net).values(), (own) =>
        own
          .map(({ device }) => device)
          .sort()
          .join(),
      ).sort();
    };
    const library = await readLayout(join(CORPUS, `sky130/esd/${name}.gds.gz`));
    const flat = flattenView(library, { cell: topCells(library)[0], view: LAYOUT_VIEW });
    expect(await describeNets(library)).toEqual(await describeNets(makeLibrary(library.dbu, [["flat", flat]])));
  },
);
