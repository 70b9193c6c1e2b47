/** Opening, listing and closing documents. */
import { Hono } from "hono";
import { z } from "zod";
import { buildSample, listSamples } from "../../samples.ts";
import { readBody, type ServiceParts } from "./parts.ts";

const openSchema = z.union(
  [
    z.strictObject({ path: z.string().min(1), tech: z.string().min(1).optional() }),
    z.strictObject({ sample: z.string() }),
  ],
  "expected a path or a sample",
);

export function documentRoutes({ documents, runs }: ServiceParts): Hono {
  return new Hono()
    .get("/samples", (context) =>
      context.json(listSamples().map(({ name, title, summary }) => ({ name, title, summary }))),
    )
    .post("/documents", async (context) => {
      const asked = await readBody(context, openSchema);
      const { path, tech } = "sample" in asked ? { path: await buildSample(asked.sample), tech: undefined } : asked;
      return context.json((await documents.open(path, tech, context.req.raw.signal)).summary());
    })
    .get("/documents/:id", (context) => context.json(documents.get(context.req.param("id")).contents()))
    .delete("/documents/:id", async (context) => {
      const document = documents.get(context.req.param("id"));
      await runs.removeAll(document);
      documents.close(document);
      return context.body(null, 204);
    });
}
