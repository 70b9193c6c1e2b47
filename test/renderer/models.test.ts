/** The window's logic that needs no browser. */
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Marker } from "../../core/marker.ts";
import { findJob, JOBS } from "../../main/jobs/jobs.ts";
import { optionFields } from "../../main/jobs/option-fields.ts";
import type { CellEntry } from "../../main/service/protocol.ts";
import { Projection } from "../../renderer/canvas/camera.ts";
import { parsePosition } from "../../renderer/canvas/position.ts";
import { cellRows, keysDownTo } from "../../renderer/cells/cell-rows.ts";
import { optionsOf, valuesOf } from "../../renderer/jobs/form-values.ts";
import { boxIn, groupMarkers, markerRows } from "../../renderer/markers/marker-rows.ts";
import { ROW_HEIGHT, scrollingOf, scrollToShow } from "../../renderer/widgets/scrolling.ts";

test("zooming keeps the point under the mouse within a pixel, at any density", () => {
  const [level, pixel] = [fc.integer({ min: -40, max: 200 }), fc.nat(500)];
  const property = fc.property(level, level, pixel, pixel, fc.constantFrom(1, 1.5, 2), (from, to, x, y, ratio) => {
    const screen = { width: 1001, height: 700, ratio };
    const before = new Projection({ x: 12.5, y: -3, level: from }, screen, 0.001);
    const camera = before.zoomed(to - from, before.toLayout({ x, y }));
    const after = new Projection(camera, screen, 0.001).toScreen(before.toLayout({ x, y }));
    return Math.hypot(after.x - x, after.y - y) < 1.5;
  });
  fc.assert(property);
});

test("any row of a million can be scrolled to", () => {
  const [count, height] = [1_000_000, 400];
  const scrolling = scrollingOf(count, height);
  const property = fc.property(
    fc.oneof(fc.nat(count - 1), fc.constant(count - 1)),
    fc.nat(7_000_000),
    (index, from) => {
      const scrollTop = scrollToShow(index, from, height, scrolling);
      const top = index * ROW_HEIGHT - scrollTop * scrolling.gearing;
      return top >= 0 && top + ROW_HEIGHT <= height + 1e-6 && scrollTop <= scrolling.height - height + 1;
    },
  );
  fc.assert(property);
});

test("a position is read as it is typed or pasted", () => {
  for (const text of ["12.5,-4", " (12.5; −4) ", "12.5 µm\t-4um"])
    expect(parsePosition(text)).toEqual({ x: 12.5, y: -4 });
  for (const text of ["12", "a, b", "1 2 0"]) expect(() => parsePosition(text)).toThrow();
});

test("an untouched form asks for nothing, in every job", () => {
  for (const job of JOBS) {
    const fields = optionFields(job.options).filter(({ isRequired }) => !isRequired);
    expect(optionsOf(fields, valuesOf(fields, {})), job.name).toEqual({});
  }
});

test("a form's values become options, whatever their spacing and line ends", () => {
  const fields = optionFields((findJob("import") ?? JOBS[0]).options);
  const filled = (changes: object) => optionsOf(fields, { ...valuesOf(fields, { output: "p.cuttle" }), ...changes });
  expect(filled({ files: " a b.gds \r\n\r\nc.oas\n", lambda: " .5 ", salvage: true })).toEqual({
    files: ["a b.gds", "c.oas"],
    output: "p.cuttle",
    lambda: 0.5,
    salvage: true,
  });
  expect(() => filled({ files: "a.gds", lambda: "0,5" })).toThrow(/Lambda: expected a number/);
  expect(() => filled({ files: " \n" })).toThrow("Files is needed");
});

test("the cell tree lists views before masters, and opens one path of a cell that has many", () => {
  const view = (name: string, ...masters: string[]) => ({
    name,
    kind: "mask" as const,
    masters: masters.map((cell) => ({ cell, view: "layout", instances: 1, placements: 4 })),
  });
  const entries: CellEntry[] = [
    { name: "top", views: [view("trial", "a", "top", "c"), view("layout", "b", "a")] },
    { name: "a", views: [view("layout", "leaf")] },
    { name: "b", views: [view("layout", "leaf")] },
    { name: "leaf", views: [view("layout")] },
  ];
  const cells = new Map(entries.map((cell) => [cell.name, cell]));
  const keys = keysDownTo(cells, ["top"], "leaf");
  const rows = cellRows(cells, ["top"], new Set(keys), false);
  expect(rows.map(({ level, name, view, placements = "" }) => `${level} ${view?.name ?? name}${placements}`)).toEqual([
    "0 top",
    "1 trial",
    "1 layout",
    "1 a4",
    "2 leaf4",
    "1 b4",
    "1 c4",
  ]);
  expect(rows[4].key).toBe(keys.at(-1));
});

test("markers are grouped by rule and cell, and placed in the cell that is shown", () => {
  const marker = (rule: string, cell: string, count: number): Marker => ({
    rule,
    cell,
    count,
    box: [0, 0, 1, 1],
    placed: { top: "top", box: [5, 5, 6, 6] },
  });
  const markers = [marker("m1.10", "a", 1), marker("m1.2", "b", 30), marker("m1.2", "a", 2)];
  const rows = markerRows(groupMarkers(markers), ({ title }) => title !== "m1.10");
  expect(rows.map((row) => ("key" in row ? `${row.title}:${row.total}` : row))).toEqual([
    "m1.2:32",
    "a:2",
    markers[2],
    "b:30",
    markers[1],
    "m1.10:1",
  ]);
  expect(["a", "top", "b"].map((cell) => boxIn(markers[0], cell))).toEqual([[0, 0, 1, 1], [5, 5, 6, 6], undefined]);
});
