/** OASIS's name tables. A record may use a number long before the file says what it stands for. */
import { InputError } from "../../../core/input-error.ts";
import type { Budget } from "../limits.ts";
import type { ByteStream } from "./byte-stream.ts";

/** A string, which is known at the latest once the whole file is read. */
export interface Name {
  text: string | undefined;
}

interface Entry extends Name {
  readonly number: number;
  /** The byte where it is first met. */
  readonly firstUse: number;
}

/** Tables are nearly always numbered from 0, and an array is far quicker than a map. */
const MOST_GAP = 1 << 20;

export class NameTable {
  readonly #record: string;
  readonly #stream: ByteStream;
  readonly #budget: Budget;
  readonly #dense: (Entry | undefined)[] = [];
  readonly #sparse = new Map<number, Entry>();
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
    const entry = this.#entry(number);
    if (entry.text !== undefined && entry.text !== text) {
      stream.fail(`${this.#record} ${number} is both "${entry.text}" and "${text}"`);
    }
    entry.text = text;
    return entry;
  }

  /** Reads a field that is either a number in this table or a string of its own. */
  read(byNumber: boolean): Name {
    if (!byNumber) return { text: this.#stream.string() };
    return this.#entry(this.#stream.unsigned());
  }

  #entry(number: number): Entry {
    const dense = this.#dense;
    const known = (number < dense.length ? dense[number] : undefined) ?? this.#sparse.get(number);
    if (known) return known;
    this.#budget.spendObjects(1);
    const entry = { text: undefined, number, firstUse: this.#stream.recordStart };
    if (number >= dense.length + MOST_GAP) this.#sparse.set(number, entry);
    else {
      this.#budget.spendInts(2 * Math.max(0, number - dense.length));
      while (dense.length <= number) dense.push(undefined);
      dense[number] = entry;
    }
    return entry;
  }

  requireComplete(): void {
    const isOpen = (entry: Entry | undefined): boolean => entry !== undefined && entry.text === undefined;
    const open = this.#dense.find(isOpen) ?? this.#sparse.values().find(isOpen);
    if (!open) return;
    const place = { file: this.#stream.place.file, byte: open.firstUse };
    throw new InputError(`no ${this.#record} record has the number ${open.number}`, place);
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
