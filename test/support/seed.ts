/** Makes every property test repeatable. Set `FUZZ_SEED` and `FUZZ_RUNS` to search further. */
import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 100) });
