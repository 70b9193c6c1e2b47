/** The window's canvases. Commands and panels act on the active one, which is the one last used. */
import { create } from "zustand";
import type { ViewAddress } from "../../core/cells/library.ts";
import type { CellEntry, DocumentContents } from "../../main/service/protocol.ts";
import { useDocument } from "../stores/document.ts";
import { createStore, watch } from "../stores/store.ts";
import type { Point } from "./camera.ts";
import { type Subject, Viewport } from "./viewport.ts";

export const FIRST_VIEWPORT = "canvas";

const first = new Viewport(FIRST_VIEWPORT);
const viewports = new Map([[first.id, first]]);

export const useActiveViewport = createStore({ viewport: first });

/** Where the mouse is in the layout, while it is over a canvas. */
export const usePointer = create<{ at?: Point }>(() => ({}));

export function activeViewport(): Viewport {
  return useActiveViewport.getState().viewport;
}

/** What the active canvas shows. */
export function useSubject(): Subject | undefined {
  return useActiveViewport().viewport.useState(({ subject }) => subject);
}

export function hasSubject(): boolean {
  return activeViewport().subject !== undefined;
}

/** The view that stands for a cell: the one called `preferred`, else its layout, else its first. */
export function addressOf({ name, views }: CellEntry, preferred?: string): ViewAddress {
  const named = (wanted: string | undefined) => views.find((view) => view.name === wanted);
  return { cell: name, view: (named(preferred) ?? named("layout") ?? views[0]).name };
}

/** `wanted` if it is still there; else the cell in the page's address, or the main top cell. */
function chooseAddress({ cells, tops }: DocumentContents, wanted: ViewAddress | undefined): ViewAddress | undefined {
  const query = new URLSearchParams(location.search);
  const named = (name: string | null | undefined) => cells.find((cell) => cell.name === name);
  const cell = named(wanted?.cell) ?? named(query.get("cell")) ?? named(tops[0]) ?? cells.at(0);
  return cell && addressOf(cell, wanted?.view ?? query.get("view") ?? undefined);
}

function refresh(viewport: Viewport, wanted: ViewAddress | undefined): void {
  const { contents } = useDocument.getState();
  void viewport.show(contents && chooseAddress(contents, wanted));
}

/** A new one begins with the view of the active one. */
export function viewportNamed(id: string): Viewport {
  const known = viewports.get(id);
  if (known) return known;
  const viewport = new Viewport(id);
  viewports.set(id, viewport);
  queueMicrotask(() => refresh(viewport, viewport.address ?? activeViewport().address));
  return viewport;
}

export function activateViewport(viewport: Viewport): void {
  if (viewport !== activeViewport()) useActiveViewport.setState({ viewport });
}

/** Forgets all but these, of which there must be one at least. */
export function keepViewports(ids: readonly string[]): void {
  const kept = ids.map(viewportNamed);
  for (const id of viewports.keys()) if (!ids.includes(id)) viewports.delete(id);
  if (!kept.includes(activeViewport())) activateViewport(kept[0]);
}

watch(
  useDocument,
  ({ contents }) => contents,
  () => {
    for (const viewport of viewports.values()) refresh(viewport, viewport.address);
  },
);
