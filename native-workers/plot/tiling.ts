/** Paper sizes, and how a rectangle of layout is scaled and spread over sheets. Lengths on paper are millimetres. */
import { InputError } from "../../core/input-error.ts";
import { didYouMean } from "../../core/near-match.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A roll is cut to length, so its height is only a limit. */
export interface Paper extends Size {
  readonly isRoll?: boolean;
}

/** A PDF page ends at 200 inches. */
const LONGEST_SIDE = 5080;
const SHORTEST_SIDE = 140;
const USUAL_ROLL = 914;
export const MOST_SHEETS = 2000;

const PAPERS: ReadonlyMap<string, Paper> = new Map([
  ["a4", { width: 210, height: 297 }],
  ["a3", { width: 297, height: 420 }],
  ["a2", { width: 420, height: 594 }],
  ["a1", { width: 594, height: 841 }],
  ["a0", { width: 841, height: 1189 }],
  ["letter", { width: 215.9, height: 279.4 }],
  ["legal", { width: 215.9, height: 355.6 }],
  ["tabloid", { width: 279.4, height: 431.8 }],
  ["roll", { width: USUAL_ROLL, height: LONGEST_SIDE, isRoll: true }],
]);

/** A name, `roll:610`, `300x400`, or either of those in inches: `roll:36in`, `24x36in`. */
export function parsePaper(written: string): Paper {
  const text = written.toLowerCase().replace(/\s+/g, "");
  const named = PAPERS.get(text);
  if (named) return named;
  const [, first, second, unit] =
    /^(?:roll[:=]?|(\d+(?:\.\d+)?)(?:mm)?[x×])(\d+(?:\.\d+)?)(mm|in|")?$/.exec(text) ?? [];
  if (second === undefined) {
    const choices = `expected one of ${[...PAPERS.keys()].join(", ")}, roll:WIDTH or WIDTHxHEIGHT`;
    throw new InputError(`--paper "${written}": ${choices}${didYouMean(text, PAPERS.keys())}`);
  }
  const sides = [first ?? second, second].map((side) => Number(side) * (unit && unit !== "mm" ? 25.4 : 1));
  if (sides.some((side) => side < SHORTEST_SIDE || side > LONGEST_SIDE)) {
    throw new InputError(`--paper "${written}": a side must be from ${SHORTEST_SIDE} to ${LONGEST_SIDE} mm`);
  }
  return first ? { width: sides[0], height: sides[1] } : { width: sides[0], height: LONGEST_SIDE, isRoll: true };
}

export type Orientation = "auto" | "portrait" | "landscape";

export interface TilingRequest {
  readonly paper: Paper;
  readonly orientation: Orientation;
  /** The layout's size in millimetres at 1:1. */
  readonly extent: Size;
  /** Without one, the layout is fitted. */
  readonly scale?: number;
  /** How many sheets wide a fitted layout is. Without it, one sheet holds all. */
  readonly across?: number;
  readonly overlap: number;
  /** Clear paper to leave round the layout, so long as that costs no sheet. */
  readonly padding: number;
  /** What a sheet has left for the layout. */
  roomOn(paper: Size): Size;
}

/** All tiles are of one size, and together they are centred on the layout. */
export interface Tiling {
  readonly paper: Size;
  readonly scale: number;
  readonly columns: number;
  readonly rows: number;
  readonly tile: Size;
}

const SLACK = 1e-9;

/** To three figures, so that the title block's scale is the true one. */
function roundDown(scale: number): number {
  const step = 10 ** (Math.floor(Math.log10(scale)) - 2);
  return Number((Math.floor(scale / step + SLACK) * step).toPrecision(3));
}

function tilingOn(paper: Paper, request: TilingRequest): Tiling {
  const { extent, across, overlap, padding } = request;
  const room = request.roomOn(paper);
  const span = (count: number, side: number): number => count * (side - overlap) + overlap;
  const byWidth = (span(across ?? 1, room.width) - 2 * padding) / extent.width;
  const byHeight = across ? Infinity : (room.height - 2 * padding) / extent.height;
  const scale = request.scale ?? roundDown(Math.min(byWidth, byHeight));
  const divide = (length: number, side: number): [count: number, tile: number] => {
    if (length <= side + SLACK) return [1, Math.min(side, length + 2 * padding)];
    if (overlap > side / 2) throw new InputError(`--overlap ${overlap}: this paper allows ${Math.floor(side / 2)} mm`);
    const count = Math.ceil((length - overlap) / (side - overlap) - SLACK);
    return [count, Math.min(side, (length + 2 * padding + (count - 1) * overlap) / count)];
  };
  const [columns, width] = divide(extent.width * scale, room.width);
  const [rows, height] = divide(extent.height * scale, room.height);
  const length = paper.isRoll ? Math.ceil(paper.height - room.height + height) : paper.height;
  return { paper: { width: paper.width, height: length }, scale, columns, rows, tile: { width, height } };
}

/** Left to itself, the paper is turned for the fewest sheets, or the largest fitted picture. */
export function tile(request: TilingRequest): Tiling {
  const { paper, orientation, scale, across } = request;
  const [short, long] = [Math.min(paper.width, paper.height), Math.max(paper.width, paper.height)];
  const [portrait, landscape] = [
    { width: short, height: long },
    { width: long, height: short },
  ];
  const papers = { auto: [portrait, landscape], portrait: [portrait], landscape: [landscape] }[orientation];
  const cost = (tiling: Tiling): number => (scale || across ? tiling.columns * tiling.rows : -tiling.scale);
  const [best] = (paper.isRoll ? [paper] : papers)
    .map((way) => tilingOn(way, request))
    .sort((a, b) => cost(a) - cost(b));
  if (best.columns * best.rows > MOST_SHEETS) {
    const needs = `at ${best.scale}:1 the plot needs ${best.columns} × ${best.rows} sheets, and the limit is ${MOST_SHEETS}`;
    throw new InputError(`${needs}; choose a smaller --scale, a larger --paper or a --window`);
  }
  return best;
}
