/** The command line with one job, which ends in whatever way it is told to. */
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { InputError } from "../../../core/input-error.ts";
import { runProgram } from "../../../main/cli/program.ts";
import { defineJob } from "../../../main/jobs/job.ts";
import { throwIfCancelled } from "../../../native-workers/runtime.ts";

const trialJob = defineJob({
  name: "trial",
  title: "Trial",
  menu: "Verify",
  summary: "End as told.",
  example: "cuttle trial chip.gds clean",
  input: "library",
  options: z.object({
    ending: z.enum(["clean", "found", "refuse", "bug", "stray", "stall", "wait", "large"]).describe("How."),
  }),
  positionals: ["ending"],
  async run({ ending }, { note, runtime }) {
    note("started");
    if (ending === "refuse") throw new InputError("cell \x1b[2Jtop is empty");
    if (ending === "bug") throw new TypeError("our fault");
    if (ending === "stray") void Promise.reject(new TypeError("our fault"));
    if (ending === "stall") await new Promise(() => {});
    for (; ending === "wait" || ending === "stray"; await sleep(10)) throwIfCancelled(runtime.cancel);
    return { found: Array.from({ length: ending === "large" ? 500_000 : Number(ending === "found") }, (_, at) => at) };
  },
  isClean: ({ found }) => found.length === 0,
  describe: ({ found }) => `${found.length} found`,
});

await runProgram(process.argv.slice(2), [trialJob]);
