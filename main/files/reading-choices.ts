/** What a user may choose about how a layout file is read. Jobs that offer these spread the schema into their own. */
import { z } from "zod";

export const readingChoicesSchema = z.object({
  layerMap: z
    .string()
    .min(1)
    .optional()
    .meta({ file: "read" })
    .describe("A layer map, in KLayout's or Cadence's style, to apply to the input."),
  mappedOnly: z.boolean().optional().describe("Leave out the layers that the layer map does not list."),
  wireEnds: z.enum(["round", "square", "flush"]).optional().describe("How CIF wires end; by default round."),
  searchPath: z
    .array(z.string().min(1))
    .optional()
    .meta({ placeholder: "folder" })
    .describe("A further folder in which to look for Magic subcells."),
  lambda: z
    .number()
    .min(1e-6)
    .max(1e6)
    .optional()
    .meta({ placeholder: "µm" })
    .describe("The size of Magic's unit; by default the technology's, or else 1 µm."),
});

export type ReadingChoices = z.infer<typeof readingChoicesSchema>;
