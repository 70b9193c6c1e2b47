/** How much of the hierarchy is drawn. */
import type { ReactNode } from "react";
import type { StatusItem } from "../registry.ts";
import { useActiveViewport } from "./viewports.ts";

function Content(): ReactNode {
  const { viewport } = useActiveViewport();
  const { depth, skip = 0, subject } = viewport.useState();
  if (!subject) return null;
  const [all, drawn] = [viewport.height + 1, Math.min(depth ?? Infinity, viewport.height) + 1 - skip];
  const levels = drawn === all ? "All levels" : `${drawn} of ${all} levels`;
  return <span className="figure">{depth === -1 ? "Box only" : levels}</span>;
}

export default { id: "depth", order: 75, Content } satisfies StatusItem;
