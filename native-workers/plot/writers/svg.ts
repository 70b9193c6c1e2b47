/** A sheet as SVG. A stencil is a definition, and a stipple is a pattern laid through a mask made of those. */

import type { Ink } from "../../../core/drawing/paint.ts";
import { IN_PLACE, type Place } from "../../../core/geometry/affine.ts";
import { BOX_STRIDE, type Box } from "../../../core/geometry/box.ts";
import { escapeXml } from "../../../core/xml.ts";
import { coatsOf, hatchingOf } from "../hatching.ts";
import {
  DOT,
  decimal,
  FRAME_WIDTH,
  heightOf,
  originOf,
  type PathMark,
  type Picture,
  type Sheet,
  type SwatchMark,
  type TextMark,
  WHITE,
  widthOf,
} from "../sheet.ts";
import { type Cutouts, type Stencil, StencilCutter, type StencilStore, type Use } from "../stencils.ts";
import type { Press } from "./png.ts";
import { drawSheet, type VectorPage } from "./vector.ts";

const ANCHORS = { 0: "start", 0.5: "middle", 1: "end" };
const NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';

function rectangle(box: Box): string {
  return `x="${decimal(box.x1)}" y="${decimal(box.y1)}" width="${decimal(widthOf(box))}" height="${decimal(heightOf(box))}"`;
}

function transform({ xx, xy, yx, yy, x, y }: Place): string {
  const linear = [xx, yx, xy, yy].map((part) => decimal(part, 14)).join(" ");
  return `transform="matrix(${linear} ${decimal(x)} ${decimal(y)})"`;
}

function polyline(points: ArrayLike<number>, isClosed: boolean): string {
  return `M${Array.from(points, (value) => decimal(value)).join(" ")}${isClosed ? "z" : ""}`;
}

function use({ stencil, place }: Use, more = ""): string {
  return `<use xlink:href="#s${stencil.id}"${place === IN_PLACE ? "" : ` ${transform(place)}`}${more}/>`;
}

class SvgPage implements VectorPage, StencilStore {
  readonly lines: string[] = [];
  readonly #patterns = new Map<Ink, string>();

  defineShapes({ id }: Stencil, { boxes, outlines, lineWidth }: Cutouts): void {
    let path = outlines.map((points) => polyline(points, true)).join("");
    for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
      path += `M${boxes[at]} ${boxes[at + 1]}H${boxes[at + 2]}V${boxes[at + 3]}H${boxes[at]}z`;
    }
    this.lines.push(`<defs><path id="s${id}" stroke-width="${decimal(lineWidth, 9)}" d="${path}"/></defs>`);
  }

  defineGroup({ id }: Stencil, uses: readonly Use[]): void {
    this.lines.push(`<defs><g id="s${id}">${uses.map((one) => use(one)).join("\n")}</g></defs>`);
  }

  clipTo(frame: Box): void {
    this.lines.push(`<clipPath id="frame"><rect ${rectangle(frame)}/></clipPath><g clip-path="url(#frame)">`);
  }

  endClip(): void {
    this.lines.push("</g>");
  }

  image(png: Buffer, frame: Box): void {
    const place = transform({ ...IN_PLACE, yy: -1, y: frame.y1 + frame.y2 });
    const source = `data:image/png;base64,${png.toString("base64")}`;
    this.lines.push(`<image ${rectangle(frame)} ${place} preserveAspectRatio="none" xlink:href="${source}"/>`);
  }

  lay(ink: Ink, stencil: Stencil, picture: Picture): void {
    const [x, y] = originOf(picture);
    const placed = { stencil, place: { ...IN_PLACE, xx: picture.scale, yy: picture.scale, x, y } };
    const { thin, frame } = coatsOf(ink);
    if (stencil.treatment === "thin") {
      this.lines.push(use(placed, ` fill="${ink.colour}" opacity="${thin}"`));
      return;
    }
    if (stencil.treatment === "stippled") {
      const mask = `<mask id="m${stencil.id}" maskUnits="userSpaceOnUse" ${rectangle(picture.frame)}>`;
      const interior = this.#interior(ink, picture.frame);
      this.lines.push(
        `${mask}${use(placed, ` fill="${WHITE}"`)}</mask>`,
        `<g mask="url(#m${stencil.id})">${interior}</g>`,
      );
    }
    this.lines.push(use(placed, ` fill="none" stroke="${ink.frame}" stroke-opacity="${frame}"`));
  }

  path({ paths, colour, width, isClosed = false, opacity = 1 }: PathMark): void {
    const path = paths.map((points) => polyline(points, isClosed)).join("");
    const paint = width ? `fill="none" stroke="${colour}" stroke-width="${decimal(width)}"` : `fill="${colour}"`;
    this.lines.push(`<path ${paint}${opacity < 1 ? ` opacity="${opacity}"` : ""} d="${path}"/>`);
  }

  text({ text, x, y, size, colour, anchor, isTurned }: TextMark): void {
    // Set large and scaled down, since browsers round the size of small type.
    const unit = size / 100;
    const place = isTurned ? { xx: 0, xy: unit, yx: unit, yy: 0, x, y } : { ...IN_PLACE, xx: unit, yy: -unit, x, y };
    this.lines.push(
      `<text ${transform(place)} fill="${colour}" text-anchor="${ANCHORS[anchor]}">${escapeXml(text)}</text>`,
    );
  }

  swatch({ ink, box }: SwatchMark): void {
    const frame = `fill="none" stroke="${ink.frame}" stroke-opacity="${coatsOf(ink).frame}" stroke-width="${FRAME_WIDTH}"`;
    this.lines.push(`${this.#interior(ink, box)}<rect ${rectangle(box)} ${frame}/>`);
  }

  #interior(ink: Ink, area: Box): string {
    const { wash, stipple } = coatsOf(ink);
    const coat = (fill: string, opacity: number): string =>
      `<rect ${rectangle(area)} fill="${fill}" fill-opacity="${opacity}"/>`;
    return (wash ? coat(ink.colour, wash) : "") + (stipple ? coat(`url(#${this.#pattern(ink)})`, stipple) : "");
  }

  #pattern(ink: Ink): string {
    const known = this.#patterns.get(ink);
    if (known) return known;
    const id = `p${this.#patterns.size}`;
    const { width, height, segments, lineWidth } = hatchingOf(ink.stipple);
    const tile = `width="${width}" height="${height}" patternUnits="userSpaceOnUse" patternTransform="scale(${DOT})"`;
    const path = segments.map((ends) => polyline(ends, false)).join("");
    const paint = `stroke="${ink.colour}" stroke-width="${lineWidth}" stroke-linecap="round"`;
    this.lines.push(`<pattern id="${id}" ${tile}><path ${paint} d="${path}"/></pattern>`);
    this.#patterns.set(ink, id);
    return id;
  }
}

export async function* writeSvg(sheet: Sheet, press: Press): AsyncGenerator<string> {
  const [width, height] = [decimal(sheet.width), decimal(sheet.height)];
  const type = `font-family="${escapeXml(press.lettering.family)}, Arial, sans-serif" font-size="100" xml:space="preserve"`;
  const page = new SvgPage();
  page.lines.push(
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<svg ${NAMESPACES} width="${width}mm" height="${height}mm" viewBox="0 0 ${width} ${height}">`,
    `<title>${escapeXml(sheet.title)}</title>`,
    `<rect width="${width}" height="${height}" fill="${WHITE}"/>`,
    `<g ${transform({ ...IN_PLACE, yy: -1, y: sheet.height })} stroke-miterlimit="2" ${type}>`,
  );
  for await (const _ of drawSheet(page, sheet, new StencilCutter(page), press)) {
    yield page.lines
      .splice(0)
      .map((line) => `${line}\n`)
      .join("");
  }
  yield "</g>\n</svg>\n";
}
