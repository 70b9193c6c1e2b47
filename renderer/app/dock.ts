/** Where the panels and canvases are. Invariant: one canvas at least is open. */
import type { AddPanelOptions, DockviewApi, IDockviewPanel, SerializedDockview } from "dockview-react";
import * as z from "zod/mini";
import { activateViewport, activeViewport, FIRST_VIEWPORT, keepViewports, viewportNamed } from "../canvas/viewports.ts";
import { features, type Panel, type PanelPlace } from "../registry.ts";
import { definePreference } from "../stores/preferences.ts";
import { createStore } from "../stores/store.ts";

/** The component of every canvas. That of a panel is its id. */
export const CANVAS = "canvas";

const SIDE_WIDTH = 260;
const BOTTOM_HEIGHT = 220;
const SAVE_MILLISECONDS = 500;

const layoutPreference = definePreference("panels", z.unknown(), undefined);

/** The ids of the open panels, and of the open canvases. */
export const useDock = createStore<{ panels: readonly string[]; canvases: readonly string[] }>({
  panels: [],
  canvases: [],
});

let dock: DockviewApi | undefined;

function isCanvas({ api }: IDockviewPanel): boolean {
  return api.component === CANVAS;
}

function openAt(api: DockviewApi, place: PanelPlace): IDockviewPanel | undefined {
  return features.panels.flatMap((panel) => (panel.place === place && api.getPanel(panel.id)) || []).at(0);
}

function positionOf(
  api: DockviewApi,
  place: PanelPlace,
): Pick<AddPanelOptions, "position" | "initialWidth" | "initialHeight"> {
  const canvas = api.panels.find(isCanvas) as IDockviewPanel;
  const neighbour = place === "centre" ? canvas : openAt(api, place);
  if (neighbour) return { position: { referencePanel: neighbour } };
  if (place === "bottom")
    return { position: { referencePanel: canvas, direction: "below" }, initialHeight: BOTTOM_HEIGHT };
  const side = place.endsWith("left") ? "left" : "right";
  const above = openAt(api, side);
  if (above) return { position: { referencePanel: above, direction: "below" } };
  return { position: { direction: side }, initialWidth: SIDE_WIDTH };
}

function addPanel(api: DockviewApi, { id, title, place }: Panel): IDockviewPanel {
  const isFirst = place !== "centre" && !openAt(api, place);
  return api.addPanel({ id, title, component: id, inactive: !isFirst, ...positionOf(api, place) });
}

function addCanvas(api: DockviewApi, id: string, position?: AddPanelOptions["position"]): void {
  // Kept in the page while its tab is hidden, so that it keeps its tiles.
  api.addPanel({ id, title: "Layout", component: CANVAS, renderer: "always", position });
}

export function resetPanels(): void {
  if (!dock) return;
  dock.clear();
  addCanvas(dock, FIRST_VIEWPORT);
  for (const panel of features.panels) if (!panel.isOnRequest) addPanel(dock, panel);
  for (const side of ["left", "right"] as const) openAt(dock, side)?.group.api.setSize({ width: SIDE_WIDTH });
  openAt(dock, "bottom")?.group.api.setSize({ height: BOTTOM_HEIGHT });
  dock.getPanel(FIRST_VIEWPORT)?.api.setActive();
}

/** False if there is none, or it was saved by a Cuttle with other panels, or has been damaged. */
function restoreLayout(api: DockviewApi): boolean {
  const saved = layoutPreference.get() as SerializedDockview | undefined;
  const known = [CANVAS, ...features.panels.map(({ id }) => id)];
  try {
    if (!saved || !Object.values(saved.panels).every(({ contentComponent = "" }) => known.includes(contentComponent)))
      return false;
    api.fromJSON(saved);
    return api.panels.some(isCanvas);
  } catch {
    return false;
  }
}

function takeStock(api: DockviewApi): void {
  const canvases = api.panels.filter(isCanvas).map(({ id }) => id);
  if (canvases.length > 0) keepViewports(canvases);
  useDock.setState({ canvases, panels: api.panels.filter((panel) => !isCanvas(panel)).map(({ id }) => id) });
}

/** Returns a function that lets go of it. */
export function adoptDock(api: DockviewApi): () => void {
  dock = api;
  if (!restoreLayout(api)) resetPanels();
  takeStock(api);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const listeners = [
    api.onDidLayoutChange(() => {
      takeStock(api);
      clearTimeout(timer);
      timer = setTimeout(() => layoutPreference.set(api.toJSON()), SAVE_MILLISECONDS);
    }),
    api.onDidActivePanelChange(() => {
      const panel = api.activePanel;
      if (panel && isCanvas(panel)) activateViewport(viewportNamed(panel.id));
    }),
  ];
  return () => {
    clearTimeout(timer);
    for (const listener of listeners) listener.dispose();
    dock = undefined;
    useDock.setState({ panels: [], canvases: [] });
  };
}

/** Opens it if need be, and brings it to the front of its group. */
export function showPanel(id: string): void {
  const panel = features.panels.find((candidate) => candidate.id === id);
  if (dock && panel) (dock.getPanel(id) ?? addPanel(dock, panel)).api.setActive();
}

export function closePanel(id: string): void {
  dock?.getPanel(id)?.api.close();
}

/** One more canvas, beside the active one or as a tab over it. */
export function openCanvas(direction: "right" | "below" | "within"): void {
  if (!dock) return;
  const { id, address } = activeViewport();
  const viewport = viewportNamed(`${CANVAS}-${crypto.randomUUID()}`);
  void viewport.show(address);
  addCanvas(dock, viewport.id, { referencePanel: id, direction });
}

export function focusCanvas(): void {
  const { id } = activeViewport();
  dock?.getPanel(id)?.api.setActive();
  document.querySelector<HTMLElement>(`[data-viewport="${CSS.escape(id)}"]`)?.focus();
}
