/** What the user has made of markers, and saving a run's markers with that. */
import { Hono } from "hono";
import { z } from "zod";
import { InputError } from "../../../core/input-error.ts";
import { type Marker, type Review, reviewKey, sitesOf } from "../../../core/marker.ts";
import { requireMarkerFileName, writeMarkerFile } from "../../jobs/drc/marker-files.ts";
import { changeReviews, listReviews, passingReviews, type ReviewShelf } from "../../project/reviews.ts";
import type { OpenDocument } from "../document.ts";
import { readBody, type ServiceParts } from "./parts.ts";

const MOST_SITES = 1_000_000;
const WITHDRAWN: Review = { waived: false, comment: "" };
const count = z.int().positive();

const changesSchema = z.strictObject({
  changes: z.array(
    z.object({
      rule: z.string(),
      cell: z.string(),
      box: z.tuple([z.number(), z.number(), z.number(), z.number()]),
      lattice: z.object({ columns: count, rows: count, stepX: z.number(), stepY: z.number() }).optional(),
      visited: z.boolean().optional(),
      waived: z.boolean().optional(),
      comment: z.string().optional(),
    }),
  ),
});
const savingSchema = z.strictObject({ path: z.string().min(1), document: z.string() });

export function reviewRoutes({ documents, runs }: ServiceParts): Hono {
  const passing = new WeakMap<OpenDocument, ReviewShelf>();
  /** The places whose waiver has been withdrawn. The results of earlier runs still show it. */
  const withdrawn = new WeakMap<OpenDocument, Set<string>>();
  const shelfOf = (id: string): ReviewShelf => {
    const document = documents.get(id);
    const { project } = document.source;
    if (project && !project.readOnly) return project.waivers;
    const shelf = passing.get(document) ?? passingReviews(project?.waivers.entries());
    passing.set(document, shelf);
    return shelf;
  };
  return new Hono()
    .get("/documents/:id/reviews", (context) => context.json(listReviews(shelfOf(context.req.param("id")))))
    .post("/documents/:id/reviews", async (context) => {
      const { changes } = await readBody(context, changesSchema);
      const sites = changes.reduce((sum, { lattice }) => sum + (lattice ? lattice.columns * lattice.rows : 1), 0);
      if (sites > MOST_SITES) throw new InputError(`at most ${MOST_SITES} markers can be reviewed at once`);
      const document = documents.get(context.req.param("id"));
      changeReviews(shelfOf(document.id), changes);
      const keys = withdrawn.get(document) ?? new Set();
      withdrawn.set(document, keys);
      for (const change of changes.filter(({ waived }) => waived === false)) {
        for (const site of sitesOf({ ...change, count: 1 })) keys.add(reviewKey(site));
      }
      return context.body(null, 204);
    })
    .post("/runs/:id/markers", async (context) => {
      const [id, { path, document }] = [context.req.param("id"), await readBody(context, savingSchema)];
      requireMarkerFileName(path);
      const [{ markers: list, description = "", request, stale }, result] = [
        runs.summary(id),
        JSON.parse(runs.result(id)),
      ];
      if (!list) throw new InputError("that run has no markers");
      const reviews = shelfOf(document).entries<Review>();
      const markers = [...result[list.field], ...(result.waived ?? [])]
        .flatMap((marker: Marker) => [...sitesOf(marker)])
        .map((site) => ({
          ...site,
          ...(withdrawn.get(documents.get(document))?.has(reviewKey(site)) && WITHDRAWN),
          ...reviews.get(reviewKey(site)),
        }));
      const caveats = [
        ...(result.incomplete ?? []).map((why: string) => `INCOMPLETE: ${why}`),
        ...(stale ? ["Stale"] : []),
      ];
      const top = request.cell?.[0] ?? result.top ?? markers[0]?.placed?.top ?? markers[0]?.cell ?? "";
      await writeMarkerFile(path, {
        description: [description.split("\n", 1)[0], ...caveats].join(". "),
        top,
        markers,
      });
      return context.json({ count: markers.length });
    });
}
