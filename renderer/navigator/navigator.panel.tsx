/** Where the active canvas looks, and which levels of the hierarchy it draws. */
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { Viewport } from "../canvas/viewport.ts";
import { useActiveViewport } from "../canvas/viewports.ts";
import type { Panel } from "../registry.ts";
import { Button } from "../widgets/buttons.tsx";
import { Overview } from "./overview.ts";
import "./navigator.css";

interface LevelInputProps {
  readonly label: string;
  readonly value: number;
  readonly most: number;
  readonly onChange: (value: number) => void;
}

function LevelInput({ label, value, most, onChange }: LevelInputProps): ReactNode {
  const [isBlank, setBlank] = useState(false);
  return (
    <input
      type="number"
      className="figure"
      aria-label={label}
      min={0}
      max={most}
      value={isBlank ? "" : value}
      onBlur={() => setBlank(false)}
      onChange={({ target: { valueAsNumber } }) => {
        setBlank(Number.isNaN(valueAsNumber));
        if (!Number.isNaN(valueAsNumber)) onChange(Math.round(valueAsNumber));
      }}
    />
  );
}

/** Counted as KLayout does: 0 to 1 is the cell's own shapes, and 0 to 0 its box. */
function DepthRange({ viewport }: { viewport: Viewport }): ReactNode {
  const { depth, skip = 0 } = viewport.useState();
  const { height } = viewport;
  const last = Math.min(depth ?? height, height) + 1;
  return (
    <div className="panel-bar depth-range">
      <span className="muted">Levels</span>
      <LevelInput
        label="First level"
        value={skip}
        most={Math.max(0, last - 1)}
        onChange={(first) => viewport.setDepth(depth, first)}
      />
      <span className="muted">to</span>
      <LevelInput
        label="Last level"
        value={last}
        most={height + 1}
        onChange={(level) => viewport.setDepth(level - 1, skip)}
      />
      <span className="grow" />
      <Button disabled={depth === undefined && skip === 0} onClick={() => viewport.setDepth(undefined, 0)}>
        All
      </Button>
    </div>
  );
}

function Content(): ReactNode {
  const { viewport } = useActiveViewport();
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const overview = new Overview(viewport, host.current as HTMLDivElement);
    return () => overview.dispose();
  }, [viewport]);
  return (
    <>
      <div ref={host} className="overview" role="img" aria-label="Overview" title="Click or drag to move the canvas" />
      <DepthRange viewport={viewport} />
    </>
  );
}

export default { id: "navigator", title: "Navigator", place: "lower-left", order: 15, Content } satisfies Panel;
