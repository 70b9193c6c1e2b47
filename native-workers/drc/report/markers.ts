/** One check's violations as markers: each placed one, or each once in the cell that is to blame. */
import type { PackedCell } from "../../../core/cells/packed-hierarchy.ts";
import { type Micrometres, toMicrometreBox, toMicrometres, toSquareMicrometres } from "../../../core/geometry/units.ts";
import type { Marker } from "../../../core/marker.ts";
import type { Check } from "../../../core/technology/rule-sentence.ts";
import type { Rule } from "../../../core/technology/rules.ts";
import { type CancelFlag, throwIfCancelled } from "../../runtime.ts";
import type { Deck } from "../deck/deck.ts";
import { KERNEL_SCALE, type Spot } from "../kernel/findings.ts";
import type { CheckedWindows } from "../plan/graph.ts";
import { Attribution, type OwnedFault } from "./attribution.ts";
import { boundsOfFault, type Fault, faultKey, joinStretches } from "./faults.ts";
import { foldLattices } from "./lattices.ts";
import { SpotCensus } from "./placed-spots.ts";

export interface MarkerOptions {
  readonly dbu: Micrometres;
  readonly expand: boolean;
  /** Blame everything on the checked cell. */
  readonly flat: boolean;
  /** The most spots of one check that are placed singly. */
  readonly mostPlaced: number;
  readonly cancel: CancelFlag;
}

export interface CheckMarkers {
  readonly markers: Marker[];
  /** There were too many to place singly: the expanded list is cut short, or blame was laid from samples. */
  readonly isAbridged: boolean;
}

interface Tallied extends OwnedFault {
  count: number;
  /** Its first occurrence. */
  readonly placed: Fault;
}

function byPlace(a: Fault, b: Fault): number {
  const [p, q, r, s] = [a[0], b[0], a[a.length - 1], b[b.length - 1]];
  return p.x1 - q.x1 || p.y1 - q.y1 || r.x2 - s.x2 || r.y2 - s.y2 || p.runX - q.runX || p.runY - q.runY;
}

function edgesOf([start, end = start]: Fault, unit: Micrometres): Marker["edges"] {
  const edge = (x1: number, y1: number, x2: number, y2: number) => toMicrometreBox({ x1, y1, x2, y2 }, unit);
  if (start.shape === "box") return undefined;
  if (start.shape === "edge") return [edge(start.x1, start.y1, start.x2, start.y2)];
  return [edge(start.x1, start.y1, end.x1, end.y1), edge(start.x2, start.y2, end.x2, end.y2)];
}

function measuredOf({ measured }: Spot, { quantity }: Check, unit: Micrometres): number | undefined {
  if (measured === undefined || quantity === "angle") return measured;
  return quantity === "area" ? toSquareMicrometres(measured, unit) : toMicrometres(Math.round(measured * 5) / 5, unit);
}

function markerOf({ name, says, check }: Rule, cell: PackedCell, fault: Fault, unit: Micrometres): Marker {
  const [measured, edges] = [measuredOf(fault[0], check, unit), edgesOf(fault, unit)];
  return {
    rule: name,
    cell: cell.address.cell,
    box: toMicrometreBox(boundsOfFault(fault), unit),
    count: 1,
    message: says,
    ...(measured !== undefined && { measured }),
    ...(check.quantity && { required: check.value, quantity: check.quantity }),
    ...(edges && { edges }),
  };
}

function tally(
  faults: readonly { fault: Fault; count: number }[],
  ownerOf: (fault: Fault) => OwnedFault,
  cancel: CancelFlag,
): Tallied[][] {
  const cells = new Map<PackedCell, Map<string, Tallied>>();
  for (const { fault: placed, count } of faults.toSorted((a, b) => byPlace(a.fault, b.fault))) {
    throwIfCancelled(cancel);
    const owned = ownerOf(placed);
    const inCell = cells.get(owned.cell) ?? new Map<string, Tallied>();
    const entry = inCell.get(faultKey(owned.fault)) ?? { ...owned, placed, count: 0 };
    entry.count += count;
    cells.set(owned.cell, inCell.set(faultKey(owned.fault), entry));
  }
  return [...cells.values()].map((inCell) => [...inCell.values()]);
}

/**
 * Sampled ends can be joined only in their own cell, and then only if both are there as often. Any other stretch is
 * counted by the end that it starts with in the checked cell.
 */
function joinSampled(ends: readonly Tallied[], isTop: boolean): Tallied[] {
  const bySpot = new Map(ends.map((entry) => [entry.fault[0], entry]));
  const entryOf = (spot: Spot): Tallied => bySpot.get(spot) as Tallied;
  if (isTop) return ends.filter(({ fault: [{ runX, runY, isHidden }] }) => (runX || runY) >= 0 && !isHidden);
  return joinStretches([...bySpot.keys()]).map((fault) => ({
    ...entryOf(fault[0]),
    fault,
    count: Math.max(...fault.map((spot) => entryOf(spot).count)),
  }));
}

function foldedMarkers(rule: Rule, top: PackedCell, entries: readonly Tallied[], unit: Micrometres): Marker[] {
  const sites = entries.map((item) => {
    const [{ x1: x, y1: y }] = item.fault;
    const outline = item.fault.map((spot) => [spot.x1 - x, spot.y1 - y, spot.x2 - x, spot.y2 - y, spot.measured]);
    return { kind: `${item.count} ${outline}`, x, y, item };
  });
  return foldLattices(sites)
    .sort((a, b) => byPlace(a.item.fault, b.item.fault))
    .map(({ item: { cell, fault, count, placed }, columns, rows, stepX, stepY }) => ({
      ...markerOf(rule, cell, fault, unit),
      count: count * columns * rows,
      ...(cell !== top && { placed: { top: top.address.cell, box: toMicrometreBox(boundsOfFault(placed), unit) } }),
      ...(columns * rows > 1 && {
        lattice: { columns, rows, stepX: toMicrometres(stepX, unit), stepY: toMicrometres(stepY, unit) },
      }),
    }));
}

export function markCheck(
  deck: Deck,
  check: Check,
  windows: readonly CheckedWindows[],
  options: MarkerOptions,
): CheckMarkers {
  const { top } = deck;
  const [rule, censuses] = [deck.rules.get(check), windows.map((each) => new SpotCensus(each))];
  const total = censuses.reduce((sum, census) => sum + census.total, 0);
  const listed = (): Spot[] => censuses.flatMap((census) => census.list(options.mostPlaced));
  if (!rule || total === 0) return { markers: [], isAbridged: false };
  const unit = options.dbu / KERNEL_SCALE;
  const isAbridged = total > options.mostPlaced;
  if (options.expand) {
    const faults = joinStretches(listed()).sort(byPlace);
    return { markers: faults.map((fault) => markerOf(rule, top, fault, unit)), isAbridged };
  }
  const attribution = new Attribution(deck, check);
  const ownerOf = (fault: Fault): OwnedFault => (options.flat ? { cell: top, fault } : attribution.ownerOf(fault));
  const faults = isAbridged
    ? censuses.flatMap((census) => census.samples()).map(({ spot, count }) => ({ fault: [spot] as const, count }))
    : joinStretches(listed()).map((fault) => ({ fault, count: 1 }));
  const markers = tally(faults, ownerOf, options.cancel).flatMap((entries) =>
    foldedMarkers(rule, top, isAbridged ? joinSampled(entries, entries[0].cell === top) : entries, unit),
  );
  return { markers, isAbridged };
}
