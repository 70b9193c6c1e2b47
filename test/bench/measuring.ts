/** What benchmarks share. */
import { join } from "node:path";

const TRIES = 3;

export function corpusFile(path: string): string {
  return join(process.env.CUTTLE_CORPUS ?? "../shared/corpus", path);
}

export async function bestMilliseconds(work: () => unknown): Promise<number> {
  let best = Infinity;
  for (let turn = 0; turn < TRIES; turn++) {
    const start = performance.now();
    await work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}
