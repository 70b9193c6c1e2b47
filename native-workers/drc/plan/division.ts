/**
 * Whether and where to halve a window. Any choice gives the same violations; a good one makes windows repeat.
 *
 * Cuts go between large instances, round a large instance that occurs elsewhere, and at the pitch of regular cells,
 * so that an array needs only its few kinds of seam. Irregular geometry is cut into flat tiles at round coordinates,
 * which an edit does not move.
 */
import { type Box, boxArea, intersectBoxes } from "../../../core/geometry/box.ts";
import type { RuleGroup } from "../deck/groups.ts";
import type { Master } from "./masters.ts";
import { invertPose, poseBox, turnRepetition } from "./poses.ts";
import { boundsOf, copiesOf, countShapes, narrowScene, openScene, type Placed, type Scene, weightOf } from "./scene.ts";

export interface Tiling {
  /** Shapes in a flat tile. */
  readonly tile: number;
  /** Shapes in a window that is not worth halving, however regular. A master with fewer is never opened early. */
  readonly least: number;
}

/** Chosen with test/bench/drc.ts: larger tiles spend less on halos, smaller ones recheck sooner. */
export const DEFAULT_TILING: Tiling = { tile: 12_000, least: 400 };

export interface DivisionRules extends Tiling {
  readonly group: RuleGroup;
  /** Absent if nothing is reused. */
  readonly isRepeated?: (master: Master) => boolean;
}

/** A line across the window, in the frame's coordinates. */
interface Cut {
  readonly axis: "x" | "y";
  readonly at: number;
}

const extentOf = (box: Box, axis: Cut["axis"]): [low: number, high: number] =>
  axis === "x" ? [box.x1, box.x2] : [box.y1, box.y2];

function axesOf({ x1, y1, x2, y2 }: Box): Cut["axis"][] {
  return x2 - x1 >= y2 - y1 ? ["x", "y"] : ["y", "x"];
}

/** Opens what mostly lies outside the window, so that the key holds only the part that matters. */
export function trimScene({ group, least }: DivisionRules, scene: Scene): Scene {
  const isMarginal = ({ master, repetition, reach }: Placed): boolean =>
    master.weight > least &&
    (repetition
      ? repetition.columns <= 3 && repetition.rows <= 3
      : 3 * boxArea(intersectBoxes(reach, scene.window)) < boxArea(master.bounds));
  return openScene(group, scene, isMarginal);
}

function dominantOf(scene: Scene, weight: number): Placed | undefined {
  return scene.placed.find((placed) => !placed.repetition && 2 * placed.master.weight > weight);
}

export function alignScene(scene: Scene): Scene {
  const dominant = dominantOf(scene, weightOf(scene));
  return dominant ? { ...scene, frame: dominant } : scene;
}

/** The multiple of the greatest power of two in the middle half. */
function roundCut(window: Box, axis: Cut["axis"]): Cut {
  const [low, high] = extentOf(window, axis);
  const [middle, leeway] = [(low + high) / 2, (high - low) / 4];
  let step = 2 ** Math.ceil(Math.log2(high - low + 1));
  while (step > 1 && Math.abs(Math.round(middle / step) * step - middle) > leeway) step /= 2;
  return { axis, at: Math.round(middle / step) * step };
}

/** Of the edges of large instances that lie nearest the middle, the one that cuts through the fewest shapes. */
function cutBetween(window: Box, large: readonly { box: Box; weight: number }[]): Cut | undefined {
  let best: Cut | undefined;
  let leastCost = Infinity;
  for (const axis of axesOf(window)) {
    const [low, high] = extentOf(window, axis);
    const offCentre = (at: number): number => Math.abs(2 * at - low - high) / (high - low);
    const edges = [...new Set(large.flatMap(({ box }) => extentOf(box, axis)))].filter((at) => at > low && at < high);
    for (const at of edges.sort((a, b) => offCentre(a) - offCentre(b) || a - b).slice(0, 8)) {
      let [crossed, all] = [0, 0];
      for (const { box, weight } of large) {
        const [from, to] = extentOf(box, axis);
        crossed += (weight * Math.max(0, Math.min(at - from, to - at))) / (to - from);
        all += weight;
      }
      const cost = (8 * crossed) / all + offCentre(at) + (axis === axesOf(window)[0] ? 0 : 0.2);
      if (cost < leastCost) [best, leastCost] = [{ axis, at }, cost];
    }
  }
  return best;
}

/** The master that makes most of a regular scene. */
function patternOf(scene: Scene, weight: number): Master | undefined {
  const shares = new Map<Master, number>();
  for (const placed of scene.placed) shares.set(placed.master, (shares.get(placed.master) ?? 0) + copiesOf(placed));
  let [pattern, most, distinct] = [undefined as Master | undefined, 0, countShapes(scene.masks) / 2];
  for (const [master, copies] of shares) {
    distinct += master.weight;
    if (copies > 2 && copies * master.weight > most) [pattern, most] = [master, copies * master.weight];
  }
  return weight > REGULARITY * distinct && 3 * most > weight ? pattern : undefined;
}

/** Flat shapes for each distinct one, above which small windows repeat often enough to pay for their halos. */
const REGULARITY = 6;

/** The lower edge of a copy of the pattern that is nearest the middle. */
function cutAtPitch(scene: Scene, window: Box, pattern: Master, axis: Cut["axis"]): Cut {
  const toFrame = invertPose(scene.frame);
  const [low, high] = extentOf(window, axis);
  const middle = (low + high) / 2;
  let at = Infinity;
  for (const placed of scene.placed) {
    if (placed.master !== pattern) continue;
    let [edge] = extentOf(poseBox(toFrame, poseBox(placed, pattern.bounds)), axis);
    if (placed.repetition) {
      const { columns, rows, columnX, columnY, rowX, rowY } = turnRepetition(toFrame.orientation, placed.repetition);
      const [columnStep, rowStep] = axis === "x" ? [columnX, rowX] : [columnY, rowY];
      const byColumn = Math.abs(columnStep * (columns - 1)) >= Math.abs(rowStep * (rows - 1));
      const [step, count] = byColumn ? [columnStep, columns] : [rowStep, rows];
      if (step !== 0) edge += step * Math.max(0, Math.min(count - 1, Math.round((middle - edge) / step)));
    }
    if ((Math.abs(edge - middle) - Math.abs(at - middle) || edge - at) < 0) at = edge;
  }
  return Math.abs(at - middle) < (high - low) / 3 ? { axis, at } : roundCut(window, axis);
}

function halve(group: RuleGroup, scene: Scene, window: Box, { axis, at }: Cut): Scene[] {
  const halves = [
    { ...window, [`${axis}2`]: at },
    { ...window, [`${axis}1`]: at },
  ];
  return halves.map((half) => narrowScene(group, scene, poseBox(scene.frame, half)));
}

/** The first pair of halves that is worth having. Halving a window much like its halo in size gains nothing. */
function tryCuts(rules: DivisionRules, scene: Scene, weight: number, pattern: Master | undefined): Scene[] | undefined {
  const window = poseBox(invertPose(scene.frame), scene.window);
  for (const axis of axesOf(window)) {
    const [low, high] = extentOf(window, axis);
    const cut = pattern ? cutAtPitch(scene, window, pattern, axis) : roundCut(window, axis);
    if (cut.at <= low || cut.at >= high) continue;
    const halves = halve(rules.group, scene, window, cut).map((half) => trimScene(rules, half));
    const [first, second] = halves.map(weightOf);
    const isForced = pattern !== undefined || weight > 16 * rules.tile;
    if (first + second <= 1.3 * weight || (isForced && Math.max(first, second) <= 0.85 * weight)) return halves;
  }
  return undefined;
}

/** Large instances that lie over others, such as a supply grid, the widest first. No cut can part them. */
function overlaysOf(singles: readonly Placed[], window: Box): Placed[] {
  const areaOf = (placed: Placed): number => boxArea(intersectBoxes(boundsOf(placed), window));
  let excess = singles.reduce((sum, placed) => sum + areaOf(placed), 0) - 1.3 * boxArea(window);
  const widestFirst = excess > 0 ? singles.toSorted((a, b) => areaOf(b) - areaOf(a)) : [];
  return widestFirst.filter((placed) => {
    const isOverlay = excess > 0;
    excess -= areaOf(placed);
    return isOverlay;
  });
}

/** Two smaller scenes, or else the scene to check flat. */
export function divideScene(rules: DivisionRules, whole: Scene): Scene[] | Scene {
  const { group, tile, least, isRepeated } = rules;
  for (let scene = whole; ; ) {
    const weight = weightOf(scene);
    if (weight <= least || group.isWhole) return scene;
    const large = Math.min(tile / 2, Math.max(least, weight / 4));
    const singles = scene.placed.filter(({ master, repetition }) => !repetition && master.weight > large);
    const overlays = overlaysOf(singles, scene.window);
    if (overlays.length === 0) {
      const toFrame = invertPose(scene.frame);
      const window = poseBox(toFrame, scene.window);
      const parted = singles.filter(({ master }) => singles.length > 1 || isRepeated?.(master));
      const boxes = parted.map((placed) => ({ box: poseBox(toFrame, boundsOf(placed)), weight: placed.master.weight }));
      const cut = cutBetween(window, boxes);
      if (cut) return halve(group, scene, window, cut).map((half) => trimScene(rules, half));
    }
    if (singles.length > 0) {
      const chosen = new Set(overlays.length > 0 ? overlays : singles);
      const frame = (isRepeated && dominantOf(scene, weight)) || scene.frame;
      scene = trimScene(rules, { ...openScene(group, scene, (placed) => chosen.has(placed)), frame });
      continue;
    }
    const pattern = isRepeated && patternOf(scene, weight);
    if (weight <= tile && !pattern) return scene;
    return tryCuts(rules, scene, weight, pattern) ?? scene;
  }
}
