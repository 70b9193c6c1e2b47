/** A slow reader of tiles' masks. */
import { REPEAT } from "../../core/drawing/tile.ts";

/** One state a pixel, in rows from the bottom. */
export function statesOf(spans: Uint8Array): number[] {
  const states: number[] = [];
  for (let at = 0; at < spans.length; ) {
    const head = spans[at] + 256 * spans[at + 1];
    const [count, isRepeat] = [head % REPEAT, head >= REPEAT];
    for (let index = 0; index < count; index++) {
      const pair = spans[at + 2 + (isRepeat ? 0 : index)];
      states.push(pair % 16, pair >> 4);
    }
    at += 2 + (isRepeat ? 1 : count);
  }
  return states;
}
