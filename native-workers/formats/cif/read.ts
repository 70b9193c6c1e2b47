/** Reads the Caltech Intermediate Form, version 2.0 (Sproull and Lyon, 1980), with its common extensions. */
import { type Library, makeLibrary } from "../../../core/cells/library.ts";
import type { LayerKey } from "../../../core/cells/shapes.ts";
import { FLUSH_ENDS, ROUND_ENDS, SQUARE_ENDS } from "../../../core/geometry/paths.ts";
import { composeTransforms, IDENTITY, type Transform, translation } from "../../../core/geometry/transform.ts";
import { toMicrometres } from "../../../core/geometry/units.ts";
import { InputError } from "../../../core/input-error.ts";
import { cellNameOfFile } from "../detect.ts";
import { type Grid, readOnBestGrid } from "../grid.ts";
import { Budget } from "../limits.ts";
import type { Notes } from "../notes.ts";
import { checkHierarchy, type ReadContext, reportReading } from "../reading.ts";
import { NameGiver } from "../writing.ts";
import { BOUNDARY_PROPERTY, parseExtension, parseLayerName } from "./extensions.ts";
import { CifFault, Scanner } from "./scanner.ts";
import { CifSymbol } from "./symbol.ts";

export interface CifContext extends ReadContext {
  /** For wires without a `98` command. By default `round`, as CIF defines them. */
  readonly wireEnds?: keyof typeof WIRE_ENDS;
}

const WIRE_ENDS = { flush: FLUSH_ENDS, round: ROUND_ENDS, square: SQUARE_ENDS };
const MOST_FAULTS = 10;
const MOST_SYMBOLS_SCANNED = 5e7;
const COMMANDS_BETWEEN_REPORTS = 1 << 17;
const NEGATE_X: Transform = { ...IDENTITY, mirror: true, angle: 180 };
const NEGATE_Y: Transform = { ...IDENTITY, mirror: true };

class CifReader {
  readonly #context: CifContext;
  readonly #length: number;
  readonly #scanner: Scanner;
  readonly #grid: Grid;
  readonly #notes: Notes;
  readonly #budget: Budget;
  readonly #faults: { line: number; reason: string }[] = [];
  readonly #symbols: CifSymbol[] = [];
  readonly #byNumber = new Map<number, CifSymbol>();
  readonly #layerNames = new Map<LayerKey, string>();
  /** What lies outside every definition. */
  readonly #outside: CifSymbol;
  #symbol: CifSymbol;
  #symbolsScanned = 0;
  /** What extensions have said about the next call or wire. */
  #next: { name?: string; array?: readonly number[]; ends?: number } = {};

  constructor(text: string, context: CifContext, grid: Grid, notes: Notes) {
    const { file, storedBytes = text.length } = context;
    this.#context = context;
    this.#length = text.length;
    this.#scanner = new Scanner(text);
    this.#grid = grid;
    this.#notes = notes;
    this.#budget = new Budget(storedBytes, (reason) => {
      throw new InputError(reason, { file, line: this.#scanner.line });
    });
    this.#outside = this.#symbol = new CifSymbol(cellNameOfFile(file), grid, this.#budget);
  }

  read(): Library {
    for (let count = 1, goesOn = true; goesOn && this.#faults.length < MOST_FAULTS; count++) {
      try {
        goesOn = this.#readCommand();
      } catch (error) {
        if (!(error instanceof CifFault)) throw error;
        this.#faults.push({ line: this.#scanner.line, reason: error.message });
        goesOn = this.#scanner.skipCommand();
      }
      if (count % COMMANDS_BETWEEN_REPORTS === 0)
        reportReading(this.#context.runtime, this.#scanner.start / this.#length);
    }
    const [first, ...others] = this.#faults;
    if (!first) return this.#finish();
    const reasons = [first.reason, ...others.map(({ line, reason }) => `line ${line}: ${reason}`)];
    throw new InputError(reasons.join("; "), { file: this.#context.file, line: first.line });
  }

  #note(remark: string): void {
    this.#notes.add(remark, `on line ${this.#scanner.line}`);
  }

  /** Returns false at the end. */
  #readCommand(): boolean {
    const letter = this.#scanner.command();
    if (letter === "B") this.#readBox();
    else if (letter === "L") this.#symbol.layer = this.#layerOf(this.#scanner.layerName());
    else if (letter === "C") this.#readCall();
    else if (letter === "W" || letter === "R") this.#readWire(letter === "R");
    else if (letter === "D") this.#readDefinition();
    else if (letter === "P") {
      if (!this.#symbol.addPolygon(this.#readPoints())) this.#note("polygons of fewer than three points are left out");
    } else if (letter >= "0" && letter <= "9") this.#readExtension();
    else if (letter === "E") return this.#readEnd();
    else if (letter === "") throw new CifFault("truncated: the file ends before its E command");
    else if (letter !== ";") throw new CifFault(`"${letter}" starts no CIF command`);
    return true;
  }

  #readEnd(): false {
    const { line } = this.#symbol;
    if (line !== undefined) this.#faults.push({ line, reason: "this DS has no DF before the end" });
    else if (this.#scanner.hasMoreCommands) this.#note("what follows the E command is left out");
    return false;
  }

  #layerOf(name: string): LayerKey {
    const { key, alias } = parseLayerName(name);
    if (alias !== undefined) this.#layerNames.set(key, alias);
    return key;
  }

  #readSize(): number {
    const size = this.#scanner.integer();
    if (size < 0) throw new CifFault(`a size of ${size} is negative`);
    return size;
  }

  #readPoints(): number[] {
    const scanner = this.#scanner;
    const points: number[] = [];
    while (!scanner.ends()) {
      this.#budget.spendInts(8);
      points.push(scanner.integer(), scanner.integer());
    }
    return points;
  }

  #readDirection(): [dx: number, dy: number] {
    const [dx, dy] = [this.#scanner.integer(), this.#scanner.integer()];
    if (dx !== 0 || dy !== 0) return [dx, dy];
    this.#note("a direction of 0 0 is read as 1 0");
    return [1, 0];
  }

  #readBox(): void {
    const scanner = this.#scanner;
    const length = this.#readSize();
    const width = this.#readSize();
    const x = scanner.integer();
    const y = scanner.integer();
    if (length === 0 || width === 0) this.#note("a box has no area");
    if (scanner.ends()) {
      this.#symbol.addBox(length, width, x, y, 1, 0);
      return;
    }
    const [dx, dy] = this.#readDirection();
    scanner.end();
    this.#symbol.addBox(length, width, x, y, dx, dy);
  }

  #readWire(isFlash: boolean): void {
    const width = this.#readSize();
    const points = this.#readPoints();
    if (isFlash ? points.length !== 2 : points.length === 0)
      throw new CifFault(isFlash ? "a flash needs one centre" : "a wire has no points");
    const stated = isFlash ? ROUND_ENDS : this.#next.ends;
    const ends = stated ?? WIRE_ENDS[this.#context.wireEnds ?? "round"];
    if (!isFlash) this.#next.ends = undefined;
    if (stated === undefined && !this.#context.wireEnds) {
      this.#note(
        "wires have round ends, as CIF defines them; Magic and KLayout square them, as --wire-ends square does",
      );
    }
    // A path's bends are mitred and a wire's are round, so each segment of a round wire is a path of its own.
    if (stated !== undefined || ends !== ROUND_ENDS || points.length <= 4) this.#symbol.addWire(width, points, ends);
    else for (let at = 0; at + 4 <= points.length; at += 2) this.#symbol.addWire(width, points.slice(at, at + 4), ends);
  }

  #numbered(number: number): CifSymbol {
    let symbol = this.#byNumber.get(number);
    if (!symbol) {
      symbol = new CifSymbol(`C${number}`, this.#grid, this.#budget);
      this.#byNumber.set(number, symbol);
      this.#symbols.push(symbol);
    }
    return symbol;
  }

  #readStep(): Transform {
    const scanner = this.#scanner;
    const letter = scanner.letter();
    if (letter === "T") return translation(scanner.integer(), scanner.integer());
    if (letter === "R") {
      const [dx, dy] = this.#readDirection();
      return { ...IDENTITY, angle: (Math.atan2(dy, dx) * 180) / Math.PI };
    }
    const axis = letter === "M" ? scanner.letter() : "";
    if (axis !== "X" && axis !== "Y")
      throw new CifFault(`expected T, R, MX or MY in a call, but found "${letter}${axis}"`);
    return axis === "X" ? NEGATE_X : NEGATE_Y;
  }

  #readCall(): void {
    const master = this.#numbered(this.#scanner.integer());
    let transform = IDENTITY;
    while (!this.#scanner.ends(false)) transform = composeTransforms(this.#readStep(), transform);
    this.#symbol.addCall(master, transform, this.#next.name, this.#next.array);
    this.#next.name = this.#next.array = undefined;
  }

  #readDefinition(): void {
    const scanner = this.#scanner;
    const letter = scanner.letter();
    const isInside = this.#symbol !== this.#outside;
    if (letter !== "S" && letter !== "F" && letter !== "D") throw new CifFault('"D" must be DS, DF or DD');
    if (letter === "F" && !isInside) throw new CifFault("DF without DS");
    if (letter !== "F" && isInside)
      throw new CifFault(`D${letter} inside the definition from line ${this.#symbol.line}`);
    this.#next = {};
    if (letter === "F") this.#symbol = this.#outside;
    else if (letter === "D") this.#forgetFrom(scanner.integer());
    else {
      const number = scanner.integer();
      if (this.#byNumber.get(number)?.line !== undefined) {
        this.#note("a symbol's number is defined again without DD; later calls get the later definition");
        this.#byNumber.delete(number);
      }
      this.#symbol = this.#numbered(number);
      this.#symbol.line = scanner.line;
      if (scanner.ends()) return;
      this.#symbol.setScale(scanner.integer(), scanner.integer());
    }
    scanner.end();
  }

  #forgetFrom(least: number): void {
    const forgotten = new Set<CifSymbol>();
    for (const [number, symbol] of this.#byNumber) {
      this.#symbolsScanned += 1 + symbol.masters.length;
      if (number >= least && this.#byNumber.delete(number)) forgotten.add(symbol);
    }
    if (this.#symbolsScanned > MOST_SYMBOLS_SCANNED) throw new CifFault("too many DD commands for so many symbols");
    if (this.#byNumber.values().some(({ masters }) => masters.some((master) => forgotten.has(master)))) {
      this.#note("DD deletes a symbol that another still calls; those calls keep the deleted definition");
    }
  }

  #readExtension(): void {
    const extension = parseExtension(this.#scanner.whole());
    const symbol = this.#symbol;
    if (extension.kind === "label") symbol.addLabel(extension, extension.layer && this.#layerOf(extension.layer));
    else if (extension.kind === "cell name") symbol.name = extension.name || symbol.name;
    else if (extension.kind === "instance name") this.#next.name = extension.name;
    else if (extension.kind === "array") this.#next.array = extension.numbers;
    else if (extension.kind === "unknown") this.#note(`extension ${extension.code} is left out`);
    else if (extension.kind === "boundary") {
      const value = extension.numbers.map((number) => toMicrometres(symbol.length(number), this.#grid.dbu));
      this.#budget.spendObjects(1);
      symbol.builder.properties.push({ name: BOUNDARY_PROPERTY, value });
    } else if (extension.kind === "wire ends") {
      this.#next.ends = [FLUSH_ENDS, ROUND_ENDS, SQUARE_ENDS][extension.numbers[0]];
      if (this.#next.ends === undefined) throw new CifFault("extension 98 takes 0, 1 or 2");
    }
  }

  /** What lies outside the definitions becomes a cell, unless it is one plain call that only points out the top. */
  #needsOuterCell(): boolean {
    const { instances } = this.#outside.builder;
    if (this.#outside.hasShapes || instances.length !== 1) return this.#outside.hasShapes || instances.length > 1;
    const [{ transform, repetition }] = instances;
    const isPlain = transform.x === 0 && transform.y === 0 && transform.angle === 0 && !transform.mirror;
    return !isPlain || repetition !== undefined || this.#outside.masters[0].line === undefined;
  }

  #finish(): Library {
    const { file } = this.#context;
    const defined = this.#symbols.filter(({ line }) => line !== undefined);
    const missing = this.#symbols.filter(({ line }) => line === undefined);
    if (this.#needsOuterCell()) defined.push(this.#outside);
    if (defined.length === 0) throw new InputError("it defines and draws nothing", { file, line: this.#scanner.line });
    const names = new NameGiver(defined.map(({ name }) => name));
    for (const symbol of [...defined, ...missing]) {
      const name = names.give(symbol.name);
      if (name !== symbol.name && symbol.line)
        this.#notes.add("symbols of one name are told apart by $2, $3", `as ${name}`);
      symbol.name = name;
    }
    const views = defined.map((symbol) => [symbol.name, symbol.build()] as const);
    const library = { ...makeLibrary(this.#grid.dbu, views), layerNames: this.#layerNames };
    checkHierarchy(library, (cell) => ({ file, line: defined.find(({ name }) => name === cell)?.line }), this.#notes);
    return library;
  }
}

export function readCif(text: string, context: CifContext): Library {
  return readOnBestGrid(context, (grid, notes) => new CifReader(text, context, grid, notes).read());
}
