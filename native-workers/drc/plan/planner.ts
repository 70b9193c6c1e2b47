/**
 * Divides a layout into windows, top down, and meets each distinct window once. The result is a graph in which a
 * repeated block, or a million cells of an array, cost a few nodes.
 */
import type { FlatWindow, Verdict } from "../kernel/check-window.ts";
import { alignScene, type DivisionRules, divideScene, trimScene } from "./division.ts";
import { composePoses, invertPose, type Pose } from "./poses.ts";
import { canonicalPose, flattenScene, type Scene, sceneKey, weightOf } from "./scene.ts";

export interface WindowNode {
  readonly key: string;
  /** Of a window that was checked flat; filled in when the kernel answers. */
  verdicts: readonly Verdict[];
  parts: readonly WindowPart[];
}

/** A window, with the transform from its coordinates to those of the window that it is part of. */
export interface WindowPart extends Pose {
  readonly node: WindowNode;
}

export interface Leaf {
  readonly node: WindowNode;
  readonly window: FlatWindow;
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

  /** Yields each window that the kernel must check, and returns the graph's root in the layout's coordinates. */
  plan(scene: Scene): Generator<Leaf, WindowPart> {
    return this.#visit(trimScene(this.#rules, scene), 1);
  }

  *#visit(unaligned: Scene, share: number): Generator<Leaf, WindowPart> {
    const { group, isRepeated } = this.#rules;
    const scene = isRepeated ? alignScene(unaligned) : unaligned;
    const key = isRepeated ? sceneKey(group, scene) : "";
    const pose = canonicalPose(scene);
    this.tally.met++;
    let node = isRepeated && this.#known(key);
    if (node) {
      this.progress += share;
      return { ...invertPose(pose), node };
    }
    node = { key, verdicts: [], parts: [] };
    const division = divideScene(this.#rules, scene);
    if (Array.isArray(division)) {
      const weights = division.map((half) => weightOf(half) + 1);
      const parts: WindowPart[] = [];
      for (const weight of weights) {
        const part = yield* this.#visit(division.shift() as Scene, (share * weight) / (weights[0] + weights[1]));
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
