/** The `layers` job at work: from its options to changed styles, a `.lyp` file and a listing. */
import { typedColour } from "../../core/drawing/colours.ts";
import {
  editLayers,
  type LayerEdits,
  NO_EDITS,
  resetLayers,
  type StyleChange,
} from "../../core/drawing/layer-edits.ts";
import type { LayerStyle } from "../../core/drawing/layer-styles.ts";
import { inListOrder } from "../../core/drawing/layer-tree.ts";
import {
  BUILT_IN_STIPPLES,
  type NamedStipple,
  parseStipple,
  type Stipple,
  stippleKey,
} from "../../core/drawing/stipples.ts";
import { matchesGlob } from "../../core/glob.ts";
import { InputError } from "../../core/input-error.ts";
import { didYouMean } from "../../core/near-match.ts";
import type { StackHeight } from "../../core/technology/display.ts";
import type { LayersOptions, LayersResult } from "../jobs/definitions/layers.ts";
import type { JobContext } from "../jobs/job.ts";
import { changeSchema } from "./edit-schema.ts";
import { LayerSheet } from "./layer-sheet.ts";

function colourFrom(text: string | undefined, flag: string): string | undefined {
  if (text === undefined) return undefined;
  const colour = typedColour(text);
  if (!colour) throw new InputError(`--${flag} "${text}" is not a colour such as 3987e5`);
  return colour;
}

function namedStipples({ stipples }: LayerEdits): NamedStipple[] {
  return [...[...BUILT_IN_STIPPLES].map(([name, rows]) => ({ name, rows })), ...stipples.filter(({ name }) => name)];
}

function stippleFrom(text: string | undefined, edits: LayerEdits): Stipple | undefined {
  if (text === undefined) return undefined;
  const known = namedStipples(edits);
  const named = known.find(({ name }) => name.toLowerCase() === text.trim().toLowerCase());
  if (named) return named.rows;
  if (/[^x*.\s]/i.test(text))
    throw new InputError(
      `no stipple "${text}"${didYouMean(
        text,
        known.map(({ name }) => name),
      )}`,
    );
  return parseStipple(text, (reason) => {
    throw new InputError(`--stipple ${reason}`);
  });
}

function heightFrom(text: string | undefined): StackHeight | null | undefined {
  if (text === undefined) return undefined;
  if (text.trim().toLowerCase() === "none") return null;
  const [bottom, thickness, ...more] = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
  if (more.length === 0 && changeSchema.safeParse({ stack: { bottom, thickness } }).success)
    return { bottom, thickness };
  throw new InputError(`--height "${text}" is not a bottom and a thickness in micrometres, such as 1.4,0.6, or none`);
}

function changeFrom(options: LayersOptions, edits: LayerEdits): StyleChange {
  const colour = colourFrom(options.colour, "colour");
  const { name, group, show } = options;
  return {
    name,
    group,
    colour,
    frame: colourFrom(options.frame, "frame") ?? colour,
    stipple: stippleFrom(options.stipple, edits),
    stack: heightFrom(options.height),
    hidden: show && show === "hidden",
    faint: show === undefined || show === "hidden" ? undefined : show === "faint",
  };
}

/** A layer answers to its numbers and to any name that it has had. */
function chooseLayers(styles: readonly LayerStyle[], globs: readonly string[]): string[] {
  return globs.flatMap((glob) => {
    const fits = (text = ""): boolean => matchesGlob(glob.toLowerCase(), text.toLowerCase());
    const chosen = styles.filter(({ key, name }) => fits(key) || fits(name));
    if (chosen.length > 0) return chosen.map(({ key }) => key);
    throw new InputError(
      `no layer "${glob}"${didYouMean(
        glob,
        styles.map(({ key, name }) => name ?? key),
      )}`,
    );
  });
}

export async function runLayers(options: LayersOptions, context: JobContext): Promise<LayersResult> {
  const { lyp, output, reset, layer = [] } = options;
  const source = await context.source();
  const sheet = new LayerSheet(source, await context.optionalTechnology(), context.note);
  const before = sheet.kept();
  let edits = reset && layer.length === 0 ? NO_EDITS : before;
  if (lyp !== undefined) edits = sheet.withLyp(lyp, edits);
  const keys = chooseLayers([...sheet.styles(edits), ...sheet.styles(NO_EDITS)], layer);
  const change = changeFrom(options, edits);
  if (reset) edits = resetLayers(edits, keys);
  if (Object.values(change).some((value) => value !== undefined)) {
    if (keys.length === 0) throw new InputError("say with --layer which layers to change");
    edits = editLayers(edits, keys, change);
  }
  if (output !== undefined) await sheet.writeLyp(output, edits);
  const keptIn = output === undefined && edits !== before ? await sheet.keep(edits) : undefined;

  const views = [...source.library.cells.values()].flatMap((cell) => [...cell.views.values()]);
  const used = new Set(views.flatMap((view) => [...view.layers.keys()]));
  const stippleNames = new Map(
    namedStipples(edits)
      .toReversed()
      .map(({ name, rows }) => [stippleKey(rows), name]),
  );
  const layers = inListOrder(sheet.styles(edits))
    .filter(({ key }) => (keys.length > 0 ? keys.includes(key) : options.all || used.has(key)))
    .map(({ key, place: _, hidden = false, ...style }) => ({
      layer: key,
      ...style,
      stippleName: stippleNames.get(stippleKey(style.stipple)),
      hidden,
    }));
  return { layers, output, keptIn };
}
