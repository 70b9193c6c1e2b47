/** Moves shapes from layer to layer throughout a library. Views that are not affected stay the same objects. */
import type { Cell, Library, View } from "../../../core/cells/library.ts";
import type { LayerKey, ShapeKind, ShapeNote, Shapes } from "../../../core/cells/shapes.ts";
import { BOX_STRIDE } from "../../../core/geometry/box.ts";
import { IntList } from "../../../core/geometry/int-list.ts";
import { countPaths } from "../../../core/geometry/paths.ts";
import { countPolygons } from "../../../core/geometry/polygons.ts";
import type { Technology } from "../../../core/technology/technology.ts";

export function layersIn(library: Library): Set<LayerKey> {
  const keys = new Set<LayerKey>();
  for (const { views } of library.cells.values()) {
    for (const view of views.values()) for (const key of view.layers.keys()) keys.add(key);
  }
  return keys;
}

export function joinShapes(parts: readonly Shapes[]): Shapes {
  if (parts.length === 1) return parts[0];
  const [boxes, polygons, paths] = [new IntList(), new IntList(), new IntList()];
  const before: Record<ShapeKind, number> = { box: 0, polygon: 0, path: 0, label: 0 };
  const notes: ShapeNote[] = [];
  for (const part of parts) {
    for (const note of part.notes) notes.push({ ...note, index: note.index + before[note.kind] });
    boxes.append(part.boxes);
    polygons.append(part.polygons);
    paths.append(part.paths);
    before.box += part.boxes.length / BOX_STRIDE;
    before.polygon += countPolygons(part.polygons);
    before.path += countPaths(part.paths);
    before.label += part.labels.length;
  }
  const labels = parts.flatMap((part) => part.labels);
  return { boxes: boxes.toArray(), polygons: polygons.toArray(), paths: paths.toArray(), labels, notes };
}

/** For each layer that moves: none, one or several layers to move to. */
export type LayerMoves = ReadonlyMap<LayerKey, readonly LayerKey[]>;

function moveInView(view: View, moves: LayerMoves): View {
  if (!view.layers.keys().some((key) => moves.has(key))) return view;
  const arrivals = new Map<LayerKey, Shapes[]>();
  for (const [key, shapes] of view.layers) {
    for (const target of moves.get(key) ?? [key]) {
      if (!arrivals.get(target)?.push(shapes)) arrivals.set(target, [shapes]);
    }
  }
  return { ...view, layers: new Map(arrivals.entries().map(([key, parts]) => [key, joinShapes(parts)])) };
}

export function moveLayers(library: Library, moves: LayerMoves, layerNames = library.layerNames): Library {
  if (moves.size === 0) return layerNames === library.layerNames ? library : { ...library, layerNames };
  const cells = new Map<string, Cell>();
  for (const { name, views } of library.cells.values()) {
    cells.set(name, { name, views: new Map(views.entries().map(([key, view]) => [key, moveInView(view, moves)])) });
  }
  return { ...library, cells, layerNames };
}

/** Gives the layers that a technology knows by name its numbers for them. They keep their names beside. */
export function numberNamedLayers(library: Library, technology: Pick<Technology, "layers">): Library {
  const known = new Map<string, LayerKey>();
  for (const { name, key } of technology.layers.values()) known.set(name.toUpperCase(), key);
  for (const { cif, key } of technology.layers.values()) for (const name of cif) known.set(name.toUpperCase(), key);
  const moves = new Map<LayerKey, LayerKey[]>();
  const layerNames = new Map(library.layerNames);
  for (const name of layersIn(library)) {
    const key = known.get(name.toUpperCase());
    if (key === undefined) continue;
    moves.set(name, [key]);
    if (!layerNames.has(key)) layerNames.set(key, name);
  }
  return moves.size === 0 ? library : moveLayers(library, moves, layerNames);
}
