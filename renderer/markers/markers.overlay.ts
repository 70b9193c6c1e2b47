/** Markers on the layout: a box round each, and the selected one with its edges and its measure. */
import type { MicrometreBox } from "../../core/geometry/units.ts";
import type { Marker } from "../../core/marker.ts";
import { type Frame, isInSight, type Overlay, screenRectangle, strokeWithHalo } from "../canvas/overlay.ts";
import { checkedView, useMarkers } from "./chosen-markers.ts";
import { drawDimensions } from "./dimensions.ts";
import { boxIn, type MarkerGroup, measureOf } from "./marker-rows.ts";
import { markersPreference } from "./markers.commands.ts";
import { reviewOf } from "./reviews.ts";

/** In pixels, so that a marker can be found on a whole chip. */
const SMALLEST = 7;
const MOST_DRAWN = 2000;
const MOST_SITES_ACROSS = 40;
const TAG_HEIGHT = 22;
const TAG_PADDING = 8;

/** Where there are too many, an even sample of them. */
function sitesInSight(
  first: MicrometreBox,
  lattice: NonNullable<Marker["lattice"]>,
  sight: MicrometreBox,
): MicrometreBox[] {
  const offsets = (axis: number, count: number, step: number): number[] => {
    const from = step ? Math.max(0, Math.ceil((sight[axis] - first[axis + 2]) / step)) : 0;
    const to = step ? Math.min(count - 1, Math.floor((sight[axis + 2] - first[axis]) / step)) : 0;
    const stride = Math.ceil((to - from + 1) / MOST_SITES_ACROSS);
    return Array.from(
      { length: to < from ? 0 : (to - from) / stride + 1 },
      (_, index) => (from + index * stride) * step,
    );
  };
  const [x1, y1, x2, y2] = first;
  return offsets(0, lattice.columns, lattice.stepX).flatMap((dx) =>
    offsets(1, lattice.rows, lattice.stepY).map((dy): MicrometreBox => [x1 + dx, y1 + dy, x2 + dx, y2 + dy]),
  );
}

function drawAll(frame: Frame, groups: readonly MarkerGroup[], colour: string): void {
  const { context, projection, subject } = frame;
  const sight = projection.box;
  // Markers that fall on the same few pixels are drawn once.
  const taken = new Set<number>();
  const pitch = SMALLEST * projection.pixel;
  const add = (box: MicrometreBox): void => {
    const spot = Math.floor((box[0] - sight[0]) / pitch) * 4096 + Math.floor((box[1] - sight[1]) / pitch);
    if (!taken.has(spot)) context.rect(...screenRectangle(projection, box, SMALLEST));
    taken.add(spot);
  };
  for (const { markers } of groups) {
    for (const marker of markers) {
      const box = boxIn(marker, subject.address.cell);
      if (!box || taken.size >= MOST_DRAWN) continue;
      const lattice = box === marker.box ? marker.lattice : undefined;
      if ((!lattice && !isInSight(box, sight)) || reviewOf(marker).waived) continue;
      if (lattice) sitesInSight(box, lattice, sight).forEach(add);
      else add(box);
    }
  }
  strokeWithHalo(frame, colour, 1);
}

function drawTag({ context, projection, theme }: Frame, text: string, centre: number, above: number): void {
  context.font = `12px ${theme.fontFamily}`;
  const width = context.measureText(text).width + 2 * TAG_PADDING;
  const x = Math.round(Math.max(4, Math.min(projection.width - width - 4, centre - width / 2))) + 0.5;
  const y = Math.round(Math.max(4, above - TAG_HEIGHT - TAG_PADDING)) + 0.5;
  context.beginPath();
  context.roundRect(x, y, width, TAG_HEIGHT, 4);
  context.fillStyle = theme.canvas;
  context.fill();
  context.lineWidth = 1;
  context.stroke();
  context.fillStyle = theme.text;
  context.textBaseline = "middle";
  context.fillText(text, x + TAG_PADDING, y + TAG_HEIGHT / 2 + 1);
}

function drawSelected(frame: Frame, marker: Marker, colour: string): void {
  const { context, projection, subject } = frame;
  const box = boxIn(marker, subject.address.cell);
  if (!box || !isInSight(box, projection.box)) return;
  const [x, y, width, height] = screenRectangle(projection, box, 2 * SMALLEST);
  context.beginPath();
  context.rect(x, y, width, height);
  context.fillStyle = `${colour}38`;
  context.fill();
  const edges = (box === marker.box ? marker.edges : marker.placed?.edges) ?? [];
  strokeWithHalo(frame, colour, edges.length > 0 ? 1 : 2);
  context.beginPath();
  for (const [x1, y1, x2, y2] of edges) {
    const [from, to] = [projection.toScreen({ x: x1, y: y1 }), projection.toScreen({ x: x2, y: y2 })];
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
  }
  strokeWithHalo(frame, colour, 3);
  const top = Math.min(y, drawDimensions(frame, marker, edges, colour));
  context.strokeStyle = colour;
  drawTag(frame, [marker.rule, measureOf(marker)].filter(Boolean).join(": "), x + width / 2, top);
}

function draw(frame: Frame): void {
  const { run, groups, selected } = useMarkers.getState();
  if (!run || !groups || frame.subject.address.view !== checkedView(run)) return;
  const colour = frame.theme.marker;
  if (run.stale) frame.context.setLineDash([4, 3]);
  if (markersPreference.get()) drawAll(frame, groups, colour);
  if (selected && !("key" in selected)) drawSelected(frame, selected, colour);
}

export default { id: "markers", order: 40, attach: () => ({ draw }) } satisfies Overlay;
