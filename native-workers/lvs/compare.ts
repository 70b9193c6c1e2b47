/**
 * Whether two netlists are one circuit, finger for finger: models, sizes, connections and named pins.
 *
 * Invariant: a match is reported only with a pairing of every net and device that has been tested edge by edge.
 */
import type { MicrometreBox } from "../../core/geometry/units.ts";
import { flattenCircuit } from "../../core/netlist/flatten.ts";
import type { Circuit, Device, Netlist } from "../../core/netlist/netlist.ts";
import type { CancelFlag } from "../runtime.ts";
import { type CircuitGraph, circuitGraph, terminalClass } from "./circuit-graph.ts";
import { classifyDevices, describeDevice, pairBySize } from "./device-classes.ts";
import { matchGraphs } from "./match-graphs.ts";
import type { Pair } from "./partition.ts";

export interface CompareOptions {
  /** The circuit of each netlist to compare; by default its first top. */
  readonly circuits?: Pair<string>;
  /** How far two sizes may differ, as a fraction of the larger. By default 0.5%. */
  readonly tolerance?: number;
  /** By default the named pins must be the same. `shared` heeds only names that both have; `ignored`, none. */
  readonly pins?: "same" | "shared" | "ignored";
  /** From other names of models, in lower case, to their own; see `modelAliases`. */
  readonly aliases?: ReadonlyMap<string, string>;
  /** What the messages call the two. */
  readonly names?: Pair<string>;
  readonly cancel?: CancelFlag;
}

export interface Difference {
  readonly cell: string;
  readonly message: string;
  readonly nets: readonly string[];
  readonly box?: MicrometreBox;
}

export interface Comparison {
  readonly match: boolean;
  /** Empty exactly if they match. */
  readonly differences: readonly Difference[];
  /** Of a match: for each net and device of the first flattened circuit, its index in the second; -1 for a bare net. */
  readonly pairing?: { readonly nets: Int32Array; readonly devices: Int32Array };
}

const DEFAULT_TOLERANCE = 0.005;
const MOST_NETS_NAMED = 8;
const LEAST_EFFORT = 2_000_000;
const EFFORT_PER_VERTEX = 200;
const SIDES = [0, 1] as const;

/** For each net with pins that count, their names as one text. */
function pinNames(circuits: Pair<Circuit>, mode: CompareOptions["pins"]): Map<number, string>[] {
  const named = circuits.map(({ pins }) => pins.filter(({ anonymous }) => !anonymous && mode !== "ignored"));
  const names = named.map((pins) => new Set(pins.map(({ name }) => name.toLowerCase())));
  return SIDES.map((side) => {
    const counted = named[side].filter(({ name }) => mode !== "shared" || names[1 - side].has(name.toLowerCase()));
    const byNet = [...Map.groupBy(counted, ({ net }) => net)];
    return new Map(
      byNet.map(([net, pins]) => [net, JSON.stringify(pins.map(({ name }) => name.toLowerCase()).sort())]),
    );
  });
}

/** The keys that the two sides hold in different numbers, with their holders. */
function unequalGroups<Key>(keys: readonly Iterable<readonly [number, Key]>[]): Pair<number[]>[] {
  const groups = new Map<Key, Pair<number[]>>();
  for (const side of SIDES) {
    for (const [holder, key] of keys[side]) {
      if (!groups.has(key)) groups.set(key, [[], []]);
      groups.get(key)?.[side].push(holder);
    }
  }
  return [...groups.values()].filter(([a, b]) => a.length !== b.length);
}

class Comparer {
  readonly #circuits: Pair<Circuit>;
  readonly #options: CompareOptions;
  readonly #tolerance: number;
  readonly #names: Pair<string>;
  readonly #pins: Map<number, string>[];
  readonly #classes: number[][];
  readonly #graphs: CircuitGraph[];

  constructor(circuits: Pair<Circuit>, options: CompareOptions) {
    this.#circuits = circuits;
    this.#options = options;
    this.#tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
    this.#names = options.names ?? ["the layout", "the reference"];
    this.#pins = pinNames(circuits, options.pins);
    const modelOf = ({ model }: Device): string => (options.aliases?.get(model.toLowerCase()) ?? model).toLowerCase();
    const [a, b] = circuits;
    const classes = classifyDevices([...a.devices, ...b.devices], modelOf, this.#tolerance);
    this.#classes = [classes.slice(0, a.devices.length), classes.slice(a.devices.length)];
    // Nets take the highest colours, so that the search chooses among them: parallel fingers then need no choice.
    const plain = classes.length;
    const texts = new Set(this.#pins.flatMap((pins) => [...pins.values()]));
    const colours = new Map([...texts].map((text, at) => [text, plain + 1 + at]));
    this.#graphs = SIDES.map((side) => {
      const netColours = new Map([...this.#pins[side]].map(([net, text]) => [net, colours.get(text) as number]));
      return circuitGraph(circuits[side], this.#classes[side], netColours, plain);
    });
  }

  compare(): Comparison {
    const differences = [...this.#pinDifferences(), ...this.#deviceDifferences(), ...this.#netDifferences()];
    if (differences.length > 0) return { match: false, differences };
    const [a, b] = this.#graphs;
    const found = matchGraphs(a, b, {
      choosable: a.nets.length,
      complete: (partner) => this.#pairDevices(partner),
      effort: LEAST_EFFORT + EFFORT_PER_VERTEX * a.colour.length,
      cancel: this.#options.cancel,
    });
    if (found.verdict === "different") return { match: false, differences: this.#wiringDifferences(found.culprits) };
    if (found.verdict === "undecided") {
      const message = "the circuits are too symmetric to pair off; label more of their nets";
      return { match: false, differences: [this.#difference(0, message, [])] };
    }
    const count = this.#circuits[0].devices.length;
    const nets = a.vertexOfNet.map((vertex) => (vertex < 0 ? -1 : b.nets[found.partner[vertex] - count]));
    return { match: true, differences: [], pairing: { nets, devices: found.partner.slice(0, count) } };
  }

  #difference(side: 0 | 1, message: string, nets: readonly number[], box?: MicrometreBox): Difference {
    const names = [...new Set(nets)].slice(0, MOST_NETS_NAMED).map((net) => this.#circuits[side].nets[net]);
    return { cell: this.#circuits[0].name, message, nets: names, box };
  }

  #counts([a, b]: Pair<{ readonly length: number }>): string {
    return `${a.length} in ${this.#names[0]}, ${b.length} in ${this.#names[1]}`;
  }

  #pinDifferences(): Difference[] {
    return unequalGroups(this.#pins).map((group) => {
      const side = group[0].length > group[1].length ? 0 : 1;
      const pins = this.#circuits[side].pins.filter(({ net }) => net === group[side][0]).map(({ name }) => name);
      return this.#difference(side, `nets named ${pins.join(" and ")}: ${this.#counts(group)}`, group[side]);
    });
  }

  #deviceDifferences(): Difference[] {
    return unequalGroups(this.#classes.map((classes) => classes.entries())).map((group) => {
      const side = group[0].length > group[1].length ? 0 : 1;
      const device = this.#circuits[side].devices[group[side][0]];
      return this.#difference(side, `${describeDevice(device)}: ${this.#counts(group)}`, device.nets, device.box);
    });
  }

  #netDifferences(): Difference[] {
    const [a, b] = this.#graphs.map(({ nets }) => nets);
    return a.length === b.length ? [] : [this.#difference(0, `nets: ${this.#counts([a, b])}`, [])];
  }

  #wiringDifferences(culprits: Pair<readonly number[]>): Difference[] {
    const differences = SIDES.filter((side) => culprits[side].length > 0).map((side) => {
      const { devices, nets } = this.#circuits[side];
      const [vertex] = culprits[side];
      const device: Device | undefined = devices[vertex];
      const near = device?.nets ?? [this.#graphs[side].nets[vertex - devices.length]];
      const what = device ? `${describeDevice(device)} (${device.name})` : `net ${nets[near[0]]}`;
      const message = `${what} of ${this.#names[side]} is wired like nothing in ${this.#names[side ? 0 : 1]}`;
      return this.#difference(side, message, near, device?.box);
    });
    return differences.length > 0 ? differences : [this.#difference(0, "no pairing makes all sizes agree", [])];
  }

  /** With the nets paired, devices on the same nets differ at most in size. */
  #pairDevices(partner: Int32Array): boolean {
    const [ours, theirs] = SIDES.map((side) => {
      const { devices } = this.#circuits[side];
      const { vertexOfNet } = this.#graphs[side];
      return Map.groupBy(devices.keys(), (at) => {
        const ends = devices[at].nets.map((net, terminal) => {
          return `${terminalClass(devices[at], terminal)}:${side === 0 ? partner[vertexOfNet[net]] : vertexOfNet[net]}`;
        });
        return `${this.#classes[side][at]} ${ends.sort().join()}`;
      });
    });
    const [a, b] = this.#circuits;
    for (const [key, group] of ours) {
      const others = theirs.get(key) ?? [];
      if (others.length !== group.length) return false;
      const owners = pairBySize(
        group.map((at) => a.devices[at]),
        others.map((at) => b.devices[at]),
        this.#tolerance,
      );
      if (!owners) return false;
      for (const [at, owner] of owners.entries()) partner[group[owner]] = others[at];
    }
    return true;
  }
}

export function compareNetlists(a: Netlist, b: Netlist, options: CompareOptions = {}): Comparison {
  const [first, second] = options.circuits ?? [a.tops[0], b.tops[0]];
  return new Comparer([flattenCircuit(a, first), flattenCircuit(b, second)], options).compare();
}
