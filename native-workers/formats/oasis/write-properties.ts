/** Writes OASIS properties, leaving out the name or the values that the last one had too. */
import type { Property } from "../../../core/cells/properties.ts";
import type { NameNumbers } from "./names.ts";
import { isWritableInteger, type RecordSink } from "./record-sink.ts";
import * as Oasis from "./records.ts";

type Value = string | number | boolean;

export class PropertyWriter {
  readonly #sink: RecordSink;
  readonly #names: NameNumbers;
  readonly #note: (remark: string) => void;
  #name: string | undefined;
  #isStandard = false;
  #values: readonly Value[] | undefined;

  constructor(sink: RecordSink, names: NameNumbers, note: (remark: string) => void) {
    this.#sink = sink;
    this.#names = names;
    this.#note = note;
  }

  write(properties: readonly Property[] | undefined): void {
    for (const { name, value } of properties ?? []) {
      if (typeof name === "number" && isWritableInteger(name) && name >= 0) {
        if (typeof value !== "string") this.#note("numbered properties hold only text, so other values become text");
        this.#record(Oasis.GDS_PROPERTY, [name, String(value)], true);
      } else this.#record(String(name), typeof value === "object" ? value : [value], false);
    }
  }

  #record(name: string, values: readonly Value[], isStandard: boolean): void {
    const sink = this.#sink;
    const last = this.#values;
    const isSameName = name === this.#name;
    const areSameValues = last?.length === values.length && values.every((value, at) => value === last[at]);
    if (isSameName && areSameValues && isStandard === this.#isStandard) {
      sink.byte(Oasis.SAME_PROPERTY);
      return;
    }
    const count = Math.min(values.length, Oasis.COUNT_FOLLOWS);
    const naming = isSameName ? 0 : Oasis.HAS_NAME | Oasis.NAME_BY_NUMBER;
    sink.byte(Oasis.PROPERTY);
    sink.byte((areSameValues ? Oasis.SAME_VALUES : count << 4) | naming | (isStandard ? Oasis.IS_STANDARD : 0));
    if (!isSameName) sink.unsigned(this.#names.numberOf(name));
    if (!areSameValues) {
      if (count === Oasis.COUNT_FOLLOWS) sink.unsigned(values.length);
      for (const value of values) this.#value(value, isStandard);
    }
    this.#name = name;
    this.#values = values;
    this.#isStandard = isStandard;
  }

  #value(value: Value, isStandard: boolean): void {
    const sink = this.#sink;
    if (typeof value === "string") {
      sink.byte(isStandard || /[^ -~]/.test(value) ? Oasis.BINARY_STRING : Oasis.ASCII_STRING);
      sink.string(value);
      return;
    }
    if (typeof value === "boolean") this.#note("OASIS has no true or false, so they are written as 1 and 0");
    const number = Number(value);
    if (!isWritableInteger(number)) sink.real(number);
    else if (number < 0) {
      sink.byte(Oasis.SIGNED);
      sink.signed(number);
    } else {
      sink.byte(Oasis.UNSIGNED);
      sink.unsigned(number);
    }
  }
}
