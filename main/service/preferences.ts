/** Preferences live here, not in the browser, whose storage belongs to a port that changes with every start. */
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { decodeText } from "../../core/text.ts";
import { writeFileAtomically } from "../files/atomic.ts";
import type { Preferences } from "./protocol.ts";

/** Nothing, if the file is missing or damaged. */
function readPreferences(file: string): Preferences | undefined {
  try {
    const value = JSON.parse(decodeText(readFileSync(file), file));
    return typeof value === "object" && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function merge(values: Preferences, changes: Preferences): Preferences {
  return Object.fromEntries(Object.entries({ ...values, ...changes }).filter(([, value]) => value !== null));
}

export class PreferenceFile {
  values: Preferences;
  readonly #file: string;
  #written: Promise<void> = Promise.resolve();

  constructor(file: string) {
    this.#file = file;
    const stored = readPreferences(file);
    this.values = stored ?? {};
    if (!stored && existsSync(file)) {
      console.error(`note: ${file} is not a JSON object, so the default preferences are used`);
    }
  }

  /** `null` removes a key. `values` changes at once; the promise says whether the file did too. */
  change(changes: Preferences): Promise<void> {
    this.values = merge(this.values, changes);
    const write = this.#written.then(async () => {
      mkdirSync(dirname(this.#file), { recursive: true });
      // Read afresh, as other services share the file.
      const stored = readPreferences(this.#file);
      // One slip in editing it by hand must not cost all that it held.
      if (!stored && existsSync(this.#file)) renameSync(this.#file, `${this.#file}.damaged`);
      const merged = stored ? merge(stored, changes) : this.values;
      await writeFileAtomically(this.#file, `${JSON.stringify(merged, null, 2)}\n`);
    });
    this.#written = write.catch(() => {});
    return write;
  }

  settled(): Promise<void> {
    return this.#written;
  }
}
