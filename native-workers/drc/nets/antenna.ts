/**
 * Antenna rules. While a layer is etched, only it and what lies below it conduct, so nets are found afresh for each
 * layer. Cheap bounds clear nearly every net, and only the rest are merged and measured.
 */

import type { Library, ViewAddress } from "../../../core/cells/library.ts";
import { type Box, boxArea } from "../../../core/geometry/box.ts";
import { regionArea, regionBounds, regionPerimeter } from "../../../core/geometry/region.ts";
import { type Micrometres, toExactDbu, toSquareMicrometres } from "../../../core/geometry/units.ts";
import type { Check } from "../../../core/technology/check.ts";
import type { Conductor, Connection, Connectivity } from "../../../core/technology/connectivity.ts";
import { conductorsOn } from "../../../core/technology/connectivity.ts";
import type { Rule } from "../../../core/technology/rules.ts";
import type { Technology } from "../../../core/technology/technology.ts";
import { boxFigure, measureFigure } from "../../extract/flat/figures.ts";
import { childOf, rootAt } from "../../extract/solve/search.ts";
import { forEachShapeIn, forEachShapeOf, type NetShape } from "../../extract/trace.ts";
import { type Runtime, throwIfCancelled } from "../../runtime.ts";
import { boxSpot } from "../kernel/findings.ts";
import { invertPose } from "../plan/poses.ts";
import { type Blamed, type Fault, type Found, poseFault } from "../report/faults.ts";
import { findNets, type Nets, ShapeHeap } from "./conductors.ts";

/** The chip as it is during one etch. The rule's own layers are further conductors, after the real ones. */
interface Stage {
  readonly connectivity: Connectivity;
  readonly exposed: readonly number[];
  readonly gate: number;
  readonly diode: number;
  readonly short: number;
}

const ABSENT = -1;

function stageOf(whole: Connectivity, { check }: Rule): Stage {
  const isWiring = ({ role }: Conductor): boolean => role !== "substrate" && role !== "well";
  const etched = conductorsOn(whole, check.of).map((place) => whole.conductors[place]);
  const last = Math.max(...etched.map((conductor) => whole.conductors.indexOf(conductor)));
  const conductors = whole.conductors
    .slice(0, last + 1)
    .filter(isWiring)
    .map((each): Conductor => ({ ...each, labels: [] }));
  const made = new Set(conductors.map((conductor) => conductor.name));
  const connections: Connection[] = whole.connections.filter(({ between }) => between.every((end) => made.has(end)));
  const [gate, diode, short] = [check.other, check.diode, check.short].map((region, index) => {
    if (!region) return ABSENT;
    const own = `antenna layer ${index}`;
    for (const place of conductorsOn(whole, region)) {
      const under = whole.conductors[place].name;
      if (made.has(under)) connections.push({ between: [own, under], by: "overlap" });
    }
    return conductors.push({ name: own, role: "wire", region, labels: [] }) - 1;
  });
  const exposed = conductors.flatMap((each, place) => (etched.some((one) => one.name === each.name) ? [place] : []));
  return { connectivity: { ...whole, conductors, connections }, exposed, gate, diode, short };
}

function exposureOf({ thickness }: Check, area: number, perimeter: number, dbu: Micrometres): number {
  return thickness ? perimeter * toExactDbu(thickness, dbu) : area;
}

/** The nets whose shapes, counted with their overlaps, are too much for their largest piece of gate alone. */
function suspectsOf({ top }: Nets, { gate, exposed }: Stage, check: Check, dbu: Micrometres): number[] {
  const allowances = new Map<number, number>();
  const areaOf = ({ box, outline }: NetShape): number => (outline ? measureFigure(outline).area : boxArea(box));
  forEachShapeIn(top, top.bounds, [gate], (shape, net) => {
    allowances.set(net, Math.max(allowances.get(net) ?? 0, check.value * areaOf(shape)));
  });
  forEachShapeIn(top, top.bounds, exposed, ({ box, outline }, net) => {
    const left = allowances.get(net);
    if (left === undefined || left < 0) return;
    const { area, perimeter } = measureFigure(outline ?? boxFigure(box));
    allowances.set(net, left - exposureOf(check, area, perimeter, dbu));
  });
  return [...allowances].flatMap(([net, left]) => (left < 0 ? [net] : []));
}

function measureNet(
  { top }: Nets,
  stage: Stage,
  net: number,
  check: Check,
  dbu: Micrometres,
): { box: Box; ratio: number; limit: number } {
  const kinds = [stage.exposed, [stage.gate], [stage.diode], [stage.short]];
  const heaps = kinds.map(() => new ShapeHeap());
  forEachShapeOf(top, net, (shape) => heaps[kinds.findIndex((kind) => kind.includes(shape.conductor))]?.add(shape));
  const [exposed, gate, diode, short] = heaps.map((heap) => heap.merge());
  const diodeArea = toSquareMicrometres(regionArea(diode), dbu);
  const relief = diodeArea > 0 ? (check.bonus ?? 0) + (check.credit ?? 0) * diodeArea : 0;
  return {
    box: regionBounds(exposed),
    ratio: exposureOf(check, regionArea(exposed), regionPerimeter(exposed), dbu) / regionArea(gate),
    limit: regionArea(short) > 0 ? Infinity : check.value + relief,
  };
}

/** The cells that hold the whole net, from the top down. */
function ownersOf({ top, parts }: Nets, topNet: number, fault: Fault): Blamed[] {
  const owners: Blamed[] = [];
  for (let [where, net] = [rootAt(top), topNet]; ; ) {
    const { kind, name } = parts[where.cell.serial];
    if (kind === "cell") owners.push({ cell: name, fault: poseFault(invertPose(where), fault) });
    if (net < where.cell.solved.netCount) return owners;
    const lower = where.cell.lower(net);
    [where, net] = [childOf(where, lower.instance), lower.net];
  }
}

export async function findAntennas(
  library: Library,
  address: ViewAddress,
  technology: Technology,
  rule: Rule,
  runtime: Runtime,
): Promise<Found[]> {
  const stage = stageOf(technology.connectivity, rule);
  const quiet = { ...runtime, onProgress: () => runtime.onProgress({ stage: `checking ${rule.name}` }) };
  const nets = await findNets(library, address, { ...technology, connectivity: stage.connectivity }, quiet);
  return suspectsOf(nets, stage, rule.check, library.dbu).flatMap((net): Found[] => {
    throwIfCancelled(runtime.cancel);
    const { box, ratio, limit } = measureNet(nets, stage, net, rule.check, library.dbu);
    const placed: Fault = [boxSpot(box, ratio)];
    return ratio > limit * (1 + 1e-12)
      ? [{ placed, count: 1, required: Number(limit.toFixed(2)), owners: () => ownersOf(nets, net, placed) }]
      : [];
  });
}
