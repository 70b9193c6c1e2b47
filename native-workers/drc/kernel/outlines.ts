/** The checks that look at one polygon, edge or corner at a time. */
import { boxRegion, clipRegion, combineRegions } from "../../../core/geometry/booleans.ts";
import { BOX_STRIDE, boxAt, growBox, X1, X2, Y1, Y2 } from "../../../core/geometry/box.ts";
import { forEachFacingPair, INWARDS, OUTWARDS, type Outlook } from "../../../core/geometry/facing-edges.ts";
import { lookingEdge } from "../../../core/geometry/gaps.ts";
import { isRectangle, type Pieces, piecesOf } from "../../../core/geometry/pieces.ts";
import {
  EDGE_STRIDE,
  edgeLength,
  isEmptyRegion,
  isManhattan,
  type Region,
  regionArea,
  regionBounds,
} from "../../../core/geometry/region.ts";
import { holesOf } from "../../../core/geometry/selection.ts";
import { edgesAlong } from "../../../core/geometry/shared-edges.ts";
import type { Trial } from "./trial.ts";

/** Rounded coordinates make slanted edges a little off the angle that was meant. */
const ANGLE_TOLERANCE = 1e-6;
const NOISE = 1e-6;

function markPieces({ of, findings }: Trial, isFaulty: (pieces: Pieces, piece: number) => boolean): void {
  const pieces = piecesOf(of);
  for (let piece = 0; piece < pieces.count; piece++) {
    if (isFaulty(pieces, piece)) findings.addLoop(of, pieces.loops, pieces.hulls[piece]);
  }
}

export function checkForbidden(trial: Trial): void {
  markPieces(trial, () => true);
}

export function checkRectangle(trial: Trial): void {
  markPieces(trial, (pieces, piece) => !isRectangle(pieces, piece));
}

export function checkSize(trial: Trial): void {
  markPieces(trial, (pieces, piece) => {
    const width = pieces.bounds[piece * BOX_STRIDE + X2] - pieces.bounds[piece * BOX_STRIDE + X1];
    return width !== trial.value || pieces.areas[piece] !== width * width || !isRectangle(pieces, piece);
  });
}

export function checkArea({ of, value, findings }: Trial): void {
  const region = clipRegion(of, findings.known);
  const { count, areas, loops, hulls } = piecesOf(region);
  for (let piece = 0; piece < count; piece++) {
    if (areas[piece] < value) findings.addLoop(region, loops, hulls[piece], areas[piece]);
  }
}

/** Finds no fault: it reports how much of the window is covered, for `density.ts` to sum. */
export function measureCoverage({ of, findings }: Trial): void {
  const area = regionArea(clipRegion(of, findings.window));
  if (area > 0) findings.addBox(findings.window, area);
}

/** A hole that reaches from the window to the rim, and still is too small, must be a crack. */
function mayHideSmallHole({ of, value, findings: { window, known } }: Trial): boolean {
  const outwards: Outlook = { region: of, looks: OUTWARDS };
  let hasCrack = false;
  forEachFacingPair(outwards, outwards, value / (window.x1 - known.x1) + 1, 0, () => {
    hasCrack = true;
  });
  return hasCrack;
}

/** A window cannot tell whether a hole lies within another, so it finds them all; see `Survey.run`. */
export function checkHoleArea(trial: Trial): void {
  const { of, value, findings, check } = trial;
  const isWhole = !Number.isFinite(findings.known.x1);
  if (isWhole && !check.nested) {
    checkArea({ ...trial, of: holesOf(of) });
    return;
  }
  const { loops } = piecesOf(of);
  for (let loop = 0; loop < loops.count; loop++) {
    if (loops.areas[loop] < 0 && -loops.areas[loop] < value) findings.addLoop(of, loops, loop, -loops.areas[loop]);
  }
  if (isWhole || !mayHideSmallHole(trial)) return;
  const voids = piecesOf(combineRegions(boxRegion(findings.known), of, "not"), "parted");
  for (let piece = 0; piece < voids.count; piece++) {
    if (voids.areas[piece] < value) findings.seesWhole(boxAt(voids.bounds, piece * BOX_STRIDE));
  }
}

function markEdge({ findings }: Trial, region: Region, edge: number, measured?: number): void {
  findings.addEdge(lookingEdge({ region, looks: INWARDS }, edge), measured);
}

export function checkEdgeLengths(trial: Trial): void {
  const { of, value } = trial;
  const least = trial.check.kind === "exact edge" ? value : 0;
  for (let edge = 0; edge < of.next.length; edge++) {
    const length = edgeLength(of.edges, edge * EDGE_STRIDE);
    if (length > value || length < least) markEdge(trial, of, edge, length);
  }
}

/** `of` holds the polygons that straddle; their edges in or on the other layer are marked. */
export function checkStraddle(trial: Trial): void {
  const { of, other } = trial;
  if (isEmptyRegion(of)) return;
  const beside = combineRegions(boxRegion(growBox(regionBounds(of), 4)), other, "not");
  for (const shared of [edgesAlong(combineRegions(of, other, "and"), of), edgesAlong(beside, of)]) {
    for (let edge = 0; edge < shared.next.length; edge++) markEdge(trial, shared, edge);
  }
}

export function checkGrid({ of: { edges }, value, originX, originY, findings }: Trial): void {
  const isOff = (coordinate: number): boolean =>
    Math.abs(coordinate / value - Math.round(coordinate / value)) > NOISE / value;
  // Edges come sorted, so most share a coordinate with the one before.
  let [goodX, goodY] = [Number.NaN, Number.NaN];
  for (let at = 0; at < edges.length; at += EDGE_STRIDE) {
    const x = edges[at + X1];
    const y = edges[at + Y1];
    if (x !== goodX && !isOff(x - originX)) goodX = x;
    if (y !== goodY && !isOff(y - originY)) goodY = y;
    if (x !== goodX || y !== goodY) findings.addPoint(x, y);
  }
}

function headingOf(edges: Int32Array, edge: number): number {
  const at = edge * EDGE_STRIDE;
  return (Math.atan2(edges[at + Y2] - edges[at + Y1], edges[at + X2] - edges[at + X1]) * 180) / Math.PI;
}

export function checkAngle({ of, value, findings }: Trial): void {
  if (isManhattan(of) && value <= 90) return;
  for (let edge = 0; edge < of.next.length; edge++) {
    const interior = (540 + headingOf(of.edges, edge) - headingOf(of.edges, of.next[edge])) % 360;
    if (interior >= value - ANGLE_TOLERANCE) continue;
    const measured = Math.round(interior * 1000) / 1000;
    findings.addPoint(of.edges[edge * EDGE_STRIDE + X2], of.edges[edge * EDGE_STRIDE + Y2], measured);
  }
}

export function checkDirection(trial: Trial): void {
  const { of, value } = trial;
  for (let edge = 90 % value === 0 ? of.horizontalEnd : 0; edge < of.next.length; edge++) {
    const steps = headingOf(of.edges, edge) / value;
    if (Math.abs(steps - Math.round(steps)) > ANGLE_TOLERANCE) markEdge(trial, of, edge);
  }
}
