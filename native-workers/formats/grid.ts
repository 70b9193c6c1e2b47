/**
 * The database unit for formats that state none. A file is read in nanometres; if that would move a coordinate, it
 * is read again in the coarsest unit that holds them all, divides a nanometre and is a whole number of picometres.
 */
import type { Library } from "../../core/cells/library.ts";
import { type Dbu, MAX_COORDINATE, type Micrometres, roundCoordinate } from "../../core/geometry/units.ts";
import { Notes } from "./notes.ts";
import type { ReadContext } from "./reading.ts";
import { greatestCommonDivisor } from "./rescale.ts";

const NANOMETRE: Micrometres = 0.001;
const MOST_DIVISIONS = 1000;

export class Grid {
  /** Database units in a nanometre. */
  readonly divisions: number;
  rounded = 0;
  #wanted = 1;
  #largest = 0;

  constructor(divisions: number) {
    this.divisions = divisions;
  }

  get dbu(): Micrometres {
    return Number((NANOMETRE / this.divisions).toPrecision(12));
  }

  /** The length of `numerator / denominator` nanometres. It may be out of range. */
  exact(numerator: number, denominator: number): Dbu {
    const units = numerator * this.divisions;
    if (units % denominator !== 0 && Number.isSafeInteger(units)) {
      const needed = greatestCommonDivisor(denominator / greatestCommonDivisor(units, denominator), MOST_DIVISIONS);
      this.#wanted *= needed / greatestCommonDivisor(this.#wanted, needed);
      this.rounded++;
    }
    return this.nearest(numerator / denominator);
  }

  /** For a length that no grid would hold, such as one turned through an odd angle. */
  nearest(nanometres: number): Dbu {
    this.#largest = Math.max(this.#largest, Math.abs(nanometres));
    return roundCoordinate(nanometres * this.divisions);
  }

  /** A grid that holds more of what this one was asked for, if there is one in range. */
  finer(): Grid | undefined {
    return this.#wanted > 1 && this.#largest * this.#wanted < MAX_COORDINATE / 2 ? new Grid(this.#wanted) : undefined;
  }
}

export function readOnBestGrid(context: ReadContext, read: (grid: Grid, notes: Notes) => Library): Library {
  const attempt = (grid: Grid): [Grid, Notes, Library] => {
    const notes = new Notes(context.file);
    return [grid, notes, read(grid, notes)];
  };
  const first = attempt(new Grid(1));
  const finer = first[0].finer();
  const [grid, notes, library] = finer ? attempt(finer) : first;
  notes.add(`coordinates are rounded to the database unit of ${grid.dbu} µm`, undefined, grid.rounded);
  notes.tell(context.note);
  return library;
}
