/** Two views over one another, with their XOR. */
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { writeLayoutFile } from "../../main/files/layout-files.ts";
import { Project } from "../../main/project/project.ts";
import { rescaleLibrary } from "../../native-workers/formats/rescale.ts";
import { eventually, useWindows } from "./window.ts";
import { Aim, METAL3, storedYard, yard } from "./yard.ts";

const open = useWindows();
const [ONLY_THIS, ONLY_OTHER] = ["#ff5a4d", "#2fd6e8"];

test("a file in other units, and a snapshot, are overlaid with their XOR, which follows edits", async () => {
  const path = storedYard();
  await writeLayoutFile(join(dirname(path), "short.gds"), rescaleLibrary(yard(34_000), 0.0005).library);
  const project = Project.open(path);
  project.snapshots.take("before");
  const window = await open(path);
  const bar = window.page.getByRole("region", { name: "Overlay" });
  await window.picture();
  await window.choose("View", "Overlay another view…");
  await window.submit("Overlay", { File: "none.gds" });
  expect(await window.dialog.getByRole("alert").innerText()).toMatch(/none\.gds/);
  await window.submit("Overlay", { File: "short.gds" });
  await eventually(() => bar.innerText()).toMatch(/top in short.gds\s+1 only in this\s+0 only in the other/);
  await window.dialog.waitFor({ state: "detached" });
  const aim = await Aim.take(window);
  const xor = await window.picture();
  const { left, right } = xor.find(ONLY_THIS);
  expect([left - aim.pixelOf(34, 0)[0], right - aim.pixelOf(40, 0)[0]].map((miss) => Math.abs(miss) < 2)).toEqual([
    true,
    true,
  ]);
  expect([ONLY_OTHER, METAL3.colour].map((colour) => xor.find(colour).count)).toEqual([0, 0]);
  await window.press("Other", bar);
  expect((await window.picture()).find(METAL3.colour).right).toBe(left);
  await window.press("XOR", bar);
  await window.press("Next difference");
  const { width, height } = await window.picture();
  expect(await window.positionAt(width >> 1, height >> 1)).toEqual([expect.closeTo(37, 0.5), expect.closeTo(19, 0.5)]);

  await window.choose("View", "Overlay another view…");
  await window.submit("Overlay", { File: "", Snapshot: "before" });
  await eventually(() => bar.innerText()).toMatch(/No differences/);
  project.change("Shorten the rail", (edit) => edit.setLibrary(yard(36_000)));
  project.close();
  await eventually(() => bar.innerText()).toMatch(/0 only in this\s+1 only in the other/);
  expect((await window.picture()).find(ONLY_OTHER).count).toBeGreaterThan(100);
  await window.press("End the overlay");
  expect((await window.picture()).find(ONLY_OTHER).count).toBe(0);
});
