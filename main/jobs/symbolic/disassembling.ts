/** The work of `disassemble`. */
import { masksOf } from "../../../core/symbolic/masks.ts";
import { type Census, censusOf } from "../../../native-workers/symbolic/census.ts";
import type { JobContext } from "../job.ts";
import { destinationOf } from "../save-views.ts";
import { derivedView, forEachCell, openBatch, symbolicView } from "./batch.ts";
import type { CellsResult } from "./report.ts";

export type DisassembledCell = Census & { readonly name: string; readonly view: string };

export async function disassembleCells(
  context: JobContext,
  output: string | undefined,
  view: string,
): Promise<CellsResult<DisassembledCell>> {
  const batch = await openBatch("disassemble", context, output, [view]);
  const wantsMasks = destinationOf(await context.source(), output).kind === "layout file";
  const done = await forEachCell(batch, "disassembling", (source, { layout, masks }) => ({
    saved: derivedView(batch, source, view, wantsMasks ? masksOf(batch.kit, layout) : symbolicView(layout)),
    cell: { name: source.cell, view, ...censusOf(layout, masks) },
  }));
  const views = done.map(({ saved }) => saved);
  if (views.length > 0) await context.saveViews(views, output);
  return { output, cells: done.map(({ cell }) => cell), failed: batch.failed };
}
