/** Layouts for the tests of the store, and for the processes that those start. */
import { addShapes } from "../../../core/cells/edit-view.ts";
import {
  type Instance,
  type Library,
  makeLibrary,
  makeView,
  type View,
  type ViewAddress,
} from "../../../core/cells/library.ts";
import { translation } from "../../../core/geometry/transform.ts";

export const layout = (cell: string): ViewAddress => ({ cell, view: "layout" });

export const LEAF = layout("leaf");
export const TOP = layout("top");

export function placed(cell: string, x = 0, y = 0): Instance {
  return { ...layout(cell), transform: translation(x, y) };
}

export function square(size: number): View {
  return addShapes(makeView(), "1/0", (shapes) => shapes.addBox(0, 0, size, size));
}

/** Boxes that differ from seed to seed, so that no two layouts share a chunk. */
export function scattered(count: number, seed = 1): View {
  let state = seed;
  const next = (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return state >>> 12;
  };
  return addShapes(makeView(), "1/0", (shapes) => {
    for (let index = 0; index < count; index++) {
      const [x, y] = [next(), next()];
      shapes.addBox(x, y, x + 140, y + 900);
    }
  });
}

export function smallLibrary(): Library {
  const top = addShapes(makeView({ instances: [placed("leaf"), placed("leaf", 100, 0)] }), "2/0", (shapes) =>
    shapes.addLabel({ text: "out", x: 5, y: 5 }),
  );
  return makeLibrary(0.001, [
    ["leaf", square(10)],
    ["top", top],
  ]);
}
