/** What a canvas asks for. A reply's size depends on the pixels in view, never on the size of the layout. */
import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { z } from "zod";
import { FARTHEST_LEVEL, joinMasks, NEAREST_LEVEL, unitsPerPixel } from "../../../core/drawing/tile.ts";
import { toDbuBox } from "../../../core/geometry/units.ts";
import { drawTileTask } from "../../../native-workers/draw/tasks.ts";
import { labelsIn } from "../scenes.ts";
import { addressSchema, readBody, type ServiceParts, validate } from "./parts.ts";

const MOST_TILES = 64;
/** Of the squares to which labels are thinned, along the window's longer side. */
const MOST_LABEL_SQUARES = 64;

const tilesSchema = addressSchema.extend({
  scene: z.string(),
  level: z.int().min(NEAREST_LEVEL).max(FARTHEST_LEVEL),
  depth: z.int().min(-1).optional(),
  tiles: z.array(z.tuple([z.int(), z.int()])).max(MOST_TILES),
});

const labelsSchema = addressSchema.extend({ box: z.tuple([z.number(), z.number(), z.number(), z.number()]) });

export function drawingRoutes({ documents, pool }: ServiceParts): Hono {
  return new Hono()
    .get("/documents/:id/scene", (context) => {
      return context.json(
        documents.get(context.req.param("id")).sceneOf(validate(addressSchema, context.req.query())).summary,
      );
    })
    .post("/documents/:id/tiles", async (context) => {
      const { cell, view, level, depth, tiles, scene: id } = await readBody(context, tilesSchema);
      const { scene } = documents.get(context.req.param("id")).sceneOf({ cell, view });
      if (scene.id !== id) throw new HTTPException(409, { message: "the picture has changed" });
      const runtime = pool.runtime({ signal: context.req.raw.signal });
      const drawn = await Promise.all(
        tiles.map(([column, row]) =>
          runtime.run(drawTileTask, { scene, place: { unitsPerPixel: unitsPerPixel(level), column, row, depth } }),
        ),
      );
      const bytes = joinMasks(drawn.map((spans, layer) => ({ layer, spans })));
      return context.body(bytes, 200, { "Content-Type": "application/octet-stream" });
    })
    .post("/documents/:id/labels", async (context) => {
      const { box, ...address } = await readBody(context, labelsSchema);
      const library = documents.get(context.req.param("id")).libraryToDraw(address);
      const window = toDbuBox(box, library.dbu);
      const spacing = Math.max(1, window.x2 - window.x1, window.y2 - window.y1) / MOST_LABEL_SQUARES;
      return context.json(labelsIn(library, address, window, spacing));
    });
}
