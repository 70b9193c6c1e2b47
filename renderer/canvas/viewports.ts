/** The window's canvases. Commands and panels act on the active one, which is the one last used. */
import { create } from "zustand";
import type { ViewAddress } from "../../core/cells/library.ts";
import type { CellEntry, DocumentContents } from "../../main/service/protocol.ts";
import { awaitedCanvases, resume } from "../places/kept-canvases.ts";
import { addressValue } from "../stores/address.ts";
import { useDocument } from "../stores/document.ts";
import { useSession } from "../stores/session.ts";
import { createStore, watch } from "../stores/store.ts";
import type { Point } from "./camera.ts";
import { type Subject, Viewport } from "./viewport.ts";

export const FIRST_VIEWPORT = "canvas";

/** Each has a graphics context, of which a browser gives a page sixteen. */
export const MOST_VIEWPORTS = 12;

const firstIds = awaitedCanvases.size > 0 ? [...awaitedCanvases.keys()].slice(0, MOST_VIEWPORTS) : [FIRST_VIEWPORT];
const viewports = new Map(firstIds.map((id) => [id, new Viewport(id)]));

/** Returns a function that lets go of the viewport. */
type Attach = (viewport: Viewport) => () => void;

const attachments: { attach: Attach; stops: Map<Viewport, () => void> }[] = [];

export const useActiveViewport = createStore({ viewport: allViewports()[0] });

/** Where the mouse is in the layout, while it is over a canvas. */
export const usePointer = create<{ at?: Point }>(() => ({}));

export function allViewports(): Viewport[] {
  return [...viewports.values()];
}

/** Attaches to each viewport that there is or will be, for as long as it lasts. */
export function attachToViewports(attach: Attach): void {
  attachments.push({ attach, stops: new Map(allViewports().map((viewport) => [viewport, attach(viewport)])) });
}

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
  const named = (name: string | undefined) => cells.find((cell) => cell.name === name);
  const cell = named(wanted?.cell) ?? named(addressValue("cell")) ?? named(tops[0]) ?? cells.at(0);
  return cell && addressOf(cell, wanted?.view ?? addressValue("view"));
}

function refresh(viewport: Viewport, wanted: ViewAddress | undefined): void {
  const { contents } = useDocument.getState();
  if (contents && resume(viewport)) return;
  void viewport.show(contents && chooseAddress(contents, wanted));
}

/** A new one begins with the view of the active one. */
export function viewportNamed(id: string): Viewport {
  const known = viewports.get(id);
  if (known) return known;
  const viewport = new Viewport(id);
  viewports.set(id, viewport);
  for (const { attach, stops } of attachments) stops.set(viewport, attach(viewport));
  queueMicrotask(() => refresh(viewport, viewport.address ?? activeViewport().address));
  return viewport;
}

export function activateViewport(viewport: Viewport): void {
  if (viewport !== activeViewport()) useActiveViewport.setState({ viewport });
}

/** Forgets all but these, of which there must be one at least. */
export function keepViewports(ids: readonly string[]): void {
  const kept = ids.map(viewportNamed);
  for (const viewport of allViewports().filter((each) => !kept.includes(each))) {
    viewports.delete(viewport.id);
    for (const { stops } of attachments) {
      stops.get(viewport)?.();
      stops.delete(viewport);
    }
  }
  if (!kept.includes(activeViewport())) activateViewport(kept[0]);
}

watch(
  useDocument,
  ({ contents }) => contents,
  () => {
    for (const viewport of viewports.values()) refresh(viewport, viewport.address);
  },
);

watch(
  useSession,
  ({ connection }) => connection,
  (_connection, before) => {
    if (before === "lost") for (const viewport of viewports.values()) refresh(viewport, viewport.address);
  },
);
