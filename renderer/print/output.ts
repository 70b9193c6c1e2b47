/** Where the print dialog's sheets go: to a file, or to the system for printing. Both run the `plot` job. */
import type { RunSummary } from "../../main/service/protocol.ts";
import type { PrintFile } from "../../main/service/routes/plots.ts";
import type { Subject } from "../canvas/viewport.ts";
import { chooseFile } from "../files/file-chooser.tsx";
import { lookUpPath } from "../files/paths.ts";
import { endOf, jobNamed, removeRun, startRun, verdictOf } from "../jobs/runs.ts";
import { ask, request } from "../service/client.ts";
import { tell } from "../stores/log.ts";
import { confirm } from "../widgets/form.tsx";

export interface Order {
  readonly subject: Subject;
  readonly options: Record<string, unknown>;
  /** So that its progress can be shown, and it can be stopped. */
  readonly onStart: (run: RunSummary) => void;
}

const DOWNLOAD_MILLISECONDS = 60_000;

/** Nothing, if it was cancelled. */
async function plot(
  { subject: { address }, options, onStart }: Order,
  output: string,
): Promise<RunSummary | undefined> {
  const job = jobNamed("plot");
  if (!job) throw new Error("the service cannot plot");
  const started = await startRun(job, { cell: [address.cell], view: address.view, options: { ...options, output } });
  onStart(started);
  const run = await endOf(started);
  if (run?.state === "failed") throw new Error(verdictOf(run));
  return run?.state === "done" ? run : undefined;
}

/** The first of the files that exists: several sheets of SVG or PNG are numbered. */
async function existingFile(path: string): Promise<string | undefined> {
  const numbered = /\.pdf$/i.test(path)
    ? []
    : ["1", "01", "001", "0001"].map((first) => path.replace(/\.\w+$/, `-${first}$&`));
  const entries = await Promise.all([path, ...numbered].map((candidate) => lookUpPath(candidate)));
  return entries.find(({ kind }) => kind === "file")?.path;
}

/** A name that ends as one of the formats does overrules `format`. False if the user thought better of it. */
export async function saveSheets(order: Order, format: string): Promise<boolean> {
  const chosen = await chooseFile(`Save the checkplot (.${format})`, "write");
  if (chosen === undefined) return false;
  const { path } = await lookUpPath(/\.(pdf|svg|png)$/i.test(chosen) ? chosen : `${chosen}.${format}`);
  const existing = await existingFile(path);
  // The system's dialog has asked already, about the name that it was given.
  const mustAsk = existing !== undefined && !(window.cuttle && existing === chosen);
  if (mustAsk && !(await confirm("Replace the file", `${existing} exists. Replace it?`, "Replace"))) return false;
  const run = await plot(order, path);
  if (run) tell(`Saved ${path}`);
  return run !== undefined;
}

async function download({ id }: PrintFile, name: string): Promise<void> {
  const href = URL.createObjectURL(await (await request(`/prints/${id}`)).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/** A browser's own printing would rescale the page, and the service may be on another machine, so it gets the PDF. */
export async function printSheets(order: Order): Promise<boolean> {
  const file = await ask<PrintFile>("/prints", { method: "POST" });
  const run = await plot(order, file.path);
  if (!run) return false;
  removeRun(run);
  await (window.cuttle ? window.cuttle.printPdf(file.path) : download(file, `${order.subject.address.cell}.pdf`));
  tell(
    `The PDF is ${window.cuttle ? "in your viewer" : "among your downloads"}. Print it at actual size to keep the scale.`,
  );
  return true;
}
