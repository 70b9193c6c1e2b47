/** From a cell and the user's choices to the sheets of its checkplot. */

import { colourAgainst, formatColour, parseColour } from "../../core/drawing/colours.ts";
import type { LayerStyle } from "../../core/drawing/layer-styles.ts";
import type { Ink } from "../../core/drawing/paint.ts";
import { CELL_BOXES } from "../../core/drawing/tile.ts";
import { placeBox } from "../../core/geometry/affine.ts";
import { type Box, boxArea, moveBox } from "../../core/geometry/box.ts";
import { boxCorners } from "../../core/geometry/polygons.ts";
import type { PackedScene } from "../draw/scene.ts";
import { type Annotations, overlayOf } from "./annotations.ts";
import { Furniture, type LegendEntry, lettered, outlined, type TitleField } from "./furniture.ts";
import type { Lettering } from "./lettering.ts";
import {
  BLACK,
  decimal,
  GREY,
  heightOf,
  type Mark,
  originOf,
  type Picture,
  type Sheet,
  WHITE,
  widthOf,
} from "./sheet.ts";
import { type Survey, surveyOf } from "./survey.ts";
import { type Size, type Tiling, type TilingRequest, tile } from "./tiling.ts";

export interface PlotSubject {
  readonly scene: Pick<PackedScene, "scene" | "layers">;
  readonly dbu: number;
  /** What to plot, in database units. */
  readonly region: Box;
  /** The layers to plot, lowest first. */
  readonly styles: readonly LayerStyle[];
  readonly annotations: Annotations;
  readonly fields: Omit<Record<TitleField, string>, "Scale" | "Sheet">;
}

export interface PlotChoices extends Omit<TilingRequest, "extent" | "roomOn"> {
  readonly depth: number;
  readonly isMonochrome: boolean;
  readonly hasIndex: boolean;
  /** Pixels to a millimetre, if the layout is to be an image even in a vector file. */
  readonly resolution?: number;
}

const MARKER_COLOUR = "#d4001a";
/** Fine lines need darker ink on paper than on a screen, above all once a printer has made them grey. */
const FILL_LIGHTNESS = 0.88;
const FRAME_LIGHTNESS = 0.68;
const INDEX_PIXELS = 4_000_000;
const HOLLOW = ["."];

function inkOf(layer: number, style: Omit<Ink, "layer">, isMonochrome: boolean): Ink {
  const { stipple, faint } = style;
  const onPaper = (given: string, share: number): string =>
    formatColour(parseColour(colourAgainst(given, "light")).map((part) => part * share));
  const [colour, frame] = [onPaper(style.colour, FILL_LIGHTNESS), onPaper(style.frame, FRAME_LIGHTNESS)];
  if (!isMonochrome) return { layer, colour, frame, stipple, faint };
  // Shapes too thin for a stipple are told apart by their greys alone.
  const [red, green, blue] = parseColour(colour);
  const grey = Math.min(140, 40 + 0.1 * red + 0.3 * green + 0.25 * blue);
  return { layer, colour: formatColour([grey, grey, grey]), frame: BLACK, stipple, faint };
}

export function scaleInWords(scale: number): string {
  return scale >= 1 ? `${decimal(scale, scale < 100 ? 3 : 1)}:1` : `1:${decimal(1 / scale)}`;
}

function registrationMark(x: number, y: number): Mark[] {
  const ring = Array.from({ length: 48 }, (_, at) =>
    at % 2 ? y + 1.3 * Math.sin(((at - 1) * Math.PI) / 24) : x + 1.3 * Math.cos((at * Math.PI) / 24),
  );
  const cross = [
    [x - 2.4, y, x + 2.4, y],
    [x, y - 2.4, x, y + 2.4],
  ];
  return [
    { paths: [ring], colour: WHITE },
    { paths: [ring], colour: BLACK, width: 0.15, isClosed: true },
    { paths: cross, colour: BLACK, width: 0.15 },
  ];
}

export class Checkplot {
  readonly subject: PlotSubject;
  readonly tiling: Tiling;
  /** The layers that have shapes on the paper, lowest first. */
  readonly plotted: readonly LayerStyle[];
  /** The first sheet is then the index. */
  readonly hasIndex: boolean;
  readonly #choices: PlotChoices;
  readonly #lettering: Lettering;
  readonly #survey: Survey;
  readonly #inks: readonly Ink[];
  readonly #annotations: Annotations;
  readonly #markerColour: string;
  readonly #furnitureOn: (paper: Size) => Furniture;

  constructor(subject: PlotSubject, choices: PlotChoices, lettering: Lettering) {
    const { scene, region, dbu, styles, annotations } = subject;
    const { isMonochrome } = choices;
    this.subject = subject;
    this.#choices = choices;
    this.#lettering = lettering;
    this.#survey = surveyOf(scene.scene, choices.depth);
    this.#markerColour = isMonochrome ? BLACK : MARKER_COLOUR;
    const present = this.#survey.layersIn(region);
    const isPresent = (key: string): boolean => present.has(scene.layers.indexOf(key));
    this.plotted = styles.filter(({ key }) => isPresent(key));
    const layers = this.plotted.map(({ key, name, place, ...style }): LegendEntry => {
      return {
        place,
        ink: inkOf(scene.layers.indexOf(key), style, isMonochrome),
        name: name ?? key,
        detail: name && name !== key ? key : undefined,
      };
    });
    const plain = (name: string, colour: string, stipple: string[], detail?: string): LegendEntry => {
      return {
        ink: { layer: scene.layers.indexOf(CELL_BOXES), colour, frame: colour, stipple, faint: false },
        name,
        detail,
      };
    };
    if (isPresent(CELL_BOXES)) layers.push(plain("unopened cell", "#444444", HOLLOW));
    this.#inks = layers.map(({ ink }) => ink);
    const highlights = annotations.highlights.map((lit) => ({
      ...lit,
      colour: isMonochrome ? BLACK : colourAgainst(lit.colour, "light"),
    }));
    this.#annotations = { ...annotations, highlights };
    const { length: markers } = annotations.markers;
    const legend = [
      ...(markers > 0 ? [plain("markers", this.#markerColour, HOLLOW, String(markers))] : []),
      ...highlights.map(({ name, colour }) => plain(name, colour, ["x"], "highlighted")),
      ...layers.toSorted((a, b) => (a.place ?? Number.MAX_VALUE) - (b.place ?? Number.MAX_VALUE)),
    ];
    this.#furnitureOn = (paper) => new Furniture(paper, choices.paper.isRoll === true, legend, lettering);
    this.tiling = this.#tile(choices, {
      width: (widthOf(region) * dbu) / 1000,
      height: (heightOf(region) * dbu) / 1000,
    });
    this.hasIndex = choices.hasIndex && this.tiling.columns * this.tiling.rows > 1;
  }

  get length(): number {
    return this.tiling.columns * this.tiling.rows + Number(this.hasIndex);
  }

  /** What a sheet shows, in database units. Tiles run in rows from the top left. */
  windowOf(index: number): Box {
    const at = index - Number(this.hasIndex);
    const { columns, rows } = this.tiling;
    if (at >= 0) return this.#tileWindow(at % columns, Math.floor(at / columns));
    const [first, last] = [this.#tileWindow(0, rows - 1), this.#tileWindow(columns - 1, 0)];
    return { x1: first.x1, y1: first.y1, x2: last.x2, y2: last.y2 };
  }

  placingOf(index: number): { paper: Size; scale: number; frame: Box; window: Box } {
    const window = this.windowOf(index);
    const { paper, scale, tile: size } = this.hasIndex && index === 0 ? this.#indexTiling(window) : this.tiling;
    return { paper, scale, frame: this.#furnitureOn(paper).frameOf(size), window };
  }

  /** `before` sheets of other cells come first, among `total`. */
  sheet(index: number, before: number, total: number): Sheet {
    const { fields, dbu, scene } = this.subject;
    const { depth, resolution } = this.#choices;
    const isIndex = this.hasIndex && index === 0;
    const { paper, scale, frame, window } = this.placingOf(index);
    const furniture = this.#furnitureOn(paper);
    const picture: Picture = {
      scene: scene.scene,
      inks: this.#inks,
      depth,
      frame,
      window,
      scale: (scale * dbu) / 1000,
      // The index would otherwise be by far the slowest sheet to view and print.
      resolution: isIndex ? Math.min(8, Math.sqrt(INDEX_PIXELS / boxArea(frame))) : resolution,
    };
    const [at, firstTile] = [index - Number(this.hasIndex), before + Number(this.hasIndex) + 1];
    const isTile = !isIndex && this.length > 1;
    const { columns, rows } = this.tiling;
    const role = isIndex
      ? `index to ${columns} × ${rows} sheets at ${scaleInWords(this.tiling.scale)}`
      : isTile
        ? `row ${Math.floor(at / columns) + 1}, column ${(at % columns) + 1}`
        : "";
    const levels = depth < this.#survey.top.figure.height ? `depth ${depth}` : "";
    const remark = ["Coordinates in µm", levels, role].filter(Boolean).join(" · ");
    const own = { ...fields, Scale: scaleInWords(scale), Sheet: `${before + index + 1} of ${total}` };
    const notes = isIndex ? { ...this.#annotations, labels: [] } : this.#annotations;
    const overlay = overlayOf(picture, notes, this.#survey, {
      dbu,
      markerColour: this.#markerColour,
      lettering: this.#lettering,
    });
    const guides = isIndex
      ? this.#indexMarks(picture, firstTile)
      : isTile
        ? this.#joiningMarks(picture.frame, at, firstTile, furniture.unit)
        : [];
    const title = [fields.Cell, role].filter(Boolean).join(", ");
    return {
      ...paper,
      title,
      picture,
      overlay,
      marks: [...guides, ...furniture.marksRound(picture, dbu, own, remark)],
    };
  }

  #tile(choices: PlotChoices, extent: Size): Tiling {
    const roomOn = (paper: Size): Size => {
      const { room } = this.#furnitureOn(paper);
      return { width: widthOf(room), height: heightOf(room) };
    };
    return tile({ ...choices, extent, roomOn });
  }

  #indexTiling(window: Box): Tiling {
    const { paper } = this.tiling;
    const extent = {
      width: (widthOf(window) * this.subject.dbu) / 1000,
      height: (heightOf(window) * this.subject.dbu) / 1000,
    };
    const orientation = paper.width > paper.height ? "landscape" : "portrait";
    // On a roll, the index is no longer than it is wide.
    const sheet = this.#choices.paper.isRoll ? { width: paper.width, height: paper.width, isRoll: true } : paper;
    return this.#tile(
      { ...this.#choices, paper: sheet, orientation, scale: undefined, across: undefined, padding: 0 },
      extent,
    );
  }

  #tileWindow(column: number, row: number): Box {
    const { region, dbu } = this.subject;
    const { columns, rows, tile: size, scale } = this.tiling;
    const [width, height, overlap] = [size.width, size.height, this.#choices.overlap].map(
      (length) => (1000 * length) / scale / dbu,
    );
    const x = (region.x1 + region.x2) / 2 + (column - (columns - 1) / 2) * (width - overlap);
    const y = (region.y1 + region.y2) / 2 - (row - (rows - 1) / 2) * (height - overlap);
    return moveBox({ x1: -width / 2, y1: -height / 2, x2: width / 2, y2: height / 2 }, x, y);
  }

  #indexMarks(picture: Picture, firstTile: number): Mark[] {
    const [x, y] = originOf(picture);
    const place = { xx: picture.scale, xy: 0, yx: 0, yy: picture.scale, x, y };
    const boxes = Array.from({ length: this.length - 1 }, (_, at) => placeBox(place, this.windowOf(at + 1)));
    const size = Math.min(12, widthOf(boxes[0]) / 3, heightOf(boxes[0]) / 2);
    const numbers = boxes.flatMap((box, at): Mark[] => {
      const [text, across, up] = [String(firstTile + at), (box.x1 + box.x2) / 2, (box.y1 + box.y2) / 2];
      const half = this.#lettering.widthOf(text, size) / 2 + size / 4;
      const patch = { x1: across - half, y1: up - 0.6 * size, x2: across + half, y2: up + 0.6 * size };
      return [
        { paths: [boxCorners(patch)], colour: WHITE, opacity: 0.85 },
        lettered(text, across, up - 0.36 * size, size, { anchor: 0.5 }),
      ];
    });
    return [{ paths: [boxCorners(picture.frame)], colour: WHITE, opacity: 0.25 }, outlined(boxes, 0.25), ...numbers];
  }

  /** Registration marks lie in the middle of the overlap, so on the same point of the layout as the neighbour's. */
  #joiningMarks(frame: Box, at: number, firstTile: number, unit: number): Mark[] {
    const { columns, rows } = this.tiling;
    const [column, row, inset] = [at % columns, Math.floor(at / columns), this.#choices.overlap / 2];
    const [left, right, above, below] = [column > 0, column < columns - 1, row > 0, row < rows - 1];
    const marks: Mark[] = [];
    for (const [x, isBeside] of [
      [frame.x1 + inset, left],
      [frame.x2 - inset, right],
    ] as const) {
      for (const [y, isOver] of [
        [frame.y1 + inset, below],
        [frame.y2 - inset, above],
      ] as const) {
        if (isBeside || isOver) marks.push(...registrationMark(x, y));
      }
    }
    const [across, up] = [(frame.x1 + frame.x2) / 2, (frame.y1 + frame.y2) / 2];
    const neighbours = [
      [left, -1, frame.x1 - 5.2 * unit, up],
      [right, 1, frame.x2 + 3.8 * unit, up],
      [above, -columns, across, frame.y2 + 2.2 * unit],
      [below, columns, across, frame.y1 - 6.5 * unit],
    ] as const;
    for (const [isThere, step, x, y] of neighbours) {
      const style = { anchor: 0.5, colour: GREY, isTurned: y === up } as const;
      if (isThere) marks.push(lettered(`joins sheet ${firstTile + at + step}`, x, y, 2 * unit, style));
    }
    return marks;
  }
}
