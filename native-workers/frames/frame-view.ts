/**
 * A cell's frame view: for each layer, protection frames round all that lies in the cell at any depth, and the terminal
 * frames of its own pins. Closing the flat geometry gives what closing each master's frames in turn would.
 */
import { findView, type Library, makeView, type View, type ViewAddress } from "../../core/cells/library.ts";
import { packCell } from "../../core/cells/packed-hierarchy.ts";
import { compareLayers, type LayerKey, ShapesBuilder } from "../../core/cells/shapes.ts";
import { boxesTouch, growBox, isEmptyBox, packBoxes } from "../../core/geometry/box.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { MAX_COORDINATE } from "../../core/geometry/units.ts";
import { InputError } from "../../core/input-error.ts";
import type { Technology } from "../../core/technology/technology.ts";
import { flatShapesIn, forEachTile, planTiles, runtimeFor } from "../diff/tiles.ts";
import type { Runtime } from "../runtime.ts";
import type { FrameDistances, LayerFrames } from "./protection.ts";
import { frameTile, joinFrames } from "./tasks.ts";
import { type Conductor, findTerminalFrames, type TerminalFrame } from "./terminals.ts";

/** All the shapes of one layer that may be framed; its frames are held in memory. */
export const MOST_SHAPES_FRAMED = 200_000_000;

export interface FrameOptions extends FrameDistances {
  /** By default every layer with geometry, but for the technology's pin and label purposes. */
  readonly layers?: readonly LayerKey[];
  readonly technology?: Pick<Technology, "layers">;
  readonly shapesATile?: number;
}

export interface Framed {
  readonly view: View;
  readonly layers: ReadonlyMap<LayerKey, LayerFrames>;
  readonly terminals: readonly TerminalFrame[];
  /** Labels and terminals that lie on no framed layer. */
  readonly astray: readonly string[];
}

function chooseConductors(drawn: readonly LayerKey[], { layers, technology }: FrameOptions): Conductor[] {
  const known = new Map([...(technology?.layers.values() ?? [])].map((layer) => [layer.key, layer]));
  const purposes = new Set([...known.values()].flatMap(({ labels }) => labels));
  return drawn
    .filter((key) => layers?.includes(key) ?? (known.has(key) || !purposes.has(key)))
    .sort(compareLayers)
    .map((key) => known.get(key) ?? { key, labels: [key], pins: [] });
}

function assemble(source: View, conductors: readonly Conductor[], { layers, terminals }: Omit<Framed, "view">): View {
  const builders = new Map<LayerKey, ShapesBuilder>();
  const builderOf = (layer: LayerKey): ShapesBuilder => {
    const builder = builders.get(layer) ?? new ShapesBuilder();
    builders.set(layer, builder);
    return builder;
  };
  const ports = new Map(
    source.terminals.filter(({ instance }) => instance === undefined).map((port) => [port.name, port]),
  );
  for (const [layer, { boxes }] of layers) builderOf(layer).addBoxes(boxes);
  for (const { name, layer, boxes, label } of terminals) {
    if (!ports.has(name)) ports.set(name, { name, net: name });
    const net = ports.get(name)?.net;
    // Layout files keep no notes, so there only a pin shape tells a terminal frame from a protection frame.
    const pinLayer = conductors.find(({ key }) => key === layer)?.pins[0];
    for (const { x1, y1, x2, y2 } of boxes) {
      const index = builderOf(layer).addBox(x1, y1, x2, y2);
      builderOf(layer).addNote({ kind: "box", index, terminal: name, ...(net !== undefined && { net }) });
      if (pinLayer !== undefined) builderOf(pinLayer).addBox(x1, y1, x2, y2);
    }
    if (label) builderOf(label[0]).addLabel(label[1]);
  }
  const nets = new Set([...ports.values()].flatMap(({ net }) => net ?? []));
  return makeView({
    kind: "frame",
    layers: new Map([...builders].map(([layer, builder]) => [layer, builder.build()])),
    terminals: [...ports.values()],
    nets: [...nets].map((name) => ({ name })),
    properties: source.properties,
    parameters: source.parameters,
  });
}

export async function frameView(
  library: Library,
  address: ViewAddress,
  options: FrameOptions,
  pool: Runtime,
): Promise<Framed> {
  const { gap, clearance, shapesATile } = options;
  const source = findView(library, address);
  if (!source || source.body !== undefined) {
    throw new InputError(`view ${address.view} of ${address.cell} holds no masks, so it cannot be framed`);
  }
  const cell = packCell(library, address);
  const reach = gap + clearance + 1;
  if (
    !isEmptyBox(cell.bounds) &&
    Object.values(cell.bounds).some((side) => Math.abs(side) + 2 * reach > MAX_COORDINATE)
  ) {
    throw new InputError(`--gap and --clearance take cell ${address.cell} beyond the range of 32-bit coordinates`);
  }
  const conductors = chooseConductors([...cell.layers.keys()], options);
  const tiles = conductors.flatMap(({ key }) => {
    const layer = cell.layers.get(key);
    if (layer && layer.flatCount > MOST_SHAPES_FRAMED) {
      throw new InputError(
        `layer ${key} of ${address.cell} has over ${MOST_SHAPES_FRAMED / 1e6} million placed shapes, too many to frame`,
      );
    }
    return layer ? planTiles([cell], key, [layer.bounds], shapesATile) : [];
  });
  const { frames: terminals, astray } = findTerminalFrames(library, address, source, conductors);
  const terminalsOn = Map.groupBy(terminals, ({ layer }) => layer);

  const runtime = runtimeFor(tiles, pool);
  const pieces = new Map(conductors.map(({ key }) => [key, new IntList()]));
  await forEachTile(tiles, runtime, `framing ${address.cell}`, async ({ layer, window }) => {
    const near = growBox(window, reach);
    const pins = (terminalsOn.get(layer) ?? []).flatMap(({ boxes }) => boxes.filter((box) => boxesTouch(box, near)));
    const input = { window, gap, clearance, terminals: packBoxes(pins), ...flatShapesIn(cell, layer, near) };
    const boxes = await runtime.run(frameTile, input);
    pieces.get(layer)?.append(boxes);
  });
  const joined = [...pieces].map(
    async ([layer, boxes]) => [layer, await runtime.run(joinFrames, boxes.toArray())] as const,
  );
  const framed = { layers: new Map(await Promise.all(joined)), terminals, astray };
  return { view: assemble(source, conductors, framed), ...framed };
}
