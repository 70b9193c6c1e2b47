/** Gets a document's first picture under way while its window is still building its panels. */
import { setTimeout as pause } from "node:timers/promises";
import { findView, LAYOUT_VIEW, type ViewAddress } from "../../../core/cells/library.ts";
import { TILE_SIDE } from "../../../core/drawing/tile.ts";
import { drawTileTask } from "../../../native-workers/draw/tasks.ts";
import type { Pool } from "../../jobs/pool.ts";
import type { OpenDocument } from "../document.ts";
import type { DocumentContents } from "../protocol.ts";

/** Enough for a reply to be written to its socket. */
const REPLY_MILLISECONDS = 5;
/** A larger scene takes so long to pack that the window is ready first, and a rehearsal would only be in its way. */
const MOST_REHEARSED_WORDS = 1 << 20;
const MOST_REHEARSALS = 8;

const prepared = new WeakSet<OpenDocument>();

/** Packs the scene, then has the workers draw it small, which unpacks its cells and gets their code compiled. */
async function prepare(document: OpenDocument, address: ViewAddress, pool: Pool): Promise<void> {
  await pause(REPLY_MILLISECONDS);
  // A task would start the threads of a closed pool again.
  if (document.isClosed) return;
  const { scene, summary, dbu } = document.sceneOf(address);
  if (!summary.box || scene.words.length > MOST_REHEARSED_WORDS) return;
  const [x1, y1, x2, y2] = summary.box;
  const side = Math.max(x2 - x1, y2 - y1, dbu);
  const [column, row] = [x1 + x2, y1 + y2].map((sum) => Math.floor(sum / 2 / side));
  const tile = { plies: [{ scene, unitsPerPixel: side / dbu / TILE_SIDE }], column, row };
  const runtime = pool.runtime({ workers: MOST_REHEARSALS });
  await Promise.all(Array.from({ length: runtime.workers }, () => runtime.run(drawTileTask, tile)));
}

/** Call it as a window is told of the contents. */
export function prepareFirstPicture(document: OpenDocument, { tops }: DocumentContents, pool: Pool): void {
  const address = { cell: tops[0], view: LAYOUT_VIEW };
  if (prepared.has(document) || !findView(document.source.library, address)) return;
  prepared.add(document);
  // The canvas that asks for this view is told what is wrong with it.
  prepare(document, address, pool).catch(() => {});
}
