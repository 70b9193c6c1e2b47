/** The state that all windows share: as a snapshot, and as a stream of changes. */
import { Hono } from "hono";
import { z } from "zod";
import { bundledTechnologyNames } from "../../bundled-technologies.ts";
import { JOBS } from "../../jobs/jobs.ts";
import { optionFields } from "../../jobs/option-fields.ts";
import { packageVersion } from "../../package-root.ts";
import type { JobEntry, Session } from "../protocol.ts";
import { readBody, type ServiceParts } from "./parts.ts";

export function sessionRoutes({ documents, events, pool, preferences, runs }: ServiceParts): Hono {
  const version = packageVersion();
  const technologies = bundledTechnologyNames();
  const jobs = JOBS.map(({ name, title, menu, summary, input, options }): JobEntry => {
    return { name, title, menu, summary, input, fields: optionFields(options) };
  });
  const session = (): Session => ({
    sequence: events.sequence,
    version,
    workers: pool.size,
    documents: documents.all().map((document) => document.summary()),
    runs: runs.summaries(),
    jobs,
    technologies,
    preferences: preferences.values,
    preferencesFile: preferences.path,
    preferencesProblem: preferences.problem,
  });
  return new Hono()
    .get("/session", (context) => context.json(session()))
    .get("/events", (context) => context.body(events.stream(), 200, { "Content-Type": "application/x-ndjson" }))
    .patch("/preferences", async (context) => {
      await preferences.change(await readBody(context, z.record(z.string(), z.unknown())));
      return context.json(preferences.values);
    });
}
