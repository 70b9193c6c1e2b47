/** The `display` and `stipples` sections: how each layer is drawn, in which order, and where it lies in the stack. */
import { z } from "zod";
import { BUILT_IN_STIPPLES, parseStipple, type Stipple } from "../drawing/stipples.ts";
import type { Micrometres } from "../geometry/units.ts";
import { didYouMean } from "../near-match.ts";
import type { TechnologyReader } from "./reader.ts";

/** Heights do not scale with lambda, so they are micrometres whatever the technology's unit. */
export interface StackHeight {
  readonly bottom: Micrometres;
  readonly thickness: Micrometres;
}

export interface LayerDisplay {
  /** Both are `#rrggbb`. */
  readonly colour: string;
  readonly frame: string;
  readonly stipple: Stipple;
  /** For implants and marks, which cover much and must not hide the wires. */
  readonly faint: boolean;
  readonly group?: string;
  readonly stack?: StackHeight;
}

// Unquoted, a colour is a YAML comment, which leaves the value empty.
const EXPECTED_COLOUR = 'expected a colour in quotes, such as "#3987e5"';

const colour = z
  .string(EXPECTED_COLOUR)
  .regex(/^#([0-9a-f]{3}){1,2}$/i, EXPECTED_COLOUR)
  .transform((text) => (text.length === 4 ? text.replace(/\w/g, "$&$&") : text).toLowerCase());

const displayEntry = z
  .strictObject({
    colour: colour.optional(),
    color: colour.optional(),
    frame: colour.optional(),
    stipple: z.string().default("hollow"),
    faint: z.boolean().default(false),
    group: z.string().min(1).optional(),
    stack: z.strictObject({ bottom: z.number(), thickness: z.number().positive() }).optional(),
  })
  .transform(({ color, ...entry }) => ({ ...entry, colour: entry.colour ?? color }));

function compileStipples(reader: TechnologyReader): Map<string, Stipple> {
  const stipples = new Map(BUILT_IN_STIPPLES);
  for (const [name, text] of Object.entries(reader.section("stipples", z.record(z.string(), z.string()).default({})))) {
    const fail = (reason: string): never => reader.fail(["stipples", name], `stipple "${name}" ${reason}`);
    stipples.set(name, parseStipple(text, fail));
  }
  return stipples;
}

/** By layer name, in drawing order, lowest first. */
export function compileDisplay(reader: TechnologyReader): Map<string, LayerDisplay> {
  const stipples = compileStipples(reader);
  const displays = new Map<string, LayerDisplay>();
  const entries = reader.section("display", z.record(z.string(), z.unknown()).default({}));
  for (const [name, value] of Object.entries(entries)) {
    const path = ["display", name];
    reader.drawnLayer(name, path);
    const entry = reader.validate(path, value, displayEntry);
    const colour = entry.colour ?? reader.fail(path, `the display of "${name}" has no colour`);
    const stipple =
      stipples.get(entry.stipple) ??
      reader.fail([...path, "stipple"], `no stipple "${entry.stipple}"${didYouMean(entry.stipple, stipples.keys())}`);
    displays.set(name, { ...entry, colour, frame: entry.frame ?? colour, stipple });
  }
  return displays;
}
