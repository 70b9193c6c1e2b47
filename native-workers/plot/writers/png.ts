/** A sheet as an image. The layout is drawn as the window draws it, a strip at a time, so size costs no memory. */
import { pipeline, Readable } from "node:stream";
import { crc32, createDeflate } from "node:zlib";
import { type Ink, Painter, type Palette } from "../../../core/drawing/paint.ts";
import { compressMask, INTERIOR, joinMasks, MASK_BYTES, TILE_SIDE } from "../../../core/drawing/tile.ts";
import { type Box, moveBox, pointBounds } from "../../../core/geometry/box.ts";
import { boxCorners } from "../../../core/geometry/polygons.ts";
import { InputError } from "../../../core/input-error.ts";
import { type Runtime, throwIfCancelled } from "../../runtime.ts";
import { coatsOf } from "../hatching.ts";
import type { Lettering } from "../lettering.ts";
import { DOT, heightOf, type Mark, originOf, type Picture, type Sheet, WHITE, widthOf } from "../sheet.ts";
import { paintTilesTask } from "../tasks.ts";
import { Band, strokeOutlines } from "./band.ts";

export interface Press {
  readonly lettering: Lettering;
  readonly runtime: Runtime;
  /** Hears the share of the present sheet that is done. */
  onProgress?(fraction: number): void;
  /** Hears how many shapes a viewer will have to draw for a sheet. */
  onShapes?(count: number): void;
}

const MOST_PIXELS = 1_000_000_000;
const TILES_PER_TASK = 4;
const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, 4 * index);
  return bytes;
}

function chunk(type: string, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type, "latin1"), ...parts]);
  return Buffer.concat([words(body.length - 4), body, words(crc32(body))]);
}

function inPixels({ x1, y1, x2, y2 }: Box, resolution: number): Box {
  const [left, bottom, right, top] = [x1, y1, x2, y2].map((value) => Math.round(value * resolution));
  return { x1: left, y1: bottom, x2: right, y2: top };
}

function paletteOf(inks: readonly Ink[], resolution: number): Palette {
  return { background: WHITE, backdrop: "light", dotSize: Math.max(1, Math.round(DOT * resolution)), inks };
}

/** What a mark does to a band. It is worked out once, and then applied to each band that it crosses. */
interface Stroke {
  readonly bounds: Box;
  apply(band: Band): void;
}

function strokesOf(mark: Mark, clip: Box, resolution: number, lettering: Lettering): Stroke[] {
  const scaled = (points: ArrayLike<number>): number[] => Array.from(points, (value) => value * resolution);
  const filling = (outlines: number[][], colour: string, opacity = 1): Stroke => ({
    bounds: pointBounds(outlines.flat()),
    apply: (band) => band.fill(outlines, colour, opacity, clip),
  });
  if ("text" in mark) return [filling(lettering.outlinesOf(mark).map(scaled), mark.colour)];
  if ("paths" in mark) {
    const { width, isClosed = false, colour, opacity } = mark;
    const paths = mark.paths.map(scaled);
    return [filling(width ? strokeOutlines(paths, Math.max(1, width * resolution), isClosed) : paths, colour, opacity)];
  }
  const { ink } = mark;
  const bounds = inPixels(mark.box, resolution);
  const interior = joinMasks([
    { layer: ink.layer, spans: compressMask(new Uint8Array(MASK_BYTES).fill(INTERIOR * 0x11)) },
  ]);
  const painter = new Painter(paletteOf([ink], resolution));
  const apply = (band: Band): void => {
    for (const { column, row } of tilesOver(bounds)) {
      band.copy(painter.paint(interior, column, row), TILE_SIDE, column * TILE_SIDE, row * TILE_SIDE, bounds);
    }
  };
  const frame = strokeOutlines([boxCorners(moveBox(bounds, 0.5, 0.5))], 1, true);
  return [{ bounds, apply }, filling(frame, ink.frame, coatsOf(ink).frame)];
}

function tilesOver({ x1, y1, x2, y2 }: Box): { column: number; row: number }[] {
  const tiles: { column: number; row: number }[] = [];
  for (let row = Math.floor(y1 / TILE_SIDE); row * TILE_SIDE < y2; row++) {
    for (let column = Math.floor(x1 / TILE_SIDE); column * TILE_SIDE < x2; column++) tiles.push({ column, row });
  }
  return tiles;
}

async function drawPicture(band: Band, picture: Picture, resolution: number, runtime: Runtime): Promise<void> {
  const { scene, inks, depth, scale } = picture;
  const [left, bottom] = originOf(picture).map((value) => Math.round(value * resolution));
  const frame = inPixels(picture.frame, resolution);
  const shown = { ...frame, y1: Math.max(frame.y1, band.bottom), y2: Math.min(frame.y2, band.top) };
  if (shown.y1 >= shown.y2) return;
  const unitsPerPixel = 1 / (scale * resolution);
  const waiting = tilesOver(moveBox(shown, -left, -bottom)).map((tile) => ({ ...tile, unitsPerPixel, depth }));
  const palette = paletteOf(inks, resolution);
  const batches = Array.from({ length: Math.ceil(waiting.length / TILES_PER_TASK) }, () =>
    waiting.splice(0, TILES_PER_TASK),
  );
  await Promise.all(
    batches.map(async (places) => {
      const tiles = await runtime.run(paintTilesTask, { scene, palette, places });
      for (const [at, { column, row }] of places.entries()) {
        band.copy(tiles[at], TILE_SIDE, left + column * TILE_SIDE, bottom + row * TILE_SIDE, frame);
      }
    }),
  );
}

async function* rowsOf(sheet: Sheet, page: Box, resolution: number, press: Press): AsyncGenerator<Uint8Array> {
  const { picture, overlay, marks } = sheet;
  const frame = picture ? inPixels(picture.frame, resolution) : page;
  const strokes = [
    ...overlay.flatMap((mark) => strokesOf(mark, frame, resolution, press.lettering)),
    ...marks.flatMap((mark) => strokesOf(mark, page, resolution, press.lettering)),
  ];
  // Bands lie on the rows of tiles, so that no tile is drawn twice.
  const origin = picture ? Math.round(originOf(picture)[1] * resolution) : 0;
  for (let top = page.y2; top > 0; ) {
    throwIfCancelled(press.runtime.cancel);
    press.onProgress?.(1 - top / page.y2);
    const band = new Band(page.x2, Math.max(0, origin + Math.floor((top - 1 - origin) / TILE_SIDE) * TILE_SIDE), top);
    if (picture) await drawPicture(band, picture, resolution, press.runtime);
    for (const { bounds, apply } of strokes) if (bounds.y1 < band.top && bounds.y2 > band.bottom) apply(band);
    yield band.bytes;
    top = band.bottom;
  }
}

/** `resolution` is pixels to a millimetre. The file records it, so that it prints true to scale. */
export async function* writePng(sheet: Sheet, resolution: number, press: Press): AsyncGenerator<Uint8Array> {
  const [width, height] = [sheet.width, sheet.height].map((side) => Math.max(1, Math.round(side * resolution)));
  if (width * height > MOST_PIXELS) {
    throw new InputError(`an image of ${width} × ${height} pixels is over the limit of 1,000 million; lower the --dpi`);
  }
  const perMetre = Math.round(1000 * resolution);
  yield SIGNATURE;
  yield chunk("IHDR", words(width, height), Uint8Array.of(8, 2, 0, 0, 0));
  yield chunk("pHYs", words(perMetre, perMetre), Uint8Array.of(1));
  const rows = Readable.from(rowsOf(sheet, { x1: 0, y1: 0, x2: width, y2: height }, resolution, press), {
    highWaterMark: 1,
  });
  for await (const piece of pipeline(rows, createDeflate({ level: 3, chunkSize: 1 << 18 }), () => {})) {
    yield chunk("IDAT", piece);
  }
  yield chunk("IEND");
}

/** The picture alone, as a PNG file that fills its frame. */
export async function imageOf(picture: Picture, resolution: number, press: Press): Promise<Buffer> {
  const frame = moveBox(picture.frame, -picture.frame.x1, -picture.frame.y1);
  const bare = { width: widthOf(frame), height: heightOf(frame), title: "", overlay: [], marks: [] };
  const pieces: Uint8Array[] = [];
  for await (const piece of writePng({ ...bare, picture: { ...picture, frame } }, resolution, press))
    pieces.push(piece);
  return Buffer.concat(pieces);
}
