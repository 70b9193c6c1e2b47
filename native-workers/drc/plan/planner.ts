/**
 * Divides a layout into windows, top down, and meets each distinct window once. The result is a graph in which a
 * repeated block, or a million cells of an array, cost a few nodes.
 */
import type { FlatWindow } from "../kernel/check-window.ts";
import { alignScene, type DivisionRules, divideScene, trimScene } from "./division.ts";
import { boxOfPart, type WindowNode, type WindowPart } from "./graph.ts";
import { composePoses, invertPose, poseBox } from "./poses.ts";
import { canonicalPose, flattenScene, narrowScene, type Scene, sceneKey, weightOf } from "./scene.ts";

export interface Leaf {
  readonly node: WindowNode;
  readonly window: FlatWindow;
}

/** A window to visit, and the only parts of it that matter, if not all do. */
interface Step {
  readonly scene: Scene;
  readonly only?: WindowPart;
}

export class Planner {
  /** Windows met, and those of them that an earlier run had answered. */
  readonly tally = { met: 0, recalled: 0 };
  /** The share of the layout's shapes dealt with so far. */
  progress = 0;
  /** The windows that were divided, each after its parts. */
  readonly divided: WindowNode[] = [];
  readonly #rules: DivisionRules;
  readonly #recall: (key: string) => WindowNode | undefined;
  readonly #nodes = new Map<string, WindowNode>();

  constructor(rules: DivisionRules, recall: (key: string) => WindowNode | undefined) {
    this.#rules = rules;
    this.#recall = recall;
  }

  /**
   * Yields each window that the kernel must check, and returns the graph's root in the layout's coordinates.
   * With `only`, the graph covers just the leaves of that one.
   */
  plan(scene: Scene, only?: WindowPart): Generator<Leaf, WindowPart> {
    return this.#visit(only ? this.#stepInto(scene, only) : { scene: trimScene(this.#rules, scene) }, 1);
  }

  #stepInto(outer: Scene, part: WindowPart): Step {
    const scene = { ...trimScene(this.#rules, narrowScene(this.#rules.group, outer, boxOfPart(part))), frame: part };
    return part.node.parts.length > 0 ? { scene, only: part } : { scene };
  }

  *#visit({ scene: unaligned, only }: Step, share: number): Generator<Leaf, WindowPart> {
    const { group, isRepeated } = this.#rules;
    const scene = isRepeated && !only ? alignScene(unaligned) : unaligned;
    const key = isRepeated ? sceneKey(group, scene) + (only ? ` ${only.node.key}` : "") : "";
    const pose = canonicalPose(scene);
    this.tally.met++;
    let node = isRepeated && this.#known(key);
    if (node) {
      this.progress += share;
      return { ...invertPose(pose), node };
    }
    const { x2: width, y2: height } = poseBox(pose, scene.window);
    node = { key, width, height, verdicts: [], parts: [] };
    const division = only
      ? only.node.parts.map((part) => this.#stepInto(scene, { ...composePoses(only, part), node: part.node }))
      : this.#divide(scene);
    if (Array.isArray(division)) {
      const weights = division.map((step) => weightOf(step.scene) + 1);
      const total = weights.reduce((sum, weight) => sum + weight);
      const parts: WindowPart[] = [];
      for (const weight of weights) {
        const part = yield* this.#visit(division.shift() as Step, (share * weight) / total);
        parts.push({ ...composePoses(pose, part), node: part.node });
      }
      node.parts = parts;
      this.divided.push(node);
    } else {
      this.progress += share;
      if (weightOf(division) > 0) yield { node, window: flattenScene(group, { ...division, frame: scene.frame }) };
    }
    if (isRepeated) this.#nodes.set(key, node);
    return { ...invertPose(pose), node };
  }

  #divide(scene: Scene): Step[] | Scene {
    const division = divideScene(this.#rules, scene);
    return Array.isArray(division) ? division.map((half) => ({ scene: half })) : division;
  }

  #known(key: string): WindowNode | undefined {
    const met = this.#nodes.get(key);
    if (met) return met;
    const recalled = this.#recall(key);
    if (!recalled) return undefined;
    this.tally.recalled++;
    this.#nodes.set(key, recalled);
    return recalled;
  }
}
