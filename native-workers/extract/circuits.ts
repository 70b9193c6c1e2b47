/**
 * From extracted cells to a netlist.
 *
 * A circuit's pins are its labelled nets, and those others that it uses and that some caller reaches. Its nets are
 * those that bear a label, a device or a pin of a call.
 */
import { orientBox } from "../../core/geometry/transform.ts";
import { type Micrometres, toMicrometreBox, toMicrometres } from "../../core/geometry/units.ts";
import { InputError } from "../../core/input-error.ts";
import { MOST_FLAT_ELEMENTS } from "../../core/netlist/flatten.ts";
import type { Call, Circuit, Device, Netlist, Pin } from "../../core/netlist/netlist.ts";
import { UniqueNames } from "../../core/netlist/unique-names.ts";
import { type CancelFlag, throwIfCancelled } from "../runtime.ts";
import { type CellDevice, devicesOf } from "./cell-devices.ts";
import { labelsOf, type NetLabel } from "./cell-labels.ts";
import { DEVICE_STRIDE } from "./flat/devices.ts";
import { SUBSTRATE } from "./flat/own-nets.ts";
import { type InstancePath, pathName, pathOf, pathPrefix, topPath } from "./instance-paths.ts";
import type { Part } from "./parts.ts";
import type { Sheets } from "./sheets.ts";
import type { ExtractedCell } from "./solve/cell.ts";
import { childOf, netAtRoot, type Occurrence, rootAt } from "./solve/search.ts";

/** Bidlot's three: a cell becomes a subcircuit, is written out in its callers, or is a black box with pins. */
export type Treatment = "extract" | "expand" | "leaf";

/** What ties a circuit to its masks. */
export interface CircuitLayout {
  readonly cell: ExtractedCell;
  /** The cell's number for each of the circuit's nets. */
  readonly nets: readonly number[];
}

export interface Solution {
  readonly parts: readonly Part[];
  /** By the serial of the part. */
  readonly cells: readonly ExtractedCell[];
  readonly tops: readonly Part[];
  readonly sheets: Sheets;
  readonly dbu: Micrometres;
}

interface Built extends CircuitLayout {
  readonly circuit: Circuit;
  /** The cell's number for each pin's net. */
  readonly pinNets: readonly number[];
  readonly callees: ReadonlySet<Built>;
}

/** For each cell that the tops still place, its nets that something outside it joins. */
function findReached({ cells, tops }: Solution): (Set<number> | undefined)[] {
  const reached: (Set<number> | undefined)[] = cells.map(() => undefined);
  for (const { serial } of tops) reached[serial] = new Set();
  for (const cell of cells.toReversed()) {
    const wanted = reached[cell.serial];
    if (!wanted) continue;
    const { bindingStarts, boundFrom, netCount } = cell.solved;
    for (let instance = 0; instance < cell.instanceCount; instance++) {
      const { serial } = cell.masterOf(instance);
      const below = (reached[serial] ?? new Set()).add(SUBSTRATE);
      reached[serial] = below;
      for (let at = bindingStarts[instance]; at < bindingStarts[instance + 1]; at++) below.add(boundFrom[at]);
    }
    for (const net of wanted) {
      const lower = net >= netCount ? cell.lower(net) : undefined;
      if (lower) reached[cell.masterOf(lower.instance).serial]?.add(lower.net);
    }
  }
  return reached;
}

/** One circuit's nets as they are met, each under the first name that is offered for it. */
class NetTable {
  readonly numbers: number[] = [];
  readonly #places = new Map<number, number>();
  readonly #names: (string | undefined)[] = [];
  readonly #unique = new UniqueNames();

  find(number: number): number | undefined {
    return this.#places.get(number);
  }

  add(number: number): number {
    let place = this.#places.get(number);
    if (place === undefined) {
      place = this.numbers.push(number) - 1;
      this.#names.push(undefined);
      this.#places.set(number, place);
    }
    return place;
  }

  offer(place: number, prefix: string, name: string): void {
    this.#names[place] ??= this.#unique.claim(prefix + name);
  }

  names(): string[] {
    let count = 0;
    return this.#names.map((name) => name ?? this.#unique.claim(`n${++count}`));
  }
}

interface Contents {
  readonly nets: NetTable;
  readonly devices: Device[];
  readonly calls: Call[];
  readonly callees: Set<Built>;
}

class NetlistBuilder {
  readonly built: (Built | undefined)[] = [];
  readonly #solution: Solution;
  readonly #treatments: readonly Treatment[];
  readonly #cancel: CancelFlag;
  readonly #names = new UniqueNames();
  readonly #topNames = new Map<Part, string>();
  readonly #devices = new Map<ExtractedCell, CellDevice[]>();
  readonly #labels = new Map<ExtractedCell, NetLabel[]>();
  /** How many devices and calls each cell comes to when it is written out. */
  readonly #sizes: number[] = [];

  constructor(solution: Solution, treatments: readonly Treatment[], cancel: CancelFlag) {
    this.#solution = solution;
    this.#treatments = treatments;
    this.#cancel = cancel;
    for (const top of solution.tops) this.#topNames.set(top, this.#names.claim(top.name));
  }

  /** Cells must come after their masters. */
  add(cell: ExtractedCell, reached: ReadonlySet<number>): void {
    const part = this.#solution.parts[cell.serial];
    let size = cell.solved.devices.length / DEVICE_STRIDE;
    for (let instance = 0; instance < cell.instanceCount; instance++) {
      const { serial } = cell.masterOf(instance);
      size += this.#treatments[serial] === "expand" ? this.#sizes[serial] : Number(this.built[serial] !== undefined);
    }
    this.#sizes[cell.serial] = size;
    const treatment = this.#treatments[cell.serial];
    const isTop = this.#topNames.has(part);
    if (!isTop && (treatment === "expand" || (size === 0 && this.#labelsOf(cell).length === 0))) return;
    if (size > MOST_FLAT_ELEMENTS) {
      const most = `a circuit may hold at most ${MOST_FLAT_ELEMENTS}`;
      throw new InputError(`written out, ${part.name} has ${size} devices and instances; ${most}`);
    }
    this.built[cell.serial] = this.#build(cell, reached, treatment === "leaf" && !isTop);
  }

  #labelsOf(cell: ExtractedCell): NetLabel[] {
    const { parts, sheets } = this.#solution;
    const labels = this.#labels.get(cell) ?? labelsOf(parts[cell.serial], cell, sheets);
    this.#labels.set(cell, labels);
    return labels;
  }

  #nameOf(part: Part): string {
    const suffix = part.repetition
      ? `_${part.repetition.columns}x${part.repetition.rows}`
      : part.kind === "baked"
        ? "_turned"
        : "";
    return this.#topNames.get(part) ?? this.#names.claim(part.name + suffix);
  }

  #build(cell: ExtractedCell, reached: ReadonlySet<number>, isBlackBox: boolean): Built {
    const part = this.#solution.parts[cell.serial];
    const contents: Contents = { nets: new NetTable(), devices: [], calls: [], callees: new Set() };
    const table = contents.nets;
    const labels = this.#labelsOf(cell);
    const pins = labels.map(({ text, net }): Pin => ({ name: text, net: table.add(net) }));
    for (const [at, { text, isName }] of labels.entries()) if (isName) table.offer(pins[at].net, "", text);
    const labelled = table.numbers.length;
    this.#fill(contents, cell, part);
    const nets = table.names();
    for (const [net, number] of table.numbers.entries()) {
      if (net >= labelled && reached.has(number)) pins.push({ name: nets[net], net, anonymous: true });
    }
    const name = this.#nameOf(part);
    const pinNets = pins.map(({ net }) => table.numbers[net]);
    if (!isBlackBox) {
      const { devices, calls, callees } = contents;
      return { circuit: { name, pins, nets, devices, calls }, cell, nets: table.numbers, pinNets, callees };
    }
    const places = new Map([...new Set(pins.map(({ net }) => net))].map((net, place) => [net, place]));
    const outer = [...places.keys()];
    const shell = { name, pins: pins.map((pin) => ({ ...pin, net: places.get(pin.net) as number })) };
    const circuit = { ...shell, nets: outer.map((net) => nets[net]), devices: [], calls: [], isBlackBox };
    return { circuit, cell, nets: outer.map((net) => table.numbers[net]), pinNets, callees: new Set() };
  }

  #fill(contents: Contents, top: ExtractedCell, part: Part): void {
    const { parts } = this.#solution;
    const callNames = new UniqueNames();
    const waiting: [Occurrence, InstancePath][] = [[rootAt(top), topPath(part)]];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      throwIfCancelled(this.#cancel);
      const [where, path] = next;
      const { cell } = where;
      this.#addDevices(contents, where, where.parent ? pathPrefix(path) : "");
      const inner: [Occurrence, InstancePath][] = [];
      for (let instance = 0; instance < cell.instanceCount; instance++) {
        const { serial } = cell.masterOf(instance);
        const callee = this.#treatments[serial] === "expand" ? undefined : this.built[serial];
        if (!callee && this.#sizes[serial] === 0) continue;
        const childPath = pathOf(parts, path, cell, instance);
        if (callee) this.#addCall(contents, childOf(where, instance), callNames.claim(pathName(childPath)), callee);
        else inner.push([childOf(where, instance), childPath]);
      }
      for (const child of inner.reverse()) waiting.push(child);
    }
  }

  #addDevices({ nets: table, devices }: Contents, where: Occurrence, prefix: string): void {
    const { cell, orientation, x, y } = where;
    const { sheets, dbu } = this.#solution;
    const own = this.#devices.get(cell) ?? devicesOf(cell.solved.devices, sheets, dbu);
    this.#devices.set(cell, own);
    for (const { name, kind, model, nets, parameters, box } of own) {
      devices.push({
        name: prefix + name,
        kind,
        model,
        nets: nets.map((net) => table.add(netAtRoot(where, net))),
        parameters,
        box: toMicrometreBox(orientBox(box, orientation, x, y), dbu),
      });
    }
    for (const { text, net, isName } of where.parent ? this.#labelsOf(cell) : []) {
      const place = isName ? table.find(netAtRoot(where, net)) : undefined;
      if (place !== undefined) table.offer(place, prefix, text);
    }
  }

  #addCall({ nets: table, calls, callees }: Contents, where: Occurrence, name: string, callee: Built): void {
    const { dbu } = this.#solution;
    const { circuit, pinNets } = callee;
    const prefix = `${name}/`;
    const nets: number[] = [];
    for (let pin = 0; pin < pinNets.length; pin++) {
      nets.push(table.add(netAtRoot(where, pinNets[pin])));
      if (!circuit.pins[pin].anonymous) table.offer(nets[pin], prefix, circuit.nets[circuit.pins[pin].net]);
    }
    const placement = {
      orientation: where.orientation,
      x: toMicrometres(where.x, dbu),
      y: toMicrometres(where.y, dbu),
    };
    calls.push({ name, circuit: circuit.name, nets, placement });
    callees.add(callee);
  }
}

/** `treatments` is by the serial of the part. */
export function buildNetlist(
  solution: Solution,
  treatments: readonly Treatment[],
  cancel: CancelFlag,
): { netlist: Netlist; layouts: Map<string, CircuitLayout> } {
  const builder = new NetlistBuilder(solution, treatments, cancel);
  for (const [serial, reached] of findReached(solution).entries())
    if (reached) builder.add(solution.cells[serial], reached);
  const tops = solution.tops.map(({ serial }) => builder.built[serial] as Built);
  const used = new Set(tops);
  for (const { callees } of used) for (const callee of callees) used.add(callee);
  const inOrder = [...used].sort((a, b) => a.cell.serial - b.cell.serial);
  return {
    netlist: { circuits: inOrder.map(({ circuit }) => circuit), tops: tops.map(({ circuit }) => circuit.name) },
    layouts: new Map(inOrder.map(({ circuit, cell, nets }) => [circuit.name, { cell, nets }])),
  };
}
