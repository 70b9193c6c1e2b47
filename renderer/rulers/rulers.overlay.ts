/** Rulers on the layout: a line with ticks, and its length, dx and dy. */
import { roundLength } from "../../core/geometry/units.ts";
import type { Point } from "../canvas/camera.ts";
import { type Frame, type Overlay, strokeWithHalo } from "../canvas/overlay.ts";
import { formatCoordinate } from "../format.ts";
import { type Ruler, rulersOn } from "./rulers.ts";

/** In pixels. */
const END_TICK = 6;
const TICK = 3;
const WIDEST_TICK_PITCH = 24;
const TAG_PADDING = 6;
const TAG_GAP = 10;
const LINE_HEIGHT = 14;

type Ends = Pick<Ruler, "from" | "to">;

export function readingOf({ from, to }: Ends, dbu: number): [length: string, steps: string] {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const [length, across, up] = [Math.hypot(dx, dy), dx, dy].map((value) => Number(formatCoordinate(value, dbu)));
  return [`${length} µm`, `dx ${across}  dy ${up}`];
}

/** The distances along the line, from `start`, between which it is on the canvas. */
function stretchInSight({ projection }: Frame, start: Point, along: Point, length: number): [number, number] {
  let [first, last] = [0, length];
  for (const [at, step, size] of [
    [start.x, along.x, projection.width],
    [start.y, along.y, projection.height],
  ]) {
    const ends = [-END_TICK - at, size + END_TICK - at].map((distance) => distance / (step + 0));
    [first, last] = [Math.max(first, Math.min(...ends)), Math.min(last, Math.max(...ends))];
  }
  return [first, last];
}

/** Beside the line at `at`, on the side of `normal`. */
function drawTag({ context, projection, theme }: Frame, lines: readonly string[], at: Point, normal: Point): void {
  const width = Math.ceil(Math.max(...lines.map((line) => context.measureText(line).width))) + 2 * TAG_PADDING;
  const height = lines.length * LINE_HEIGHT + TAG_PADDING;
  const away = TAG_GAP + (Math.abs(normal.x) * width + Math.abs(normal.y) * height) / 2;
  const x = Math.round(Math.max(2, Math.min(projection.width - width - 2, at.x + normal.x * away - width / 2)));
  const y = Math.round(Math.max(2, Math.min(projection.height - height - 2, at.y + normal.y * away - height / 2)));
  context.beginPath();
  context.roundRect(x + 0.5, y + 0.5, width, height, 4);
  context.fillStyle = theme.canvas;
  context.fill();
  context.strokeStyle = `${theme.muted}80`;
  context.stroke();
  for (const [index, line] of lines.entries()) {
    context.fillStyle = index === 0 ? theme.text : theme.muted;
    context.fillText(line, x + TAG_PADDING, y + (index + 1) * LINE_HEIGHT);
  }
}

export function drawRuler(frame: Frame, ruler: Ends): void {
  const { context, projection, subject, theme } = frame;
  const [start, end] = [ruler.from, ruler.to].map((point) => projection.toScreen(point));
  const length = Math.hypot(end.x - start.x, end.y - start.y);
  if (length === 0) return;
  const along = { x: (end.x - start.x) / length, y: (end.y - start.y) / length };
  // Upwards on the screen, or else to the right.
  const side = along.x > 0 || (along.x === 0 && along.y > 0) ? 1 : -1;
  const normal = { x: side * along.y, y: -side * along.x };
  const [first, last] = stretchInSight(frame, start, along, length);
  if (!(first <= last)) return;
  const pointAt = (distance: number): Point => ({
    x: Math.floor(start.x + distance * along.x) + 0.5,
    y: Math.floor(start.y + distance * along.y) + 0.5,
  });
  const line = (from: Point, to: Point): void => {
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
  };
  const beside = ({ x, y }: Point, by: number): Point => ({ x: x + by * normal.x, y: y + by * normal.y });
  context.beginPath();
  line(pointAt(first), pointAt(last));
  for (const tip of [pointAt(0), pointAt(length)]) line(beside(tip, -END_TICK), beside(tip, END_TICK));
  const pitch = roundLength(WIDEST_TICK_PITCH * projection.pixel) / projection.pixel;
  for (let distance = Math.ceil(first / pitch) * pitch; distance < last; distance += pitch) {
    line(pointAt(distance), beside(pointAt(distance), TICK));
  }
  strokeWithHalo(frame, theme.text, 1);
  drawTag(frame, readingOf(ruler, subject.dbu), pointAt((first + last) / 2), normal);
}

function draw(frame: Frame): void {
  for (const ruler of rulersOn(frame.subject.address)) drawRuler(frame, ruler);
}

export default { id: "rulers", order: 50, attach: () => ({ draw }) } satisfies Overlay;
