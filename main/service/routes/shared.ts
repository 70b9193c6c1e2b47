/** What a document's windows share besides its contents, such as the selection. The service only keeps and relays it. */
import { Hono } from "hono";
import { z } from "zod";
import { readBody, type ServiceParts } from "./parts.ts";

const writeSchema = z.strictObject({ value: z.unknown().default(null), stamp: z.string().default("") });

export function sharedRoutes({ documents, events }: ServiceParts): Hono {
  return new Hono()
    .get("/documents/:id/shared", (context) => {
      const { shared } = documents.get(context.req.param("id"));
      return context.json({ sequence: events.sequence, values: Object.fromEntries(shared) });
    })
    .put("/documents/:id/shared/:key{[\\w.-]{1,64}}", async (context) => {
      const { value, stamp } = await readBody(context, writeSchema);
      const { id, key } = context.req.param();
      const { shared } = documents.get(id);
      if (value === null) shared.delete(key);
      else shared.set(key, value);
      events.send({ type: "shared", document: id, key, value, stamp });
      return context.body(null, 204);
    });
}
