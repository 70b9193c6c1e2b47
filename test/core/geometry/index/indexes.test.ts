import fc from "fast-check";
import { expect, test } from "vitest";
import { type Box, boxesTouch, packBoxes } from "../../../../core/geometry/box.ts";
import { type BoxIndex, PackedIndex, packIndex } from "../../../../core/geometry/index/box-index.ts";
import { Quadtree } from "../../../../core/geometry/index/quadtree.ts";
import { RevisableIndex } from "../../../../core/geometry/index/revisable-index.ts";
import { IntList } from "../../../../core/geometry/int-list.ts";

const box = (x1: number, y1: number, x2: number, y2: number): Box => ({ x1, y1, x2, y2 });

function anyBox(reach: number): fc.Arbitrary<Box> {
  const [place, size] = [fc.integer({ min: -reach, max: reach }), fc.oneof(fc.nat(3), fc.nat(reach))];
  return fc.tuple(place, place, size, size).map(([x, y, width, height]) => box(x, y, x + width, y + height));
}

function search(index: BoxIndex, { x1, y1, x2, y2 }: Box): number[] {
  const found = new IntList();
  index.search(x1, y1, x2, y2, found);
  return [...found.view().toSorted()];
}

function scan(boxes: Iterable<readonly [number, Box]>, window: Box): number[] {
  return [...boxes].flatMap(([number, each]) => (boxesTouch(each, window) ? [number] : [])).sort((a, b) => a - b);
}

function smallTree(): Quadtree {
  const tree = new Quadtree({ x: 0, y: 0, side: 16, quadrant: 4, strip: 4 });
  const boxes = [box(1, 1, 3, 2), box(1, 5, 2, 11), box(3, 13, 14, 14), box(6, 1, 8, 2), box(7, 7, 9, 9)];
  for (const { x1, y1, x2, y2 } of boxes) tree.insert(x1, y1, x2, y2);
  return tree;
}

test("a quadtree finds touching boxes, and none that a window spans on one axis only", () => {
  const tree = smallTree();
  expect(search(tree, box(8, 2, 8, 2))).toEqual([3]);
  // Only the two boxes in the root's horizontal strips 0-16 and 0-4 lie on the way to that point.
  expect(tree.examined).toBe(2);
  expect(search(tree, box(2, 2, 7, 7))).toEqual([0, 1, 3, 4]);
  expect(search(tree, box(12, -1, 15, 5))).toEqual([]);
});

test("a box outside the frame doubles it once, and every box stays removable", () => {
  const tree = smallTree();
  tree.insert(20, 3, 22, 5);
  expect(tree.frame).toEqual(box(0, 0, 32, 32));
  expect([0, 1, 2, 3, 4, 4, 9].map((number) => tree.remove(number))).toEqual([...Array(5).fill(true), false, false]);
  expect(search(tree, box(0, 0, 32, 32))).toEqual([5]);
});

test("a quadtree holds the extreme coordinates, and refuses what is not a box", () => {
  const tree = smallTree();
  const [low, high] = [-(2 ** 31), 2 ** 31 - 1];
  tree.insert(low, low, high, high);
  tree.insert(high, high, high, high);
  expect(search(tree, box(high, high, Infinity, Infinity))).toEqual([5, 6]);
  expect(() => tree.insert(0, 0, Infinity, 1)).toThrow(RangeError);
});

test("after any edits, at any resolution, a quadtree agrees with a linear scan", () => {
  const size = fc.constantFrom(1, 2, 8, 1024);
  const edits = fc.array(fc.oneof(anyBox(40), anyBox(6), fc.nat()), { maxLength: 80, size: "max" });
  fc.assert(
    fc.property(size, size, edits, anyBox(40), (quadrant, strip, steps, window) => {
      const tree = new Quadtree({ x: 0, y: 0, side: 8, quadrant, strip });
      const held = new Map<number, Box>();
      for (const step of steps) {
        if (typeof step !== "number") held.set(tree.insert(step.x1, step.y1, step.x2, step.y2), step);
        else expect(tree.remove(step % 20)).toBe(held.delete(step % 20));
        expect(search(tree, window)).toEqual(scan(held, window));
      }
      expect(tree.size).toBe(held.size);
      for (const wanted of held.values()) {
        const found = new IntList();
        tree.findExact(wanted.x1, wanted.y1, wanted.x2, wanted.y2, found);
        const equal = [...held].filter(([, each]) => JSON.stringify(each) === JSON.stringify(wanted));
        expect(new Set(found.view())).toEqual(new Set(equal.map(([number]) => number)));
      }
    }),
  );
});

test("a quadtree reuses the room of removed boxes", () => {
  const tree = smallTree();
  const { bytes } = tree;
  for (let step = 0; step < 5000; step++) tree.remove(tree.insert(step, step, step + 1, step + 1));
  expect(tree.bytes).toBeLessThanOrEqual(2 * bytes);
});

test("a packed index agrees with a linear scan, also when made from another's buffer", () => {
  fc.assert(
    fc.property(fc.array(anyBox(60), { maxLength: 200, size: "max" }), anyBox(60), (boxes, window) => {
      const index = packIndex(packBoxes(boxes));
      const copy = index instanceof PackedIndex ? new PackedIndex(index.buffer) : index;
      expect(search(index, window)).toEqual(scan(boxes.entries(), window));
      expect(search(copy, window)).toEqual(scan(boxes.entries(), window));
    }),
  );
});

test("small edits revise an index, and every revision stays right", () => {
  const first = fc.sample(anyBox(300), { numRuns: 1200, seed: 1 });
  const edit = fc.tuple(
    fc.nat(1100),
    fc.nat(3),
    fc.array(fc.oneof(anyBox(400), fc.constantFrom(...first.slice(0, 3))), { maxLength: 3 }),
  );
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 6 }), anyBox(300), (edits, window) => {
      const history = [{ boxes: first, index: new RevisableIndex(packBoxes(first)) }];
      for (const [at, removed, added] of edits) {
        const last = history[history.length - 1];
        const boxes = last.boxes.toSpliced(at, removed, ...added);
        history.push({ boxes, index: new RevisableIndex(packBoxes(boxes), last.index) });
      }
      for (const [step, { boxes, index }] of history.entries()) {
        expect(index.isRevision).toBe(step > 0);
        expect(search(index, window)).toEqual(scan(boxes.entries(), window));
      }
    }),
  );
});

test("a list that has mostly changed is packed afresh", () => {
  const [before, after] = [1, 2].map((seed) => fc.sample(anyBox(300), { numRuns: 1200, seed }));
  const earlier = new RevisableIndex(packBoxes(before));
  const index = new RevisableIndex(packBoxes(after), earlier);
  const window = box(0, 0, 50, 50);
  expect(index.isRevision).toBe(false);
  expect(search(index, window)).toEqual(scan(after.entries(), window));
  expect(search(earlier, window)).toEqual(scan(before.entries(), window));
});
