/** The work of `compact` and `anneal`. Invariant: only masks that the verifier has passed are ever saved. */
import type { View, ViewAddress } from "../../../core/cells/library.ts";
import { toSquareMicrometres } from "../../../core/geometry/units.ts";
import { masksOf } from "../../../core/symbolic/masks.ts";
import { Unworkable } from "../../../core/symbolic/model.ts";
import { annealLayout } from "../../../native-workers/anneal/anneal.ts";
import { compareSpaced, type Spaced } from "../../../native-workers/compact/compact.ts";
import { compactCell } from "../../../native-workers/compact/tasks.ts";
import { type Verifier, verifierFor } from "../../../native-workers/compact/verify.ts";
import { conductorArea } from "../../../native-workers/symbolic/census.ts";
import { requireValue } from "../../../native-workers/symbolic/outcome.ts";
import type { JobContext } from "../job.ts";
import { type Batch, derivedView, forEachCell, openBatch, symbolicView } from "./batch.ts";
import type { CellsResult, RespacedCell } from "./report.ts";

export interface Destination {
  readonly output?: string;
  readonly toView: string;
}

export interface AnnealRequest extends Destination {
  readonly milliseconds?: number;
  readonly moves?: number;
  readonly seed: number;
  readonly chains: number;
}

export interface AnnealedCell extends RespacedCell {
  readonly areaCompacted: number;
  readonly moves: number;
}

interface Verified {
  readonly source: ViewAddress;
  readonly areaBefore: number;
  readonly verify: Verifier;
  readonly spaced: Spaced;
  readonly masks: View;
}

/** Of a cell's time, what is held back for its last compaction and its verification. */
const FINISHING_SHARE = 0.05;
const MOST_FINISHING_MILLISECONDS = 2000;

function viewNames(toView: string): [masks: string, symbolic: string] {
  return [toView, `${toView}-symbolic`];
}

function compactAll(batch: Batch): Promise<Verified[]> {
  const { kit, technology, context } = batch;
  return forEachCell(batch, "compacting", async (source, { layout, masks: original }) => {
    const spaced = requireValue(await context.runtime.run(compactCell, { kit, layout }));
    const verify = await verifierFor(source.cell, original, kit.dbu, technology, context.runtime);
    const masks = masksOf(kit, spaced.layout);
    const fault = await verify(masks);
    if (fault) throw new Unworkable(fault);
    if (layout.texts.length > 0) context.note(`${source.cell}: texts that lie on no conductor stay where they were`);
    return { source, areaBefore: conductorArea(kit, original), verify, spaced, masks };
  });
}

async function save(
  batch: Batch,
  cells: readonly Verified[],
  { output, toView }: Destination,
): Promise<RespacedCell[]> {
  const [masksName, symbolicName] = viewNames(toView);
  const views = cells.flatMap(({ source, spaced, masks }) => [
    derivedView(batch, source, masksName, masks),
    derivedView(batch, source, symbolicName, symbolicView(spaced.layout)),
  ]);
  if (views.length > 0) await batch.context.saveViews(views, output);
  return cells.map(({ source, areaBefore, spaced }) => ({
    name: source.cell,
    view: toView,
    areaBefore: toSquareMicrometres(areaBefore, batch.kit.dbu),
    areaAfter: toSquareMicrometres(spaced.area, batch.kit.dbu),
  }));
}

export async function compactCells(context: JobContext, to: Destination): Promise<CellsResult<RespacedCell>> {
  const batch = await openBatch("compact", context, to.output, viewNames(to.toView));
  return { output: to.output, cells: await save(batch, await compactAll(batch), to), failed: batch.failed };
}

/** The best of `results` that passes, or else the cell as it was. */
async function bestVerified({ kit, context }: Batch, cell: Verified, results: readonly Spaced[]): Promise<Verified> {
  for (const spaced of results.filter((result) => compareSpaced(result, cell.spaced) < 0)) {
    const masks = masksOf(kit, spaced.layout);
    const fault = await cell.verify(masks);
    if (!fault) return { ...cell, spaced, masks };
    context.note(`${cell.source.cell}: one chain's layout is passed over, as ${fault}`);
  }
  return cell;
}

/** From now, for this share of the time until `deadline`. */
function periodOf(deadline: number, share: number): [start: number, end: number] {
  const start = Date.now();
  const allowed = Math.max(0, deadline - start) * share;
  return [start, start + allowed - Math.min(MOST_FINISHING_MILLISECONDS, FINISHING_SHARE * allowed)];
}

/** The cells take turns, each with every core and with time in proportion to its elements. */
export async function annealCells(context: JobContext, request: AnnealRequest): Promise<CellsResult<AnnealedCell>> {
  const { output, toView, milliseconds, moves, seed, chains } = request;
  const { runtime } = context;
  const deadline = milliseconds === undefined ? undefined : Date.now() + milliseconds;
  const batch = await openBatch("anneal", context, output, viewNames(toView));
  const compacted = await compactAll(batch);
  const total = compacted.reduce((sum, { spaced }) => sum + spaced.layout.elements.length, 0);
  const finished: Verified[] = [];
  const figures: Omit<AnnealedCell, keyof RespacedCell>[] = [];
  let done = 0;
  for (const cell of compacted) {
    const size = cell.spaced.layout.elements.length;
    const budget = { moves, period: deadline === undefined ? undefined : periodOf(deadline, size / (total - done)) };
    const onProgress = (fraction: number): void =>
      runtime.onProgress({ stage: "annealing", fraction: (done + fraction * size) / total });
    const annealed = await annealLayout(batch.kit, cell.spaced, { budget, seed, chains, onProgress }, runtime);
    if (annealed.moves === 0) context.note(`no time was left to anneal ${cell.source.cell}, so it is only compacted`);
    finished.push(await bestVerified(batch, cell, annealed.results));
    figures.push({ areaCompacted: toSquareMicrometres(cell.spaced.area, batch.kit.dbu), moves: annealed.moves });
    done += size;
  }
  const cells = (await save(batch, finished, request)).map((cell, index) => ({ ...cell, ...figures[index] }));
  return { output, cells, failed: batch.failed };
}
