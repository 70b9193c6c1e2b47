/** Between what a job's form holds and the options of its request. */
import { InputError } from "../../core/input-error.ts";
import type { OptionField } from "../../main/service/protocol.ts";
import { capitalised } from "../format.ts";

/** A list is one item a line. */
export type FieldValue = string | boolean;
export type FormValues = Readonly<Record<string, FieldValue>>;

/** `toView` is "To view". */
export function labelOf({ name }: OptionField): string {
  return capitalised(name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`));
}

export function linesOf(value: FieldValue): string[] {
  return String(value)
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
}

export function valuesOf(fields: readonly OptionField[], options: Readonly<Record<string, unknown>>): FormValues {
  return Object.fromEntries(
    fields.map((field) => {
      const value = options[field.name] ?? field.default ?? (field.isRequired ? field.choices?.[0] : undefined);
      return [field.name, field.type === "boolean" ? value === true : [value ?? []].flat().join("\n")];
    }),
  );
}

function numberOf(field: OptionField, text: string): number {
  // A comma may be a decimal point or a mark of thousands, so it is refused, and not guessed at.
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text);
  throw new InputError(`${labelOf(field)}: expected a number such as 12 or 0.5, not "${text}"`);
}

function optionOf(field: OptionField, value: FieldValue): unknown {
  if (typeof value === "boolean") return value === (field.default ?? false) ? undefined : value;
  const items = linesOf(value).map((text) => (field.type === "number" ? numberOf(field, text) : text));
  if (items.length === 0 && field.isRequired) throw new InputError(`${labelOf(field)} is needed`);
  if (items.length === 0 || items[0] === field.default) return undefined;
  return field.isList ? items : items[0];
}

/** Leaves out what is blank or at its default. */
export function optionsOf(fields: readonly OptionField[], values: FormValues): Record<string, unknown> {
  const options = fields.map((field) => [field.name, optionOf(field, values[field.name])] as const);
  return Object.fromEntries(options.filter(([, option]) => option !== undefined));
}
