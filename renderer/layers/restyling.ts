/**
 * Changes to the layers' styles. They show at once, and the service keeps them and tells the other windows.
 *
 * Invariant: one request is out at a time, and the styles shown are the service's last answer with what is unsent on top.
 */
import type { LayerKey } from "../../core/cells/shapes.ts";
import { type StyleChange, withChange } from "../../core/drawing/layer-edits.ts";
import type { LayerStyle } from "../../core/drawing/layer-styles.ts";
import type { NamedStipple } from "../../core/drawing/stipples.ts";
import type { LayersReply } from "../../main/layers/protocol.ts";
import { type Asking, ask } from "../service/client.ts";
import { useDocument } from "../stores/document.ts";
import { log, reportError } from "../stores/log.ts";
import { createStore } from "../stores/store.ts";

interface Restyling {
  readonly layers: readonly LayerKey[];
  change: StyleChange;
}

/** Those that a `.lyp` file brought. */
export const useOwnStipples = createStore<{ stipples: readonly NamedStipple[] }>({ stipples: [] });

const unsent: Restyling[] = [];
let queue: Promise<unknown> = Promise.resolve();

function restyled(styles: readonly LayerStyle[], { layers, change }: Restyling): readonly LayerStyle[] {
  const keys = new Set(layers);
  return styles.map((style) => (keys.has(style.key) ? withChange(style, change) : style));
}

function showStyles(layers: readonly LayerStyle[]): void {
  const { contents } = useDocument.getState();
  if (contents && JSON.stringify(layers) !== JSON.stringify(contents.layers)) {
    useDocument.setState({ contents: { ...contents, layers } });
  }
}

/** `asking` is called when its turn comes. */
function exchange(route: string, asking: () => Asking = () => ({})): Promise<void> {
  const id = useDocument.getState().summary?.id;
  const done = queue.then(async () => {
    const { layers, stipples, notes } = await ask<LayersReply>(`/documents/${id}/layers${route}`, asking());
    if (useDocument.getState().summary?.id !== id) return;
    showStyles(unsent.reduce(restyled, layers));
    useOwnStipples.setState({ stipples });
    for (const note of notes) log(note);
  });
  queue = done.catch(() => {});
  return done;
}

/** A failure is left for the next thing that the user does to report. */
export function refreshStyles(): void {
  if (useDocument.getState().summary) exchange("").catch(() => {});
}

export function restyle(layers: readonly LayerKey[], change: StyleChange): void {
  const restyling = { layers, change };
  showStyles(restyled(useDocument.getState().contents?.layers ?? [], restyling));
  const last = unsent.at(-1);
  if (last && JSON.stringify(last.layers) === JSON.stringify(layers)) {
    last.change = { ...last.change, ...change };
    return;
  }
  unsent.push(restyling);
  exchange("", () => ({ method: "PATCH", body: unsent.shift() })).catch((error: unknown) => {
    reportError(error);
    refreshStyles();
  });
}

/** By default, of all layers. */
export function resetStyles(layers?: readonly LayerKey[]): Promise<void> {
  return exchange("/reset", () => ({ body: { layers } }));
}

export function loadStyles(path: string): Promise<void> {
  return exchange("/load", () => ({ body: { path } }));
}

/** Resolves once the service has every change made so far. */
export function stylesSettled(): Promise<unknown> {
  return queue;
}
