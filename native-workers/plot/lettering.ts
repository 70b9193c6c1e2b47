/** The one font of a checkplot. It travels with the program, so text is measured and drawn alike everywhere. */
import { create, type Font } from "fontkit";
import type { TextMark } from "./sheet.ts";

const LONGEST_TEXT = 400;
const CURVE_STEPS = 5;

function flatten(commands: readonly { command: string; args: number[] }[]): number[][] {
  const rings: number[][] = [];
  for (const { command, args } of commands) {
    if (command === "moveTo") rings.push([]);
    const ring = rings[rings.length - 1];
    if (command !== "quadraticCurveTo") {
      ring.push(...args);
      continue;
    }
    const start = ring.slice(-2);
    for (let step = 1; step <= CURVE_STEPS; step++) {
      const t = step / CURVE_STEPS;
      ring.push(
        ...start.map((from, axis) => (1 - t) ** 2 * from + 2 * t * (1 - t) * args[axis] + t * t * args[2 + axis]),
      );
    }
  }
  return rings;
}

export class Lettering {
  /** A TrueType file. */
  readonly bytes: Buffer;
  readonly #font: Font;
  readonly #rings = new Map<number, number[][]>();

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.#font = create(bytes) as Font;
  }

  get family(): string {
    return this.#font.fullName ?? "";
  }

  /** A character that the font lacks is spelt by its number, so that different names never look the same. */
  printable(text: string): string {
    const spell = (character: string): string => {
      const code = character.codePointAt(0) ?? 0;
      const isDrawn = this.#font.hasGlyphForCodePoint(code) && !/[\p{C}\p{Zl}\p{Zp}]/u.test(character);
      return isDrawn ? character : `‹${code.toString(16).toUpperCase().padStart(2, "0")}›`;
    };
    return Array.from(text.slice(0, LONGEST_TEXT), spell).join("") + (text.length > LONGEST_TEXT ? "…" : "");
  }

  /** Without kerning, which makes no text more than a hair wider. */
  widthOf(text: string, size: number): number {
    let width = 0;
    for (const character of text) width += this.#font.glyphForCodePoint(character.codePointAt(0) ?? 0).advanceWidth;
    return (width * size) / this.#font.unitsPerEm;
  }

  /** Makes the text smaller, by a third at most, and then cuts out its middle. */
  fit(written: string, usualSize: number, room: number): Pick<TextMark, "text" | "size"> {
    let text = this.printable(written);
    const size = Math.max((2 * usualSize) / 3, Math.min(usualSize, room / this.widthOf(text, 1)));
    const letters = [...text];
    for (let kept = letters.length >> 1; kept > 0 && this.widthOf(text, size) > room + 1e-6; kept--) {
      text = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`;
    }
    return { text, size };
  }

  /** The outlines of the letters, where they lie on the paper. */
  outlinesOf({ text, x, y, size, anchor, isTurned }: TextMark): number[][] {
    const { glyphs, positions, advanceWidth } = this.#font.layout(text);
    const scale = size / this.#font.unitsPerEm;
    const outlines: number[][] = [];
    let pen = -anchor * advanceWidth;
    for (const [index, glyph] of glyphs.entries()) {
      const rings = this.#rings.get(glyph.id) ?? flatten(glyph.path.commands);
      this.#rings.set(glyph.id, rings);
      const { xOffset, yOffset, xAdvance } = positions[index];
      for (const ring of rings) {
        const points: number[] = [];
        for (let at = 0; at < ring.length; at += 2) {
          const [along, up] = [(pen + xOffset + ring[at]) * scale, (yOffset + ring[at + 1]) * scale];
          points.push(x + (isTurned ? -up : along), y + (isTurned ? along : up));
        }
        outlines.push(points);
      }
      pen += xAdvance;
    }
    return outlines;
  }
}
