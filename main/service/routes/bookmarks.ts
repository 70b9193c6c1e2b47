/** A project's bookmarks, by name. What a place consists of is the window's business. */
import { Hono } from "hono";
import { z } from "zod";
import { InputError } from "../../../core/input-error.ts";
import type { Shelf } from "../../project/shelf.ts";
import { readBody, type ServiceParts } from "./parts.ts";

const changeSchema = z.strictObject({
  remove: z.string().optional(),
  add: z.looseObject({ name: z.string().min(1) }).optional(),
});

export function bookmarkRoutes({ documents }: ServiceParts): Hono {
  const shelfOf = (id: string): Shelf => {
    const { project } = documents.get(id).source;
    if (!project) throw new InputError("only a project holds bookmarks");
    return project.bookmarks;
  };
  return new Hono()
    .get("/documents/:id/bookmarks", (context) =>
      context.json([...shelfOf(context.req.param("id")).entries().values()]),
    )
    .post("/documents/:id/bookmarks", async (context) => {
      const { remove, add } = await readBody(context, changeSchema);
      const changes = new Map<string, unknown>(remove === undefined ? [] : [[remove, undefined]]);
      if (add) changes.set(add.name, add);
      shelfOf(context.req.param("id")).replaceAll(changes);
      return context.body(null, 204);
    });
}
