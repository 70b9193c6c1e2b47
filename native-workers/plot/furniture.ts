/**
 * What stands round the picture on every sheet.
 *
 *     +-------------------------------+
 *     |   frame, with ticks outside   |
 *     | legend                        |
 *     | scale bar                     |
 *     | title block                   |
 *     +-------------------------------+
 */
import type { Ink } from "../../core/drawing/paint.ts";
import { type Box, moveBox } from "../../core/geometry/box.ts";
import { boxCorners } from "../../core/geometry/polygons.ts";
import { roundLength } from "../../core/geometry/units.ts";
import type { Lettering } from "./lettering.ts";
import { BLACK, decimal, GREY, heightOf, type Mark, type Picture, type TextMark, widthOf } from "./sheet.ts";
import type { Size } from "./tiling.ts";

export interface LegendEntry {
  readonly ink: Ink;
  readonly name: string;
  /** Beside the name, in grey. */
  readonly detail?: string;
  /** As in the window's list of layers. */
  readonly place?: number;
}

export type TitleField = "Project" | "Cell" | "View" | "Revision" | "Technology" | "Date" | "Scale" | "Sheet";

/** Each row's fields, with their shares of the width. The top row comes first. */
const TITLE_ROWS: readonly (readonly [TitleField, number])[][] = [
  [
    ["Cell", 0.46],
    ["View", 0.16],
    ["Revision", 0.18],
    ["Scale", 0.2],
  ],
  [
    ["Project", 0.46],
    ["Technology", 0.16],
    ["Date", 0.18],
    ["Sheet", 0.2],
  ],
];

/** Printers cannot reach the paper's edge. */
const MARGIN = 10;
/** These are millimetres on A4, and grow with the paper. */
const GUTTER = 5;
const TEXT = 2.3;
const TITLE_ROW = 8;
const WIDEST_TITLE = 190;
const BAR_ROW = 8;
const LEGEND_ROW = 4.2;
const SWATCH = 7;
const WIDEST_ENTRY = 62;
const TICK_SPACING = 36;
const RULE = 0.18;

export function lettered(text: string, x: number, y: number, size: number, more: Partial<TextMark> = {}): TextMark {
  return { text, x, y, size, colour: BLACK, anchor: 0, ...more };
}

export function outlined(boxes: readonly Box[], width: number, colour = BLACK): Mark {
  return { paths: boxes.map(boxCorners), colour, width, isClosed: true };
}

export function lengthInWords(micrometres: number): string {
  if (micrometres >= 1000) return `${decimal(micrometres / 1000, 6)} mm`;
  return `${decimal(micrometres, micrometres < 0.01 ? 6 : 3)} µm`;
}

export class Furniture {
  /** For the picture. */
  readonly room: Box;
  /** How much larger everything is than on A4. */
  readonly unit: number;
  readonly #lettering: Lettering;
  readonly #legend: readonly LegendEntry[];
  readonly #title: Box;
  readonly #bar: Box;
  readonly #legendBox: Box;
  readonly #columns: number;
  readonly #rows: number;

  /** A roll's length does not enter into it, beyond placing the top of the room. */
  constructor(paper: Size, isRoll: boolean, legend: readonly LegendEntry[], lettering: Lettering) {
    const side = isRoll ? paper.width : Math.min(paper.width, paper.height);
    const unit = Math.min(1.8, Math.max(1, Math.sqrt(side / 297)));
    const [left, right] = [MARGIN, paper.width - MARGIN];
    const titleWidth = right - left < 1.3 * WIDEST_TITLE * unit ? right - left : WIDEST_TITLE * unit * 0.75;
    this.#title = { x1: right - titleWidth, y1: MARGIN, x2: right, y2: MARGIN + TITLE_ROWS.length * TITLE_ROW * unit };
    this.#bar = { ...this.#title, y1: this.#title.y2, y2: this.#title.y2 + BAR_ROW * unit };
    const isBeside = this.#title.x1 > left;
    const [legendRight, legendBottom] = isBeside ? [this.#title.x1 - 2 * unit, MARGIN] : [right, this.#bar.y2];
    const widths = legend.map(({ name, detail = "" }) =>
      lettering.widthOf(lettering.printable(`${name}  ${detail}`), TEXT),
    );
    const entryWidth = Math.min(WIDEST_ENTRY, widths.reduce((a, b) => Math.max(a, b), 0) + SWATCH + 3.5) * unit;
    this.#columns = Math.max(1, Math.floor((legendRight - left) / entryWidth));
    this.#rows = Math.min(Math.ceil(legend.length / this.#columns), Math.floor(side / 4 / (LEGEND_ROW * unit)));
    const legendTop = Math.max(this.#bar.y2, legendBottom + this.#rows * LEGEND_ROW * unit);
    this.#legendBox = {
      x1: left,
      y1: legendBottom,
      x2: Math.min(legendRight, left + 1.3 * entryWidth * this.#columns),
      y2: legendTop,
    };
    const gutter = GUTTER * unit;
    this.room = {
      x1: left + gutter,
      y1: legendTop + gutter + 2 * unit,
      x2: right - gutter,
      y2: paper.height - MARGIN - gutter,
    };
    this.unit = unit;
    this.#lettering = lettering;
    this.#legend = legend;
  }

  /** A frame of this size, in the middle of the room. */
  frameOf({ width, height }: Size): Box {
    const { room } = this;
    const corner = [room.x1 + (widthOf(room) - width) / 2, room.y1 + (heightOf(room) - height) / 2] as const;
    return moveBox({ x1: 0, y1: 0, x2: width, y2: height }, ...corner);
  }

  marksRound(picture: Picture, dbu: number, fields: Record<TitleField, string>, remark: string): Mark[] {
    const perMicrometre = picture.scale / dbu;
    return [
      ...this.#ticks(picture, dbu),
      ...this.#legendMarks(),
      ...this.#scaleBar(perMicrometre, remark),
      ...this.#titleBlock(fields),
    ];
  }

  #ticks({ frame, window, scale }: Picture, dbu: number): Mark[] {
    const { unit } = this;
    const major = roundLength((Math.min(TICK_SPACING * unit, Math.max(widthOf(frame), heightOf(frame))) / scale) * dbu);
    const parts = Math.round(major / 10 ** Math.floor(Math.log10(major))) === 2 ? 4 : 5;
    const paths: number[][] = [];
    const numbers: Mark[] = [];
    for (const isUp of [false, true]) {
      const [from, to, start] = isUp ? [window.y1, window.y2, frame.y1] : [window.x1, window.x2, frame.x1];
      const step = major / parts / dbu;
      for (let index = Math.ceil(from / step - 1e-6); index * step <= to + 1e-6 * step; index++) {
        const at = start + (index * step - from) * scale;
        const length = (index % parts === 0 ? 1.4 : 0.7) * unit;
        if (isUp) paths.push([frame.x1, at, frame.x1 - length, at], [frame.x2, at, frame.x2 + length, at]);
        else paths.push([at, frame.y1, at, frame.y1 - length], [at, frame.y2, at, frame.y2 + length]);
        if (index % parts !== 0) continue;
        const [x, y] = isUp ? [frame.x1 - 2.2 * unit, at] : [at, frame.y1 - 4 * unit];
        numbers.push(lettered(decimal(index * step * dbu + 0, 6), x, y, TEXT * unit, { anchor: 0.5, isTurned: isUp }));
      }
    }
    return [outlined([frame], RULE), { paths, colour: BLACK, width: RULE }, ...numbers];
  }

  #legendMarks(): Mark[] {
    const { unit } = this;
    const [box, size, places] = [this.#legendBox, TEXT * unit, this.#rows * this.#columns];
    const pitch = widthOf(box) / this.#columns;
    const unlisted = this.#legend.length - places + 1;
    return this.#legend.slice(0, places).flatMap(({ ink, name, detail }, index): Mark[] => {
      const [x, y] = [
        box.x1 + Math.floor(index / this.#rows) * pitch,
        box.y2 - ((index % this.#rows) + 1) * LEGEND_ROW * unit,
      ];
      const [start, baseline, room] = [x + (SWATCH + 1.2) * unit, y + 0.8 * unit, pitch - (SWATCH + 2) * unit];
      if (index === places - 1 && unlisted > 1) return [lettered(`and ${unlisted} more`, x, baseline, size)];
      const detailWidth = detail ? this.#lettering.widthOf(` ${detail}`, size) : 0;
      const fitted = this.#lettering.fit(name, size, room - detailWidth);
      const after = start + this.#lettering.widthOf(`${fitted.text} `, fitted.size);
      return [
        { ink, box: { x1: x, y1: y, x2: x + SWATCH * unit, y2: y + 3.3 * unit } },
        lettered(fitted.text, start, baseline, fitted.size),
        ...(detail ? [lettered(detail, after, baseline, size, { colour: GREY })] : []),
      ];
    });
  }

  #scaleBar(perMicrometre: number, remark: string): Mark[] {
    const { unit } = this;
    const [box, size] = [this.#bar, TEXT * unit];
    const length = roundLength((50 * unit) / perMicrometre);
    const [width, y] = [length * perMicrometre, box.y1 + 2.4 * unit];
    const bar = { x1: box.x2 - width, y1: y, x2: box.x2, y2: y + 1.4 * unit };
    const fifths = [0, 2, 4].map((at) => ({
      ...bar,
      x1: bar.x1 + (at * width) / 5,
      x2: bar.x1 + ((at + 1) * width) / 5,
    }));
    const fitted = this.#lettering.fit(remark, size, widthOf(box) - width - 16 * unit);
    return [
      { paths: fifths.map(boxCorners), colour: BLACK },
      outlined([bar], RULE / 2),
      lettered(lengthInWords(length), bar.x1 - 1.5 * unit, y - 0.1 * unit, size, { anchor: 1 }),
      lettered(fitted.text, box.x1, y - 0.1 * unit, fitted.size, { colour: GREY }),
    ];
  }

  #titleBlock(fields: Record<TitleField, string>): Mark[] {
    const { unit } = this;
    const box = this.#title;
    const marks: Mark[] = [outlined([box], 2 * RULE)];
    for (const [index, row] of TITLE_ROWS.entries()) {
      const y1 = box.y2 - (index + 1) * TITLE_ROW * unit;
      let x1 = box.x1;
      for (const [field, share] of row) {
        const x2 = x1 + share * widthOf(box);
        const { text, size } = this.#lettering.fit(
          fields[field],
          (field === "Cell" ? 4 : 3.1) * unit,
          x2 - x1 - 3 * unit,
        );
        marks.push(
          outlined([{ x1, y1, x2, y2: y1 + TITLE_ROW * unit }], RULE),
          lettered(field, x1 + 1.5 * unit, y1 + 5.6 * unit, 1.9 * unit, { colour: GREY }),
          lettered(text, x1 + 1.5 * unit, y1 + 1.6 * unit, size),
        );
        x1 = x2;
      }
    }
    return marks;
  }
}
