import fc from "fast-check";
import { expect, test } from "vitest";
import { packBoxes } from "../../../core/geometry/box.ts";
import { forEachTouchingPair } from "../../../core/geometry/index/touching-pairs.ts";
import { anyBoxes } from "../../support/shapes.ts";

test("the strips find each pair that trying all pairs finds, once", () => {
  fc.assert(
    fc.property(
      anyBoxes(60, 300, 9),
      fc.nat(100),
      fc.constantFrom("within", "across", "back"),
      (boxes, percent, form) => {
        const split = Math.floor((boxes.length * percent) / 100);
        const [low, high] = [
          { start: 0, end: split },
          { start: split, end: boxes.length },
        ];
        const [first, second] = form === "within" ? [high, high] : form === "across" ? [low, high] : [high, low];
        const expected: string[] = [];
        for (let a = first.start; a < first.end; a++) {
          for (let b = form === "within" ? a + 1 : second.start; b < second.end; b++) {
            const [p, q] = [boxes[a], boxes[b]];
            if (Math.max(p.x1 - q.x2, q.x1 - p.x2, p.y1 - q.y2, q.y1 - p.y2) <= 0) expected.push(`${a} ${b}`);
          }
        }
        const found: string[] = [];
        forEachTouchingPair(packBoxes(boxes), first, second, (a, b) => found.push(`${a} ${b}`));
        expect(found.sort()).toEqual(expected.sort());
      },
    ),
  );
});
