/** What a 3-D view asks for: the part of a view that a canvas shows, as solids. */
import { Hono } from "hono";
import { z } from "zod";
import { viewBounds } from "../../../core/cells/bounds.ts";
import { addressKey, bottomUp } from "../../../core/cells/hierarchy.ts";
import { boxArea, intersectBoxes, isEmptyBox } from "../../../core/geometry/box.ts";
import { transformBox } from "../../../core/geometry/transform.ts";
import { toExactDbu } from "../../../core/geometry/units.ts";
import { matchesGlob } from "../../../core/glob.ts";
import { type Extrusion, packExtrusion } from "../../../core/stack/extrusion.ts";
import { stackHeights } from "../../../core/stack/heights.ts";
import { descend } from "../../../native-workers/draw/sight/sight.ts";
import type { Runtime } from "../../../native-workers/runtime.ts";
import { extrudeTask, MOST_FOOTPRINTS } from "../../../native-workers/stack/tasks.ts";
import { levelsSchema, libraryOf } from "../canvas/sights.ts";
import type { OpenDocument } from "../document.ts";
import { readBody, type ServiceParts } from "./parts.ts";

const length = z.number().min(-1e15).max(1e15);

const extrusionSchema = levelsSchema.extend({
  box: z.tuple([length, length, length, length]),
  hidden: z.array(z.string()).default([]),
  omit: z.array(z.string().max(1000)).max(100).default([]),
});

const NOTHING = { boxes: new Float32Array(), quads: new Float32Array(), isSimplified: false };

async function extrude(
  asked: z.output<typeof extrusionSchema>,
  document: OpenDocument,
  runtime: Runtime,
): Promise<Extrusion> {
  const { cell, view, descent, skip, depth = Infinity, omit } = asked;
  const top = { cell, view };
  const library = libraryOf(document, top);
  const { scene, figures, summary } = document.sceneOf(top);
  const { address, transform } = descend(library, top, descent);
  const [x1, y1, x2, y2] = asked.box.map((side) => toExactDbu(side, library.dbu));
  const bounds = viewBounds(library, address);
  const window = isEmptyBox(bounds) ? bounds : intersectBoxes({ x1, y1, x2, y2 }, transformBox(transform, bounds));
  if (isEmptyBox(window) || boxArea(window) === 0) return { window: { x1, y1, x2, y2 }, layers: [], isGuessed: false };

  const hasStack = [...(document.technology?.display.values() ?? [])].some(({ stack }) => stack);
  const { heights, isGuessed } = stackHeights(library, top, document.layers.sheet.styles(), hasStack);
  const stack = [...heights].sort(([, a], [, b]) => a.bottom - b.bottom || a.thickness - b.thickness);
  const hidden = new Set(asked.hidden);
  // The upper layers hide the lower, so they are the ones to keep exact.
  const wanted = stack.flatMap(([key]) => (hidden.has(key) ? [] : key)).toReversed();
  const omitted = bottomUp(library, [top])
    .filter((below) => omit.some((glob) => matchesGlob(glob.toLowerCase(), below.address.cell.toLowerCase())))
    .map((below) => figures.get(addressKey(below.address)) as number);
  const made = await runtime.run(extrudeTask, {
    scene,
    window,
    placed: { figure: figures.get(addressKey(address)) as number, transform },
    skip,
    depth,
    omitted,
    layers: wanted.map((key) => summary.layers.indexOf(key)),
    budget: MOST_FOOTPRINTS,
  });
  const layers = stack.map(([key, height]) => ({ key, ...height, ...(made[wanted.indexOf(key)] ?? NOTHING) }));
  return { window, layers, isGuessed };
}

export function stackRoutes({ documents, pool }: ServiceParts): Hono {
  return new Hono().post("/documents/:id/extrusion", async (context) => {
    const asked = await readBody(context, extrusionSchema);
    const runtime = pool.runtime({ signal: context.req.raw.signal });
    const extrusion = await extrude(asked, documents.get(context.req.param("id")), runtime);
    return context.body(packExtrusion(extrusion), 200, { "Content-Type": "application/octet-stream" });
  });
}
