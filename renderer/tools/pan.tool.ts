/** Drags the view with the left button, for a mouse or trackpad that has no middle one. */
import { Hand } from "lucide-react";
import { panning } from "./navigation.ts";
import type { Tool } from "./tool.ts";

export default {
  id: "pan",
  title: "Pan",
  icon: Hand,
  order: 11,
  start: (viewport) => ({
    hint: "Drag to pan · Wheel to zoom · Right-drag for a zoom box · F2 to fit",
    down(pointer) {
      return pointer.button === "left" ? panning(viewport, pointer, this) : undefined;
    },
  }),
} satisfies Tool;
