/** How much of the hierarchy is drawn. */
import type { ReactNode } from "react";
import type { StatusItem } from "../registry.ts";
import { useActiveViewport } from "./viewports.ts";

function Content(): ReactNode {
  const { depth, subject } = useActiveViewport().viewport.useState();
  if (!subject) return null;
  const levels = depth === undefined ? "All levels" : `${depth + 1} of ${subject.scene.height + 1} levels`;
  return <span className="figure">{depth === -1 ? "Box only" : levels}</span>;
}

export default { id: "depth", order: 75, Content } satisfies StatusItem;
