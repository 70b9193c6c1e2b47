/** What a user has changed of the layers' styles, by hand or by loading a `.lyp` file. All else follows the technology. */
import type { LayerKey } from "../cells/shapes.ts";
import type { StackHeight } from "../technology/display.ts";
import { type LayerStyle, madeUpDisplay, OTHER_LAYERS } from "./layer-styles.ts";
import type { NamedStipple, Stipple } from "./stipples.ts";

export interface StyleChange {
  readonly name?: string;
  readonly colour?: string;
  readonly frame?: string;
  readonly stipple?: Stipple;
  readonly faint?: boolean;
  readonly hidden?: boolean;
  /** Empty for none. */
  readonly group?: string;
  /** `null` takes it out of the stack. */
  readonly stack?: StackHeight | null;
}

export interface LayerEdit extends StyleChange {
  readonly key: LayerKey;
  /** What its `.lyp` file said that Cuttle does not draw, by element, to be written back. */
  readonly foreign?: Readonly<Record<string, string>>;
}

export interface LayerEdits {
  readonly layers: readonly LayerEdit[];
  /** Of drawing and of the list alike. Layers that it lacks follow in their usual order. */
  readonly order: readonly LayerKey[];
  /** Those of a `.lyp` file, used or not. */
  readonly stipples: readonly NamedStipple[];
}

export const NO_EDITS: LayerEdits = { layers: [], order: [], stipples: [] };

function stated<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

export function withChange(style: LayerStyle, change: StyleChange): LayerStyle {
  const { name, group, stack, ...rest } = { ...style, ...stated(change) };
  return { ...rest, name: name || undefined, group: group || undefined, stack: stack ?? undefined };
}

/** `usual` and the result are in drawing order, lowest first. */
export function applyEdits(usual: readonly LayerStyle[], edits: LayerEdits): LayerStyle[] {
  const styles = new Map(usual.map((style) => [style.key, style]));
  const hasOwnLayers = usual.some(({ group }) => group !== undefined);
  for (const { key, foreign: _, ...change } of edits.layers) {
    const stranger = { key, ...madeUpDisplay(key), ...(hasOwnLayers && { faint: true, group: OTHER_LAYERS }) };
    styles.set(key, withChange(styles.get(key) ?? { ...stranger, place: styles.size }, change));
  }
  if (edits.order.length === 0) return [...styles.values()];
  const keys = [...new Set([...edits.order, ...styles.keys()])];
  return keys.flatMap((key) => styles.get(key) ?? []).map((style, place) => ({ ...style, place }));
}

export function editLayers(edits: LayerEdits, keys: readonly LayerKey[], change: StyleChange): LayerEdits {
  const layers = new Map(edits.layers.map((edit) => [edit.key, edit]));
  for (const key of keys) layers.set(key, { ...layers.get(key), ...stated(change), key });
  return { ...edits, layers: [...layers.values()] };
}

export function resetLayers(edits: LayerEdits, keys: readonly LayerKey[]): LayerEdits {
  const reset = new Set(keys);
  return { ...edits, layers: edits.layers.filter(({ key }) => !reset.has(key)) };
}

/** A file replaces all that such a file can say. Heights and faintness, which it cannot, are kept. */
export function adoptFile(edits: LayerEdits, loaded: LayerEdits): LayerEdits {
  const layers = new Map(loaded.layers.map((edit) => [edit.key, edit]));
  for (const { key, stack, faint } of edits.layers) {
    if (stack !== undefined || faint !== undefined)
      layers.set(key, { ...stated({ key, stack, faint }), ...layers.get(key) });
  }
  return { ...loaded, layers: [...layers.values()] };
}
