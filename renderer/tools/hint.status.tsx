/** What the tool can do now. */
import type { ReactNode } from "react";
import { useSubject } from "../canvas/viewports.ts";
import type { StatusItem } from "../registry.ts";
import { useTool } from "./tool.ts";

function Content(): ReactNode {
  const { hint } = useTool();
  return useSubject() && <span className="clip">{hint}</span>;
}

export default { id: "hint", order: 10, Content } satisfies StatusItem;
