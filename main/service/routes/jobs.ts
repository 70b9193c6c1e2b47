/** One route starts any job; its definition validates the options. */
import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { z } from "zod";
import { findJob } from "../../jobs/jobs.ts";
import { jobRequestSchema, parseOptions } from "../../jobs/request.ts";
import { readBody, type ServiceParts } from "./parts.ts";

export function jobRoutes({ documents, runs }: ServiceParts): Hono {
  return new Hono()
    .post("/jobs/:name", async (context) => {
      const name = context.req.param("name");
      const job = findJob(name);
      if (!job) throw new HTTPException(404, { message: `there is no job "${name}"` });
      const { document, ...request } = await readBody(context, z.looseObject({ document: z.string().optional() }));
      const target = document === undefined ? undefined : documents.get(document);
      return context.json(runs.start(job, parseOptions(jobRequestSchema, request), target), 202);
    })
    .get("/runs/:id", (context) => context.json(runs.summary(context.req.param("id"))))
    .get("/runs/:id/result", (context) =>
      context.body(runs.result(context.req.param("id")), 200, { "Content-Type": "application/json" }),
    )
    .post("/runs/:id/cancel", (context) => context.json(runs.cancel(context.req.param("id"))))
    .delete("/runs/:id", async (context) => {
      await runs.remove(context.req.param("id"));
      return context.body(null, 204);
    });
}
