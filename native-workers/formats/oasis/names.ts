/** OASIS's name tables. A record may use a number long before the file says what it stands for. */
import { InputError, type Place } from "../../../core/input-error.ts";
import type { Budget } from "../limits.ts";
import type { ByteStream } from "./byte-stream.ts";

/** A string, which is known at the latest once the whole file is read. */
export interface Name {
  text: string | undefined;
}

interface Entry extends Name {
  readonly firstUse: Place | undefined;
}

export class NameTable {
  readonly #record: string;
  readonly #stream: ByteStream;
  readonly #budget: Budget;
  readonly #entries = new Map<number, Entry>();
  #statesNumbers: boolean | undefined;
  #nextNumber = 0;

  constructor(record: string, stream: ByteStream, budget: Budget) {
    this.#record = record;
    this.#stream = stream;
    this.#budget = budget;
  }

  /** Reads one name record. */
  define(statesNumber: boolean): Name {
    const stream = this.#stream;
    if (this.#statesNumbers === !statesNumber)
      stream.fail(`${this.#record} records with and without numbers are mixed`);
    this.#statesNumbers = statesNumber;
    const text = stream.string();
    const number = statesNumber ? stream.unsigned() : this.#nextNumber++;
    const entry = this.#entries.get(number) ?? this.#add(number, undefined);
    if (entry.text !== undefined && entry.text !== text) {
      stream.fail(`${this.#record} ${number} is both "${entry.text}" and "${text}"`);
    }
    entry.text = text;
    return entry;
  }

  /** Reads a field that is either a number in this table or a string of its own. */
  read(byNumber: boolean): Name {
    if (!byNumber) return { text: this.#stream.string() };
    const number = this.#stream.unsigned();
    return this.#entries.get(number) ?? this.#add(number, this.#stream.place);
  }

  #add(number: number, firstUse: Place | undefined): Entry {
    this.#budget.spendObjects(1);
    const entry = { text: undefined, firstUse };
    this.#entries.set(number, entry);
    return entry;
  }

  requireComplete(): void {
    for (const [number, { text, firstUse }] of this.#entries) {
      if (text === undefined) throw new InputError(`no ${this.#record} record has the number ${number}`, firstUse);
    }
  }
}

/** A table being written: names are numbered from 0 as they are first used. */
export class NameNumbers {
  readonly #numbers = new Map<string, number>();

  get names(): Iterable<string> {
    return this.#numbers.keys();
  }

  numberOf(name: string): number {
    let number = this.#numbers.get(name);
    if (number === undefined) {
      number = this.#numbers.size;
      this.#numbers.set(name, number);
    }
    return number;
  }
}
