/** The command that does what a run in the window did, quoted for a POSIX shell. */
import type { Job } from "../jobs/job.ts";
import { optionFields } from "../jobs/option-fields.ts";
import { flagOf, type JobRequest } from "../jobs/request.ts";

function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function flagWords(name: string, value: unknown, usual: unknown): string[] {
  const flag = flagOf(name);
  if (value === undefined || value === (usual ?? false)) return [];
  if (typeof value === "boolean") return [value ? flag : flag.replace("--", "--no-")];
  return [value].flat().flatMap((item) => (String(item).startsWith("-") ? [`${flag}=${item}`] : [flag, String(item)]));
}

export function commandLineOf(job: Job, { input, options = {}, ...choices }: JobRequest): string {
  const positionals: readonly string[] = job.positionals ?? [];
  const named = optionFields(job.options).filter(({ name }) => !positionals.includes(name));
  const operands = [input ?? [], ...positionals.map((name) => options[name] ?? [])].flat().map(String);
  const flags = [
    ...Object.entries(choices).flatMap(([name, value]) => flagWords(name, value, undefined)),
    ...named.flatMap((field) => flagWords(field.name, options[field.name], field.default)),
  ];
  const words = operands.some((word) => word.startsWith("-")) ? [...flags, "--", ...operands] : [...operands, ...flags];
  return ["cuttle", job.name, ...words].map(quote).join(" ");
}
