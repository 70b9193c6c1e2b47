import type { Kit } from "../../core/symbolic/kit.ts";
import type { Task } from "../runtime.ts";
import { advanceChain, type Budget, type Chain } from "./chain.ts";

const SLICE_MILLISECONDS = 400;

export const annealSlice: Task<{ kit: Kit; chain: Chain; budget: Budget }, Chain> = {
  engine: "anneal",
  name: "annealSlice",
  run: ({ kit, chain, budget }, cancel) => advanceChain(kit, chain, budget, SLICE_MILLISECONDS, cancel),
};
