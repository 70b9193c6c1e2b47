/** Layer edits as they come from a window or from the disk, where anyone may have changed them. */
import { z } from "zod";
import type { LayerEdits, StyleChange } from "../../core/drawing/layer-edits.ts";
import { LARGEST_STIPPLE } from "../../core/drawing/stipples.ts";

const MOST_HEIGHT = 1e6;

const colour = z.string().regex(/^#[\da-f]{6}$/, "expected a colour such as #3987e5");
const stipple = z
  .array(
    z
      .string()
      .max(LARGEST_STIPPLE)
      .regex(/^[x.]+$/, 'expected a row of "x" and "."'),
  )
  .min(1)
  .max(LARGEST_STIPPLE)
  .refine((rows) => rows.every((row) => row.length === rows[0].length), "the rows differ in length");
const stack = z.strictObject({
  bottom: z.number().min(-MOST_HEIGHT).max(MOST_HEIGHT),
  thickness: z.number().positive().max(MOST_HEIGHT),
});
const group = z.string().refine((path) => path.split("/").length <= 400, "groups are nested too deeply");

export const changeSchema = z
  .strictObject({
    name: z.string(),
    colour,
    frame: colour,
    stipple,
    faint: z.boolean(),
    hidden: z.boolean(),
    group,
    stack: stack.nullable(),
  })
  .partial() satisfies z.ZodType<StyleChange>;

export const editsSchema: z.ZodType<LayerEdits> = z.object({
  layers: z.array(
    changeSchema.extend({ key: z.string().min(1), foreign: z.record(z.string(), z.string()).optional() }),
  ),
  order: z.array(z.string()),
  stipples: z.array(z.object({ name: z.string(), rows: stipple })),
});
