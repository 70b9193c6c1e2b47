/** A job as a subcommand: its flags and help come from its definition, and its outcome is printed. */
import type { Command } from "commander";
import type { Job } from "../jobs/job.ts";
import { type OptionField, optionFields } from "../jobs/option-fields.ts";
import { cellChoiceSchema, commonChoiceSchema, type JobRequest } from "../jobs/request.ts";
import { runJob } from "../jobs/run-job.ts";
import { argumentFor, flagFor } from "./flags.ts";
import { EXIT, stopSignal } from "./lifetime.ts";
import { ProgressDisplay, printable, writeMessage } from "./terminal.ts";

export interface Invocation {
  readonly request: JobRequest;
  readonly json: boolean;
  readonly quiet: boolean;
}

async function runAndPrint(job: Job, { request, json, quiet }: Invocation): Promise<void> {
  const progress = quiet ? undefined : new ProgressDisplay(process.stderr);
  const signal = stopSignal();
  const onNote = (message: string): void => {
    progress?.clear();
    if (!quiet) writeMessage(`note: ${message}`);
  };
  const running = runJob(job, request, { signal, onNote, onProgress: (step) => progress?.show(step) });
  const { result, clean, description } = await running.finally(() => progress?.clear());
  if (json) process.stdout.write(`${JSON.stringify(result ?? null)}\n`);
  else if (!quiet && description) process.stdout.write(`${printable(description.trimEnd())}\n`);
  if (signal.aborted) process.exitCode = EXIT.interrupted;
  else process.exitCode = clean ? EXIT.clean : EXIT.found;
}

export function addJobCommand(program: Command, job: Job, perform: typeof runAndPrint = runAndPrint): void {
  const command = program
    .command(job.name)
    .description(job.summary)
    .addHelpText("after", `\nExample:\n  ${job.example}`);
  const own = optionFields(job.options);
  const positional = (job.positionals ?? []).map((name) => own.find((field) => field.name === name) as OptionField);
  const flagged = own.filter((field) => !positional.includes(field));
  const common = [
    ...(job.input === "cells" ? optionFields(cellChoiceSchema) : []),
    ...optionFields(commonChoiceSchema),
  ];

  if (job.input !== "none") command.argument("<in>", "A project or a layout file.");
  for (const field of positional) command.addArgument(argumentFor(field));
  for (const field of flagged) command.addOption(flagFor(field));
  // Where the job has an option of a common name, the one flag serves both.
  for (const field of common) {
    if (!own.some(({ name }) => name === field.name)) command.addOption(flagFor(field).helpGroup("Common options:"));
  }
  command.optionsGroup("Common options:");
  command.option("--json", "Print the result as one JSON document.");
  command.option("--quiet", "Print only errors, and the JSON if it is asked for.");
  command.helpOption("-h, --help", "Show this help.");

  command.action(() => {
    const flags = command.opts();
    const words = [...command.processedArgs];
    const input = job.input === "none" ? undefined : words.shift();
    const valuesOf = (fields: OptionField[]): object =>
      Object.fromEntries(fields.map(({ name }) => [name, flags[name]]));
    const options: Record<string, unknown> = { ...valuesOf(flagged) };
    positional.forEach(({ name, isList }, index) => {
      options[name] = isList && words[index].length === 0 ? undefined : words[index];
    });
    const shared = common.filter(
      ({ name, isList }) => !own.some((field) => field.name === name && field.isList !== isList),
    );
    return perform(job, { request: { input, ...valuesOf(shared), options }, json: !!flags.json, quiet: !!flags.quiet });
  });
}
