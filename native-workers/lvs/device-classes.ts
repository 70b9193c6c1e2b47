/** Which devices could stand for one another: the same model, and sizes within a tolerance. */
import type { Device, DeviceKind } from "../../core/netlist/netlist.ts";

const SIZE_PARAMETERS: Record<DeviceKind, readonly [string, string]> = {
  nmos: ["w", "l"],
  pmos: ["w", "l"],
  resistor: ["w", "l"],
  capacitor: ["w", "l"],
  diode: ["area", "perim"],
};

/** A capacitor's sides come in ascending order, since turning it changes nothing. */
export function sizesOf({ kind, parameters }: Device): number[] {
  const sizes = SIZE_PARAMETERS[kind].map((name) => parameters[name] ?? 0);
  return kind === "capacitor" ? sizes.sort((a, b) => a - b) : sizes;
}

export function describeDevice({ model, kind, parameters }: Device): string {
  const sizes = SIZE_PARAMETERS[kind].filter((name) => name in parameters).map((name) => `${name}=${parameters[name]}`);
  return [model, ...sizes].join(" ");
}

export function isClose(a: number, b: number, tolerance: number): boolean {
  return Math.abs(a - b) <= (tolerance + 1e-9) * Math.max(Math.abs(a), Math.abs(b));
}

/**
 * Numbers the devices so that any two that agree share a number. Being close is not transitive, so two with one
 * number may still disagree: a match must test its pairs.
 */
export function classifyDevices(
  devices: readonly Device[],
  modelOf: (device: Device) => string,
  tolerance: number,
): number[] {
  const sizes = devices.map(sizesOf);
  const byModel = Map.groupBy(devices.keys(), (at) => `${modelOf(devices[at])} ${devices[at].nets.length}`);
  let groups = [...byModel.values()];
  for (const dimension of [0, 1]) {
    groups = groups.flatMap((group) => {
      const runs: number[][] = [];
      group.sort((a, b) => sizes[a][dimension] - sizes[b][dimension]);
      for (const [at, device] of group.entries()) {
        if (at === 0 || !isClose(sizes[group[at - 1]][dimension], sizes[device][dimension], tolerance)) runs.push([]);
        runs[runs.length - 1].push(device);
      }
      return runs;
    });
  }
  const classes = devices.map(() => 0);
  for (const [index, group] of groups.entries()) for (const device of group) classes[device] = index;
  return classes;
}

/** Pairs each of `a` with one of `b` whose sizes agree, by augmenting paths. Gives `a`'s index for each of `b`. */
export function pairBySize(a: readonly Device[], b: readonly Device[], tolerance: number): number[] | undefined {
  const [left, right] = [a.map(sizesOf), b.map(sizesOf)];
  const agree = (i: number, j: number): boolean => left[i].every((size, at) => isClose(size, right[j][at], tolerance));
  const owner = b.map((_, at) => (agree(at, at) ? at : -1));
  const place = (i: number, seen: Set<number>): boolean => {
    const free = owner.findIndex((own, j) => own < 0 && agree(i, j));
    const taken =
      free >= 0 ? free : owner.findIndex((own, j) => !seen.has(j) && agree(i, j) && place(own, seen.add(j)));
    if (taken >= 0) owner[taken] = i;
    return taken >= 0;
  };
  const unplaced = [...a.keys()].filter((at) => owner[at] < 0);
  return unplaced.every((i) => place(i, new Set())) ? owner : undefined;
}
