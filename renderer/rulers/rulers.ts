/** The rulers that lie on the document's views. The state is plain JSON, so that windows can share it. */
import type { ViewAddress } from "../../core/cells/library.ts";
import type { Point } from "../canvas/camera.ts";
import { useDocument } from "../stores/document.ts";
import { createStore, watch } from "../stores/store.ts";

export interface Ruler {
  /** The view that it lies on. Its ends are micrometres there. */
  readonly top: ViewAddress;
  readonly from: Point;
  readonly to: Point;
}

export const useRulers = createStore<{ rulers: readonly Ruler[] }>({ rulers: [] });

export function rulersOn({ cell, view }: ViewAddress): Ruler[] {
  return useRulers.getState().rulers.filter(({ top }) => top.cell === cell && top.view === view);
}

export function addRuler(ruler: Ruler): void {
  useRulers.setState(({ rulers }) => ({ rulers: [...rulers, ruler] }));
}

export function removeRulers(unwanted: readonly Ruler[]): void {
  if (unwanted.length > 0)
    useRulers.setState(({ rulers }) => ({ rulers: rulers.filter((ruler) => !unwanted.includes(ruler)) }));
}

watch(
  useDocument,
  ({ summary }) => summary?.id,
  () => removeRulers(useRulers.getState().rulers),
);
