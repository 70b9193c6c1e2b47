/**
 * A gap's measured distance against its required one, drawn across the gap:
 *
 *     edge |<-- measured -->| edge   :
 *          |- - - - required - - - - :
 */
import type { Marker } from "../../core/marker.ts";
import type { Point } from "../canvas/camera.ts";
import { drawText, type Frame, strokeWithHalo } from "../canvas/overlay.ts";
import { formatNumber } from "../format.ts";

/** In pixels. */
const [HEAD, TICK, APART, SHORTEST] = [6, 7, 26, 24];

type Edges = NonNullable<Marker["edges"]>;

function middleOf([x1, y1, x2, y2]: Edges[number]): Point {
  return { x: (x1 + x2) / 2, y: (y1 + y2) / 2 };
}

/** Across the gap from the first edge to the second, which another tool's edge pair need not show by its middles. */
function directionOf([first, second]: Edges): Point | undefined {
  const [from, to] = [middleOf(first), middleOf(second)];
  const [alongX, alongY] = [first[2] - first[0], first[3] - first[1]];
  const side = Math.sign(alongX * (to.y - from.y) - alongY * (to.x - from.x));
  const [x, y] = alongX === 0 && alongY === 0 ? [to.x - from.x, to.y - from.y] : [-side * alongY, side * alongX];
  const length = Math.hypot(x, y);
  return length > 0 ? { x: x / length, y: y / length } : undefined;
}

/** Returns how far up the screen it has drawn. */
export function drawDimensions(frame: Frame, { measured, required }: Marker, edges: Edges, colour: string): number {
  const { context, projection, theme } = frame;
  const direction = edges.length === 2 ? directionOf(edges) : undefined;
  if (!direction || measured === undefined || required === undefined || required / projection.pixel < SHORTEST)
    return Infinity;
  const origin = projection.toScreen(middleOf(edges[0]));
  const [dx, dy] = [direction.x, -direction.y];
  const at = (along: number, aside: number): [x: number, y: number] => [
    origin.x + dx * along - dy * aside,
    origin.y + dy * along + dx * aside,
  ];
  const line = (...points: [number, number][]): void => {
    for (const [index, point] of points.entries()) context[index === 0 ? "moveTo" : "lineTo"](...at(...point));
  };
  const label = (text: string, along: number, aside: number, ink: string): void => {
    const isUpright = Math.abs(dy) > Math.abs(dx);
    const [x, y] = at(along, aside + Math.sign(aside) * (isUpright ? TICK : 11));
    context.textAlign = !isUpright ? "center" : -dy * aside > 0 ? "left" : "right";
    drawText(frame, text, x, y, ink);
  };
  const [gap, need] = [measured / projection.pixel, required / projection.pixel];
  context.font = `12px ${theme.fontFamily}`;
  context.textBaseline = "middle";
  context.setLineDash([]);
  context.beginPath();
  line([0, -APART / 2], [gap, -APART / 2]);
  for (const [end, inwards] of gap > 3 * HEAD
    ? [
        [0, HEAD],
        [gap, -HEAD],
      ]
    : []) {
    line([end + inwards, -APART / 2 - HEAD / 2], [end, -APART / 2], [end + inwards, -APART / 2 + HEAD / 2]);
  }
  strokeWithHalo(frame, colour, 1.5);
  label(formatNumber(measured), gap / 2, -APART / 2, colour);
  context.beginPath();
  for (const end of [0, need]) line([end, APART / 2 - TICK], [end, APART / 2 + TICK]);
  strokeWithHalo(frame, theme.text, 1.5);
  context.beginPath();
  context.setLineDash([5, 4]);
  line([0, APART / 2], [need, APART / 2]);
  strokeWithHalo(frame, theme.text, 1.5);
  context.setLineDash([]);
  label(`needs ${formatNumber(required)}`, need / 2, APART / 2, theme.text);
  context.textAlign = "left";
  return Math.min(at(0, 0)[1], at(need, 0)[1]) - 2 * APART * Math.abs(dx);
}
