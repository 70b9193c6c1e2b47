/** Moving the active canvas's camera, and choosing what it draws. The keys are KLayout's. */
import { Scan, ZoomIn, ZoomOut } from "lucide-react";
import { LEVELS_PER_OCTAVE } from "../../core/drawing/tile.ts";
import type { Command, CommandSource } from "../commands/command.ts";
import type { Preference } from "../stores/preferences.ts";
import { openDialog } from "../widgets/dialog.tsx";
import { GoToDialog } from "./go-to.tsx";
import { labelsPreference, netNamesPreference } from "./overlays/captions.overlay.ts";
import { gridPreference } from "./overlays/grid.overlay.ts";
import type { Viewport } from "./viewport.ts";
import { activeViewport, hasSubject } from "./viewports.ts";

type Action = (viewport: Viewport) => unknown;

/** The share of the canvas that an arrow moves by. */
const PAN_STEP = 0.15;

function onCanvas(id: string, title: string, keys: string[], act: Action, rest: Partial<Command> = {}): Command {
  return { id: `view.${id}`, title, keys, isEnabled: hasSubject, run: () => act(activeViewport()), ...rest };
}

function zoom(octaves: number): Action {
  return (viewport) => viewport.moveTo(viewport.projection.zoomed(octaves * LEVELS_PER_OCTAVE));
}

function pan(across: number, down: number): Action {
  return (viewport) => {
    const { projection } = viewport;
    viewport.moveTo(projection.panned(-across * PAN_STEP * projection.width, -down * PAN_STEP * projection.height));
  };
}

function deepen(by: number): Action {
  return (viewport) => {
    const { depth = Infinity } = viewport.useState.getState();
    viewport.setDepth(Math.min(depth, viewport.height) + by);
  };
}

const goTo: Action = (viewport) => openDialog((close) => <GoToDialog viewport={viewport} close={close} />);
const inMenu = (order: number, icon?: Command["icon"]): Partial<Command> => ({ menu: "View", order, icon });

function toggle(id: string, title: string, preference: Preference<boolean>, rest: Partial<Command>): Command {
  return { id: `view.${id}`, title, isChecked: preference.get, run: () => preference.set(!preference.get()), ...rest };
}

export default [
  onCanvas("fit", "Fit all", ["F2"], (viewport) => viewport.fit(), inMenu(10, Scan)),
  onCanvas("zoomIn", "Zoom in", ["Ctrl++", "Ctrl+="], zoom(-0.5), inMenu(12, ZoomIn)),
  onCanvas("zoomOut", "Zoom out", ["Ctrl+-"], zoom(0.5), inMenu(13, ZoomOut)),
  onCanvas("goTo", "Go to position…", ["Ctrl+G"], goTo, inMenu(14)),
  onCanvas("panLeft", "Pan left", ["Left"], pan(-1, 0)),
  onCanvas("panRight", "Pan right", ["Right"], pan(1, 0)),
  onCanvas("panUp", "Pan up", ["Up"], pan(0, -1)),
  onCanvas("panDown", "Pan down", ["Down"], pan(0, 1)),
  onCanvas("allLevels", "All levels", ["*"], (viewport) => viewport.setDepth(undefined, 0), inMenu(30)),
  onCanvas("topLevel", "Top level only", ["1"], (viewport) => viewport.setDepth(0), inMenu(31)),
  onCanvas("boxOnly", "Box only", ["0"], (viewport) => viewport.setDepth(-1), inMenu(32)),
  onCanvas("moreLevels", "One level more", ["+", "="], deepen(1), inMenu(33)),
  onCanvas("fewerLevels", "One level fewer", ["-"], deepen(-1), inMenu(34)),
  toggle("labels", "Show labels", labelsPreference, inMenu(40)),
  toggle("netNames", "Show net names", netNamesPreference, inMenu(41)),
  toggle("grid", "Show the grid", gridPreference, inMenu(42)),
] satisfies CommandSource;
