/** Compaction of a symbolic layout: passes on alternate axes, first until it is legal and then until it stops shrinking. */
import { BOX_STRIDE } from "../../core/geometry/box.ts";
import { addJogs, tidyWires } from "../../core/symbolic/jogs.ts";
import { describePoint, type Kit } from "../../core/symbolic/kit.ts";
import { type SymbolicLayout, Unworkable } from "../../core/symbolic/model.ts";
import type { CancelFlag } from "../runtime.ts";
import { Judge } from "./judge.ts";
import { type FailedRepairs, Pass } from "./pass.ts";
import { Scene } from "./scene.ts";

/** A legal layout and its measures. */
export interface Spaced {
  readonly layout: SymbolicLayout;
  readonly area: number;
  readonly wireCost: number;
}

const MOST_LEGALISING_PASSES = 24;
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

function whyIllegal(scene: Scene): string {
  const [fault] = new Judge(scene).faults();
  if (!fault) return "its wires and wells cannot reach what they are bound to";
  const [one, other] = fault.map((box) => {
    const corner = describePoint(scene.kit, scene.edges[box * BOX_STRIDE], scene.edges[box * BOX_STRIDE + 1]);
    return `${scene.kit.materials[scene.material[box]].name} at ${corner}`;
  });
  return `no legal place was found for ${one} beside ${other}`;
}

function legalise(kit: Kit, layout: SymbolicLayout, firstAxis: number, cancel: CancelFlag): Scene | undefined {
  const scene = new Scene(kit, layout);
  const judge = new Judge(scene);
  const failed: FailedRepairs = new Map();
  for (let pass = 0; !judge.isLegal(); pass++) {
    if (pass === MOST_LEGALISING_PASSES) return undefined;
    new Pass(scene, judge, (firstAxis + pass) & 1, failed).run(cancel);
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

/** The least legal layout that it finds, starting on either axis. Throws `Unworkable` if it finds none. */
export function compactLayout(kit: Kit, drawn: SymbolicLayout, cancel: CancelFlag): Spaced {
  const layout = { ...drawn, trims: [] };
  if (layout.fixed.length > 0) throw new Unworkable(`it has ${layout.fixed[0].reason}`);
  requireOnGrid(new Scene(kit, layout));
  const results = [0, 1].flatMap((axis) => {
    const legal = legalise(kit, layout, axis, cancel);
    if (!legal) return [];
    let best = settle(legal, axis, cancel);
    for (const place of JOG_PLACES) {
      const jogged = legalScene(
        kit,
        addJogs(kit, best.layout, ({ width }, length) => (length > 2 * width ? place : undefined)),
      );
      const next = jogged ? settle(jogged, axis, cancel) : best;
      if (next.area < best.area) best = next;
    }
    return [best];
  });
  if (results.length === 0) throw new Unworkable(whyIllegal(new Scene(kit, layout)));
  return results.sort(compareSpaced)[0];
}
