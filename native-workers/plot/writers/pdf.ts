/** Sheets as one PDF. A stencil is a form, and a stipple is a pattern laid through a mask made of such forms. */

import { deflateSync } from "node:zlib";
import PDFDocument from "pdfkit";
import { parseColour } from "../../../core/drawing/colours.ts";
import type { Ink } from "../../../core/drawing/paint.ts";
import { IN_PLACE, type Place, placeBox } from "../../../core/geometry/affine.ts";
import { BOX_STRIDE, type Box, intersectBoxes, isEmptyBox } from "../../../core/geometry/box.ts";
import { coatsOf, hatchingOf } from "../hatching.ts";
import {
  DOT,
  decimal,
  FRAME_WIDTH,
  heightOf,
  MILLIMETRES_PER_INCH,
  originOf,
  type PathMark,
  type Picture,
  type Sheet,
  type SwatchMark,
  type TextMark,
  widthOf,
} from "../sheet.ts";
import { type Cutouts, type Stencil, StencilCutter, type StencilStore, type Use } from "../stencils.ts";
import type { Press } from "./png.ts";
import { drawSheet, type VectorPage } from "./vector.ts";

type Reference = PDFKit.PDFKitReference;
/** The operator that fills, and the one that strokes. */
type Painting = "f" | "S";

const POINTS = 72 / MILLIMETRES_PER_INCH;
const PAINTINGS = { thin: ["f"], stippled: ["f", "S"], hollow: ["S"] } as const;

const rgb = (colour: string): string =>
  parseColour(colour)
    .map((part) => decimal(part / 255))
    .join(" ");
const rectangle = (box: Box): string =>
  `${[box.x1, box.y1, widthOf(box), heightOf(box)].map((part) => decimal(part)).join(" ")} re`;

const groupIn = (space: string): object => ({ Group: { S: "Transparency", CS: space, I: true } });

function matrix({ xx, xy, yx, yy, x, y }: Place): string {
  return `${decimal(xx, 14)} ${decimal(yx, 14)} ${decimal(xy, 14)} ${decimal(yy, 14)} ${decimal(x)} ${decimal(y)} cm`;
}

function polyline(points: ArrayLike<number>, isClosed: boolean): string {
  let text = "";
  for (let at = 0; at < points.length; at += 2)
    text += `${decimal(points[at])} ${decimal(points[at + 1])} ${at ? "l" : "m"} `;
  return isClosed ? `${text}h\n` : text;
}

class PdfPages implements VectorPage, StencilStore {
  readonly #document: PDFKit.PDFDocument;
  /** By the name that they have in every dictionary of resources. */
  readonly #objects = new Map<string, Reference>();
  readonly #patterns = new Map<string, Reference>();

  constructor(document: PDFKit.PDFDocument) {
    this.#document = document;
  }

  begin({ width, height }: Sheet): void {
    this.#document.addPage({ size: [width * POINTS, height * POINTS], margin: 0 });
    // PDFKit has turned y downwards.
    this.#write(`${matrix({ ...IN_PLACE, xx: POINTS, yy: -POINTS, y: height * POINTS })} 2 M`);
  }

  defineShapes(stencil: Stencil, { boxes, outlines, lineWidth }: Cutouts): void {
    let path = outlines.map((points) => polyline(points, true)).join("");
    for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
      path += `${boxes[at]} ${boxes[at + 1]} ${boxes[at + 2] - boxes[at]} ${boxes[at + 3] - boxes[at + 1]} re\n`;
    }
    for (const painting of PAINTINGS[stencil.treatment]) {
      const content = painting === "S" ? `${decimal(lineWidth, 9)} w\n${path}S` : `${path}f`;
      this.#objects.set(painting + stencil.id, this.#form(stencil.bounds, content, {}));
    }
  }

  defineGroup(stencil: Stencil, uses: readonly Use[]): void {
    for (const painting of PAINTINGS[stencil.treatment]) {
      const XObject: Record<string, Reference | undefined> = {};
      const lines = uses.map((use) => {
        const name = painting + use.stencil.id;
        XObject[name] ??= this.#objects.get(name);
        return use.place === IN_PLACE ? `/${name} Do` : `q ${matrix(use.place)} /${name} Do Q`;
      });
      this.#objects.set(painting + stencil.id, this.#form(stencil.bounds, lines.join("\n"), { XObject }));
    }
  }

  clipTo(frame: Box): void {
    this.#write(`q ${rectangle(frame)} W n`);
  }

  endClip(): void {
    this.#write("Q");
  }

  image(png: Buffer, frame: Box): void {
    this.#write(`q ${matrix({ ...IN_PLACE, yy: -1, x: frame.x1, y: frame.y2 })}`);
    this.#document.image(png, 0, 0, { width: widthOf(frame), height: heightOf(frame) });
    this.#write("Q");
  }

  lay(ink: Ink, stencil: Stencil, picture: Picture): void {
    const [x, y] = originOf(picture);
    const place = { ...IN_PLACE, xx: picture.scale, yy: picture.scale, x, y };
    const area = intersectBoxes(placeBox(place, stencil.bounds), picture.frame);
    if (isEmptyBox(area)) return;
    const { thin, frame } = coatsOf(ink);
    const { page } = this.#document;
    const drawing = (painting: Painting): string => `${matrix(place)} /${painting}${stencil.id} Do`;
    // As a group, the layer is translucent as a whole, and its shapes do not darken where they overlap.
    const filled = (colour: string, space: string): Reference => {
      const resources = { XObject: { [`f${stencil.id}`]: this.#objects.get(`f${stencil.id}`) } };
      return this.#form(area, `${colour} ${drawing("f")}`, resources, groupIn(space));
    };
    if (stencil.treatment === "thin") {
      page.xobjects[`T${stencil.id}`] = filled(`${rgb(ink.colour)} rg`, "DeviceRGB");
      this.#write(`q ${this.#opacity(thin)} /T${stencil.id} Do Q`);
      return;
    }
    if (stencil.treatment === "stippled") {
      page.ext_gstates[`M${stencil.id}`] = this.#object({
        SMask: { Type: "Mask", S: "Luminosity", G: filled("1 g", "DeviceGray") },
      });
      this.#write(`q /M${stencil.id} gs ${this.#interior(ink, area)} Q`);
    }
    page.xobjects[`S${stencil.id}`] = this.#objects.get(`S${stencil.id}`);
    this.#write(`q ${this.#opacity(frame)} ${rgb(ink.frame)} RG ${drawing("S")} Q`);
  }

  path({ paths, colour, width, isClosed = false, opacity = 1 }: PathMark): void {
    const path = paths.map((points) => polyline(points, isClosed || !width)).join("");
    const painting = width ? `${rgb(colour)} RG ${decimal(width)} w ${path}S` : `${rgb(colour)} rg ${path}f`;
    this.#write(`q ${opacity < 1 ? this.#opacity(opacity) : ""} ${painting} Q`);
  }

  text({ text, x, y, size, colour, anchor, isTurned }: TextMark): void {
    const document = this.#document.fontSize(size);
    const place = isTurned ? { xx: 0, xy: 1, yx: 1, yy: 0, x, y } : { ...IN_PLACE, yy: -1, x, y };
    this.#write(`q ${rgb(colour)} rg ${matrix(place)}`);
    document.text(text, -anchor * document.widthOfString(text), 0, { lineBreak: false, baseline: "alphabetic" });
    this.#write("Q");
  }

  swatch({ ink, box }: SwatchMark): void {
    this.#write(
      `${this.#interior(ink, box)} q ${this.#opacity(coatsOf(ink).frame)} ${rgb(ink.frame)} RG ${FRAME_WIDTH} w ${rectangle(box)} S Q`,
    );
  }

  /** A group, since Chrome's viewer loses a pattern that is masked directly. */
  #interior(ink: Ink, area: Box): string {
    const { wash, stipple } = coatsOf(ink);
    const coats = [
      wash ? `/Wash gs ${rgb(ink.colour)} rg ${rectangle(area)} f` : "",
      stipple ? `/Dots gs /Pattern cs /Stipple scn ${rectangle(area)} f` : "",
    ];
    const ExtGState = { Wash: { ca: wash }, Dots: { ca: stipple } };
    const resources = { ExtGState, Pattern: stipple ? { Stipple: this.#pattern(ink) } : {} };
    const form = this.#form(area, coats.join("\n"), resources, groupIn("DeviceRGB"));
    this.#document.page.xobjects[`I${form.id}`] = form;
    return `/I${form.id} Do`;
  }

  /** For forms that are in millimetres. */
  #pattern({ colour, stipple }: Ink): Reference {
    const key = [colour, ...stipple].join();
    const known = this.#patterns.get(key);
    if (known) return known;
    const { width, height, segments, lineWidth } = hatchingOf(stipple);
    const content = `${rgb(colour)} RG ${lineWidth} w 1 J ${segments.map((ends) => polyline(ends, false)).join("")}S`;
    const tile = { BBox: [0, 0, width, height], XStep: width, YStep: height, Matrix: [DOT, 0, 0, DOT, 0, 0] };
    const pattern = this.#object({ PatternType: 1, PaintType: 1, TilingType: 1, ...tile, Resources: {} }, content);
    this.#patterns.set(key, pattern);
    return pattern;
  }

  #opacity(opacity: number): string {
    const name = `O${Math.round(100 * opacity)}`;
    if (!this.#objects.has(name)) this.#objects.set(name, this.#object({ ca: opacity, CA: opacity }));
    this.#document.page.ext_gstates[name] = this.#objects.get(name);
    return `/${name} gs`;
  }

  #form({ x1, y1, x2, y2 }: Box, content: string, Resources: object, more?: object): Reference {
    return this.#object({ Subtype: "Form", BBox: [x1, y1, x2, y2], Resources, ...more }, content);
  }

  #object(dictionary: object, content?: string): Reference {
    // Node's own zlib is several times faster than PDFKit's.
    const reference = this.#document.ref(content ? { ...dictionary, Filter: "FlateDecode" } : dictionary);
    reference.end(content && deflateSync(Buffer.from(content, "latin1"), { level: 4 }));
    return reference;
  }

  #write(operators: string): void {
    this.#document.addContent(operators);
  }
}

export async function* writePdf(sheets: Iterable<Sheet>, title: string, press: Press): AsyncGenerator<Uint8Array> {
  const info = { Title: title, Creator: "Cuttle" };
  // With no default font, PDFKit looks for no file of its own.
  const document = new PDFDocument({ autoFirstPage: false, pdfVersion: "1.6", font: "", info });
  document.font(press.lettering.bytes);
  // Asks the viewer not to shrink the pages to the printer's margins. PDFKit has no option for it.
  const { _root: catalogue } = document as unknown as { _root: { data: object } };
  Object.assign(catalogue.data, { ViewerPreferences: document.ref({ PrintScaling: "None" }) });
  const pages = new PdfPages(document);
  const cutter = new StencilCutter(pages);
  for (const sheet of sheets) {
    pages.begin(sheet);
    document.outline.addItem(sheet.title);
    for await (const _ of drawSheet(pages, sheet, cutter, press)) {
      for (let piece = document.read(); piece; piece = document.read()) yield piece as Buffer;
    }
  }
  document.end();
  yield* document as AsyncIterable<Buffer>;
}
