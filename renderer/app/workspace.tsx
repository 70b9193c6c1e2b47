/** The docked panels round the canvases. */
import { type DockviewApi, DockviewReact, type DockviewTheme, type IDockviewPanelHeaderProps } from "dockview-react";
import { X } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { CanvasPane, CanvasTitle } from "../canvas/canvas-pane.tsx";
import { features } from "../registry.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { FaultBarrier } from "../widgets/fault-barrier.tsx";
import { adoptDock, CANVAS, useDock } from "./dock.ts";

const THEME: DockviewTheme = { name: "cuttle", className: "dockview-theme-dark dock" };

function Tab({ api }: IDockviewPanelHeaderProps): ReactNode {
  const isOnlyCanvas = useDock(({ canvases }) => canvases.length < 2) && api.component === CANVAS;
  const panel = features.panels.find(({ id }) => id === api.component);
  return (
    <div className="tab">
      {panel ? panel.title : <CanvasTitle id={api.id} />}
      {panel?.Badge && <panel.Badge />}
      {!isOnlyCanvas && <IconButton icon={X} label={`Close ${panel?.title ?? "canvas"}`} onClick={() => api.close()} />}
    </div>
  );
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
      floatingGroupBounds="boundedWithinViewport"
      onReady={(event) => setApi(event.api)}
    />
  );
}
