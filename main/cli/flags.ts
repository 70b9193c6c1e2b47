/** Commander's flags and arguments, made from option fields. They only read words: the job's schema judges them. */
import { Argument, InvalidArgumentError, Option } from "commander";
import type { OptionField } from "../jobs/option-fields.ts";
import { flagOf } from "../jobs/request.ts";

function readWord({ type, choices }: OptionField, word: string): string | number {
  if (type === "number") {
    if (word.trim() === "" || !Number.isFinite(Number(word))) throw new InvalidArgumentError("It must be a number.");
    return Number(word);
  }
  if (!choices || choices.includes(word)) return word;
  const choice = choices.find((candidate) => candidate.toLowerCase() === word.toLowerCase());
  if (choice === undefined) throw new InvalidArgumentError(`The choices are ${choices.join(", ")}.`);
  return choice;
}

function reader(field: OptionField): (word: string, earlier: unknown) => unknown {
  if (!field.isList) return (word) => readWord(field, word);
  return (word, earlier) => [...((earlier as unknown[] | undefined) ?? []), readWord(field, word)];
}

function helpOf(field: OptionField, remarks: string[] = []): string {
  if (field.type !== "boolean" && String(field.default ?? "") !== "") remarks.push(`default: ${field.default}`);
  return remarks.length > 0 ? `${field.description} (${remarks.join("; ")})` : field.description;
}

/** A switch that is on by default appears as `--no-NAME`. */
export function flagFor(field: OptionField): Option {
  const long = flagOf(field.name);
  if (field.type === "boolean") {
    if (field.default !== true) return new Option(long, field.description);
    return new Option(long.replace("--", "--no-"), `Turn off: ${field.description}`);
  }
  const kind = field.file ? "file" : field.type === "number" ? "n" : "name";
  const value = field.placeholder ?? field.choices?.join("|") ?? kind;
  const remarks = [...(field.isRequired ? ["required"] : []), ...(field.isList ? ["repeatable"] : [])];
  const short = field.name === "output" ? "-o, " : "";
  return new Option(`${short}${long} <${value}>`, helpOf(field, remarks)).argParser(reader(field));
}

export function argumentFor(field: OptionField): Argument {
  const name = (field.placeholder ?? flagOf(field.name).slice(2)) + (field.isList ? "..." : "");
  const remarks = field.choices ? [field.choices.join("|")] : [];
  return new Argument(field.isRequired ? `<${name}>` : `[${name}]`, helpOf(field, remarks)).argParser(reader(field));
}
