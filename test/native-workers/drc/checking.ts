/** Short ways to write a deck and run it. One database unit is one micrometre, so markers read as coordinates. */
import type { Library } from "../../../core/cells/library.ts";
import type { Marker } from "../../../core/marker.ts";
import { compileTechnology } from "../../../core/technology/compile.ts";
import type { Technology } from "../../../core/technology/technology.ts";
import { checkRules, type DrcOptions, type DrcResult } from "../../../native-workers/drc/check.ts";
import type { ResultStore } from "../../../native-workers/drc/plan/memory.ts";
import { inlineRuntime } from "../../../native-workers/runtime.ts";
import { drawView, libraryOf, TOP } from "../../support/random-hierarchies.ts";

/** Layers `a`, `b` and `c` are 1/0, 2/0 and 3/0. Each rule is named by its sentence. */
export function deckOf(sentences: readonly string[], sections: object = {}): Technology {
  const rules = Object.fromEntries(sentences.map((sentence) => [sentence, sentence]));
  const text = JSON.stringify({ name: "test", dbu: 1, layers: { a: 1, b: 2, c: 3 }, rules, ...sections });
  return compileTechnology({ files: [{ name: "test.yaml", text }] });
}

export function check(library: Library, deck: Technology, options: DrcOptions = {}, workers = 1): Promise<DrcResult> {
  return checkRules({ ...library, dbu: 1 }, TOP, deck, options, inlineRuntime(workers));
}

export function oneCell(layers: Parameters<typeof drawView>[0]): Library {
  return libraryOf({ top: drawView(layers) });
}

/** Every placed violation of one rule. */
export async function placedMarkers(library: Library, sentence: string): Promise<readonly Marker[]> {
  const { violations, incomplete } = await check(library, deckOf([sentence]), { expand: true });
  if (incomplete.length > 0) throw new Error(incomplete[0]);
  return violations;
}

export async function boxesOf(library: Library, sentence: string): Promise<Marker["box"][]> {
  return (await placedMarkers(library, sentence)).map(({ box }) => box);
}

/** Through JSON, as a project keeps them. */
export function memoryStore(): ResultStore & { readonly entries: Map<string, string> } {
  const entries = new Map<string, string>();
  return {
    entries,
    get: (key) => (entries.has(key) ? JSON.parse(entries.get(key) ?? "") : undefined),
    putAll(added) {
      for (const [key, value] of added) entries.set(key, JSON.stringify(value));
    },
  };
}
