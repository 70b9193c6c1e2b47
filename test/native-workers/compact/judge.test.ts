import fc from "fast-check";
import { expect, test } from "vitest";
import { type Box, growBox } from "../../../core/geometry/box.ts";
import { jointAt } from "../../../core/symbolic/jogs.ts";
import { EMPTY_LAYOUT } from "../../../core/symbolic/model.ts";
import { BoxIndex } from "../../../native-workers/compact/box-index.ts";
import { Judge } from "../../../native-workers/compact/judge.ts";
import { Scene } from "../../../native-workers/compact/scene.ts";
import { faultsOfAllPairs } from "../../support/scene-faults.ts";
import { anyBox } from "../../support/shapes.ts";
import { KIT, LAMBDA, sampleMasks, takeApart } from "../../support/symbolic-cells.ts";

const NAND = takeApart(sampleMasks("nand2"));
const anyShifts = fc.array(fc.tuple(fc.nat(), fc.integer({ min: -40, max: 40 })), { maxLength: 30, size: "max" });

function shake(scene: Scene, shifts: readonly (readonly [number, number])[]): void {
  for (const [pick, steps] of shifts) scene.values[pick % scene.values.length] += steps * KIT.grid;
  scene.placeAll();
}

function onGrid({ x1, y1, x2, y2 }: Box): Box {
  return { x1: x1 * KIT.grid, y1: y1 * KIT.grid, x2: x2 * KIT.grid, y2: y2 * KIT.grid };
}

test("boxes of different pieces clash exactly where the distance between them is under the rule", () => {
  fc.assert(
    fc.property(fc.array(anyBox(30, 8).map(onGrid), { minLength: 1, maxLength: 12 }), (boxes) => {
      const scene = new Scene(KIT, { ...EMPTY_LAYOUT, elements: boxes.map((box, id) => jointAt(id, "metal1", box)) });
      const distance = (a: Box, b: Box): number =>
        Math.hypot(Math.max(0, a.x1 - b.x2, b.x1 - a.x2), Math.max(0, a.y1 - b.y2, b.y1 - a.y2));
      const near = boxes.flatMap((a, i) =>
        boxes.flatMap((b, j) => (i < j && distance(a, b) < 3 * LAMBDA ? [`${i},${j}`] : [])),
      );
      expect(new Judge(scene).faults().map(String).sort()).toEqual(near.sort());
    }),
  );
});

test("the sweep finds the faults that trying every pair finds", () => {
  fc.assert(
    fc.property(anyShifts, (shifts) => {
      const scene = new Scene(KIT, NAND);
      shake(
        scene,
        shifts.map(([pick, steps]) => [4 + (pick % (2 * scene.elementCount)), steps]),
      );
      expect(new Judge(scene).faults().map(String).sort()).toEqual(faultsOfAllPairs(scene).sort());
    }),
  );
});

test("the index misses no box within reach, wherever the boxes have gone", () => {
  fc.assert(
    fc.property(anyShifts, fc.nat(), fc.nat(6 * LAMBDA), (shifts, pick, reach) => {
      const scene = new Scene(KIT, NAND);
      const index = new BoxIndex(scene);
      shake(scene, shifts);
      const boxes = Array.from(scene.material, (_, box): Box => {
        const [x1, y1, x2, y2] = scene.edges.subarray(4 * box);
        index.update(box);
        return { x1, y1, x2, y2 };
      });
      const chosen = pick % scene.boxCount;
      const window = growBox(boxes[chosen], reach);
      const found = new Int32Array(scene.boxCount);
      const isOdd = (box: number): boolean => box % 2 === 1;
      const hits = [...found.subarray(0, index.find(chosen, reach, index.setOf(scene.boxCount, isOdd), found))];
      const meets = ({ x1, y1, x2, y2 }: Box): boolean =>
        x1 <= window.x2 && window.x1 <= x2 && y1 <= window.y2 && window.y1 <= y2;
      expect(hits).toEqual(expect.arrayContaining([...boxes.keys()].filter((box) => isOdd(box) && meets(boxes[box]))));
      expect(hits.every(isOdd)).toBe(true);
    }),
  );
});
