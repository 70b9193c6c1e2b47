/** The sheets of a checkplot, one at a time, as the service draws them. */
import { ChevronLeft, ChevronRight, ZoomIn } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { PlotPreview } from "../../main/service/routes/plots.ts";
import type { Subject } from "../canvas/viewport.ts";
import { formatNumber } from "../format.ts";
import { ask, isAbort, messageOf, request } from "../service/client.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { Problem } from "../widgets/notices.tsx";

interface Shown {
  /** What it answers. */
  readonly question: string;
  readonly problem?: string;
  readonly sheet?: { readonly plan: PlotPreview; readonly index: number; readonly image: string };
}

export interface PreviewProps {
  readonly subject: Subject;
  /** The job's options as JSON, or why there are none. */
  readonly options: string | Error;
}

/** Time for the next key of a number that is being typed. */
const PAUSE_MILLISECONDS = 150;
/** 150 dots an inch, at which a pixel is a dot of a stipple. */
const PIXELS_PER_MILLIMETRE = 150 / 25.4;
const MOST_PIXELS = { whole: 1800, near: 4096 };

async function fetchSheet(question: string, signal: AbortSignal): Promise<Shown["sheet"]> {
  const { document, wanted, isNear, ...body } = JSON.parse(question);
  const plan = await ask<PlotPreview>(`/documents/${document}/plot`, { body, signal });
  const index = Math.min(wanted, plan.sheets.length - 1);
  const { width, height } = plan.sheets[index];
  const pixels = Math.min(
    MOST_PIXELS[isNear ? "near" : "whole"],
    Math.round(Math.max(width, height) * PIXELS_PER_MILLIMETRE),
  );
  const reply = await request(`/documents/${document}/plot/sheet`, { body: { ...body, sheet: index, pixels }, signal });
  const png = await reply.blob();
  signal.throwIfAborted();
  return { plan, index, image: URL.createObjectURL(png) };
}

function useSheet(question: string): Shown {
  const [shown, setShown] = useState<Shown>({ question: "" });
  useEffect(() => {
    if (!question) return;
    const asking = new AbortController();
    const timer = setTimeout(() => {
      fetchSheet(question, asking.signal).then(
        (sheet) => setShown({ question, sheet }),
        (error) => isAbort(error) || setShown(({ sheet }) => ({ question, sheet, problem: messageOf(error) })),
      );
    }, PAUSE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      asking.abort();
    };
  }, [question]);
  const image = shown.sheet?.image;
  useEffect(() => () => URL.revokeObjectURL(image ?? ""), [image]);
  return shown;
}

function summaryOf({ cells: [{ scale, columns, rows }], sheets }: PlotPreview, index: number): string {
  const { width, height } = sheets[index];
  const ratio = scale >= 1 ? `${scale}:1` : `1:${formatNumber(1 / scale)}`;
  const tiles = sheets.length > 1 && `${columns} × ${rows} sheets${sheets[0].isIndex ? " and an index" : ""}`;
  return [ratio, `${formatNumber(width)} × ${formatNumber(height)} mm`, tiles].filter(Boolean).join(" · ");
}

export function Preview({ subject, options }: PreviewProps): ReactNode {
  const [wanted, setWanted] = useState(0);
  const [isNear, setNear] = useState(false);
  const asked = JSON.stringify({ document: subject.document, ...subject.address, wanted, isNear });
  const question = options instanceof Error ? "" : `${asked.slice(0, -1)},"options":${options}}`;
  const { sheet, ...answer } = useSheet(question);
  const isBusy = question !== "" && answer.question !== question;
  const problem = options instanceof Error ? options.message : isBusy ? undefined : answer.problem;
  const count = sheet?.plan.sheets.length ?? 1;
  const at = Math.min(wanted, count - 1);
  return (
    <section className="print-preview" aria-label="Preview" aria-busy={isBusy}>
      <div
        className="print-desk"
        data-near={isNear}
        data-outdated={isBusy || problem !== undefined}
        tabIndex={isNear ? 0 : undefined}
      >
        {sheet ? (
          <img src={sheet.image} alt={`Sheet ${sheet.index + 1} of ${count}`} />
        ) : (
          !problem && <p className="muted">Drawing…</p>
        )}
      </div>
      {problem ? (
        <Problem>{problem}</Problem>
      ) : (
        sheet?.plan.notes.map((note) => (
          <p key={note} className="print-note muted">
            {messageOf(note)}
          </p>
        ))
      )}
      <div className="print-pager">
        <IconButton icon={ChevronLeft} label="Previous sheet" disabled={at === 0} onClick={() => setWanted(at - 1)} />
        <span>
          Sheet {at + 1} of {count}
        </span>
        <IconButton
          icon={ChevronRight}
          label="Next sheet"
          disabled={at === count - 1}
          onClick={() => setWanted(at + 1)}
        />
        <output className="grow muted">{sheet && summaryOf(sheet.plan, sheet.index)}</output>
        <IconButton icon={ZoomIn} label="Look closely" isPressed={isNear} onClick={() => setNear(!isNear)} />
      </div>
    </section>
  );
}
