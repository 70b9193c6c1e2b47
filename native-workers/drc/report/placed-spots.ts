/** From the graph of windows to the places in the layout where one check fails. */
import { composeOrientations, ORIENTATIONS, type Orientation } from "../../../core/geometry/transform.ts";
import { type Finding, KERNEL_SCALE, orderedEnds, type Spot } from "../kernel/findings.ts";
import type { CheckedWindows, WindowNode, WindowPart } from "../plan/graph.ts";
import { composePoses, type Pose, poseBox, turnX, turnY } from "../plan/poses.ts";

/** A pose's offsets are in database units, and a spot's coordinates in kernel units. */
export function poseSpot({ orientation, x, y }: Pose, spot: Spot): Spot {
  const [dx, dy] = [KERNEL_SCALE * x, KERNEL_SCALE * y];
  const { shape, x1, y1, x2, y2, measured, runX, runY, isHidden } = spot;
  const moved =
    shape === "box"
      ? poseBox({ orientation, x: dx, y: dy }, spot)
      : orderedEnds([
          turnX(orientation, x1, y1) + dx,
          turnY(orientation, x1, y1) + dy,
          turnX(orientation, x2, y2) + dx,
          turnY(orientation, x2, y2) + dy,
        ]);
  return {
    shape,
    ...moved,
    measured,
    runX: turnX(orientation, runX, runY),
    runY: turnY(orientation, runX, runY),
    isHidden,
  };
}

function ownedFindings({ verdicts }: WindowNode, slot: number, orientation: Orientation): Finding[] {
  const findings = verdicts.find(({ check }) => check === slot)?.findings ?? [];
  return findings.filter(({ owners }) => (owners >> orientation) & 1);
}

export class SpotCensus {
  readonly #root: WindowPart;
  readonly #slot: number;
  /** By orientation. Nodes enter after their parts. */
  readonly #counts = new Map<WindowNode, (number | undefined)[]>();

  constructor({ root, slot }: CheckedWindows) {
    this.#root = root;
    this.#slot = slot;
  }

  /** Without listing them, so an array of any size costs little. */
  get total(): number {
    return this.#count(this.#root.node, this.#root.orientation);
  }

  /** Every spot, or the first `most`. */
  list(most: number): Spot[] {
    const spots: Spot[] = [];
    const stack = [this.#root];
    for (let part = stack.pop(); part && spots.length < most; part = stack.pop()) {
      if (this.#count(part.node, part.orientation) === 0) continue;
      for (const finding of ownedFindings(part.node, this.#slot, part.orientation)) spots.push(poseSpot(part, finding));
      for (const inner of part.node.parts) stack.push({ ...composePoses(part, inner), node: inner.node });
    }
    return spots;
  }

  /** One place for each distinct window and orientation, with the number of places that it stands for. */
  samples(): { spot: Spot; count: number }[] {
    const uses = new Map<WindowNode, ({ pose: Pose; count: number } | undefined)[]>();
    const use = (node: WindowNode, pose: Pose, count: number): void => {
      const byOrientation = uses.get(node) ?? [];
      const earlier = byOrientation[pose.orientation];
      byOrientation[pose.orientation] = { pose: earlier?.pose ?? pose, count: (earlier?.count ?? 0) + count };
      uses.set(node, byOrientation);
    };
    if (this.total > 0) use(this.#root.node, this.#root, 1);
    return [...this.#counts.keys()].reverse().flatMap((node) =>
      (uses.get(node) ?? []).flatMap((used) => {
        if (!used) return [];
        for (const part of node.parts) use(part.node, composePoses(used.pose, part), used.count);
        const findings = ownedFindings(node, this.#slot, used.pose.orientation);
        return findings.map((finding) => ({ spot: poseSpot(used.pose, finding), count: used.count }));
      }),
    );
  }

  #count(node: WindowNode, orientation: Orientation): number {
    let count = this.#counts.get(node)?.[orientation];
    if (count === undefined) {
      count = ownedFindings(node, this.#slot, orientation).length;
      for (const part of node.parts)
        count += this.#count(part.node, composeOrientations(orientation, part.orientation));
      const counts = this.#counts.get(node) ?? new Array(ORIENTATIONS);
      counts[orientation] = count;
      this.#counts.set(node, counts);
    }
    return count;
  }
}
