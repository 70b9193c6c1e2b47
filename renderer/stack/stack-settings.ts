/** How the 3-D view shows the stack. */
import * as z from "zod/mini";
import { useDocument } from "../stores/document.ts";
import { definePreference } from "../stores/preferences.ts";
import { createStore, watch } from "../stores/store.ts";

/** The side of the region from which a section cuts in, as the canvas has it: the front is the bottom. */
export const SIDES = {
  front: { axis: "y", sign: -1, azimuth: 0 },
  back: { axis: "y", sign: 1, azimuth: 180 },
  left: { axis: "x", sign: -1, azimuth: -90 },
  right: { axis: "x", sign: 1, azimuth: 90 },
} as const;

export type Side = keyof typeof SIDES;

export interface StackSettings {
  /** From 0, with the layers where they lie, to 1. */
  readonly explosion: number;
  /** Of heights. Absent to choose one that suits the region. */
  readonly scale?: number;
  readonly side?: Side;
  /** The share of the region that the section cuts away. */
  readonly cut: number;
  readonly hidesFiller: boolean;
  /** Shows only what is selected or highlighted. */
  readonly isolates: boolean;
}

const USUAL: StackSettings = { explosion: 0, cut: 0.5, hidesFiller: false, isolates: false };

export const useStackSettings = createStore(USUAL);

/** Patterns of cell names, apart by spaces or commas. */
export const fillerPreference = definePreference("fillerCells", z.string(), "*fill* *decap*");

watch(
  useDocument,
  ({ summary }) => summary?.id,
  () => useStackSettings.setState(USUAL, true),
);
