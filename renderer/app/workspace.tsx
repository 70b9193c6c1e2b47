/** The docked panels round the canvases. */
import {
  type DockviewApi,
  DockviewReact,
  type DockviewTheme,
  type IDockviewHeaderActionsProps,
  type IDockviewPanelHeaderProps,
} from "dockview-react";
import { X } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { CanvasPane, CanvasTitle } from "../canvas/canvas-pane.tsx";
import { useActiveViewport, viewportNamed } from "../canvas/viewports.ts";
import { describeView } from "../places/place.ts";
import { features } from "../registry.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { FaultBarrier } from "../widgets/fault-barrier.tsx";
import { adoptDock, CANVAS, useDock } from "./dock.ts";

const THEME: DockviewTheme = { name: "cuttle", className: "dockview-theme-dark dock" };

function CanvasTab({ api }: IDockviewPanelHeaderProps): ReactNode {
  const hasOthers = useDock(({ canvases }) => canvases.length > 1);
  const isActive = useActiveViewport((active) => active.viewport.id === api.id);
  const [viewport] = useState(() => viewportNamed(api.id));
  const title = viewport.useState(({ subject }) => (subject ? describeView(subject.address) : "Layout"));
  // The dock speaks it, and lists it among tabs that do not fit.
  useEffect(() => api.setTitle(title), [api, title]);
  return (
    <div className="tab" aria-current={hasOthers && isActive}>
      <CanvasTitle id={api.id} />
      {hasOthers && <IconButton icon={X} label="Close canvas" onClick={() => api.close()} />}
    </div>
  );
}

function Tab(props: IDockviewPanelHeaderProps): ReactNode {
  const panel = features.panels.find(({ id }) => id === props.api.component);
  if (!panel) return <CanvasTab {...props} />;
  return (
    <div className="tab">
      {panel.title}
      {panel.Badge && <panel.Badge />}
    </div>
  );
}

/** One button closes a group's front panel, since a side has no room for one on each tab. */
function GroupActions({ activePanel }: IDockviewHeaderActionsProps): ReactNode {
  if (!activePanel || activePanel.api.component === CANVAS) return null;
  const label = `Close ${activePanel.title}`;
  return <IconButton className="group-close" icon={X} label={label} onClick={() => activePanel.api.close()} />;
}

function panelComponents(): Record<string, () => ReactNode> {
  return Object.fromEntries(
    features.panels.map(({ id, title, Content }) => [
      id,
      () => (
        <section className="panel" data-panel={id} aria-label={title} tabIndex={-1}>
          <FaultBarrier>
            <Content />
          </FaultBarrier>
        </section>
      ),
    ]),
  );
}

export function Workspace(): ReactNode {
  const [api, setApi] = useState<DockviewApi>();
  const components = useMemo(() => ({ ...panelComponents(), [CANVAS]: CanvasPane }), []);
  useEffect(() => api && adoptDock(api), [api]);
  return (
    <DockviewReact
      theme={THEME}
      components={components}
      defaultTabComponent={Tab}
      rightHeaderActionsComponent={GroupActions}
      floatingGroupBounds="boundedWithinViewport"
      onReady={(event) => setApi(event.api)}
    />
  );
}
