/**
 * A small project that uses every part of the format. The stored fixtures were made from it, so it may only be added to
 * in ways that they are not asked for. To store the fixture of a new format: `node showcase.ts FILE`.
 */
import { addShapes, putTerminal } from "../../../core/cells/edit-view.ts";
import { valueHash } from "../../../core/cells/hash.ts";
import { type Library, makeLibrary, makeView, type View } from "../../../core/cells/library.ts";
import { derivationOf } from "../../../core/cells/staleness.ts";
import { CUSTOM_ENDS } from "../../../core/geometry/paths.ts";
import { Project } from "../../../main/project/project.ts";
import { layout, placed, scattered, square } from "./layouts.ts";

const TECHNOLOGY = { files: [{ name: "plain.yaml", text: "name: plain\nlayers:\n  metal: { gds: 1 }\n" }] };

function inverter(): View {
  const blank = makeView({
    properties: [{ name: "drive", value: 2 }],
    parameters: [{ name: "widths", value: [0.42, "µm", true] }],
  });
  const drawn = addShapes(blank, "1/0", (shapes) => {
    shapes.addNote({ kind: "box", index: shapes.addBox(0, 0, 400, 200), net: "in", terminal: "A" });
    const polygon = shapes.addPolygon([600, 0, 1000, 0, 1000, 400]);
    shapes.addNote({ kind: "polygon", index: polygon, properties: [{ name: 1, value: "gate" }] });
    shapes.addPath({ width: 100, ends: CUSTOM_ENDS, beginExtension: 0, endExtension: 30, points: [0, 950, 900, 950] });
  });
  const labelled = addShapes(drawn, "1/5", (shapes) => {
    shapes.addLabel({ text: "A", x: 200, y: 100, style: { angle: 90, size: 0.2, horizontal: "centre" } });
    shapes.addLabel({ text: "Y", x: 900, y: 100 });
  });
  return putTerminal(putTerminal(labelled, { name: "A", net: "in" }), { name: "Y", net: "out" });
}

function ring(): View {
  const repetition = { columns: 4, rows: 2, columnX: 1000, columnY: 0, rowX: 0, rowY: 1000 };
  return makeView({
    instances: [
      { ...placed("inv"), name: "u1", parameters: [{ name: "m", value: 2 }] },
      { ...layout("inv"), name: "u2", transform: { x: 2000, y: 0, angle: 180, mirror: true, magnification: 1 } },
      { ...placed("inv", 500, 2200), name: "spares", repetition, properties: [{ name: 61, value: "spares" }] },
    ],
    nets: [{ name: "mid", properties: [{ name: "critical", value: true }] }],
    terminals: [
      { name: "Y", instance: 0, net: "mid" },
      { name: "A", instance: 1, net: "mid" },
    ],
  });
}

function firstLibrary(): Library {
  const library = makeLibrary(0.001, Object.entries({ inv: inverter(), ring: ring(), fill: scattered(1200) }));
  return {
    ...library,
    name: "showcase",
    layerNames: new Map([["1/0", "metal"]]),
    properties: [{ name: "rev", value: 3 }],
  };
}

export function createShowcase(path: string): void {
  using project = Project.create(path, { library: firstLibrary(), technologySource: TECHNOLOGY });
  project.snapshots.take("first");
  project.change("Extract inv", (edit) => {
    const derivation = derivationOf(edit.library, "extract", [layout("inv")], valueHash(TECHNOLOGY));
    const body = { sizes: Float64Array.of(0.42, Infinity), pins: new Map([["A", 0]]) };
    edit.putView({ cell: "inv", view: "extracted" }, makeView({ kind: "netlist", body, derivation }));
  });
  project.change("Rename cell fill to filler", (edit) => edit.renameCell("fill", "filler"));
  project.change("Redraw inv", (edit) => edit.putView(layout("inv"), square(1000)));
  project.undo();
  project.results.put("example/a", [1, 2]);
  project.checkpoints.put("example/b", Uint32Array.of(7));
  project.waivers.put("example/c", { comment: "seal ring" });
  project.bookmarks.put("corner", { cell: "ring", box: [0, 0, 1, 1] });
  project.records.put("example/d", "leaf");
}

if (import.meta.main) createShowcase(process.argv[2]);
