/** Graph isomorphism: refine, and where symmetry leaves a choice, suppose one pair, refine again and backtrack. */
import { type CancelFlag, throwIfCancelled } from "../runtime.ts";
import { type Graph, type Pair, Partition } from "./partition.ts";

export type GraphMatch =
  | { readonly verdict: "same"; readonly partner: Int32Array }
  | { readonly verdict: "different"; readonly culprits: Pair<readonly number[]> }
  | { readonly verdict: "undecided" };

export interface Search {
  /** Choices are made among the vertices of the highest colours, this many in all. They must settle the rest. */
  readonly choosable: number;
  /** The exact test of a candidate: with the choosable vertices paired, completes `partner` or returns false. */
  complete(partner: Int32Array): boolean;
  /** How many vertices the search may visit before it gives up. */
  readonly effort: number;
  readonly cancel?: CancelFlag;
}

interface Choice {
  readonly slot: number;
  readonly classes: number;
  readonly vertex: number;
  readonly firstTried: number;
  /** Listed only once the first has failed, so that a large class of equals costs no more than its size. */
  untried?: number[];
}

/** Undoes choices until one has another candidate that refines. Returns its slot, or -1. */
function backtrack(partition: Partition, choices: Choice[], search: Search): number {
  for (let choice = choices.at(-1); choice && partition.work <= search.effort; choice = choices.at(-1)) {
    if (search.cancel) throwIfCancelled(search.cancel);
    partition.undoTo(choice.classes);
    if (!choice.untried) {
      const [start, end] = partition.rangeAt(choice.slot);
      const members = Array.from({ length: end - start }, (_, at) => partition.vertexAt(1, start + at));
      choice.untried = members.filter((vertex) => vertex !== choice.firstTried);
      partition.work += members.length;
    }
    const candidate = choice.untried.pop();
    if (candidate === undefined) choices.pop();
    else if (partition.suppose(choice.vertex, candidate)) return choice.slot;
  }
  return -1;
}

/** The graphs must have equally many vertices. */
export function matchGraphs(a: Graph, b: Graph, search: Search): GraphMatch {
  const partition = new Partition(a, b);
  if (!partition.splitByColour()) return { verdict: "different", culprits: partition.culprits };
  const partner = new Int32Array(a.colour.length);
  const choices: Choice[] = [];
  for (let slot = 0; slot >= 0; ) {
    if (slot < search.choosable) {
      if (partition.rangeAt(slot)[1] === slot + 1) {
        slot++;
        continue;
      }
      const [vertex, firstTried] = [partition.vertexAt(0, slot), partition.vertexAt(1, slot)];
      choices.push({ slot, classes: partition.classes, vertex, firstTried });
      if (partition.suppose(vertex, firstTried)) continue;
    } else {
      for (let at = 0; at < partner.length; at++) partner[partition.vertexAt(0, at)] = partition.vertexAt(1, at);
      if (search.complete(partner)) return { verdict: "same", partner };
      partition.work += partner.length;
    }
    slot = backtrack(partition, choices, search);
  }
  return choices.length > 0 ? { verdict: "undecided" } : { verdict: "different", culprits: partition.culprits };
}
