/**
 * The mixed quadtree against flatbush, up to a million shapes, and picking in a real chip.
 *
 *     node --expose-gc test/bench/spatial-index.ts
 */
import { join } from "node:path";
import { viewBounds } from "../../core/cells/bounds.ts";
import { topCells } from "../../core/cells/hierarchy.ts";
import { LAYOUT_VIEW } from "../../core/cells/library.ts";
import { LayoutSearch } from "../../core/cells/search.ts";
import { BOX_STRIDE, pointBounds } from "../../core/geometry/box.ts";
import { type BoxIndex, PackedIndex } from "../../core/geometry/index/box-index.ts";
import { Quadtree, quadtreeShapeFor } from "../../core/geometry/index/quadtree.ts";
import { RevisableIndex } from "../../core/geometry/index/revisable-index.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { readLayoutFile } from "../../main/files/layout-files.ts";

const QUERIES = 20_000;
const PICKS = 1000;
/** The mean distance between shapes. */
const PITCH = 1000;

let state = 1;
function random(below: number): number {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * below);
}

/** Like a routed layer: mostly small pads, and one shape in five a wire up to 50 pitches long. */
function layerOf(count: number, side: number): Int32Array {
  const boxes = new IntList(count * BOX_STRIDE);
  for (let box = 0; box < count; box++) {
    const [x, y, long] = [random(side), random(side), box % 5 === 0 ? random(50 * PITCH) : random(PITCH)];
    if (random(2) === 0) boxes.push4(x, y, x + long, y + 140);
    else boxes.push4(x, y, x + 140, y + long);
  }
  return boxes.data;
}

/** The best of three runs. */
function milliseconds(work: () => unknown): number {
  const times = [0, 1, 2].map(() => {
    globalThis.gc?.();
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

function fill(boxes: Int32Array): Quadtree {
  const tree = new Quadtree(quadtreeShapeFor(pointBounds(boxes), boxes.length / BOX_STRIDE));
  for (let at = 0; at < boxes.length; at += BOX_STRIDE)
    tree.insert(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
  return tree;
}

/** Runs the same windows every time, and returns how many boxes they found. */
function query(index: BoxIndex, side: number, width: number): number {
  const found = new IntList();
  let total = 0;
  state = 7;
  for (let run = 0; run < QUERIES; run++) {
    const [x, y] = [random(side), random(side)];
    found.clear();
    index.search(x, y, x + width, y + width, found);
    total += found.length;
  }
  return total;
}

function compare(count: number): Record<string, string | number>[] {
  const side = Math.round(Math.sqrt(count) * PITCH);
  const boxes = layerOf(count, side);
  const [packed, tree, original] = [new PackedIndex(boxes), fill(boxes), new RevisableIndex(boxes)];
  const edited = boxes.map((word, at) => (at >> 2 === count >> 1 ? word + 7 : word));
  if (query(packed, side, PITCH) !== query(tree, side, PITCH)) throw new Error("the indexes disagree");
  const move = (): void => {
    for (let run = 0; run < QUERIES; run++) {
      const at = random(count) * BOX_STRIDE;
      tree.remove(at / BOX_STRIDE);
      tree.insert(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
    }
  };
  const row = (
    name: string,
    index: BoxIndex,
    build: number,
    edit: number,
    bytes?: number,
  ): Record<string, string | number> => ({
    shapes: count,
    index: name,
    "build ms": Number(build.toPrecision(3)),
    "point µs": Number(((1000 * milliseconds(() => query(index, side, 0))) / QUERIES).toPrecision(3)),
    "window µs": Number(((1000 * milliseconds(() => query(index, side, 10 * PITCH))) / QUERIES).toPrecision(3)),
    "one edit µs": Number((1000 * edit).toPrecision(3)),
    "bytes a shape": bytes === undefined ? "" : Math.round(bytes / count),
  });
  const packing = milliseconds(() => new PackedIndex(boxes));
  return [
    row("flatbush", packed, packing, packing, packed.buffer.byteLength),
    row(
      "quadtree",
      tree,
      milliseconds(() => fill(boxes)),
      milliseconds(move) / QUERIES,
      tree.bytes,
    ),
    row(
      "revised",
      new RevisableIndex(edited, original),
      packing,
      milliseconds(() => new RevisableIndex(edited, original)),
    ),
  ];
}

async function pick(path: string): Promise<void> {
  const library = await readLayoutFile(path);
  const top = { cell: topCells(library)[0], view: LAYOUT_VIEW };
  const { x1, y1, x2, y2 } = viewBounds(library, top);
  const search = new LayoutSearch();
  let hits = 0;
  const times = Array.from({ length: PICKS }, () => {
    const [x, y, start] = [x1 + random(x2 - x1), y1 + random(y2 - y1), performance.now()];
    hits += search.find(library, top, { window: { x1: x, y1: y, x2: x + 100, y2: y + 100 } }).hits.length;
    return performance.now() - start;
  });
  const [median, high, worst] = [0.5, 0.95, 1].map((share) =>
    times.toSorted((a, b) => a - b)[share * PICKS - 1].toFixed(2),
  );
  console.log(`${PICKS} picks in ${top.cell}, all layers, indexes built as needed: ${hits} hits`);
  console.log(`first ${times[0].toFixed(0)} ms, median ${median} ms, 95th percentile ${high} ms, worst ${worst} ms`);
}

console.table([1e3, 1e4, 1e5, 1e6].flatMap(compare));
await pick(join(process.env.CUTTLE_CORPUS ?? "../shared/corpus", "sky130/chip80.oas"));
