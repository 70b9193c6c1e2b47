/**
 * Turns one island into joints and wires. Wires take their conductor's least width, with two exceptions: diffusion
 * stays as wide as its terminals share, and a rail keeps its drawn width.
 */
import type { Box } from "../../core/geometry/box.ts";
import { growRegion } from "../../core/geometry/sizing.ts";
import { jointAt } from "../../core/symbolic/jogs.ts";
import type { Kit } from "../../core/symbolic/kit.ts";
import { boxesOf, regionOf } from "../../core/symbolic/masks.ts";
import { type Axis, type Binding, type Element, otherAxis, type Wire } from "../../core/symbolic/model.ts";
import { boxAlong, gapBetween, highEdge, lowEdge, wireBox } from "../../core/symbolic/parts.ts";
import type { CancelFlag } from "../runtime.ts";
import { covers, type Island } from "./island.ts";
import { type Branch, routeIsland, type Tree } from "./route.ts";

export interface PlacedTerminal {
  readonly binding: Binding;
  readonly box: Box;
}

export interface Site {
  readonly kit: Kit;
  /** Of the whole cell's conductors. */
  readonly bounds: Box;
  /** New joints are added here; an element's id is its index. */
  readonly elements: Element[];
  readonly cancel: CancelFlag;
}

interface Rail {
  readonly box: Box;
  readonly axis: Axis;
  readonly joints: PlacedTerminal[];
}

const RAIL_SHARE_OF_CELL = 0.75;
const RAIL_ASPECT = 2;
/** Of the wire's width, on each side. */
const SLACK_SHARES = [0, 0.1, 0.25];

/** Strips that are wider than any contact's pad and run most of the way across the cell. */
function findRails({ kit, bounds }: Site, material: number, island: Island): Rail[] {
  if (kit.materials[material].within.length > 0) return [];
  const pads = kit.contacts.flatMap(({ cut, pads }) =>
    pads.filter((pad) => pad.material === material).map(({ by }) => kit.materials[cut].width + 2 * by),
  );
  const by = Math.ceil(Math.max(kit.materials[material].width, ...pads) / 2);
  return boxesOf(growRegion(growRegion(regionOf(island), -by), by)).flatMap((box) => {
    const axis = box.x2 - box.x1 > box.y2 - box.y1 ? "x" : "y";
    const [length, width] = [-gapBetween(box, box, axis), -gapBetween(box, box, otherAxis(axis))];
    const least = Math.max(RAIL_ASPECT * width, -RAIL_SHARE_OF_CELL * gapBetween(bounds, bounds, axis));
    return width > 2 * by && length >= least ? [{ box, axis, joints: [] }] : [];
  });
}

/** The wire as wide as two terminals' shared span. */
function fullWire(conductor: string, axis: Axis, from: PlacedTerminal, to: PlacedTerminal): Wire {
  const across = otherAxis(axis);
  const at = Math.max(lowEdge(from.box, across), lowEdge(to.box, across));
  return { conductor, axis, at, width: -gapBetween(from.box, to.box, across), from: from.binding, to: to.binding };
}

/** An island with a neck is routed as if it were fatter. Compaction then makes room for the wire. */
function routeWithSlack(
  { kit, cancel }: Site,
  island: Island,
  terminals: readonly Box[],
  width: number,
): Tree | undefined {
  for (const share of SLACK_SHARES) {
    const by = Math.ceil((share * width) / kit.grid) * kit.grid;
    const tree = routeIsland(by > 0 ? boxesOf(growRegion(regionOf(island), by)) : island, terminals, width, cancel);
    if (tree) return tree;
  }
  return undefined;
}

/** Nothing if the island's terminals cannot all be joined within it. */
export function wireIsland(
  site: Site,
  material: number,
  drawn: Island,
  terminals: readonly PlacedTerminal[],
): Wire[] | undefined {
  const { kit, elements } = site;
  const { name: conductor, width } = kit.materials[material];
  const island = boxesOf(regionOf([...drawn, ...terminals.map(({ box }) => box)]));
  const rails = findRails(site, material, drawn);
  const given = [...rails, ...terminals].map(({ box }) => box);
  const tree = routeWithSlack(site, island, given, width);
  if (!tree) return undefined;

  const addJoint = (box: Box): PlacedTerminal => {
    const element = elements.push(jointAt(elements.length, conductor, box)) - 1;
    return { binding: { element, terminal: conductor }, box };
  };
  const nodes = [...terminals, ...tree.nodes.slice(given.length).map(addJoint)];
  const endOf = ({ axis, at }: Branch, node: number, far: number): PlacedTerminal => {
    if (node >= rails.length) return nodes[node - rails.length];
    const { box, axis: along, joints } = rails[node];
    const wanted = axis === along ? lowEdge(tree.nodes[far], along) : at;
    const start = Math.max(lowEdge(box, along), Math.min(highEdge(box, along) - width, wanted));
    const across = otherAxis(along);
    joints.push(addJoint(boxAlong(along, start, start + width, lowEdge(box, across), highEdge(box, across))));
    return joints[joints.length - 1];
  };
  const isDiffusion = kit.transistors.some(({ diffusion }) => diffusion === material);
  const wires = tree.branches.map((branch): Wire => {
    const [from, to] = [endOf(branch, branch.from, branch.to), endOf(branch, branch.to, branch.from)];
    const full = fullWire(conductor, branch.axis, from, to);
    const box = wireBox(full, from.box, to.box);
    return isDiffusion && (!box || covers(island, box)) ? full : { ...full, at: branch.at, width };
  });
  for (const { axis, joints } of rails) {
    joints.sort((a, b) => lowEdge(a.box, axis) - lowEdge(b.box, axis));
    wires.push(...joints.slice(1).map((joint, index) => fullWire(conductor, axis, joints[index], joint)));
  }
  return wires;
}
