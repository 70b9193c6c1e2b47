import fc from "fast-check";
import { expect, test } from "vitest";
import { toMicrometres } from "../../../core/geometry/units.ts";

test("a length in micrometres is the number that its decimal text reads as", () => {
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: 1, max: 5 }), (length, digits) => {
      expect(toMicrometres(length, Number(`1e-${digits}`))).toBe(Number(`${length}e-${digits}`));
    }),
    { numRuns: 2000 },
  );
});
