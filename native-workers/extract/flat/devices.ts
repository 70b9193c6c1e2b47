/**
 * Finds and measures the devices in one cell's own tiles. Each connected piece of a body is one device.
 *
 * Sizes follow ACE (Gupta, 1983): the width is the mean length of the two ends' contacts, and the length is the area
 * over the width, which holds for bent and ring gates too.
 */
import { BOX_STRIDE, type Box, boxAt, uniteBoxes } from "../../../core/geometry/box.ts";
import { forEachTouchingPair } from "../../../core/geometry/index/touching-pairs.ts";
import { type DeviceKind, isTransistor } from "../../../core/netlist/netlist.ts";
import { type DeviceSheets, NO_SHEET, type Sheets } from "../sheets.ts";
import { measurePieces, nodeOfTile, type SheetPieces, SUBSTRATE } from "./own-nets.ts";
import { forEachContact, forEachMeeting, hasTiles, type Tiles, tilesOn } from "./tiles.ts";
import type { UnionFind } from "./union-find.ts";

/** A row of the table of devices. Lengths are database units; `SPAN` is the width of a device that has ends. */
export const DEVICE_STRIDE = 17;
export const RULE = 0;
export const MODEL = 1;
export const AREA = 2;
export const PERIMETER = 3;
export const SPAN = 4;
/** Four nets in netlist order; then the area and perimeter of drain and of source; then the box. */
export const NETS = 5;
export const JUNCTIONS = 9;
export const DEVICE_BOX = 13;
export const MOST_TERMINALS = 4;

/** Something amiss in a cell, in its own coordinates. */
export interface Flaw {
  readonly rule: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly box: Box;
}

/** One piece of the ends' conductor, where it abuts one body. */
interface End {
  readonly piece: number;
  length: number;
  /** The end points of its stretches of contact, as x y pairs. */
  readonly points: number[];
}

interface Body {
  box: Box;
  readonly area: number;
  readonly perimeter: number;
  model: number;
  readonly ends: End[];
  readonly plates: (number | undefined)[];
}

/** The pieces of a conductor that ends devices, and how much of each one's edge is gate. */
interface Junctions extends SheetPieces {
  readonly gated: Float64Array;
}

/** Stretches that continue one another share an end point, so a run leaves two points unpaired. */
function countRuns(ends: readonly End[]): number {
  const points = ends.flatMap((end) => end.points);
  const unpaired = new Set<string>();
  for (let at = 0; at < points.length; at += 2) {
    const point = `${points[at]} ${points[at + 1]}`;
    if (!unpaired.delete(point)) unpaired.add(point);
  }
  return unpaired.size / 2;
}

/**
 * A gate that covers one end of its diffusion is a capacitor: both terminals are the end that is left. A resistor is
 * judged by its contacts alone, since another cell's wire may make one piece of its two ends.
 */
function isOneSided(kind: DeviceKind, ends: readonly End[]): boolean {
  return ends.length === 1 ? countRuns(ends) < 2 : !isTransistor(kind) && countRuns(ends) === 1;
}

class DeviceFinder {
  readonly table: number[] = [];
  readonly flaws: Flaw[] = [];
  readonly #tiles: Tiles;
  readonly #nodes: UnionFind;
  readonly #junctions = new Map<number, Junctions>();

  constructor(tiles: Tiles, nodes: UnionFind) {
    this.#tiles = tiles;
    this.#nodes = nodes;
  }

  findBodies(device: DeviceSheets): Body[] {
    const tiles = this.#tiles;
    const { start, firsts, areas, perimeters } = measurePieces(tiles, device.body);
    const bodies: Body[] = [];
    const ofTile: Body[] = [];
    for (let index = 0; index < firsts.length; index++) {
      const box = boxAt(tiles.boxes, (start + index) * BOX_STRIDE);
      if (firsts[index] === index) {
        const model = device.models.length;
        bodies.push({ box, area: areas[index], perimeter: perimeters[index], model, ends: [], plates: [] });
        ofTile.push(bodies[bodies.length - 1]);
      } else {
        ofTile.push(ofTile[firsts[index]]);
        ofTile[index].box = uniteBoxes(ofTile[index].box, box);
      }
    }
    for (const [model, sheet] of device.models.entries()) {
      forEachMeeting(tiles, device.body, sheet, false, (tile) => {
        ofTile[tile - start].model = Math.min(ofTile[tile - start].model, model);
      });
    }
    for (const [plate, choices] of device.plates.entries()) {
      for (const { sheet, isSubstrate } of choices) {
        forEachMeeting(tiles, device.body, sheet, false, (tile, other) => {
          ofTile[tile - start].plates[plate] ??= isSubstrate ? SUBSTRATE : nodeOfTile(other);
        });
      }
    }
    if (device.ends !== NO_SHEET) this.#findEnds(device, (tile) => ofTile[tile - start]);
    return bodies;
  }

  #junctionsOn(sheet: number): Junctions {
    let junctions = this.#junctions.get(sheet);
    if (!junctions) {
      const pieces = measurePieces(this.#tiles, sheet);
      junctions = { ...pieces, gated: new Float64Array(pieces.firsts.length) };
      this.#junctions.set(sheet, junctions);
    }
    return junctions;
  }

  #findEnds(device: DeviceSheets, bodyOf: (tile: number) => Body): void {
    const tiles = this.#tiles;
    const { start, firsts } = this.#junctionsOn(device.ends);
    forEachTouchingPair(tiles.boxes, tilesOn(tiles, device.body), tilesOn(tiles, device.ends), (tile, other) =>
      forEachContact(tiles, tile, other, (x1, y1, x2, y2) => {
        const { ends } = bodyOf(tile);
        const piece = firsts[other - start];
        const end =
          ends.find((known) => known.piece === piece) ?? ends[ends.push({ piece, length: 0, points: [] }) - 1];
        end.length += Math.hypot(x2 - x1, y2 - y1);
        end.points.push(x1, y1, x2, y2);
      }),
    );
  }

  /** Puts first the two ends that become terminals, and gives them their shares of their junctions. */
  chooseEnds({ rule, ends: sheet }: DeviceSheets, { ends, box }: Body): void {
    const { start, gated } = this.#junctionsOn(sheet);
    ends.sort((a, b) => a.piece - b.piece);
    if (ends.length > 2) {
      const netOf = ({ piece }: End): number => this.#nodes.find(nodeOfTile(start + piece));
      ends.sort((a, b) => b.length - a.length);
      const second = ends.findIndex((end) => netOf(end) !== netOf(ends[0]));
      if (second > 1) ends.splice(1, 0, ...ends.splice(second, 1));
      const severity = new Set(ends.map(netOf)).size > 2 ? "error" : "warning";
      const message = `this ${rule.name} has ${ends.length} ends; only two are in the netlist`;
      this.flaws.push({ rule: "device.ends", severity, message, box });
    }
    if (isTransistor(rule.kind)) for (const { piece, length } of ends.slice(0, 2)) gated[piece] += length;
  }

  #plateNodes({ rule }: DeviceSheets, { plates, box }: Body): number[] {
    return rule.plates.map(({ name, conductors }, plate) => {
      if (plates[plate] !== undefined) return plates[plate];
      const message = `this ${rule.name} has no ${name}: it does not lie on ${conductors.join(" or ")}`;
      this.flaws.push({ rule: "device.terminal", severity: "error", message, box });
      return this.#nodes.add();
    });
  }

  emit(ruleNumber: number, device: DeviceSheets, body: Body): void {
    const { rule } = device;
    const { box, ends } = body;
    if (device.ends !== NO_SHEET && ends.length === 0) {
      const message = `this ${rule.name} abuts no ${rule.ends}, so it is not in the netlist`;
      this.flaws.push({ rule: "device.ends", severity: "warning", message, box });
      return;
    }
    const terminals = this.#plateNodes(device, body);
    const shares = [0, 0, 0, 0];
    let span = 0;
    if (device.ends !== NO_SHEET) {
      const { start, areas, perimeters, gated } = this.#junctionsOn(device.ends);
      span = ends.reduce((sum, { length }) => sum + length, 0) / (isOneSided(rule.kind, ends) ? 1 : 2);
      for (let side = 0; side < 2; side++) {
        const { piece, length } = ends[side] ?? ends[0];
        terminals.splice(isTransistor(rule.kind) ? 2 * side : side, 0, nodeOfTile(start + piece));
        const share = isTransistor(rule.kind) ? length / gated[piece] / (ends.length === 1 ? 2 : 1) : 0;
        shares[2 * side] = share * areas[piece];
        shares[2 * side + 1] = share * perimeters[piece];
      }
    }
    while (terminals.length < MOST_TERMINALS) terminals.push(SUBSTRATE);
    this.table.push(ruleNumber, body.model, body.area, body.perimeter, span, ...terminals, ...shares);
    this.table.push(box.x1, box.y1, box.x2, box.y2);
  }
}

/** The table holds nodes where nets are to be. A terminal that is missing gets a new node. */
export function findDevices(sheets: Sheets, tiles: Tiles, nodes: UnionFind): { table: Float64Array; flaws: Flaw[] } {
  const finder = new DeviceFinder(tiles, nodes);
  const found = sheets.devices.map((device) => (hasTiles(tiles, device.body) ? finder.findBodies(device) : []));
  for (const [rule, device] of sheets.devices.entries()) {
    if (device.ends !== NO_SHEET) for (const body of found[rule]) finder.chooseEnds(device, body);
  }
  for (const [rule, device] of sheets.devices.entries())
    for (const body of found[rule]) finder.emit(rule, device, body);
  return { table: new Float64Array(finder.table), flaws: finder.flaws };
}
