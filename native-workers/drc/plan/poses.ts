/** Orthogonal transforms as the planner uses them. */
import type { Repetition } from "../../../core/cells/library.ts";
import type { Box } from "../../../core/geometry/box.ts";
import {
  composeOrientations,
  invertOrientation,
  type Orientation,
  orientBox,
  XX,
  XY,
  YX,
  YY,
} from "../../../core/geometry/transform.ts";

export interface Pose {
  readonly orientation: Orientation;
  readonly x: number;
  readonly y: number;
}

export const AT_ORIGIN: Pose = { orientation: 0, x: 0, y: 0 };

export function turnX(orientation: Orientation, x: number, y: number): number {
  return XX[orientation] * x + XY[orientation] * y + 0;
}

export function turnY(orientation: Orientation, x: number, y: number): number {
  return YX[orientation] * x + YY[orientation] * y + 0;
}

/** Applies `inner` first. */
export function composePoses(outer: Pose, inner: Pose): Pose {
  return {
    orientation: composeOrientations(outer.orientation, inner.orientation),
    x: turnX(outer.orientation, inner.x, inner.y) + outer.x,
    y: turnY(outer.orientation, inner.x, inner.y) + outer.y,
  };
}

export function invertPose({ orientation: forwards, x, y }: Pose): Pose {
  const orientation = invertOrientation(forwards);
  return { orientation, x: turnX(orientation, -x, -y), y: turnY(orientation, -x, -y) };
}

export function poseBox({ orientation, x, y }: Pose, box: Box): Box {
  return orientBox(box, orientation, x, y);
}

export function turnRepetition(orientation: Orientation, steps: Repetition): Repetition {
  return {
    columns: steps.columns,
    rows: steps.rows,
    columnX: turnX(orientation, steps.columnX, steps.columnY),
    columnY: turnY(orientation, steps.columnX, steps.columnY),
    rowX: turnX(orientation, steps.rowX, steps.rowY),
    rowY: turnY(orientation, steps.rowX, steps.rowY),
  };
}
