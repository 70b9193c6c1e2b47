/**
 * A library on its way from one thread to another. Shapes are handed over as they are. Instances travel as columns,
 * since cloning them as objects takes as long as reading the file did.
 */
import { masterIndexer, mastersOf } from "../../core/cells/hierarchy.ts";
import type { Instance, Library, View, ViewAddress } from "../../core/cells/library.ts";

const STRIDE = 6;
const [MASTER, X, Y, ANGLE, MIRROR, MAGNIFICATION] = [0, 1, 2, 3, 4, 5];
/** A shorter column is quicker copied. */
const LEAST_HANDED_OVER = 1024;

interface Placements {
  readonly masters: readonly ViewAddress[];
  readonly rows: Float64Array;
  readonly names: readonly (string | undefined)[];
  /** By index: the few instances that have more than a master, a transform and a name. */
  readonly others: ReadonlyMap<number, Instance>;
}

export interface LibraryParcel {
  /** Its views have no instances. */
  readonly library: Library;
  /** For each view, in the library's order. */
  readonly placements: readonly Placements[];
}

function mapViews(library: Library, change: (view: View) => View): Library {
  const cells = [...library.cells].map(([name, cell]) => {
    const views = new Map([...cell.views].map(([key, view]) => [key, change(view)]));
    return [name, { ...cell, views }] as const;
  });
  return { ...library, cells: new Map(cells) };
}

function packPlacements(view: View): Placements {
  const masterOf = masterIndexer(view);
  const rows = new Float64Array(view.instances.length * STRIDE);
  const others = new Map<number, Instance>();
  view.instances.forEach((instance, index) => {
    const { x, y, angle, mirror, magnification } = instance.transform;
    rows.set([masterOf(instance), x, y, angle, Number(mirror), magnification], index * STRIDE);
    if (Object.keys(instance).length > (instance.name === undefined ? 3 : 4)) others.set(index, instance);
  });
  return { masters: mastersOf(view), rows, names: view.instances.map(({ name }) => name), others };
}

function unpackPlacements({ masters, rows, names, others }: Placements): Instance[] {
  return names.map((name, index) => {
    const other = others.get(index);
    if (other) return other;
    const at = index * STRIDE;
    const { cell, view } = masters[rows[at + MASTER]];
    const transform = {
      x: rows[at + X] | 0,
      y: rows[at + Y] | 0,
      angle: rows[at + ANGLE],
      mirror: rows[at + MIRROR] === 1,
      magnification: rows[at + MAGNIFICATION],
    };
    return name === undefined ? { cell, view, transform } : { cell, view, transform, name };
  });
}

/** With the buffers to transfer, after which `library` is no longer whole. */
export function packLibrary(library: Library): [LibraryParcel, ArrayBuffer[]] {
  const placements: Placements[] = [];
  const buffers = new Set<ArrayBufferLike>();
  const handOver = (...columns: (Int32Array | Float64Array)[]): void => {
    for (const { length, buffer } of columns) if (length >= LEAST_HANDED_OVER) buffers.add(buffer);
  };
  const bare = mapViews(library, (view) => {
    const packed = packPlacements(view);
    placements.push(packed);
    handOver(packed.rows);
    for (const { boxes, polygons, paths } of view.layers.values()) handOver(boxes, polygons, paths);
    return { ...view, instances: [] };
  });
  return [{ library: bare, placements }, [...buffers].filter((buffer) => buffer instanceof ArrayBuffer)];
}

export function unpackLibrary({ library, placements }: LibraryParcel): Library {
  let next = 0;
  return mapViews(library, (view) => ({ ...view, instances: unpackPlacements(placements[next++]) }));
}
