/** The checks that measure between edges. */
import { boxRegion, clipRegion, combineRegions, polygonRegion } from "../../../core/geometry/booleans.ts";
import {
  BOX_STRIDE,
  type Box,
  boxAt,
  boxContains,
  boxesTouch,
  growBox,
  pointBounds,
  X1,
  X2,
  Y1,
  Y2,
} from "../../../core/geometry/box.ts";
import { edgeBounds, edgeIndexOf } from "../../../core/geometry/edge-index.ts";
import { forEachFacingPair, INWARDS, OUTWARDS, type Outlook } from "../../../core/geometry/facing-edges.ts";
import { clipToOutline, gapOutline } from "../../../core/geometry/gap-outline.ts";
import {
  forEachGap,
  forEachNearPair,
  type Gap,
  type GapLimit,
  gapsBetween,
  isVisible,
  lookingEdge,
  obstructionOf,
  squareGaps,
} from "../../../core/geometry/gaps.ts";
import { IntList } from "../../../core/geometry/int-list.ts";
import { loopPoints, piecesOf } from "../../../core/geometry/pieces.ts";
import { boxCorners, signedArea } from "../../../core/geometry/polygons.ts";
import { EDGE_STRIDE, isEmptyRegion, type Region } from "../../../core/geometry/region.ts";
import { edgesAlong } from "../../../core/geometry/shared-edges.ts";
import { roundCoordinate } from "../../../core/geometry/units.ts";
import type { Trial } from "./trial.ts";

const NOISE = 1e-3;
const FINER = 256;

/** The edges that are measured, and the whole layers that may stand in the way. */
interface Sides {
  readonly a: Outlook;
  readonly b: Outlook;
  readonly wholeA: Outlook;
  readonly wholeB: Outlook;
}

function sidesOf({ check, of, other, filter }: Trial): Sides {
  const a: Outlook = { region: of, looks: check.kind === "space" ? OUTWARDS : INWARDS };
  if (check.filter?.kind === "wide") return { a: { ...a, region: edgesAlong(filter, of) }, b: a, wholeA: a, wholeB: a };
  if (check.abutting) {
    const both: Outlook = { region: combineRegions(of, other, "or"), looks: OUTWARDS };
    const free = (region: Region): Outlook => ({ region: edgesAlong(region, both.region), looks: OUTWARDS });
    return { a: free(of), b: free(other), wholeA: both, wholeB: both };
  }
  const b: Outlook = check.other ? { region: other, looks: check.kind === "overlap" ? INWARDS : OUTWARDS } : a;
  return other.next.length < of.next.length ? { a: b, b: a, wholeA: b, wholeB: a } : { a, b, wholeA: a, wholeB: b };
}

function limitOf({ check, value }: Trial): GapLimit {
  return { distance: value, metric: check.metric, parallelOnly: check.parallel };
}

function isOpen({ wholeA, wholeB }: Sides, gap: Gap, { seesThrough }: Trial): boolean {
  const obstruction = obstructionOf(wholeA, wholeB, gap);
  return obstruction === undefined || (seesThrough && obstruction === "crossed");
}

/** True if the edges lie on different polygons. Two that both run out of sight may join there. */
function areOnDifferentPolygons({ of, findings }: Trial, edge: number, otherEdge: number, marker: Box): boolean {
  const { ofEdge, bounds } = piecesOf(of);
  if (ofEdge[edge] === ofEdge[otherEdge]) return false;
  const inSight = growBox(findings.known, -1);
  const isCut = (on: number): boolean => !boxContains(inSight, boxAt(bounds, ofEdge[on] * BOX_STRIDE));
  findings.inDoubt ||= boxesTouch(marker, findings.window) && isCut(edge) && isCut(otherEdge);
  return true;
}

/** The whole coordinates round each point, so that no way of turning the window rounds differently. */
function bracketPoints(points: readonly number[]): number[] {
  const [down, up] = [(at: number) => Math.floor(points[at] + NOISE), (at: number) => Math.ceil(points[at] - NOISE)];
  return points.flatMap((_, at) =>
    at % 2 === 0 ? boxCorners({ x1: down(at), y1: down(at + 1), x2: up(at), y2: up(at + 1) }) : [],
  );
}

/** The places where it meets the border own the marker: no other window need see that border. */
function markAtBorder({ filter, findings }: Trial, outline: readonly number[], distance: number): void {
  const marker = pointBounds(outline.map(roundCoordinate));
  const contacts: number[] = [];
  edgeIndexOf(filter).forEachNear(growBox(marker, 1), (edge) => {
    const ends = clipToOutline(lookingEdge({ region: filter, looks: INWARDS }, edge), outline);
    contacts.push(...bracketPoints(ends));
  });
  findings.addOwnedBy(contacts, marker, 1, distance);
}

/** An outline's ends cross other edges anywhere. That is found on a finer grid, where a tie hardly ever matters. */
function markUnfilled({ filter, findings, value }: Trial, outline: readonly number[], distance: number): void {
  const corners = outline.map(roundCoordinate);
  const frame = growBox(pointBounds(corners), 1);
  const origin = [frame.x1, frame.y1];
  const scale = Math.max(frame.x2 - frame.x1, frame.y2 - frame.y1) * FINER < 2 ** 29 ? FINER : 1;
  const refine = (region: Region): Region => ({
    ...region,
    edges: region.edges.map((coordinate, at) => (coordinate - origin[at % 2]) * scale),
  });
  const gap = signedArea(corners) === 0 ? boxRegion(frame) : polygonRegion(corners);
  const left = combineRegions(refine(gap), refine(clipRegion(filter, frame)), "not");
  const { count, loops, hulls } = piecesOf(left);
  for (let piece = 0; piece < count; piece++) {
    const fine = loopPoints(left, loops, hulls[piece]);
    const points = bracketPoints(Array.from(fine, (coordinate, at) => coordinate / scale + origin[at % 2]));
    // An outline that is cut at the rim is wrong for up to the rule's distance from it.
    if (findings.seesWhole(pointBounds(points), value))
      findings.addOwnedBy(points, pointBounds(points), value, distance);
  }
}

/** Width, space, enclosure and overlap. */
export function checkGaps(trial: Trial): void {
  const { check, findings } = trial;
  if (check.filter && check.filter.kind !== "unfilled" && isEmptyRegion(trial.filter)) return;
  const [sides, limit] = [sidesOf(trial), limitOf(trial)];
  const { a, b } = sides;
  forEachNearPair(a, b, limit, findings.window, (edge, otherEdge) => {
    const [e, f] = [lookingEdge(a, edge), lookingEdge(b, otherEdge)];
    const gaps = gapsBetween(e, f, limit);
    if (gaps.length === 0) return;
    const isStretch = gaps[0].runX !== 0 || gaps[0].runY !== 0;
    const open = gaps.flatMap((gap) => {
      if (isOpen(sides, gap, trial)) return [gap];
      const isBlind = obstructionOf(sides.wholeA, sides.wholeB, gap) === "blind";
      return isBlind ? squareGaps(e, f, gap, limit).filter((further) => isOpen(sides, further, trial)) : [];
    });
    if (open.length === 0 && !isStretch) return;
    const marker = pointBounds([...gaps, ...open].flatMap(({ across }) => across));
    if (check.isolated && !areOnDifferentPolygons(trial, edge, otherEdge, marker)) return;
    if (check.filter && check.filter.kind !== "wide") {
      const mark = check.filter.kind === "border" ? markAtBorder : markUnfilled;
      if (open.length > 0) mark(trial, gapOutline(e, f, limit), Math.min(...open.map(({ distance }) => distance)));
    } else {
      for (const gap of isStretch ? gaps : open) findings.addGap(gap, !open.includes(gap));
    }
  });
}

export function checkMaxWidth(trial: Trial): void {
  const inwards: Outlook = { region: trial.of, looks: INWARDS };
  const isNarrow = new Uint8Array(trial.of.next.length);
  // The rim's false edges make a sharp tip with every slanted edge that they cut.
  const inSight = growBox(trial.findings.known, -1);
  const isReal = (edge: number): boolean => boxesTouch(edgeBounds(trial.of.edges, edge), inSight);
  forEachGap(inwards, inwards, limitOf(trial), (_, edge, otherEdge) => {
    if (isReal(edge) && isReal(otherEdge)) isNarrow[edge] = isNarrow[otherEdge] = 1;
  });
  for (let edge = 0; edge < isNarrow.length; edge++) {
    if (isNarrow[edge] || !trial.findings.seesWhole(edgeBounds(trial.of.edges, edge), trial.value)) continue;
    trial.findings.addEdge(lookingEdge(inwards, edge));
  }
}

const [AT_START, AT_END] = [1, 2];

/** Nearly every cut has two opposite sides that are short, so pairs are measured only where adjacent ones are. */
export function checkAdjacent(trial: Trial): void {
  const { of, other: cuts, findings } = trial;
  const [inner, outer]: Outlook[] = [
    { region: cuts, looks: OUTWARDS },
    { region: of, looks: INWARDS },
  ];
  const pairs = new IntList();
  const isShort = new Uint8Array(cuts.next.length);
  forEachFacingPair(inner, outer, trial.value, 0, (edge, otherEdge) => {
    pairs.push2(edge, otherEdge);
    isShort[edge] = 1;
  });
  const suspects = new Map<number, number>();
  for (let edge = 0; edge < isShort.length; edge++) {
    if (!isShort[edge] || !isShort[cuts.next[edge]] || !boxesTouch(edgeBounds(cuts.edges, edge), findings.known))
      continue;
    suspects.set(edge, 0).set(cuts.next[edge], 0);
  }
  for (let at = 0; suspects.size > 0 && at < pairs.length; at += 2) {
    const [edge, offset] = [pairs.data[at], pairs.data[at] * EDGE_STRIDE];
    let ends = suspects.get(edge);
    if (ends === undefined) continue;
    for (const gap of gapsBetween(lookingEdge(inner, edge), lookingEdge(outer, pairs.data[at + 1]), limitOf(trial))) {
      if (!isVisible(inner, outer, gap)) continue;
      const [x, y] = gap.across;
      if (x === cuts.edges[offset + X1] && y === cuts.edges[offset + Y1]) ends |= AT_START;
      if (x === cuts.edges[offset + X2] && y === cuts.edges[offset + Y2]) ends |= AT_END;
    }
    suspects.set(edge, ends);
  }
  const faulty = new Map<number, number[]>();
  const inSight = growBox(findings.known, -trial.value);
  for (const [edge, ends] of suspects) {
    if (!(ends & AT_END && (suspects.get(cuts.next[edge]) ?? 0) & AT_START)) continue;
    const [x, y] = cuts.edges.subarray(edge * EDGE_STRIDE + X2);
    if (!boxesTouch(pointBounds([x, y]), inSight)) continue;
    const piece = piecesOf(cuts).ofEdge[edge];
    faulty.set(piece, [...(faulty.get(piece) ?? []), x, y]);
  }
  // The faulty corners own the marker, so that a long polygon with good corners here need not be seen whole.
  for (const [piece, corners] of faulty) {
    findings.addOwnedBy(corners, boxAt(piecesOf(cuts).bounds, piece * BOX_STRIDE), trial.value);
  }
}
