/** What is drawn above the layout: highlights, markers, rulers, labels, and the names of unopened cells. */
import { placeBox } from "../../core/geometry/affine.ts";
import { type Box, boxesTouch, growBox, intersectBoxes, pointBounds } from "../../core/geometry/box.ts";
import { boxCorners } from "../../core/geometry/polygons.ts";
import { lengthInWords, lettered } from "./furniture.ts";
import type { Lettering } from "./lettering.ts";
import { BLACK, heightOf, type Mark, originOf, type Picture, WHITE, widthOf } from "./sheet.ts";
import type { Survey } from "./survey.ts";

/** All in the database units of the plotted cell. */
export interface Annotations {
  /** The first have the best claim to a crowded place. */
  readonly labels: readonly { text: string; x: number; y: number }[];
  readonly rulers: readonly { ends: readonly number[]; text?: string }[];
  readonly markers: readonly { box: Box; text?: string }[];
  /** Outlines run anticlockwise round what they cover. */
  readonly highlights: readonly { name: string; colour: string; outlines: readonly ArrayLike<number>[] }[];
  /** By their places in the scene. */
  readonly cellNames: readonly string[];
}

const HIGHLIGHT_OPACITY = 0.65;
const LABEL = 2.1;
const LONGEST_LABEL = 70;
const SMALLEST_MARKER = 2;
/** Room for text is reserved in squares of this side. */
const SQUARE = 0.7;

/** Sets texts on patches of white, leaving out any that would cover an earlier one. */
class Captions {
  readonly marks: Mark[] = [];
  readonly #taken = new Set<number>();
  readonly #frame: Box;
  readonly #lettering: Lettering;

  constructor(frame: Box, lettering: Lettering) {
    this.#frame = frame;
    this.#lettering = lettering;
  }

  /** Centred on the point, or as near to that as the frame allows. */
  add(
    written: string,
    x: number,
    y: number,
    { colour = BLACK, room = LONGEST_LABEL, isTurned = false, isNeeded = false } = {},
  ): void {
    const frame = this.#frame;
    if (!written.trim() || !boxesTouch(frame, { x1: x, y1: y, x2: x, y2: y })) return;
    if (!isNeeded && this.#taken.has(this.#squaresOf({ x1: x, y1: y, x2: x, y2: y })[0])) return;
    const { text, size } = this.#lettering.fit(written, LABEL, room);
    const halves = [this.#lettering.widthOf(text, size) / 2 + 0.25, 0.6 * size];
    const [dx, dy] = isTurned ? halves.reverse() : halves;
    const across = Math.max(frame.x1 + dx, Math.min(frame.x2 - dx, x));
    const up = Math.max(frame.y1 + dy, Math.min(frame.y2 - dy, y));
    const patch = { x1: across - dx, y1: up - dy, x2: across + dx, y2: up + dy };
    const squares = this.#squaresOf(patch);
    if (!isNeeded && squares.some((square) => this.#taken.has(square))) return;
    for (const square of squares) this.#taken.add(square);
    const drop = 0.33 * size;
    this.marks.push(
      { paths: [boxCorners(patch)], colour: WHITE, opacity: 0.85 },
      lettered(text, across + (isTurned ? drop : 0), up - (isTurned ? 0 : drop), size, {
        anchor: 0.5,
        colour,
        isTurned,
      }),
    );
  }

  #squaresOf({ x1, y1, x2, y2 }: Box): number[] {
    const squares: number[] = [];
    for (let row = Math.floor(y1 / SQUARE); row <= y2 / SQUARE; row++) {
      for (let column = Math.floor(x1 / SQUARE); column <= x2 / SQUARE; column++) squares.push(row * 10_000 + column);
    }
    return squares;
  }
}

/** On a white line, so that it shows on any layer. */
function cased(paths: number[][], colour: string, width: number, isClosed: boolean): Mark[] {
  return [
    { paths, colour: WHITE, width: 2.4 * width, isClosed },
    { paths, colour, width, isClosed },
  ];
}

function nameBoxes(captions: Captions, picture: Picture, survey: Survey, names: readonly string[]): void {
  const { scale, frame, window } = picture;
  const [x, y] = originOf(picture);
  survey.forEachPlacement(
    window,
    ({ figure, depth, magnification }) => {
      const sides = [widthOf(figure), heightOf(figure)].map((side) => side * scale * magnification);
      return depth < figure.height && Math.min(...sides) > LABEL && Math.max(...sides) > 4 * LABEL;
    },
    ({ figure, depth }, place) => {
      if (depth >= 0) return;
      const box = intersectBoxes(
        placeBox({ xx: scale, xy: 0, yx: 0, yy: scale, x, y }, placeBox(place, figure)),
        frame,
      );
      const [width, height] = [widthOf(box), heightOf(box)];
      const room = Math.max(width, height) - 1;
      if (room < 3 * LABEL) return;
      const isTurned = height > 1.5 * width && width < LONGEST_LABEL / 2;
      captions.add(names[figure.index], box.x1 + width / 2, box.y1 + height / 2, {
        room: isTurned ? room : width - 1,
        isTurned,
      });
    },
  );
}

export function overlayOf(
  picture: Picture,
  notes: Annotations,
  survey: Survey,
  style: { dbu: number; markerColour: string; lettering: Lettering },
): Mark[] {
  const { frame, window, scale } = picture;
  const origin = originOf(picture);
  const onPaper = (points: ArrayLike<number>): number[] =>
    Array.from(points, (value, at) => origin[at % 2] + value * scale);
  const captions = new Captions(frame, style.lettering);
  const marks: Mark[] = [];

  // Against a paler layout, the lit shapes stand out in grey too.
  if (notes.highlights.length > 0) marks.push({ paths: [boxCorners(frame)], colour: WHITE, opacity: 0.4 });
  for (const { colour, outlines } of notes.highlights) {
    const paths = outlines.filter((points) => boxesTouch(pointBounds(points), window)).map(onPaper);
    marks.push({ paths, colour, opacity: HIGHLIGHT_OPACITY }, { paths, colour, width: 0.15, isClosed: true });
  }

  const rulerLines: number[][] = [];
  for (const { ends, text } of notes.rulers) {
    const [x1, y1, x2, y2] = onPaper(ends);
    const span = Math.hypot(x2 - x1, y2 - y1);
    const [u, v] = span > 0 ? [(y1 - y2) / span, (x2 - x1) / span] : [0, 1];
    rulerLines.push([x1, y1, x2, y2], [x1 - u, y1 - v, x1 + u, y1 + v], [x2 - u, y2 - v, x2 + u, y2 + v]);
    const [length, dx, dy] = [span, x2 - x1, y2 - y1].map((part) =>
      lengthInWords((Math.abs(part) / scale) * style.dbu),
    );
    const words = `${text ? `${text}: ` : ""}${length}${x1 !== x2 && y1 !== y2 ? ` (dx ${dx}, dy ${dy})` : ""}`;
    const isTurned = x1 === x2 && y1 !== y2;
    captions.add(words, (x1 + x2) / 2 - (isTurned ? 2.4 : 0), (y1 + y2) / 2 + (isTurned ? 0 : 2.4), {
      isTurned,
      isNeeded: true,
    });
  }

  const markerBoxes: number[][] = [];
  for (const { box, text = "" } of notes.markers.filter((marker) => boxesTouch(marker.box, window))) {
    const drawn = pointBounds(onPaper([box.x1, box.y1, box.x2, box.y2]));
    const shown = growBox(drawn, Math.max(0, SMALLEST_MARKER - Math.max(widthOf(drawn), heightOf(drawn))) / 2);
    markerBoxes.push(boxCorners(shown));
    captions.add(text, (shown.x1 + shown.x2) / 2, Math.min(frame.y2, shown.y2 + 1.9), { colour: style.markerColour });
  }

  for (const { text, x, y } of notes.labels) captions.add(text, origin[0] + x * scale, origin[1] + y * scale);
  nameBoxes(captions, picture, survey, notes.cellNames);
  return [
    ...marks,
    ...cased(markerBoxes, style.markerColour, 0.35, true),
    ...cased(rulerLines, BLACK, 0.22, false),
    ...captions.marks,
  ];
}
