/** The way from the shown view down to the cell that has been descended into. */
import { ChevronRight, CornerLeftUp } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { LAYOUT_VIEW } from "../../core/cells/library.ts";
import { reportError } from "../stores/log.ts";
import { IconButton } from "../widgets/buttons.tsx";
import type { Viewport } from "./viewport.ts";
import "./canvas.css";

export function Breadcrumb({ viewport }: { viewport: Viewport }): ReactNode {
  const { subject, descent } = viewport.useState();
  const path = descent?.path ?? [];
  const ascendTo = (level: number): void => void viewport.descend(path.slice(0, level)).catch(reportError);
  const crumbs = subject ? [{ ...subject.address, name: undefined }, ...path] : [];
  return (
    <nav className="canvas-bar breadcrumb" aria-label="Hierarchy">
      {crumbs.map(({ cell, view, name }, level) => (
        <Fragment key={level}>
          {level > 0 && <ChevronRight />}
          <button
            type="button"
            className="crumb clip"
            aria-current={level === path.length ? "location" : undefined}
            title={name === undefined ? cell : `Instance ${name} of ${cell}`}
            onClick={() => ascendTo(level)}
          >
            {cell}
            {view !== LAYOUT_VIEW && <span className="muted"> {view}</span>}
            {name !== undefined && (
              <span className="muted"> {name.startsWith(`${cell}#`) ? name.slice(cell.length) : name}</span>
            )}
          </button>
        </Fragment>
      ))}
      {path.length > 0 && <IconButton icon={CornerLeftUp} label="Ascend" onClick={() => ascendTo(path.length - 1)} />}
    </nav>
  );
}
