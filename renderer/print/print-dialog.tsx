/** The print dialog: a checkplot of what the canvas shows, previewed sheet by sheet. */
import { type ReactNode, useMemo, useState } from "react";
import type { Viewport } from "../canvas/viewport.ts";
import { cancelRun, isRunning } from "../jobs/runs.ts";
import { stylesSettled } from "../layers/restyling.ts";
import { messageOf } from "../service/client.ts";
import { useSession } from "../stores/session.ts";
import { Button } from "../widgets/buttons.tsx";
import { Dialog, openDialog } from "../widgets/dialog.tsx";
import { Problem, ProgressBar } from "../widgets/notices.tsx";
import { Controls } from "./controls.tsx";
import { type Order, printSheets, saveSheets } from "./output.ts";
import { Preview } from "./preview.tsx";
import {
  type CanvasState,
  canvasStateOf,
  keepSettings,
  optionsOf,
  printPreference,
  type Settings,
} from "./settings.ts";
import "./print.css";

function firstSettings({ depth }: CanvasState): Settings {
  return {
    ...printPreference.get(),
    area: "whole",
    depth: String(depth ?? ""),
    rulers: true,
    markers: true,
    highlights: true,
  };
}

function PrintDialog({ canvas, close }: { canvas: CanvasState; close: () => void }): ReactNode {
  const { subject } = canvas;
  const [settings, setSettings] = useState(() => firstSettings(canvas));
  const [problem, setProblem] = useState<string>();
  const [isBusy, setBusy] = useState(false);
  const [runId, setRunId] = useState<string>();
  const run = useSession(({ runs }) => runs.find((candidate) => candidate.id === runId && isRunning(candidate)));
  const options = useMemo(() => {
    try {
      // A preview is an image in any case.
      return JSON.stringify({ ...optionsOf(settings, canvas), raster: undefined });
    } catch (error) {
      return error as Error;
    }
  }, [settings, canvas]);
  const change = (changes: Partial<Settings>): void => {
    setProblem(undefined);
    setSettings((before) => ({ ...before, ...changes }));
  };
  const send = async (deliver: (order: Order) => Promise<boolean>): Promise<void> => {
    if (isBusy) return;
    setBusy(true);
    setProblem(undefined);
    try {
      if (await deliver({ subject, options: optionsOf(settings, canvas), onStart: ({ id }) => setRunId(id) })) {
        keepSettings(settings);
        close();
      }
    } catch (error) {
      setProblem(messageOf(error));
    }
    setBusy(false);
  };
  const leave = (): void => {
    if (run) cancelRun(run);
    close();
  };
  const isUnusable = options instanceof Error;
  return (
    <Dialog title="Print" summary={`${subject.address.cell} · ${subject.address.view}`} width={1080} close={leave}>
      <div className="form print">
        <div className="print-body">
          <Controls settings={settings} canvas={canvas} change={change} />
          <Preview subject={subject} options={options} />
        </div>
        {problem && <Problem>{problem}</Problem>}
        <footer>
          <select
            aria-label="Format"
            value={settings.format}
            onChange={({ target }) => change({ format: target.value as Settings["format"] })}
          >
            <option value="pdf">PDF</option>
            <option value="svg">SVG</option>
            <option value="png">PNG</option>
          </select>
          <Button
            disabled={isUnusable}
            aria-busy={isBusy}
            onClick={() => send((order) => saveSheets(order, settings.format))}
          >
            Save…
          </Button>
          <span className="grow" />
          {run && <ProgressBar label="Plotting" fraction={run.progress?.fraction} />}
          <Button onClick={leave}>Cancel</Button>
          <Button isPrimary disabled={isUnusable} aria-busy={isBusy} onClick={() => send(printSheets)}>
            Print
          </Button>
        </footer>
      </div>
    </Dialog>
  );
}

export async function openPrintDialog(viewport: Viewport): Promise<void> {
  await stylesSettled();
  const { subject } = viewport;
  if (!subject) throw new Error("The canvas shows nothing to print.");
  const canvas = canvasStateOf(viewport, subject);
  await openDialog((close) => <PrintDialog canvas={canvas} close={close} />);
}
