/** The shown cell's own labels, at a fixed size. One that would overlap another is left out. */
import * as z from "zod/mini";
import type { PlacedLabel } from "../../../main/service/protocol.ts";
import { ask } from "../../service/client.ts";
import { isLayerShown, useLayers } from "../../stores/layers.ts";
import { definePreference } from "../../stores/preferences.ts";
import { type AttachedOverlay, drawText, type Frame, type Overlay } from "../overlay.ts";
import type { Viewport } from "../viewport.ts";

export const labelsPreference = definePreference("labels", z.boolean(), true);

/** How long the camera must rest before labels are asked for. */
const REST_MILLISECONDS = 80;
/** Of the squares in which the screen is marked as taken. */
const SQUARE = 8;
const LINE_HEIGHT = 14;
const MOST_LABELS = 300;
const LONGEST_TEXT = 48;

/** Marks a text's squares as taken, unless one of them already is. */
function claim(taken: Set<number>, x: number, y: number, width: number): boolean {
  const squares: number[] = [];
  for (let row = Math.floor((y - LINE_HEIGHT) / SQUARE); row * SQUARE <= y; row++) {
    for (let column = Math.floor(x / SQUARE); column * SQUARE <= x + width; column++) squares.push(row * 4096 + column);
  }
  if (squares.some((square) => taken.has(square))) return false;
  for (const square of squares) taken.add(square);
  return true;
}

function drawLabels(frame: Frame, labels: readonly PlacedLabel[]): void {
  const { context, projection } = frame;
  const visibility = useLayers.getState();
  const taken = new Set<number>();
  let drawn = 0;
  for (const label of labels) {
    const { x, y } = projection.toScreen(label);
    if (x < 0 || y < 0 || x > projection.width || y > projection.height) continue;
    if (!isLayerShown(visibility, label.layer)) continue;
    const text = label.text.length > LONGEST_TEXT ? `${label.text.slice(0, LONGEST_TEXT)}…` : label.text;
    if (!claim(taken, x, y, context.measureText(text).width + SQUARE)) continue;
    drawText(frame, text, x + 4, y - 4);
    context.fillRect(Math.round(x) - 1, Math.round(y) - 1, 3, 3);
    if (++drawn === MOST_LABELS) return;
  }
}

function attach(viewport: Viewport, redraw: () => void): AttachedOverlay {
  let known: { scene?: string; labels: readonly PlacedLabel[] } = { labels: [] };
  let askedFor = "";
  let timer: ReturnType<typeof setTimeout> | undefined;
  const load = async ({ subject, projection }: Frame, wish: string): Promise<void> => {
    const body = { ...subject.address, box: projection.box };
    // Whatever stops labels from loading stops the tiles too, and is reported there.
    const labels = await ask<PlacedLabel[]>(`/documents/${subject.document}/labels`, { body }).catch(() => []);
    if (wish !== askedFor) return;
    known = { scene: subject.scene.id, labels };
    redraw();
  };
  return {
    draw(frame) {
      if (!labelsPreference.get() || viewport.useState.getState().depth === -1) return;
      const wish = `${frame.subject.scene.id} ${frame.projection.box}`;
      if (wish !== askedFor) {
        askedFor = wish;
        clearTimeout(timer);
        timer = setTimeout(load, REST_MILLISECONDS, frame, wish);
      }
      if (known.scene === frame.subject.scene.id) drawLabels(frame, known.labels);
    },
    detach: () => clearTimeout(timer),
  };
}

export default { id: "labels", order: 20, attach } satisfies Overlay;
