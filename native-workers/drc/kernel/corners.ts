/** Arnold's corner rules. Each corner is read from both of its edges, so that mirroring cannot change the verdict. */
import { X1, X2, Y1, Y2 } from "../../../core/geometry/box.ts";
import { EDGE_STRIDE } from "../../../core/geometry/region.ts";
import { toExactDbu } from "../../../core/geometry/units.ts";
import type { Condition, Ray, SectorTest } from "../../../core/technology/corner-rule.ts";
import { coverageOf, FULL_TURN, type Sector, withinTurn } from "./sectors.ts";
import type { Trial } from "./trial.ts";

interface Corner {
  readonly x: number;
  readonly y: number;
  /** The direction of e0, and the way round from there through the material: 1 is anticlockwise. */
  readonly heading: number;
  readonly sense: 1 | -1;
  readonly interior: number;
}

const DEGREE = Math.PI / 180;
/** A starred ray is turned outwards, and a plain one inwards, by less than any drawn angle. */
const HAIR = 1e-7;

function sectorAt({ x, y, heading, sense, interior }: Corner, { from, to, depth }: SectorTest, unit: number): Sector {
  const angleOf = ({ edge, degrees }: Ray): number => edge * interior + degrees * DEGREE;
  const [before, after] = [from, to].map(({ inclusive }) => (inclusive ? 2 * HAIR : -HAIR));
  const between = withinTurn(angleOf(to) - angleOf(from) + HAIR) - HAIR;
  const [first, span] = [angleOf(from) - before, Math.min(FULL_TURN, between + before + after)];
  return { x, y, start: sense > 0 ? heading + first : heading - first - span, span, depth: toExactDbu(depth, unit) };
}

function holds(condition: Condition, corner: Corner, trial: Trial): boolean {
  switch (condition.test) {
    case "all":
      return condition.of.every((part) => holds(part, corner, trial));
    case "any":
      return condition.of.some((part) => holds(part, corner, trial));
    case "not":
      return !holds(condition.of, corner, trial);
    case "angle": {
      const excess = corner.interior - condition.degrees * DEGREE;
      return condition.comparison.includes(Math.abs(excess) < HAIR ? "=" : excess < 0 ? "<" : ">");
    }
    default: {
      const sector = sectorAt(corner, condition, trial.unit);
      const wanted = condition.test === "fills" ? "full" : "empty";
      return sector.span <= 0 || coverageOf(trial.probes[condition.probe], sector) === wanted;
    }
  }
}

export function checkCorners(trial: Trial): void {
  const {
    of: { edges, next },
    check: { condition },
    findings,
  } = trial;
  for (let edge = 0; condition && edge < next.length; edge++) {
    const [at, after] = [edge * EDGE_STRIDE, next[edge] * EDGE_STRIDE];
    const [x, y] = [edges[at + X2], edges[at + Y2]];
    if (!findings.concerns(x, y)) continue;
    const back = Math.atan2(edges[at + Y1] - y, edges[at + X1] - x);
    const onwards = Math.atan2(edges[after + Y2] - y, edges[after + X2] - x);
    const interior = withinTurn(back - onwards);
    if (Math.abs(interior - Math.PI) < HAIR) continue;
    const isGood =
      holds(condition, { x, y, heading: onwards, sense: 1, interior }, trial) &&
      holds(condition, { x, y, heading: back, sense: -1, interior }, trial);
    if (!isGood) findings.addPoint(x, y);
  }
}
