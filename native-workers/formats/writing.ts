/** What all writers share. A layout file has one view a cell and numbered layers, so both are settled here first. */
import { addressKey, bottomUp, mastersOf } from "../../core/cells/hierarchy.ts";
import { type Instance, LAYOUT_VIEW, type Library, type View, type ViewAddress } from "../../core/cells/library.ts";
import { INSTANCE_NAME_ATTRIBUTE, type Property } from "../../core/cells/properties.ts";
import { compareLayers, type LayerKey, layerNumbers, type ShapeKind, type Shapes } from "../../core/cells/shapes.ts";
import { InputError } from "../../core/input-error.ts";
import { type Runtime, throwIfCancelled } from "../runtime.ts";
import { listSome, type Note, type Notes } from "./notes.ts";

export interface WriteContext {
  /** As messages name it. */
  readonly file: string;
  /** The views to write, with all below them; by default the `layout` view of every cell. */
  readonly tops?: readonly ViewAddress[];
  readonly runtime?: Runtime;
  readonly note?: Note;
}

/** Writers hand on their output in pieces of about this size. */
export const PIECE_BYTES = 1 << 20;

/** One cell of a file. Its instances name their masters as the file does. */
export interface FileCell {
  readonly name: string;
  readonly view: View;
}

/** Gives each name once. A second to ask for it gets `name$2`, `name$3` or the next that nobody has or will want. */
export class NameGiver {
  readonly #wanted: ReadonlySet<string>;
  readonly #separator: string;
  readonly #nextNumbers = new Map<string, number>();

  constructor(wanted: Iterable<string>, separator = "$") {
    this.#wanted = new Set(wanted);
    this.#separator = separator;
  }

  give(wanted: string): string {
    if (!this.#nextNumbers.has(wanted)) {
      this.#nextNumbers.set(wanted, 2);
      return wanted;
    }
    return this.giveAnother(wanted);
  }

  /** Never `wanted` itself. */
  giveAnother(wanted: string): string {
    for (let number = this.#nextNumbers.get(wanted) ?? 2; ; number++) {
      const name = `${wanted}${this.#separator}${number}`;
      if (this.#wanted.has(name) || this.#nextNumbers.has(name)) continue;
      this.#nextNumbers.set(wanted, number + 1).set(name, 2);
      return name;
    }
  }
}

function noteWhatNoFileHolds({ name, view }: FileCell, notes: Notes): void {
  const where = `in cell ${name}`;
  const remark = (what: string): string => `${what} are left out, as only a project can hold them`;
  if (view.nets.length + view.terminals.length > 0) notes.add(remark("nets and terminals"), where);
  if (view.parameters.length > 0 || view.instances.some(({ parameters }) => parameters?.length)) {
    notes.add(remark("parameters"), where);
  }
  if (view.body !== undefined) notes.add(remark(`the models of ${view.kind} views`), where);
}

function everyLayout(library: Library, notes: Notes): ViewAddress[] {
  const others = new Set(library.cells.values().flatMap(({ views }) => views.keys()));
  others.delete(LAYOUT_VIEW);
  if (others.size > 0)
    notes.add(`views other than ${LAYOUT_VIEW} are written only if chosen: ${listSome([...others])}`);
  return [...library.cells.keys()].map((cell) => ({ cell, view: LAYOUT_VIEW }));
}

/** Children first. Where several views of a cell are needed, the highest has its name and the rest are `cell$view`. */
export function cellsToWrite(library: Library, { tops, file }: WriteContext, notes: Notes): FileCell[] {
  const ordered = bottomUp(library, tops ?? everyLayout(library, notes));
  const names = new Map<string, string>();
  const taken = new Set<string>();
  const giver = new NameGiver(library.cells.keys());
  const further = (name: string): string => (library.cells.has(name) ? giver.giveAnother(name) : giver.give(name));
  for (const { address } of ordered.toReversed()) {
    const { cell, view } = address;
    const name = taken.has(cell) ? further(`${cell}$${view}`) : cell;
    if (name !== cell) notes.add("further views of one cell are written as cells named CELL$VIEW", `as ${name}`);
    names.set(addressKey(address), name);
    taken.add(cell);
  }
  const nameOf = (address: ViewAddress): string => names.get(addressKey(address)) ?? address.cell;
  return ordered.map(({ address, view }) => {
    if (view.kind !== "mask" && view.kind !== "frame" && view.layers.size === 0 && view.body !== undefined) {
      const reason = `view ${address.view} is a ${view.kind} view, which has no masks to write`;
      throw new InputError(reason, { file, cell: address.cell });
    }
    const renames = mastersOf(view).some((master) => nameOf(master) !== master.cell);
    const rename = (instance: Instance): Instance => ({ ...instance, cell: nameOf(instance) });
    const cell = { name: nameOf(address), view: renames ? { ...view, instances: view.instances.map(rename) } : view };
    noteWhatNoFileHolds(cell, notes);
    return cell;
  });
}

export function layersOf(cells: readonly FileCell[]): LayerKey[] {
  return [...new Set(cells.flatMap(({ view }) => [...view.layers.keys()]))].sort(compareLayers);
}

export type LayerNumbers = readonly [layer: number, datatype: number];

/** A layer that has no numbers, or numbers above `most`, gets the lowest layer number that is free. */
export function numberLayers(layers: readonly LayerKey[], most: number, notes: Notes): Map<LayerKey, LayerNumbers> {
  const numbers = new Map<LayerKey, LayerNumbers>();
  for (const key of layers) {
    const own = layerNumbers(key);
    if (own && own[0] <= most && own[1] <= most) numbers.set(key, own);
  }
  const used = new Set(numbers.values().map(([layer]) => layer));
  const given: string[] = [];
  let next = 1;
  for (const key of layers) {
    if (numbers.has(key)) continue;
    while (used.has(next)) next++;
    given.push(`${key} is ${next}/0`);
    numbers.set(key, [next++, 0]);
  }
  if (given.length > 0) {
    notes.add(`layers were given numbers, which --tech or --layer-map can choose: ${listSome(given, 64)}`);
  }
  return numbers;
}

export type PropertiesByIndex = ReadonlyMap<number, readonly Property[]>;
const NO_PROPERTIES: PropertiesByIndex = new Map();

export function shapeProperties({ notes }: Shapes, kind: ShapeKind): PropertiesByIndex {
  if (notes.length === 0) return NO_PROPERTIES;
  const found = new Map<number, readonly Property[]>();
  for (const note of notes) {
    if (note.kind === kind && note.properties?.length) {
      found.set(note.index, [...(found.get(note.index) ?? []), ...note.properties]);
    }
  }
  return found;
}

/** Its properties, led by its name. */
export function instanceProperties({ name, properties }: Instance): readonly Property[] | undefined {
  return name === undefined ? properties : [{ name: INSTANCE_NAME_ATTRIBUTE, value: name }, ...(properties ?? [])];
}

const CELLS_BETWEEN_REPORTS = 64;

export function reportWriting(runtime: Runtime | undefined, done: number, total: number): void {
  if (!runtime) return;
  throwIfCancelled(runtime.cancel);
  if (done % CELLS_BETWEEN_REPORTS === 0) runtime.onProgress({ stage: "writing", fraction: done / total });
}
