/** Stepping through the markers. */
import * as z from "zod/mini";
import type { CommandSource } from "../commands/command.ts";
import { definePreference } from "../stores/preferences.ts";
import { stepThroughMarkers, useMarkers } from "./chosen-markers.ts";

export const markersPreference = definePreference("markers", z.boolean(), true);

const shared = { menu: "Verify", order: 40, isEnabled: () => Boolean(useMarkers.getState().groups?.length) } as const;

export default [
  { ...shared, id: "markers.next", title: "Next marker", keys: ["!"], run: () => stepThroughMarkers(1) },
  { ...shared, id: "markers.previous", title: "Previous marker", run: () => stepThroughMarkers(-1) },
  {
    id: "view.markers",
    title: "Show all markers",
    menu: "View",
    order: 41,
    isChecked: markersPreference.get,
    run: () => markersPreference.set(!markersPreference.get()),
  },
] satisfies CommandSource;
