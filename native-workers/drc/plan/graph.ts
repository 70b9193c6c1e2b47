/** The graph of windows that a layout is divided into. A window that recurs is one node. */
import type { Box } from "../../../core/geometry/box.ts";
import type { Dbu } from "../../../core/geometry/units.ts";
import type { Verdict } from "../kernel/check-window.ts";
import { Digest } from "./digest.ts";
import { type Pose, poseBox } from "./poses.ts";

/** In its own coordinates, a window's corner is at the origin. */
export interface WindowNode {
  readonly key: string;
  readonly width: Dbu;
  readonly height: Dbu;
  /** Of a window that was checked flat; filled in when the kernel answers. */
  verdicts: readonly Verdict[];
  parts: readonly WindowPart[];
}

/** A window, with the transform from its coordinates to those of the window that it is part of. */
export interface WindowPart extends Pose {
  readonly node: WindowNode;
}

/** Where one check's findings are. */
export interface CheckedWindows {
  readonly root: WindowPart;
  /** The check's place in the verdicts. */
  readonly slot: number;
}

export function boxOfPart(part: WindowPart): Box {
  return poseBox(part, { x1: 0, y1: 0, x2: part.node.width, y2: part.node.height });
}

export function isClean({ verdicts, parts }: WindowNode): boolean {
  return verdicts.length === 0 && parts.length === 0;
}

/** The part of the graph that could not decide the check, if any. Its keys tell its windows' places and nothing else. */
export function doubtsOf({ root, slot }: CheckedWindows): WindowPart | undefined {
  const known = new Map<WindowNode, { node: WindowNode; digest: Digest } | undefined>();
  const prune = (node: WindowNode): { node: WindowNode; digest: Digest } | undefined => {
    if (known.has(node)) return known.get(node);
    const digest = new Digest();
    const parts = node.parts.flatMap((part) => {
      const inner = prune(part.node);
      if (!inner) return [];
      digest.take(0, inner.digest.a, inner.digest.b, inner.digest.c, inner.digest.d);
      digest.take(part.orientation, part.x, part.y, part.node.width, part.node.height);
      digest.endRecord();
      return [{ ...part, node: inner.node }];
    });
    const isInDoubt = parts.length > 0 || node.verdicts.some(({ check, findings }) => check === slot && !findings);
    known.set(node, isInDoubt ? { node: { ...node, key: `${digest}`, verdicts: [], parts }, digest } : undefined);
    return known.get(node);
  };
  const pruned = prune(root.node);
  return pruned && { ...root, node: pruned.node };
}
