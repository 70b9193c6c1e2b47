/** A design-rule report in words. */
import type { Marker } from "../../../core/marker.ts";
import { counted, grouped, table } from "../definitions/project-job.ts";
import type { DrcReport, DrcStats } from "./report.ts";

const MOST_MARKERS_SHOWN = 3;
const MOST_RULES_TIMED = 15;

function totalOf(markers: readonly Marker[]): number {
  return markers.reduce((sum, { count }) => sum + count, 0);
}

function verdictOf({ violations, incomplete, cells, rules, rulesLeftOut, technology }: DrcReport): string {
  const what = cells.length === 1 ? cells[0] : counted(cells.length, "cell");
  const ran = `${rulesLeftOut > 0 ? "only " : ""}${counted(rules.length, "rule")} of ${technology}`;
  const total = totalOf(violations);
  const distinct = total > violations.length ? `, ${grouped(violations.length)} distinct,` : "";
  const found = total > 0 ? `${counted(total, "violation")}${distinct}` : "no violations";
  if (incomplete.length > 0) return `Incomplete check of ${what}: ${found} so far, under ${ran}`;
  return total > 0 ? `${found} in ${what}, under ${ran}` : `Clean: ${found} in ${what}, under ${ran}`;
}

function describeMarker({ cell, box, count, measured, lattice }: Marker): string {
  const details = [
    ...(measured === undefined ? [] : [`is ${measured}`]),
    ...(lattice ? [`first of ${lattice.columns} × ${lattice.rows}`] : []),
    ...(count > 1 ? [counted(count, "time")] : []),
  ];
  return `    ${cell} at (${box[0]}, ${box[1]}) to (${box[2]}, ${box[3]})${details.map((text) => `, ${text}`).join("")}`;
}

function describeRule(rule: string, markers: readonly Marker[]): string[] {
  const more = markers.length - MOST_MARKERS_SHOWN;
  return [
    `  ${rule} (${grouped(totalOf(markers))}): ${markers[0].message}`,
    ...markers.slice(0, MOST_MARKERS_SHOWN).map(describeMarker),
    ...(more > 0 ? [`    and ${grouped(more)} more`] : []),
  ];
}

function describeStats({ seconds, windows, rules }: DrcStats): string[] {
  const { met, checked, recalled, shapesChecked, shapesFlat } = windows;
  const rows = rules.slice(0, MOST_RULES_TIMED).map(({ rule, seconds }) => [rule, Math.round(seconds * 1000)]);
  return [
    `Took ${seconds} s. Of ${counted(met, "window")} met, ${grouped(checked)} had to be checked, and ${grouped(recalled)} came from earlier runs.`,
    `The kernel saw ${counted(shapesChecked, "shape")} for the ${grouped(shapesFlat)} of the flat layout.`,
    table(["Slowest rules", "ms"], rows),
  ];
}

export function describeReport(report: DrcReport): string {
  const byRule = Map.groupBy(report.violations, ({ rule, message }) => `${rule}\n${message}`);
  const isAbridged = [...byRule.values()].some((markers) => markers.length > MOST_MARKERS_SHOWN);
  return [
    verdictOf(report),
    ...report.incomplete.map((reason) => `  ${reason}`),
    ...[...byRule.values()].flatMap((markers) => describeRule(markers[0].rule, markers)),
    ...(report.output ? [`Markers are in ${report.output}`] : isAbridged ? ["--json or -o lists them all"] : []),
    ...(report.stats ? describeStats(report.stats) : []),
  ].join("\n");
}
