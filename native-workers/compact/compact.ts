/** Compaction of a symbolic layout: passes on alternate axes, first until it is legal and then until it stops shrinking. */
import { BOX_STRIDE } from "../../core/geometry/box.ts";
import { addJogs, tidyWires } from "../../core/symbolic/jogs.ts";
import { describePoint, type Kit } from "../../core/symbolic/kit.ts";
import { type SymbolicLayout, Unworkable } from "../../core/symbolic/model.ts";
import type { CancelFlag } from "../runtime.ts";
import { requireAtMost } from "../symbolic/outcome.ts";
import { Judge } from "./judge.ts";
import { type FailedRepairs, Pass } from "./pass.ts";
import { Scene } from "./scene.ts";

/** A legal layout and its measures. */
export interface Spaced {
  readonly layout: SymbolicLayout;
  readonly area: number;
  readonly wireCost: number;
}

/** Time grows faster than the square of this. */
const MOST_ELEMENTS = 1500;
const MOST_SPREADING_PASSES = 6;
const MOST_ROUNDS = 12;
/** Where in each wire successive rounds offer a jog. */
const JOG_PLACES = [0.5, 0.2, 0.8];

export function compareSpaced(a: Omit<Spaced, "layout">, b: Omit<Spaced, "layout">): number {
  return a.area - b.area || a.wireCost - b.wireCost;
}

export function spacedOf(scene: Scene): Spaced {
  return { layout: scene.toLayout(), area: scene.area, wireCost: scene.totalWireCost };
}

/** The scene of `layout` if that is legal. Rewiring keeps every spacing, but may uncover a pinch. */
export function legalScene(kit: Kit, layout: SymbolicLayout): Scene | undefined {
  const scene = new Scene(kit, layout);
  return new Judge(scene).isLegal() ? scene : undefined;
}

export function tidiedScene(kit: Kit, layout: SymbolicLayout): Scene {
  return legalScene(kit, tidyWires(kit, layout)) ?? new Scene(kit, layout);
}

function requireOnGrid(scene: Scene): void {
  const stray = scene.edges.findIndex((edge) => edge % scene.kit.grid !== 0);
  if (stray < 0) return;
  const at = stray - (stray % BOX_STRIDE);
  const { name } = scene.kit.materials[scene.material[at / BOX_STRIDE]];
  throw new Unworkable(`its ${name} at ${describePoint(scene.kit, scene.edges[at], scene.edges[at + 1])} is off grid`);
}

/** Names a fault that is left in `scene`, by the place where one of its devices was `drawn`. */
function whyIllegal(scene: Scene, drawn: SymbolicLayout): string {
  const [fault] = new Judge(scene).faults();
  if (!fault) return "its wires and wells cannot reach what they are bound to";
  const { elements } = scene.toLayout();
  const ids = fault.map((box) => elements[scene.owner[box]]?.id);
  const device = drawn.elements.find(({ id, kind }) => kind !== "joint" && ids.includes(id));
  const [one, other] = fault.map((box) => scene.kit.materials[scene.material[box]].name);
  const place = device ? `, by the ${device.kind} at ${describePoint(scene.kit, device.x, device.y)}` : "";
  return `no legal place was found for ${one} beside ${other}${place}`;
}

/** Whether a few passes make the scene legal. */
function spread(scene: Scene, firstAxis: number, cancel: CancelFlag): boolean {
  const judge = new Judge(scene);
  const failed: FailedRepairs = new Map();
  for (let pass = 0; !judge.isLegal(); pass++) {
    if (pass === MOST_SPREADING_PASSES) return false;
    new Pass(scene, judge, (firstAxis + pass) & 1, failed).run(cancel);
  }
  return true;
}

/** Where straight wires hold two things too near, every wire is offered a jog. The scene may still be illegal. */
function legalise(kit: Kit, layout: SymbolicLayout, firstAxis: number, cancel: CancelFlag): Scene {
  let scene = new Scene(kit, layout);
  for (let round = 0; !spread(scene, firstAxis, cancel) && round < JOG_PLACES.length; round++) {
    const jogged = addJogs(kit, tidyWires(kit, scene.toLayout()), () => JOG_PLACES[round]);
    scene = new Scene(kit, jogged);
  }
  return scene;
}

/** One pass on each axis over a legal scene, which it leaves legal and no larger. */
export function squeeze(scene: Scene, firstAxis: number, cancel: CancelFlag): Spaced {
  const judge = new Judge(scene);
  for (const axis of [firstAxis, 1 - firstAxis]) new Pass(scene, judge, axis, new Map()).run(cancel);
  return spacedOf(tidiedScene(scene.kit, scene.toLayout()));
}

function settle(scene: Scene, firstAxis: number, cancel: CancelFlag): Spaced {
  let best = squeeze(scene, firstAxis, cancel);
  for (let round = 1; round < MOST_ROUNDS; round++) {
    const next = squeeze(new Scene(scene.kit, best.layout), firstAxis, cancel);
    if (compareSpaced(next, best) >= 0) break;
    best = next;
  }
  return best;
}

function shrink(scene: Scene, firstAxis: number, cancel: CancelFlag): Spaced {
  const { kit } = scene;
  let best = settle(scene, firstAxis, cancel);
  for (const place of JOG_PLACES) {
    const jogged = addJogs(kit, best.layout, ({ width }, length) => (length > 2 * width ? place : undefined));
    const start = legalScene(kit, jogged);
    const next = start ? settle(start, firstAxis, cancel) : best;
    if (next.area < best.area) best = next;
  }
  return best;
}

/** The least legal layout that it finds, starting on either axis. Throws `Unworkable` if it finds none. */
export function compactLayout(kit: Kit, drawn: SymbolicLayout, cancel: CancelFlag): Spaced {
  const layout = { ...drawn, trims: [] };
  if (layout.fixed.length > 0) throw new Unworkable(`it has ${layout.fixed[0].reason}`);
  requireAtMost(layout.elements.length, MOST_ELEMENTS, "transistors, contacts, pins and joints");
  requireOnGrid(new Scene(kit, layout));
  const starts = [0, 1].map((axis) => legalise(kit, layout, axis, cancel));
  const results = starts.flatMap((scene, axis) => (new Judge(scene).isLegal() ? [shrink(scene, axis, cancel)] : []));
  if (results.length === 0) throw new Unworkable(whyIllegal(starts[0], layout));
  return results.sort(compareSpaced)[0];
}
