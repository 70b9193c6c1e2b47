/** Looking at a layout: the canvas, the cell tree and the layers. */
import { join } from "node:path";
import { expect, test } from "vitest";
import type { Library } from "../../core/cells/library.ts";
import { Project } from "../../main/project/project.ts";
import { loadTechnology } from "../../main/technologies.ts";
import { testFolder } from "../support/processes.ts";
import { drawView, libraryOf, place } from "../support/random-hierarchies.ts";
import { sampleProject } from "../support/service.ts";
import { eventually, type Picture, useWindows } from "./window.ts";

const open = useWindows();
const scmos = loadTechnology("scmos");
const [METAL1, METAL2, METAL3] = ["metal1", "metal2", "metal3"].map((name) => ({
  key: scmos.layers.get(name)?.key ?? "",
  colour: scmos.display.get(name)?.frame ?? "",
}));

function projectOf(library: Library): string {
  const path = join(testFolder(), "trial.cuttle");
  Project.create(path, { library, technologySource: scmos.source }).close();
  return path;
}

/** The distances between the lines of a horizontal stipple, down the middle of the picture. */
function stipplePitches(picture: Picture): number[] {
  const column = Array.from({ length: 60 }, (_, y) => picture.colourAt(picture.width >> 1, (picture.height >> 1) + y));
  const brightest = column.toSorted().at(-1);
  const lines = column.flatMap((colour, y) => (colour === brightest ? [y] : []));
  return [...new Set(lines.slice(1).map((y, index) => y - lines[index]))];
}

test("shapes lie where the pointer says, pan and zoom move them, and stipples keep their size", async () => {
  const window = await open(projectOf(libraryOf({ top: drawView({ [METAL3.key]: [[0, 0, 8000, 10_000]] }) })));
  const { page, canvas } = window;
  await window.picture();
  await window.press("Zoom out");
  await window.press("Zoom out");
  const first = await window.picture();
  const box = first.find(METAL3.colour);
  const [right, top] = await window.positionAt(box.right, box.top);
  expect([right, top]).toEqual([expect.closeTo(8, 0.8), expect.closeTo(10, 0.8)]);
  expect(stipplePitches(first)).toEqual([6]);

  await canvas.hover({ position: { x: 300, y: 200 } });
  const corner = (await canvas.boundingBox()) ?? { x: 0, y: 0 };
  await page.mouse.down({ button: "middle" });
  await page.mouse.move(corner.x + 337, corner.y + 185, { steps: 3 });
  await page.mouse.up({ button: "middle" });
  const panned = (await window.picture()).find(METAL3.colour);
  expect([panned.left - box.left, panned.top - box.top, panned.count]).toEqual([37, -15, box.count]);

  await canvas.hover({ position: { x: panned.left, y: panned.bottom } });
  await page.mouse.wheel(0, -200);
  await eventually(async () => (await window.picture()).find(METAL3.colour).count).toBeGreaterThan(box.count);
  const near = await window.picture();
  const zoomed = near.find(METAL3.colour);
  expect(Math.abs(zoomed.left - panned.left)).toBeLessThanOrEqual(2);
  expect((zoomed.right - zoomed.left) / (box.right - box.left)).toBeCloseTo(Math.SQRT2, 1);
  expect(stipplePitches(near)).toEqual([6]);

  await window.choose("View", "Light theme");
  await eventually(async () => (await window.picture()).colourAt(2, 2)).toBe("#ffffff");
});

test("layers are hidden, shown alone and searched, and empty ones are not listed", async () => {
  const window = await open(await sampleProject());
  const drawn = async (): Promise<boolean[]> => {
    const picture = await window.picture();
    return [METAL1, METAL2].map(({ colour }) => picture.find(colour).count > 0);
  };
  expect(await drawn()).toEqual([true, true]);
  await window.press("Hide metal2");
  expect(await drawn()).toEqual([true, false]);
  await window.row("Layers", "metal2").hover();
  await window.press("Show only metal2");
  expect(await drawn()).toEqual([false, true]);
  await window.press("Show all layers");
  expect(await drawn()).toEqual([true, true]);

  await window.page.getByLabel("Search layers").fill("METAL4");
  await window.page.getByText("No layer matches.").waitFor();
  await window.press("Hide empty layers");
  await window.row("Layers", "metal4").waitFor();
});

test("a tree of thousands of cells makes few rows, and is searched and walked by keyboard", async () => {
  const names = Array.from({ length: 3000 }, (_, index) => `gate${index}`);
  const leaves = names.map((name) => [name, drawView({ [METAL1.key]: [[0, 0, 600, 600]] })]);
  const instances = [...names, "gate0", "ghost"].map((name, index) => place(name, { x: 1000 * index }));
  const window = await open(projectOf(libraryOf({ ...Object.fromEntries(leaves), top: drawView({}, { instances }) })));
  expect(await window.row("Cells", "gate0").innerText()).toContain("×2");
  expect(await window.rows("Cells").count()).toBeLessThan(60);

  await window.row("Cells", "gate0").click();
  await window.page.keyboard.press("End");
  expect(await window.row("Cells", "ghost").getAttribute("title")).toMatch(/not defined/);
  await window.page.keyboard.press("ArrowUp");
  await window.page.keyboard.press("Enter");
  await eventually(() => window.shown()).toBe("gate2999");

  await window.page.getByLabel("Search cells").fill("G*123?");
  await eventually(() => window.rows("Cells").count()).toBe(10);
  await window.row("Cells", "gate1234").dblclick();
  await eventually(() => window.shown()).toBe("gate1234");
});

test("names stay text in the tree, the layers, the markers, the jobs and the log", async () => {
  const name = `<b id="stray">it's</b> & $(more)`;
  const top = drawView({
    [METAL1.key]: (shapes) => {
      shapes.addBox(0, 0, 200, 4000);
      shapes.addLabel({ text: name, x: 100, y: 100 });
    },
    [name]: [[0, 0, 1000, 1000]],
  });
  const window = await open(projectOf(libraryOf({ [name]: top })));
  const strays = window.page.locator("#stray");
  await eventually(() => window.shown()).toBe(name);
  expect(await window.row("Cells", name).innerText()).toBe(name);
  expect(await window.row("Layers", name).innerText()).toBe(name);
  await window.choose("Verify", "Check design rules…");
  await window.submit("Run");
  await window.rows("Markers").filter({ hasText: name }).first().waitFor();
  expect(await strays.count()).toBe(0);
  await window.page.getByRole("tab", { name: "Jobs" }).click();
  expect(await window.report.innerText()).toContain(`--cell '<b id="stray">it'\\''s</b> & $(more)'`);
  expect(await strays.count()).toBe(0);
  await window.page.getByRole("tab", { name: "Log" }).click();
  expect(await window.rows("Log").first().innerText()).toContain(name);
  expect(await strays.count()).toBe(0);
});

test("a file is chosen in the browser, and a lost service is explained", async () => {
  const path = await sampleProject();
  const window = await open();
  await window.press("Open…");
  await window.submit("Open", { "Name or path": `${path}.none` });
  expect(await window.dialog.getByRole("alert").innerText()).toMatch(/There is no file/);
  await window.submit("Open", { "Name or path": join(path, "..") });
  await window.row("Files", "two-phase-clock.cuttle").dblclick();
  const { count } = (await window.picture()).find(METAL1.colour);
  expect(count).toBeGreaterThan(300);

  await window.service.close();
  await window.page.getByText("Cuttle's service does not answer").waitFor();
});
