/**
 * The cell database as plain values, after Squid (Bales, 1982): a library of cells, each with freely named views.
 *
 * Invariant: nothing here changes once built. An edit makes a new view, so whatever is worked out from a view
 * (bounds, hash, index) can be kept in a WeakMap. A project may fill a view's fields lazily, through getters.
 */
import type { Transform } from "../geometry/transform.ts";
import type { Dbu, Micrometres } from "../geometry/units.ts";
import type { Property } from "./properties.ts";
import type { LayerKey, Shapes } from "./shapes.ts";

/** The view that layout files are read into, and that jobs work on unless told otherwise. */
export const LAYOUT_VIEW = "layout";

export const VIEW_KINDS = ["mask", "symbolic", "frame", "netlist", "logic"] as const;
export type ViewKind = (typeof VIEW_KINDS)[number];

export interface ViewAddress {
  readonly cell: string;
  readonly view: string;
}

/** Makes an instance an array. The steps are in the parent's coordinates, and may be skewed. */
export interface Repetition {
  readonly columns: number;
  readonly rows: number;
  readonly columnX: Dbu;
  readonly columnY: Dbu;
  readonly rowX: Dbu;
  readonly rowY: Dbu;
}

/** Its address is its master's. The master may be missing from the library, as GDSII allows. */
export interface Instance extends ViewAddress {
  readonly transform: Transform;
  readonly repetition?: Repetition;
  readonly name?: string;
  readonly properties?: readonly Property[];
  readonly parameters?: readonly Property[];
}

export interface Net {
  /** Unique in its view. */
  readonly name: string;
  readonly properties?: readonly Property[];
}

export interface Terminal {
  readonly name: string;
  /** Absent on a formal terminal, a port of this view. On an actual one, an index into the view's instances. */
  readonly instance?: number;
  /** Absent if the terminal floats. */
  readonly net?: string;
  readonly properties?: readonly Property[];
}

/** What a derived view was made from. It is stale once any of these hashes differs from the present one. */
export interface Derivation {
  readonly job: string;
  readonly sources: readonly (ViewAddress & { readonly hash: string })[];
  readonly technologyHash?: string;
}

export interface View {
  readonly kind: ViewKind;
  readonly layers: ReadonlyMap<LayerKey, Shapes>;
  readonly instances: readonly Instance[];
  readonly nets: readonly Net[];
  readonly terminals: readonly Terminal[];
  readonly properties: readonly Property[];
  readonly parameters: readonly Property[];
  /** The body of a symbolic, netlist or logic view: JSON, in the form that the model of its kind defines. */
  readonly body?: unknown;
  readonly derivation?: Derivation;
}

export interface Cell {
  readonly name: string;
  readonly views: ReadonlyMap<string, View>;
}

export interface Library {
  readonly name: string;
  /** The size of one database unit. */
  readonly dbu: Micrometres;
  readonly cells: ReadonlyMap<string, Cell>;
  /** Names that a file gave to its numbered layers. */
  readonly layerNames: ReadonlyMap<LayerKey, string>;
  readonly properties: readonly Property[];
}

export function makeView(parts: Partial<View> = {}): View {
  return {
    kind: "mask",
    layers: new Map(),
    instances: [],
    nets: [],
    terminals: [],
    properties: [],
    parameters: [],
    ...parts,
  };
}

/** A library whose cells each have the one view `layout`. */
export function makeLibrary(dbu: Micrometres, layouts: Iterable<readonly [cell: string, view: View]>): Library {
  const cells = new Map<string, Cell>();
  for (const [name, view] of layouts) cells.set(name, { name, views: new Map([[LAYOUT_VIEW, view]]) });
  return { name: "LIB", dbu, cells, layerNames: new Map(), properties: [] };
}

export function findView(library: Library, { cell, view }: ViewAddress): View | undefined {
  return library.cells.get(cell)?.views.get(view);
}

export interface AddressedView {
  readonly address: ViewAddress;
  readonly view: View;
}

/** The library with these views added or replaced. */
export function withViews(library: Library, views: Iterable<AddressedView>): Library {
  const cells = new Map(library.cells);
  for (const { address, view } of views) {
    cells.set(address.cell, {
      name: address.cell,
      views: new Map(cells.get(address.cell)?.views).set(address.view, view),
    });
  }
  return { ...library, cells };
}

export function countPlacements({ repetition }: Instance): number {
  return repetition ? repetition.columns * repetition.rows : 1;
}
