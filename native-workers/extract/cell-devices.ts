/** A cell's table of devices in the netlist's terms: models by name, and sizes in micrometres. */
import { type Box, boxAt } from "../../core/geometry/box.ts";
import type { Micrometres } from "../../core/geometry/units.ts";
import { type Device, isTransistor } from "../../core/netlist/netlist.ts";
import type { DeviceRule } from "../../core/technology/devices.ts";
import { AREA, DEVICE_BOX, DEVICE_STRIDE, JUNCTIONS, MODEL, NETS, PERIMETER, RULE, SPAN } from "./flat/devices.ts";
import type { Sheets } from "./sheets.ts";

/** Its nets are the cell's numbers, and its box is in database units. */
export interface CellDevice extends Omit<Device, "box"> {
  readonly box: Box;
}

/** Seven digits: far finer than any grid, and free of binary noise. */
function rounded(value: number): number {
  const scale = 10 ** (6 - Math.floor(Math.log10(value)));
  return value > 0 && scale >= 1 ? Math.round(value * scale) / scale : Math.round(value);
}

function parametersOf({ kind }: DeviceRule, table: Float64Array, at: number, dbu: Micrometres): Record<string, number> {
  const length = (units: number): number => rounded(units * dbu);
  const surface = (units: number): number => rounded(units * dbu * dbu);
  const [area, perimeter, span] = [table[at + AREA], table[at + PERIMETER], table[at + SPAN]];
  if (kind === "diode") return { area: surface(area), perim: length(perimeter) };
  if (kind === "capacitor") {
    // The rectangle with the plate's area and perimeter; for a rounder plate, the square with its area.
    const spread = (perimeter / 4) ** 2 - area;
    const long = spread > 0 ? perimeter / 4 + Math.sqrt(spread) : Math.sqrt(area);
    return { w: length(area / long), l: length(long) };
  }
  const [w, l] = [length(span), length(area / span)];
  if (!isTransistor(kind)) return { w, l };
  const drain = at + JUNCTIONS;
  const source = drain + 2;
  return {
    w,
    l,
    ad: surface(table[drain]),
    pd: length(table[drain + 1]),
    as: surface(table[source]),
    ps: length(table[source + 1]),
  };
}

export function devicesOf(table: Float64Array, sheets: Sheets, dbu: Micrometres): CellDevice[] {
  const devices: CellDevice[] = [];
  for (let at = 0; at < table.length; at += DEVICE_STRIDE) {
    const { rule } = sheets.devices[table[at + RULE]];
    const { name, fixedWidths } = rule.models[table[at + MODEL]];
    const parameters = parametersOf(rule, table, at, dbu);
    const fixed = fixedWidths.find(({ width }) => Math.abs(width - parameters.w) < dbu / 2);
    const nets: number[] = [];
    for (let terminal = 0; terminal < rule.plates.length + (rule.ends ? 2 : 0); terminal++)
      nets.push(table[at + NETS + terminal]);
    devices.push({
      name: String(devices.length),
      kind: rule.kind,
      model: fixed?.name ?? name,
      nets,
      parameters: fixed ? { l: parameters.l } : parameters,
      box: boxAt(table, at + DEVICE_BOX),
    });
  }
  return devices;
}
