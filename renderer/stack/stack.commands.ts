/** Opening the 3-D view, and moving its camera from the keyboard. */
import { Box } from "lucide-react";
import { closePanel, focusCanvas, showPanel } from "../app/dock.ts";
import { hasSubject } from "../canvas/viewports.ts";
import type { Command, CommandSource } from "../commands/command.ts";
import { useExtrusion } from "./extrusions.ts";
import { OBLIQUE, type Orbit } from "./orbit.ts";
import { SIDES, useStackSettings } from "./stack-settings.ts";
import { useStackStage } from "./stack-stage.ts";

const TURN = Math.PI / 18;
const PAN_PIXELS = 60;
const ZOOM = 1.3;

function isInSight(): boolean {
  return useExtrusion.getState().isInSight;
}

function toggle(): void {
  if (isInSight()) {
    closePanel("stack");
    focusCanvas();
    return;
  }
  showPanel("stack");
  requestAnimationFrame(() => document.querySelector<HTMLElement>("[data-panel=stack] .stage")?.focus());
}

/** Straight at the section's face, or else at the front. */
function lookFromSide(orbit: Orbit): void {
  orbit.lookFrom([SIDES[useStackSettings.getState().side ?? "front"].azimuth, 0]);
}

function onOrbit(id: string, title: string, keys: string[], act: (orbit: Orbit) => void): Command {
  const run = (): void => act(useStackStage.getState().orbit as Orbit);
  return { id: `stack.${id}`, title: `3-D: ${title}`, keys, scope: "stack", isEnabled: isInSight, run };
}

export default [
  {
    id: "view.stack",
    title: "3-D stack",
    menu: "View",
    order: 19,
    keys: ["F4"],
    icon: Box,
    isEnabled: hasSubject,
    isChecked: isInSight,
    run: toggle,
  },
  onOrbit("fit", "fit", ["F2"], (orbit) => orbit.fit()),
  onOrbit("oblique", "look from a corner", ["Home"], (orbit) => orbit.lookFrom(OBLIQUE)),
  onOrbit("above", "look from above", ["PageUp"], (orbit) => orbit.lookFrom([0, 89.9])),
  onOrbit("side", "look from the side", ["PageDown"], lookFromSide),
  onOrbit("zoomIn", "zoom in", ["Ctrl++", "Ctrl+="], ({ controls }) => controls.dollyIn(1 / ZOOM)),
  onOrbit("zoomOut", "zoom out", ["Ctrl+-"], ({ controls }) => controls.dollyOut(1 / ZOOM)),
  onOrbit("left", "orbit left", ["Left"], ({ controls }) => controls.rotateLeft(TURN)),
  onOrbit("right", "orbit right", ["Right"], ({ controls }) => controls.rotateLeft(-TURN)),
  onOrbit("up", "orbit up", ["Up"], ({ controls }) => controls.rotateUp(TURN)),
  onOrbit("down", "orbit down", ["Down"], ({ controls }) => controls.rotateUp(-TURN)),
  onOrbit("panLeft", "pan left", ["Shift+Left"], ({ controls }) => controls.pan(PAN_PIXELS, 0)),
  onOrbit("panRight", "pan right", ["Shift+Right"], ({ controls }) => controls.pan(-PAN_PIXELS, 0)),
  onOrbit("panUp", "pan up", ["Shift+Up"], ({ controls }) => controls.pan(0, PAN_PIXELS)),
  onOrbit("panDown", "pan down", ["Shift+Down"], ({ controls }) => controls.pan(0, -PAN_PIXELS)),
] satisfies CommandSource;
