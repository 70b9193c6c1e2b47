/** Windows' verdicts between runs. They are keyed by content, so an undo, a rename or a restart finds them again. */
import { valueHash } from "../../../core/cells/hash.ts";
import type { RuleGroup } from "../deck/groups.ts";
import type { Verdict } from "../kernel/check-window.ts";
import { isClean, type WindowNode, type WindowPart } from "./graph.ts";
import type { Pose } from "./poses.ts";

/** Values are JSON. It may forget any of them at any time. */
export interface ResultStore {
  get(key: string): unknown;
  putAll(entries: Iterable<readonly [key: string, value: unknown]>): void;
}

/** Raise it whenever the kernel's answers change. */
const KERNEL_VERSION = 3;

/** A clean window is stored empty. */
interface StoredWindow {
  readonly width?: number;
  readonly height?: number;
  readonly verdicts?: readonly Verdict[];
  readonly parts?: readonly (Pose & { readonly key: string })[];
}

export class WindowMemory {
  readonly #store: ResultStore;
  readonly #prefix: string;
  readonly #recalled = new Map<string, WindowNode | undefined>();

  constructor(store: ResultStore, group: RuleGroup) {
    this.#store = store;
    this.#prefix = `drc ${valueHash([KERNEL_VERSION, group]).slice(0, 16)} `;
  }

  recall(key: string): WindowNode | undefined {
    if (!this.#recalled.has(key)) this.#recalled.set(key, this.#load(key));
    return this.#recalled.get(key);
  }

  /** The nodes must be final, and hold only the parts that are not clean. */
  keep(nodes: readonly WindowNode[]): void {
    const stored = ({ width, height, verdicts, parts }: WindowNode): StoredWindow => ({
      width,
      height,
      ...(verdicts.length > 0 && { verdicts }),
      ...(parts.length > 0 && { parts: parts.map(({ node, ...pose }) => ({ ...pose, key: node.key })) }),
    });
    if (nodes.length > 0)
      this.#store.putAll(nodes.map((node) => [this.#prefix + node.key, isClean(node) ? {} : stored(node)]));
  }

  #load(key: string): WindowNode | undefined {
    const stored = this.#store.get(this.#prefix + key) as StoredWindow | undefined;
    if (!stored) return undefined;
    const parts: WindowPart[] = [];
    for (const { key: partKey, ...pose } of stored.parts ?? []) {
      const node = this.recall(partKey);
      if (!node) return undefined;
      parts.push({ ...pose, node });
    }
    return { key, width: stored.width ?? 0, height: stored.height ?? 0, verdicts: stored.verdicts ?? [], parts };
  }
}
