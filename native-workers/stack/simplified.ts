/** Stand-ins for layers with too many shapes: strips, each as wide as the share of its place that the layer covers. */
import { FULL_COVERAGE, MASK_BYTES, REPEAT, TILE_SIDE } from "../../core/drawing/tile.ts";
import type { Box } from "../../core/geometry/box.ts";
import { FootprintBuilder, type Footprints } from "../../core/stack/footprints.ts";
import type { Rasteriser, TilePlace } from "../draw/rasteriser.ts";
import type { CancelFlag } from "../runtime.ts";

/** Along the window's longer side. */
const PLACES = 384;
/** The shares are few, so that neighbouring places often join into one strip. Any coverage at all shows. */
const SHARE_OF_STATE = Array.from({ length: 16 }, (_, state) => {
  const coverage = Math.min(1, state / FULL_COVERAGE) ** 2;
  return state === 0 ? 0 : Math.round(3 * coverage) / 3 || 0.1;
});

function expandMask(spans: Uint8Array, pairs: Uint8Array): void {
  for (let at = 0, filled = 0; at < spans.length; ) {
    const head = spans[at] | (spans[at + 1] << 8);
    const count = head & ~REPEAT;
    if (head & REPEAT) pairs.fill(spans[at + 2], filled, filled + count);
    else pairs.set(spans.subarray(at + 2, at + 2 + count), filled);
    filled += count;
    at += 2 + (head & REPEAT ? 1 : count);
  }
}

function addStrips(footprints: FootprintBuilder, pairs: Uint8Array, left: number, bottom: number, side: number): void {
  for (let y = 0; y < TILE_SIDE; y++) {
    const shareAt = (x: number): number => SHARE_OF_STATE[(pairs[(y * TILE_SIDE + x) >> 1] >> (4 * (x & 1))) & 15];
    for (let start = 0, end = 1; start < TILE_SIDE; start = end++) {
      const share = shareAt(start);
      while (end < TILE_SIDE && shareAt(end) === share) end++;
      const [middle, half] = [bottom + (y + 0.5) * side, (share * side) / 2];
      footprints.addBox(left + start * side, middle - half, left + end * side, middle + half);
    }
  }
}

/** The canvas's rasteriser measures the coverage, so the work depends on the places and not on the shapes. */
export function simplifiedLayers(
  rasteriser: Rasteriser,
  levels: Pick<TilePlace, "depth" | "skip" | "placed">,
  window: Box,
  layers: readonly number[],
  cancel: CancelFlag,
): Map<number, Footprints> {
  const builders = new Map(layers.map((layer) => [layer, new FootprintBuilder(window)]));
  const unitsPerPixel = Math.max(window.x2 - window.x1, window.y2 - window.y1) / PLACES;
  const tile = unitsPerPixel * TILE_SIDE;
  const pairs = new Uint8Array(MASK_BYTES);
  for (let row = Math.floor(window.y1 / tile); layers.length > 0 && row * tile < window.y2; row++) {
    for (let column = Math.floor(window.x1 / tile); column * tile < window.x2; column++) {
      for (const { layer, spans } of rasteriser.drawMasks({ ...levels, unitsPerPixel, column, row }, cancel)) {
        const footprints = builders.get(layer);
        if (!footprints) continue;
        expandMask(spans, pairs);
        addStrips(footprints, pairs, column * tile, row * tile, unitsPerPixel);
      }
    }
  }
  return new Map([...builders].map(([layer, footprints]) => [layer, footprints.build()]));
}
