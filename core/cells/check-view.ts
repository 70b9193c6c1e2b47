/** What a view must satisfy before an edit may store it. Layers and lists that have passed once are not read again. */
import { BOX_STRIDE, X1, X2, Y1, Y2 } from "../geometry/box.ts";
import { PATH_HEADER } from "../geometry/paths.ts";
import { InputError } from "../input-error.ts";
import { countByKind } from "./edit-view.ts";
import { type Instance, VIEW_KINDS, type View, type ViewAddress } from "./library.ts";
import type { Shapes } from "./shapes.ts";

const sound = new WeakSet<object>();

/** For a store, whose layers and instances need not be loaded to be trusted. */
export function declareSound(subject: Shapes | readonly Instance[]): void {
  sound.add(subject);
}

function isCoordinate(value: number): boolean {
  return value === (value | 0);
}

/** Walks records that are `header` words, the first a number of points, and then the points. */
function isWhole(records: Int32Array, header: number): boolean {
  let at = 0;
  while (at < records.length && records[at] > 0) at += header + 2 * records[at];
  return at === records.length;
}

function shapesFault(shapes: Shapes): string | undefined {
  const { boxes, polygons, paths, labels, notes } = shapes;
  if (![boxes, polygons, paths].every((column) => column instanceof Int32Array))
    return "its columns are not Int32Arrays";
  if (boxes.length % BOX_STRIDE !== 0) return "a box is incomplete";
  for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
    if (boxes[at + X1] > boxes[at + X2] || boxes[at + Y1] > boxes[at + Y2]) return "a box is inside out";
  }
  if (!isWhole(polygons, 1)) return "a polygon is incomplete";
  if (!isWhole(paths, PATH_HEADER)) return "a path is incomplete";
  const astray = labels.find(({ x, y }) => !isCoordinate(x) || !isCoordinate(y));
  if (astray) return `label "${astray.text}" is not at a whole 32-bit coordinate`;
  const counts = countByKind(shapes);
  const orphan = notes.find(({ kind, index }) => !(index >= 0 && index < counts[kind]));
  return orphan && `a note names ${orphan.kind} ${orphan.index}, which does not exist`;
}

function instanceFault({ transform, repetition }: Instance): string | undefined {
  const { x, y, angle, magnification } = transform;
  if (!isCoordinate(x) || !isCoordinate(y)) return "is not at a whole 32-bit coordinate";
  if (!(angle >= 0 && angle < 360)) return "needs an angle from 0 up to 360 degrees";
  if (!(magnification > 0 && Number.isFinite(magnification))) return "needs a positive magnification";
  if (!repetition) return undefined;
  const { columns, rows, columnX, columnY, rowX, rowY } = repetition;
  if (![columns, rows].every((count) => Number.isSafeInteger(count) && count >= 1)) return "needs a column and a row";
  return [columnX, columnY, rowX, rowY].every(Number.isFinite) ? undefined : "has a step that is not a number";
}

function connectivityFault({ nets, terminals, instances }: View): string | undefined {
  const names = new Set<string>();
  for (const { name } of nets) {
    if (names.has(name)) return `two nets are named "${name}"`;
    names.add(name);
  }
  for (const { name, net, instance } of terminals) {
    if (net !== undefined && !names.has(net)) return `terminal "${name}" is on net "${net}", which does not exist`;
    if (instance !== undefined && !instances[instance]) {
      return `terminal "${name}" is on instance ${instance}, which does not exist`;
    }
  }
  return undefined;
}

function viewFault(view: View): string | undefined {
  if (!VIEW_KINDS.includes(view.kind)) return `its kind must be one of ${VIEW_KINDS.join(", ")}`;
  for (const [layer, shapes] of view.layers) {
    const fault = sound.has(shapes) ? undefined : shapesFault(shapes);
    if (fault) return `on layer ${layer}, ${fault}`;
    sound.add(shapes);
  }
  for (const instance of sound.has(view.instances) ? [] : view.instances) {
    const fault = instanceFault(instance);
    if (fault) return `an instance of ${instance.cell} ${fault}`;
  }
  sound.add(view.instances);
  return connectivityFault(view);
}

export function checkView(view: View, address: ViewAddress): void {
  const fault = viewFault(view);
  if (fault) throw new InputError(`view ${address.view} of ${address.cell} is not valid: ${fault}`);
}
