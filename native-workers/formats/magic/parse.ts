/** Parses one of Magic's `.mag` files, which holds one cell. Lengths stay in the file's own unit. */
import type { Property } from "../../../core/cells/properties.ts";
import { ShapesBuilder, type TextStyle } from "../../../core/cells/shapes.ts";
import { BOX_STRIDE } from "../../../core/geometry/box.ts";
import { ORIENTATIONS, type Orientation, XX, XY, YX, YY } from "../../../core/geometry/transform.ts";
import { InputError } from "../../../core/input-error.ts";
import { cellNameOfFile } from "../detect.ts";
import { Budget } from "../limits.ts";
import type { Notes } from "../notes.ts";
import { isCoordinate, OUT_OF_RANGE, type ReadContext } from "../reading.ts";

export interface MagicUse {
  readonly cell: string;
  readonly name: string | undefined;
  /** Where the file says that the cell's file lies. */
  readonly folder: string | undefined;
  readonly line: number;
  placement?: { readonly orientation: Orientation; readonly x: number; readonly y: number };
  /** The pitches are along the master's axes. */
  array?: { readonly columns: number; readonly rows: number; readonly pitchX: number; readonly pitchY: number };
}

export interface MagicLabel {
  readonly type: string;
  readonly text: string;
  readonly box: readonly number[];
  readonly style: TextStyle;
  /** Of a label in an outline font, in eighths of the file's unit. */
  readonly height?: number;
  /** The rest of its `port` line. */
  port?: string;
}

export interface MagicCell {
  readonly name: string;
  readonly file: string;
  readonly storedBytes: number;
  technology: string | undefined;
  /** The file's unit, in lambda. */
  scale: readonly [numerator: number, denominator: number];
  readonly paint: Map<string, ShapesBuilder>;
  readonly uses: MagicUse[];
  readonly labels: MagicLabel[];
  readonly properties: Property[];
}

/** Magic's notes to itself, and its drawing aids. */
const BOOKKEEPING = /^(checkpaint|checksubcell|error_p|error_s|error_ps|space|magnet|fence|rotate)$/i;
const LONGEST_LINE = 1 << 20;

/** By a label's position, which is where the text lies from its anchor: centre, then clockwise from north. */
const ANCHORS: readonly TextStyle[] = [
  { horizontal: "centre", vertical: "middle" },
  { horizontal: "centre", vertical: "bottom" },
  { horizontal: "left", vertical: "bottom" },
  { horizontal: "left", vertical: "middle" },
  { horizontal: "left", vertical: "top" },
  { horizontal: "centre", vertical: "top" },
  { horizontal: "right", vertical: "top" },
  { horizontal: "right", vertical: "middle" },
  { horizontal: "right", vertical: "bottom" },
];

class MagicParser {
  readonly #cell: MagicCell;
  readonly #notes: Notes;
  readonly #budget: Budget;
  #line = 0;
  #text = "";
  #words: string[] = [];
  #section: string | undefined;

  constructor(file: string, storedBytes: number, notes: Notes) {
    const contents = { paint: new Map(), uses: [], labels: [], properties: [] };
    this.#cell = { name: cellNameOfFile(file), file, storedBytes, technology: undefined, scale: [1, 1], ...contents };
    this.#notes = notes;
    this.#budget = new Budget(storedBytes, (reason) => this.#fail(reason));
  }

  parse(text: string): MagicCell {
    let hasBegun = false;
    for (let start = 0, end = 0; start < text.length; start = end + 1) {
      end = text.indexOf("\n", start);
      if (end < 0) end = text.length;
      this.#line++;
      if (end - start > LONGEST_LINE) this.#fail(`a line is over ${LONGEST_LINE} characters`);
      this.#text = text.slice(start, end).trim();
      if (this.#text === "" || this.#text[0] === "#") continue;
      this.#words = this.#text.split(/\s+/);
      if (hasBegun) this.#readLine(this.#words[0].toLowerCase());
      else if (this.#text.toLowerCase() !== "magic") this.#fail('not a Magic file: it does not start with "magic"');
      hasBegun = true;
      if (this.#section !== "end") continue;
      this.#line = this.#cell.uses.find(({ placement }) => !placement)?.line ?? 0;
      return this.#line > 0 ? this.#fail("this use has no transform line") : this.#cell;
    }
    return this.#fail('truncated: the file ends before its "<< end >>" line');
  }

  #fail(reason: string): never {
    throw new InputError(reason, { file: this.#cell.file, line: Math.max(1, this.#line) });
  }

  #numbers(first: number, count: number): number[] {
    const numbers: number[] = [];
    for (let at = first; at < first + count; at++) {
      const word = this.#words[at];
      if (word === undefined) this.#fail(`${this.#words[0]} needs ${count} numbers, but has ${at - first}`);
      if (!/^[-+]?\d+$/.test(word)) this.#fail(`expected a whole number, but found "${word.slice(0, 24)}"`);
      if (!isCoordinate(Number(word))) this.#fail(OUT_OF_RANGE);
      numbers.push(Number(word) + 0);
    }
    return numbers;
  }

  /** What follows the first `count` words, with its own spacing. */
  #rest(count: number): string {
    let at = 0;
    for (const word of this.#words.slice(0, count)) at = this.#text.indexOf(word, at) + word.length;
    return this.#text.slice(at).trim();
  }

  #readLine(keyword: string): void {
    const cell = this.#cell;
    if (keyword === "rect" || keyword === "tri") this.#readPaint(keyword);
    else if (keyword.startsWith("<<")) this.#readHeading();
    else if (keyword === "use") this.#readUse();
    else if (keyword === "transform" || keyword === "array") this.#readPlacement(keyword);
    else if (keyword === "rlabel" || keyword === "flabel" || keyword === "label") this.#readLabel(keyword);
    else if (keyword === "port") (cell.labels.at(-1) ?? this.#fail("a port follows no label")).port = this.#rest(1);
    else if (keyword === "tech") cell.technology = this.#words[1];
    else if (keyword === "magscale") {
      const [numerator, denominator] = this.#numbers(1, 2);
      if (numerator <= 0 || denominator <= 0) this.#fail(`impossible scale ${numerator}/${denominator}`);
      cell.scale = [numerator, denominator];
    } else if (keyword === "timestamp" || keyword === "box" || keyword === "maxlabscale") return;
    else if (this.#section === "properties" && /^(string|integer|dimension|double)$/.test(keyword)) {
      this.#budget.spendObjects(1);
      cell.properties.push({ name: this.#words[1] ?? this.#fail("a property has no name"), value: this.#rest(2) });
    } else if (this.#section === "elements") {
      this.#notes.add("elements, which only annotate Magic's screen, are left out", `in cell ${cell.name}`);
    } else this.#fail(`"${this.#words[0].slice(0, 24)}" starts no line of a Magic file`);
  }

  #readHeading(): void {
    const name =
      /^<<\s*([^\s<>]+)\s*>>$/.exec(this.#text)?.[1] ?? this.#fail('expected a heading, such as "<< poly >>"');
    this.#section = /^(end|labels|properties|elements)$/i.test(name) ? name.toLowerCase() : name;
  }

  #readPaint(keyword: "rect" | "tri"): void {
    const type = this.#section;
    if (type === undefined || type === "labels" || type === "properties" || type === "elements") {
      this.#fail(`${keyword} comes before the heading of its layer`);
    }
    const [x1, y1, x2, y2] = this.#numbers(1, 4);
    if (BOOKKEEPING.test(type)) return;
    if (x1 >= x2 || y1 >= y2) {
      this.#notes.add("rectangles without area are left out, as Magic does", `in cell ${this.#cell.name}`);
      return;
    }
    let shapes = this.#cell.paint.get(type);
    if (!shapes) {
      this.#budget.spendLayer();
      shapes = new ShapesBuilder();
      this.#cell.paint.set(type, shapes);
    }
    this.#budget.spendInts(2 * BOX_STRIDE);
    if (keyword === "rect") shapes.addBox(x1, y1, x2, y2);
    else {
      // The corner with the right angle. KLayout leaves out "n" and "w".
      const corner = (this.#words[5] ?? "").toLowerCase();
      if (!/^[ns]?[ew]?$/.test(corner)) this.#fail(`a triangle's corner is ne, nw, se or sw, not "${corner}"`);
      const [x, farX] = corner.includes("e") ? [x2, x1] : [x1, x2];
      const [y, farY] = corner.includes("s") ? [y1, y2] : [y2, y1];
      shapes.addPolygon([x, y, farX, y, x, farY]);
    }
  }

  #readUse(): void {
    const path = this.#words[1] ?? this.#fail("use names no cell");
    const slash = path.lastIndexOf("/") + 1;
    const folder = this.#rest(3) || path.slice(0, slash) || undefined;
    // A star marks an instance as locked.
    const name = this.#words[2]?.replace(/^\*/, "");
    this.#budget.spendObjects(2);
    this.#cell.uses.push({ cell: path.slice(slash).replace(/\.mag$/, ""), name, folder, line: this.#line });
  }

  #readPlacement(keyword: "transform" | "array"): void {
    const use = this.#cell.uses.at(-1);
    if (!use || use.placement) this.#fail(`${keyword} follows no use`);
    const [a, b, c, d, e, f] = this.#numbers(1, 6);
    if (keyword === "array") {
      const [columns, rows] = [Math.abs(b - a) + 1, Math.abs(e - d) + 1];
      if (!isCoordinate(Math.max(columns, rows))) this.#fail(`an array of ${columns} by ${rows} places`);
      use.array = { columns, rows, pitchX: columns > 1 ? c : 0, pitchY: rows > 1 ? f : 0 };
      return;
    }
    for (let orientation = 0; orientation < ORIENTATIONS; orientation++) {
      if (XX[orientation] === a && XY[orientation] === b && YX[orientation] === d && YY[orientation] === e) {
        use.placement = { orientation, x: c, y: f };
      }
    }
    if (!use.placement) this.#fail("a transform may only mirror, turn by right angles and move");
  }

  #readLabel(keyword: "rlabel" | "flabel" | "label"): void {
    const words = this.#words;
    const first = words[2] === "s" ? 3 : 2;
    const count = keyword === "label" ? 3 : 5;
    const numbers = this.#numbers(first, count);
    const anchor = ANCHORS[numbers.pop() ?? 0] ?? this.#fail("a label's position is from 0 to 8");
    const box = keyword === "label" ? [...numbers, ...numbers] : numbers;
    const [height, angle] = keyword === "flabel" ? this.#numbers(first + count + 1, 4) : [];
    const text = this.#rest(first + count + (keyword === "flabel" ? 5 : 0)) || this.#fail("a label has no text");
    const style = angle % 360 ? { ...anchor, angle: ((angle % 360) + 360) % 360 } : anchor;
    this.#budget.spendObjects(2);
    this.#cell.labels.push({ type: words[1], text, box, style, height });
  }
}

export function parseMagic(text: string, { file, storedBytes = text.length }: ReadContext, notes: Notes): MagicCell {
  return new MagicParser(file, storedBytes, notes).parse(text);
}
