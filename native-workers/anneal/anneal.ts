/** Two-dimensional compaction by simulated annealing (after Mosteller, 1986): independent chains, side by side. */
import type { Kit } from "../../core/symbolic/kit.ts";
import { compareSpaced, type Spaced } from "../compact/compact.ts";
import type { Runtime } from "../runtime.ts";
import { type Budget, startChain } from "./chain.ts";
import { annealSlice } from "./tasks.ts";

export interface AnnealOptions {
  /** For each chain. It must set a limit. */
  readonly budget: Budget;
  readonly seed: number;
  readonly chains: number;
  /** Hears the share of the budget that is spent. */
  readonly onProgress?: (fraction: number) => void;
}

export interface Annealed {
  /** Each chain's best, the least first. None is larger than the start. */
  readonly results: readonly Spaced[];
  readonly moves: number;
}

export async function annealLayout(
  kit: Kit,
  start: Spaced,
  options: AnnealOptions,
  runtime: Runtime,
): Promise<Annealed> {
  const { budget, seed, onProgress } = options;
  const chains = Array.from({ length: options.chains }, (_, stream) => startChain(start, seed, stream));
  const runChain = async (index: number): Promise<void> => {
    while (chains[index].progress < 1) {
      chains[index] = await runtime.run(annealSlice, { kit, chain: chains[index], budget });
      onProgress?.(chains.reduce((sum, { progress }) => sum + progress, 0) / chains.length);
    }
  };
  await Promise.all([...chains.keys()].map(runChain));
  return {
    results: chains.map(({ best }) => best).sort(compareSpaced),
    moves: chains.reduce((sum, { moves }) => sum + moves, 0),
  };
}
