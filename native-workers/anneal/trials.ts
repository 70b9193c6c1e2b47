/**
 * The trial loop: random moves of one scene under the Metropolis rule. It allocates nothing.
 *
 * The cost is weighted wire length plus a pressure on the outline's area, which takes the place of the membrane in
 * Mosteller (1986). It is counted in least widths of the cheapest wire, so that a temperature suits any process.
 */
import { leastWidth } from "../../core/symbolic/kit.ts";
import { HIGH, OUTLINE_VARIABLES, type Scene } from "../compact/scene.ts";
import { Mover } from "./mover.ts";
import type { Random } from "./random.ts";

/** The cost of one square of area, a least width on a side. */
const PRESSURE = 2;
/** How many variables a move of one object may plow. A move of the outline may plow them all. */
const PLOW_LIMIT = 16;
/** One trial in this many moves an edge of the outline. */
const OUTLINE_PERIOD = 50;
const DIAGONAL_PERIOD = 5;

export class Trials {
  readonly #scene: Scene;
  readonly #mover: Mover;
  readonly #random: Random;
  readonly #unit: number;
  /** Steps are the grid times a power of two below this. */
  readonly #stepSizes: number;
  /** The least area and wire cost so far, and their values. */
  readonly bestValues: Int32Array;
  readonly #best = new Float64Array(2);
  readonly #wireCost = new Float64Array(1);
  readonly #ceiling = new Float64Array(1);

  constructor(scene: Scene, random: Random) {
    this.#scene = scene;
    this.#mover = new Mover(scene);
    this.#random = random;
    this.#unit = leastWidth(scene.kit);
    this.#stepSizes = Math.floor(Math.log2(this.#unit / scene.kit.grid)) + 2;
    this.#wireCost[0] = scene.totalWireCost;
    this.bestValues = scene.values.slice();
    this.#best.set([scene.area, this.#wireCost[0]]);
  }

  get best(): { area: number; wireCost: number } {
    return { area: this.#best[0], wireCost: this.#best[1] };
  }

  /** The sum of the accepted moves' changes. */
  get wireCost(): number {
    return this.#wireCost[0];
  }

  /** Short steps are the likelier. */
  #step(): number {
    const random = this.#random;
    const length = this.#scene.kit.grid << Math.min(random.below(this.#stepSizes), random.below(this.#stepSizes));
    return random.below(2) === 0 ? length : -length;
  }

  /** Starts a move, and says how many variables it may plow. */
  #propose(): number {
    const { axisOf, values, elementCount } = this.#scene;
    const random = this.#random;
    const mover = this.#mover;
    const isOutline = random.below(OUTLINE_PERIOD) === 0;
    const variable = random.below(isOutline ? OUTLINE_VARIABLES : values.length);
    const step = this.#step();
    const isElement = variable >= OUTLINE_VARIABLES && variable < OUTLINE_VARIABLES + 2 * elementCount;
    if (isElement && random.below(DIAGONAL_PERIOD) === 0) {
      mover.begin(step, this.#step());
      mover.shift(variable ^ 1);
    } else {
      // The outline grows only by being pushed.
      const inward = variable < HIGH ? Math.abs(step) : -Math.abs(step);
      const distance = variable < OUTLINE_VARIABLES ? inward : step;
      mover.begin(axisOf[variable] === 0 ? distance : 0, axisOf[variable] === 1 ? distance : 0);
    }
    mover.shift(variable);
    return isOutline ? values.length : PLOW_LIMIT;
  }

  #isAffordable(): boolean {
    return this.#mover.wireCostChange() + (PRESSURE * this.#scene.area) / this.#unit <= this.#ceiling[0];
  }

  /** The most that a move may cost is drawn first, so that most moves are given up before their dearest checks. */
  run(count: number, temperature: number): void {
    const scene = this.#scene;
    const mover = this.#mover;
    const best = this.#best;
    for (let trial = 0; trial < count; trial++) {
      const allowance = -temperature * this.#unit * Math.log((this.#random.bits() + 1) / 2 ** 30);
      this.#ceiling[0] = (PRESSURE * scene.area) / this.#unit + allowance;
      const limit = this.#propose();
      const isPromising = mover.follow(limit) && this.#isAffordable() && mover.space(limit) && this.#isAffordable();
      if (!isPromising || !mover.push(limit) || !this.#isAffordable()) {
        mover.undo();
        continue;
      }
      this.#wireCost[0] += mover.wireCostChange();
      mover.keep();
      const area = scene.area;
      if (area > best[0] || (area === best[0] && this.#wireCost[0] >= best[1])) continue;
      best[0] = area;
      best[1] = this.#wireCost[0];
      this.bestValues.set(scene.values);
    }
  }
}
