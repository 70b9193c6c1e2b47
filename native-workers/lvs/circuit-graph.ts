/** A flat circuit as a coloured graph: its devices, then those of its nets that bear a device or a named pin. */
import { type Circuit, type Device, symmetricTerminals } from "../../core/netlist/netlist.ts";
import type { Graph } from "./partition.ts";

export interface CircuitGraph extends Graph {
  /** The circuit's net for each vertex after the devices. */
  readonly nets: readonly number[];
  /** The vertex of each of the circuit's nets, or -1. */
  readonly vertexOfNet: Int32Array;
}

/** Far from any small multiple of one another, so that sums over different terminals seldom agree. */
const TERMINAL_WEIGHTS = [1, 1_000_003, 715_827_883, 1_632_586_649];

/** The terminal's number, but the same for two that may change places. */
export function terminalClass({ kind }: Device, terminal: number): number {
  const pair = symmetricTerminals(kind);
  return pair && terminal === pair[1] ? pair[0] : terminal;
}

/** `netColours` holds the nets that have named pins; every other net takes `plainColour`. */
export function circuitGraph(
  { devices, nets: names }: Circuit,
  deviceColours: readonly number[],
  netColours: ReadonlyMap<number, number>,
  plainColour: number,
): CircuitGraph {
  const degree = new Int32Array(names.length);
  for (const device of devices) for (const net of device.nets) degree[net]++;
  const nets = [...names.keys()].filter((net) => degree[net] > 0 || netColours.has(net));
  const vertexOfNet = new Int32Array(names.length).fill(-1);
  for (const [index, net] of nets.entries()) vertexOfNet[net] = devices.length + index;

  const degrees = [...devices.map((device) => device.nets.length), ...nets.map((net) => degree[net])];
  const edgeStart = new Int32Array(degrees.length + 1);
  for (const [vertex, edges] of degrees.entries()) edgeStart[vertex + 1] = edgeStart[vertex] + edges;
  const free = edgeStart.slice();
  const neighbour = new Int32Array(edgeStart[degrees.length]);
  const weight = new Int32Array(neighbour.length);
  for (const [index, device] of devices.entries()) {
    for (const [terminal, net] of device.nets.entries()) {
      const [there, back] = [free[index]++, free[vertexOfNet[net]]++];
      neighbour[there] = vertexOfNet[net];
      neighbour[back] = index;
      weight[there] = weight[back] = TERMINAL_WEIGHTS[terminalClass(device, terminal) % TERMINAL_WEIGHTS.length];
    }
  }
  const colour = Int32Array.from([...deviceColours, ...nets.map((net) => netColours.get(net) ?? plainColour)]);
  return { edgeStart, neighbour, weight, colour, nets, vertexOfNet };
}
