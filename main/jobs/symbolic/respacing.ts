/** The work of `compact` and `anneal`. Invariant: only masks that the verifier has passed are ever saved. */
import type { View, ViewAddress } from "../../../core/cells/library.ts";
import { toSquareMicrometres } from "../../../core/geometry/units.ts";
import { masksOf } from "../../../core/symbolic/masks.ts";
import { type SymbolicLayout, Unworkable } from "../../../core/symbolic/model.ts";
import { annealLayout } from "../../../native-workers/anneal/anneal.ts";
import { compareSpaced, type Spaced } from "../../../native-workers/compact/compact.ts";
import { compactCell } from "../../../native-workers/compact/tasks.ts";
import { type Verifier, verifierFor } from "../../../native-workers/compact/verify.ts";
import { listSome } from "../../../native-workers/formats/notes.ts";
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

/** A layout that the verifier has passed. */
interface Verified {
  readonly layout: SymbolicLayout;
  readonly area: number;
  readonly masks: View;
}

interface Respacing {
  readonly source: ViewAddress;
  readonly areaBefore: number;
  readonly verify: Verifier;
  readonly best: Verified & Spaced;
  /** The input, if it is clean and smaller than its compaction. */
  readonly drawn?: Verified;
}

/** Of a cell's time, what is held back for its last compaction and its verification. */
const FINISHING_SHARE = 0.05;
const MOST_FINISHING_MILLISECONDS = 2000;

function viewNames(toView: string): [masks: string, symbolic: string] {
  return [toView, `${toView}-symbolic`];
}

function compactAll(batch: Batch): Promise<Respacing[]> {
  const { kit, technology, context } = batch;
  return forEachCell(batch, "compacting", async (source, { layout, masks: original }) => {
    const spaced = requireValue(await context.runtime.run(compactCell, { kit, layout }));
    const verify = await verifierFor(source.cell, original, kit.dbu, technology, context.runtime);
    const masks = masksOf(kit, spaced.layout);
    const fault = await verify(masks);
    if (fault) throw new Unworkable(fault);
    const area = conductorArea(kit, original);
    const drawn = area < spaced.area && !(await verify(original)) ? { layout, area, masks: original } : undefined;
    return { source, areaBefore: area, verify, best: { ...spaced, masks }, drawn };
  });
}

function resultOf({ best, drawn }: Respacing): Verified {
  return drawn && drawn.area < best.area ? drawn : best;
}

async function save(
  batch: Batch,
  cells: readonly Respacing[],
  { output, toView }: Destination,
): Promise<RespacedCell[]> {
  const [masksName, symbolicName] = viewNames(toView);
  const views = cells.flatMap((cell) => [
    derivedView(batch, cell.source, masksName, resultOf(cell).masks),
    derivedView(batch, cell.source, symbolicName, symbolicView(resultOf(cell).layout)),
  ]);
  const kept = cells.filter((cell) => resultOf(cell) === cell.drawn).map(({ source }) => source.cell);
  if (kept.length > 0) batch.context.note(`kept as drawn, as no smaller layout was found: ${listSome(kept)}`);
  if (views.length > 0) await batch.context.saveViews(views, output);
  return cells.map((cell) => ({
    name: cell.source.cell,
    view: toView,
    areaBefore: toSquareMicrometres(cell.areaBefore, batch.kit.dbu),
    areaAfter: toSquareMicrometres(resultOf(cell).area, batch.kit.dbu),
  }));
}

export async function compactCells(context: JobContext, to: Destination): Promise<CellsResult<RespacedCell>> {
  const batch = await openBatch("compact", context, to.output, viewNames(to.toView));
  return { output: to.output, cells: await save(batch, await compactAll(batch), to), failed: batch.failed };
}

/** The best of `results` that passes, or else the cell as it was. */
async function bestVerified({ kit, context }: Batch, cell: Respacing, results: readonly Spaced[]): Promise<Respacing> {
  for (const spaced of results.filter((result) => compareSpaced(result, cell.best) < 0)) {
    const masks = masksOf(kit, spaced.layout);
    const fault = await cell.verify(masks);
    if (!fault) return { ...cell, best: { ...spaced, masks } };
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
  const total = compacted.reduce((sum, { best }) => sum + best.layout.elements.length, 0);
  const finished: Respacing[] = [];
  const figures: Omit<AnnealedCell, keyof RespacedCell>[] = [];
  let done = 0;
  for (const cell of compacted) {
    const { masks, ...start } = cell.best;
    const size = start.layout.elements.length;
    const budget = { moves, period: deadline === undefined ? undefined : periodOf(deadline, size / (total - done)) };
    const onProgress = (fraction: number): void =>
      runtime.onProgress({ stage: "annealing", fraction: (done + fraction * size) / total });
    const annealed = await annealLayout(batch.kit, start, { budget, seed, chains, onProgress }, runtime);
    if (annealed.moves === 0) context.note(`no time was left to anneal ${cell.source.cell}, so it is only compacted`);
    finished.push(await bestVerified(batch, cell, annealed.results));
    figures.push({ areaCompacted: toSquareMicrometres(resultOf(cell).area, batch.kit.dbu), moves: annealed.moves });
    done += size;
  }
  const cells = (await save(batch, finished, request)).map((cell, index) => ({ ...cell, ...figures[index] }));
  return { output, cells, failed: batch.failed };
}
