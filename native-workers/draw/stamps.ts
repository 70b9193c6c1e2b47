/** A stamp: a cell drawn once at one scale, to be copied wherever it is placed. */
import type { Plane } from "./surface.ts";

export interface Stamp {
  readonly width: number;
  readonly height: number;
  /** Where its first pixel lies, in pixels from the cell's origin. */
  readonly x: number;
  readonly y: number;
  readonly planes: readonly (Plane & { readonly layer: number })[];
}

export function stampBytes({ planes }: Stamp): number {
  const OBJECTS = 400;
  return planes.reduce(
    (sum, plane) => sum + OBJECTS + (plane.coverage?.byteLength ?? 0) + (plane.marks?.length ?? 0),
    0,
  );
}

/** The matrix is that of one of the eight orientations. */
export function turnStamp(stamp: Stamp, xx: number, xy: number, yx: number, yy: number): Stamp {
  const { x, y } = stamp;
  const [width, height] = xx === 0 ? [stamp.height, stamp.width] : [stamp.width, stamp.height];
  const [isFlippedAcross, isFlippedUp] = [xx + xy < 0, yx + yy < 0];
  const first = (isFlippedAcross ? width - 1 : 0) + (isFlippedUp ? (height - 1) * width : 0);
  const turn = <Pixels extends Float32Array | Uint8Array>(source: Pixels | undefined): Pixels | undefined => {
    if (!source) return undefined;
    const turned = source.slice() as Pixels;
    for (let row = 0, from = 0; row < stamp.height; row++) {
      let to = first + row * (xy + yy * width);
      for (let column = 0; column < stamp.width; column++, to += xx + yx * width) turned[to] = source[from++];
    }
    return turned;
  };
  return {
    width,
    height,
    x: xx * x + xy * y - (isFlippedAcross ? width : 0),
    y: yx * x + yy * y - (isFlippedUp ? height : 0),
    planes: stamp.planes.map(({ layer, coverage, marks }) => ({ layer, coverage: turn(coverage), marks: turn(marks) })),
  };
}
