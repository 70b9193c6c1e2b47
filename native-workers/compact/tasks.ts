import type { Kit } from "../../core/symbolic/kit.ts";
import type { SymbolicLayout } from "../../core/symbolic/model.ts";
import type { Task } from "../runtime.ts";
import { type Outcome, outcomeOf } from "../symbolic/outcome.ts";
import { compactLayout, type Spaced } from "./compact.ts";

export const compactCell: Task<{ kit: Kit; layout: SymbolicLayout }, Outcome<Spaced>> = {
  engine: "compact",
  name: "compactCell",
  run: ({ kit, layout }, cancel) => outcomeOf(() => compactLayout(kit, layout, cancel)),
};
