import fc from "fast-check";
import { expect, test } from "vitest";
import { ShapesBuilder } from "../../../core/cells/shapes.ts";
import { FLUSH_ENDS } from "../../../core/geometry/paths.ts";
import { Outlines } from "../../../native-workers/formats/outlines.ts";

test("each path is matched with the first that differs from it only in place", () => {
  // A cramped grid makes like paths common.
  const anyPoints = fc.array(fc.tuple(fc.nat(2), fc.nat(2)), { minLength: 1, maxLength: 3 }).map((it) => it.flat());
  const anyPath = fc.record({ width: fc.constantFrom(2, 4), points: anyPoints });
  fc.assert(
    fc.property(fc.array(anyPath, { size: "medium" }), (paths) => {
      const builder = new ShapesBuilder();
      for (const path of paths) builder.addPath({ ...path, ends: FLUSH_ENDS, beginExtension: 0, endExtension: 0 });
      const forms = paths.map(({ width, points }) => `${width} ${points.map((value, at) => value - points[at & 1])}`);
      expect([...Outlines.ofPaths(builder.build().paths).firstAlike()]).toEqual(forms.map((it) => forms.indexOf(it)));
    }),
  );
});
