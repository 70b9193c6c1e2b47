/**
 * What the service sends to a 3-D view.
 *
 *     [ length:u32 | header, as JSON padded to four bytes | each layer's boxes, then its quads, as f32 ]
 */
import type { LayerKey } from "../cells/shapes.ts";
import type { Box } from "../geometry/box.ts";
import type { StackHeight } from "../technology/display.ts";
import type { Footprints } from "./footprints.ts";

export interface ExtrudedLayer extends Footprints, StackHeight {
  readonly key: LayerKey;
  /** It had too many shapes, so its boxes only cover as much of each place as they do. */
  readonly isSimplified: boolean;
}

export interface Extrusion {
  /** In database units. */
  readonly window: Box;
  /** Lowest first. One that was not asked for has no footprints. */
  readonly layers: readonly ExtrudedLayer[];
  readonly isGuessed: boolean;
}

type Header = Omit<Extrusion, "layers"> & {
  readonly layers: readonly (Omit<ExtrudedLayer, keyof Footprints> & Record<keyof Footprints, number>)[];
};

const WORD = 4;

export function packExtrusion(extrusion: Extrusion): Uint8Array<ArrayBuffer> {
  const layers = extrusion.layers.map((layer) => ({ ...layer, boxes: layer.boxes.length, quads: layer.quads.length }));
  const header = new TextEncoder().encode(JSON.stringify({ ...extrusion, layers } satisfies Header));
  let at = 1 + Math.ceil(header.length / WORD);
  const floats = new Float32Array(layers.reduce((sum, { boxes, quads }) => sum + boxes + quads, at));
  for (const values of extrusion.layers.flatMap(({ boxes, quads }) => [boxes, quads])) {
    floats.set(values, at);
    at += values.length;
  }
  new Uint32Array(floats.buffer)[0] = header.length;
  const bytes = new Uint8Array(floats.buffer);
  bytes.set(header, WORD);
  return bytes;
}

export function unpackExtrusion(buffer: ArrayBuffer): Extrusion {
  const [length] = new Uint32Array(buffer, 0, 1);
  const header: Header = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, WORD, length)));
  let at = 1 + Math.ceil(length / WORD);
  const take = (count: number): Float32Array => {
    at += count;
    return new Float32Array(buffer, (at - count) * WORD, count);
  };
  return {
    ...header,
    layers: header.layers.map((layer) => ({ ...layer, boxes: take(layer.boxes), quads: take(layer.quads) })),
  };
}
