/** What a caller asks of a job: the choices common to all jobs, and the job's own options. */
import { z } from "zod";
import { InputError } from "../../core/input-error.ts";
import { didYouMean } from "../../core/near-match.ts";

export const cellChoiceSchema = z.object({
  cell: z.array(z.string()).optional().describe("The cell to work on; by default the one top cell."),
  allCells: z.boolean().optional().describe("Work on every top cell."),
  view: z.string().optional().describe("The view to work on; by default layout."),
});

export const commonChoiceSchema = z.object({
  tech: z
    .string()
    .min(1)
    .optional()
    .meta({ placeholder: "name|file" })
    .describe("A bundled technology or a technology file; by default the project's own, or a guess."),
  jobs: z.int().min(1).max(1024).optional().describe("How many cores to use; by default all."),
});

export const jobRequestSchema = z.object({
  input: z.string().min(1).optional().describe("A project or a layout file."),
  ...cellChoiceSchema.shape,
  ...commonChoiceSchema.shape,
  options: z.record(z.string(), z.unknown()).optional().describe("The job's own options."),
});

export type JobRequest = z.infer<typeof jobRequestSchema>;

/** `allCells` is `--all-cells`. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** Validates and fills in defaults. A misspelt or wrong option is an input error that names it as its flag. */
export function parseOptions<Schema extends z.ZodObject>(schema: Schema, given: object): z.infer<Schema> {
  const known = Object.keys(schema.shape);
  const values = new Map(Object.entries(given).filter(([, value]) => value !== undefined));
  const unknown = [...values.keys()].find((key) => !known.includes(key));
  if (unknown !== undefined) throw new InputError(`unknown option "${unknown}"${didYouMean(unknown, known)}`);
  const parsed = schema.safeParse(Object.fromEntries(values));
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  if (path.length === 0) throw new InputError(message);
  const key = String(path[0]);
  if (!values.has(key)) throw new InputError(`${flagOf(key)} is required`);
  throw new InputError(
    `${flagOf(key)} ${JSON.stringify(values.get(key))}: ${message[0].toLowerCase()}${message.slice(1)}`,
  );
}
