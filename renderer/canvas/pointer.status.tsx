/** Where the mouse is. */
import type { ReactNode } from "react";
import { formatCoordinate } from "../format.ts";
import type { StatusItem } from "../registry.ts";
import { usePointer, useSubject } from "./viewports.ts";

function Content(): ReactNode {
  const { at } = usePointer();
  const subject = useSubject();
  if (!subject || !at) return null;
  const [x, y] = [at.x, at.y].map((length) => formatCoordinate(length, subject.dbu));
  return (
    <span className="figure" title="Position in micrometres" data-testid="position">
      x <span className="coordinate">{x}</span> y <span className="coordinate">{y}</span> µm
    </span>
  );
}

export default { id: "pointer", order: 70, Content } satisfies StatusItem;
