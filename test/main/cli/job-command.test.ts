import { Command } from "commander";
import { expect, test } from "vitest";
import { z } from "zod";
import { addJobCommand, type Invocation } from "../../../main/cli/job-command.ts";
import { ProgressDisplay } from "../../../main/cli/terminal.ts";
import { defineJob, type Job } from "../../../main/jobs/job.ts";
import { JOBS } from "../../../main/jobs/jobs.ts";
import { parseOptions } from "../../../main/jobs/request.ts";

const job = defineJob({
  name: "trial",
  title: "Trial",
  menu: "Verify",
  summary: "Take every kind of option.",
  example: "cuttle trial chip.gds a.spice",
  input: "cells",
  options: z.object({
    references: z.array(z.string()).min(1).describe("Netlists."),
    output: z.string().meta({ file: "write" }).optional().describe("The report."),
    keepPins: z.boolean().default(false).describe("Keep pins."),
    verify: z.boolean().default(true).describe("Check the result."),
    seed: z.int().default(1).describe("The seed."),
    geometry: z.enum(["manhattan", "curved"]).default("manhattan").describe("The style."),
    supply: z.array(z.string()).default([]).describe("A supply."),
    weight: z.array(z.number()).optional().describe("A weight."),
    time: z.string().transform(Number.parseFloat).optional().describe("How long."),
  }),
  positionals: ["references"],
  run: async () => 0,
  describe: () => "",
});

function invoke(invoked: Job, ...words: string[]): Invocation {
  const program = new Command().exitOverride().configureOutput({ writeErr: () => {} });
  const invocations: Invocation[] = [];
  addJobCommand(program, invoked, async (_job, invocation) => void invocations.push(invocation));
  program.parse([invoked.name, ...words], { from: "user" });
  return invocations[0];
}

test("every kind of option reaches the job", () => {
  const line = "--cell a chip.gds a.sp --cell b b.sp -o r.txt --keep-pins --no-verify --seed -4 --geometry Curved";
  const more = "--supply x --supply y --weight 0.5 --time 20s --jobs 3 --tech scmos --json";
  const { request, json, quiet } = invoke(job, ...`${line} ${more}`.split(" "));
  expect(request).toMatchObject({ input: "chip.gds", cell: ["a", "b"], jobs: 3, tech: "scmos" });
  expect([json, quiet]).toEqual([true, false]);
  expect(parseOptions(job.options, request.options ?? {})).toEqual({
    references: ["a.sp", "b.sp"],
    output: "r.txt",
    keepPins: true,
    verify: false,
    seed: -4,
    geometry: "curved",
    supply: ["x", "y"],
    weight: [0.5],
    time: 20,
  });
});

test("absent flags take the schema's defaults", () => {
  const options = parseOptions(job.options, invoke(job, "chip.gds", "a.sp").request.options ?? {});
  expect(options).toEqual({
    references: ["a.sp"],
    keepPins: false,
    verify: true,
    seed: 1,
    geometry: "manhattan",
    supply: [],
  });
});

test("words of the wrong kind are refused", () => {
  expect(() => invoke(job, "chip.gds")).toThrow("missing required argument 'references'");
  expect(() => invoke(job, "chip.gds", "a.sp", "--seed", "")).toThrow("must be a number");
  expect(() => invoke(job, "chip.gds", "a.sp", "--geometry", "round")).toThrow("manhattan, curved");
});

test.each(JOBS)("the example in the help of $name is a valid command", (listed) => {
  const words = listed.example.match(/"[^"]*"|'[^']*'|\S+/g) ?? [];
  const { request } = invoke(listed, ...words.slice(2).map((word) => word.replace(/^["'](.*)["']$/, "$1")));
  expect(() => parseOptions(listed.options, request.options ?? {})).not.toThrow();
});

test("progress is a bar that fits a terminal, and an occasional line in a log", () => {
  const shown = (isTTY: boolean): string[] => {
    const written: string[] = [];
    let now = 0;
    const display = new ProgressDisplay({ isTTY, columns: 40, write: (text) => written.push(text) }, () => now);
    for (now of [5, 6, 20_000]) display.show({ stage: "checking every tile", fraction: 0.5 });
    display.clear();
    return written;
  };
  const bar = `\r\x1b[K${"█".repeat(12)}${"░".repeat(12)}  50% checking `;
  expect(shown(true)).toEqual([bar, bar, "\r\x1b[K"]);
  expect(shown(false)).toEqual(["50% checking every tile\n"]);
});
