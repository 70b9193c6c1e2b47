/** Reads a KLayout report database (.lyrdb). What is valid is loaded, and the rest is explained. */
import { pointBounds } from "../../core/geometry/box.ts";
import type { MicrometreBox } from "../../core/geometry/units.ts";
import { InputError } from "../../core/input-error.ts";
import type { Marker } from "../../core/marker.ts";
import { childrenAt, childText, readXml, type XmlElement } from "../../core/xml.ts";
import type { MarkerFile } from "./write-lyrdb.ts";

export interface ReadMarkers extends MarkerFile {
  /** The items that gave no marker, each with its line and the reason. */
  readonly skipped: readonly string[];
}

type Shape = Pick<Marker, "box" | "edges">;

/** A polygon with more corners is shown by its box. */
const MOST_EDGES = 256;
const CORNERS_OF = new Map([
  ["box", 2],
  ["edge", 2],
  ["edge-pair", 4],
  ["polygon", 0],
  ["path", 0],
  ["label", 1],
  ["point", 1],
]);

function boundsOf(points: readonly number[]): MicrometreBox {
  const { x1, y1, x2, y2 } = pointBounds(points);
  return [x1, y1, x2, y2];
}

function pointsIn(text: string): number[] {
  const pairs = text
    .replace(/'(\\.|[^'\\])*'/g, "")
    .matchAll(/(?<![\d.e+-])([-+]?[\d.]+(?:e[-+]?\d+)?)\s*,\s*([-+]?[\d.]+(?:e[-+]?\d+)?)/gi);
  return [...pairs].flatMap(([, x, y]) => [Number(x), Number(y)]);
}

/** Nothing if the text is not such a shape. */
function shapeOf(type: string, text: string): Shape | undefined {
  const points = pointsIn(type === "polygon" ? text.split("/")[0] : text);
  const corners = CORNERS_OF.get(type) || points.length / 2;
  if (points.length === 0 || points.length !== 2 * corners || !points.every(Number.isFinite)) return undefined;
  const edge = (from: number): MicrometreBox => {
    const to = (from + 1) % corners;
    return [points[2 * from], points[2 * from + 1], points[2 * to], points[2 * to + 1]];
  };
  const box = boundsOf(points);
  if (type === "edge" || type === "edge-pair") return { box, edges: corners === 2 ? [edge(0)] : [edge(0), edge(2)] };
  const isOutline = type === "polygon" && corners >= 3 && corners <= MOST_EDGES;
  const edges = isOutline ? Array.from({ length: corners }, (_, from) => edge(from)) : [];
  const isPlain = edges.length <= 4 && edges.every(([x1, y1, x2, y2]) => x1 === x2 || y1 === y2);
  return isPlain ? { box } : { box, edges };
}

/** A category's path is its names, each perhaps quoted, between dots. */
function unquoted(path: string): string {
  return path.replace(/'((?:\\.|[^'\\])*)'|"((?:\\.|[^"\\])*)"/g, (_, single, double) =>
    (single ?? double).replace(/\\(.)/g, "$1"),
  );
}

/** A reason if the item cannot be shown. */
function markerOf(item: XmlElement): Marker | string {
  const shapes: Shape[] = [];
  const numbers = new Map<string, number>();
  const texts: string[] = [];
  for (const { text: value } of childrenAt(item, "values", "value")) {
    const [, tag = "", kind = "", text = ""] = /^\s*(?:\[#?([^\]]*)\])?\s*([\w-]+):(.*)$/s.exec(value) ?? [];
    const type = kind.toLowerCase();
    if (type === "float") numbers.set(tag, Number(text));
    if (type === "text") texts.push(unquoted(text.trim()));
    if (!CORNERS_OF.has(type)) continue;
    const shape = shapeOf(type, text);
    if (!shape) return `"${value.trim().slice(0, 60)}" is not a valid ${type}`;
    shapes.push(shape);
  }
  const [rule, cell, comment] = ["category", "cell", "comment"].map((name) => childText(item, name));
  if (!rule || !cell) return `it has no ${rule ? "cell" : "category"}`;
  if (shapes.length === 0) return `it has no shape${texts.length > 0 ? `, only the text "${texts[0]}"` : ""}`;
  const [edges, count] = [shapes.flatMap((shape) => shape.edges ?? []), Number(childText(item, "multiplicity"))];
  return {
    rule: unquoted(rule),
    cell,
    box: boundsOf(shapes.flatMap(({ box }) => box)),
    count: Number.isSafeInteger(count) && count > 0 ? count : 1,
    ...(texts.length > 0 && { message: texts.join("; ") }),
    ...Object.fromEntries(
      [...numbers].filter(([tag, value]) => ["measured", "required"].includes(tag) && Number.isFinite(value)),
    ),
    ...(edges.length > 0 && { edges }),
    ...(/^(true|1)$/i.test(childText(item, "visited")) && { visited: true }),
    ...(/(^|,)\s*waived\s*(,|$)/i.test(childText(item, "tags")) && { waived: true }),
    ...(comment && { comment }),
  };
}

function descriptionsOf(parent: XmlElement, above = ""): [string, string][] {
  return childrenAt(parent, "categories", "category").flatMap((category): [string, string][] => {
    const name = above + childText(category, "name");
    return [[name, childText(category, "description")], ...descriptionsOf(category, `${name}.`)];
  });
}

/** Applies a transform such as `m45 *1 10,-2.5`: `r` turns, and `m` mirrors in the line at that angle. */
function transformBox([x1, y1, x2, y2]: MicrometreBox, text: string): MicrometreBox {
  const [, kind = "r", degrees = "0"] = /\b([rm])(-?[\d.]+)/.exec(text) ?? [];
  const [scale, [dx = 0, dy = 0]] = [Number(/\*([\d.e+-]+)/.exec(text)?.[1] ?? 1), pointsIn(text)];
  const [angle, flip] = [((kind === "m" ? 2 : 1) * Number(degrees) * Math.PI) / 180, kind === "m" ? -1 : 1];
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  const corners = [
    [x1, y1],
    [x2, y1],
    [x2, y2],
    [x1, y2],
  ].flatMap(([x, y]) => [cos * x - sin * flip * y + dx, sin * x + cos * flip * y + dy]);
  return boundsOf(corners.map((value) => Number(value.toFixed(7)) + 0));
}

export function readLyrdb(text: string, file: string): ReadMarkers {
  const [items, skipped]: [Marker[], string[]] = [[], []];
  const root = readXml(text, file, (element) => {
    if (element.name !== "item") return false;
    const marker = markerOf(element);
    if (typeof marker === "string") skipped.push(`line ${element.line}: ${marker}`);
    else items.push(marker);
    return true;
  });
  if (root.name !== "report-database") {
    throw new InputError(`not a marker file: it starts with <${root.name}>, not <report-database>`, {
      file,
      line: root.line,
    });
  }
  const [top, descriptions] = [childText(root, "top-cell"), new Map(descriptionsOf(root))];
  // Items name a variant of a cell as `name:variant`.
  const cells = new Map(
    childrenAt(root, "cells", "cell").map((cell) => {
      const [name, variant, inLayout] = ["name", "variant", "layout-name"].map((field) => childText(cell, field));
      const [reference] = childrenAt(cell, "references", "ref");
      const use = reference && { parent: childText(reference, "parent"), transform: childText(reference, "trans") };
      return [variant ? `${name}:${variant}` : name, { name: inLayout || name, use }];
    }),
  );
  const placedOf = ({ cell, box }: Marker): Marker["placed"] => {
    let [where, moved] = [cell, box];
    for (let steps = 0, use = cells.get(where)?.use; use && steps < cells.size; steps++, use = cells.get(where)?.use) {
      [where, moved] = [use.parent, transformBox(moved, use.transform)];
    }
    return where === top && cell !== top && moved.every(Number.isFinite) ? { top, box: moved } : undefined;
  };
  const markers = items.map((item): Marker => {
    const [message, placed] = [[descriptions.get(item.rule), item.message].filter(Boolean).join(": "), placedOf(item)];
    return {
      ...item,
      cell: cells.get(item.cell)?.name ?? item.cell,
      ...(message && { message }),
      ...(placed && { placed }),
    };
  });
  return { description: childText(root, "description"), top, markers, skipped };
}
