/** Markers grouped by rule and cell, and where each lies in what a canvas shows. */
import type { MicrometreBox } from "../../core/geometry/units.ts";
import { type Marker, UNIT_SIGNS } from "../../core/marker.ts";
import { compareNames, formatNumber } from "../format.ts";

export interface MarkerGroup {
  readonly key: string;
  /** A rule, or a cell within one. */
  readonly title: string;
  readonly markers: readonly Marker[];
  /** Placed occurrences. */
  readonly total: number;
  /** Those of a rule; a cell has none. */
  readonly cells?: readonly MarkerGroup[];
}

export type MarkerRow = MarkerGroup | Marker;

function groupsBy(markers: readonly Marker[], field: "rule" | "cell", above: string): MarkerGroup[] {
  return Array.from(
    Map.groupBy(markers, (marker) => marker[field]),
    ([title, members]) => {
      const key = above + JSON.stringify(title);
      const total = members.reduce((sum, { count }) => sum + count, 0);
      return {
        key,
        title,
        markers: members,
        total,
        cells: field === "rule" ? groupsBy(members, "cell", key) : undefined,
      };
    },
  ).sort((a, b) => compareNames(a.title, b.title));
}

export function groupMarkers(markers: readonly Marker[]): MarkerGroup[] {
  return groupsBy(markers, "rule", "");
}

export function markerRows(groups: readonly MarkerGroup[], isOpen: (group: MarkerGroup) => boolean): MarkerRow[] {
  const rows: MarkerRow[] = [];
  const add = (group: MarkerGroup): void => {
    rows.push(group);
    if (!isOpen(group)) return;
    if (group.cells) group.cells.forEach(add);
    else for (const marker of group.markers) rows.push(marker);
  };
  groups.forEach(add);
  return rows;
}

/** Nothing if the marker has no known place in that cell. */
export function boxIn({ cell, box, placed }: Marker, shown: string): MicrometreBox | undefined {
  if (cell === shown) return box;
  return placed?.top === shown ? placed.box : undefined;
}

/** Such as "0.4 µm, needs 0.6 µm". */
export function measureOf({ measured, required, quantity }: Marker): string {
  const unit = quantity ? UNIT_SIGNS[quantity] : "";
  const isExcess = quantity !== "angle" && (measured ?? 0) > (required ?? 0);
  const parts = [
    measured !== undefined && `${formatNumber(measured)}${unit}`,
    required !== undefined && `${isExcess ? "limit" : "needs"} ${formatNumber(required)}${unit}`,
  ];
  return parts.filter(Boolean).join(", ");
}
