/** The layer list: groups, styles, and `.lyp` files. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { layersJob } from "../../main/jobs/definitions/layers.ts";
import { runJob } from "../../main/jobs/run-job.ts";
import { Project } from "../../main/project/project.ts";
import { loadTechnology } from "../../main/technologies.ts";
import { testFolder } from "../support/processes.ts";
import { drawView, libraryOf } from "../support/random-hierarchies.ts";
import { eventually, type Picture, TrialWindow, useWindows } from "./window.ts";

const open = useWindows();
const scmos = loadTechnology("scmos");
const [METAL1, METAL2, POLY] = ["metal1", "metal2", "poly"].map((name) => ({
  key: scmos.layers.get(name)?.key ?? "",
  colour: scmos.display.get(name)?.frame ?? "",
}));

/** Three squares in a row, with metal1 in the middle, and a layer that the technology does not know. */
function trialProject(): string {
  const path = join(testFolder(), "trial.cuttle");
  const top = drawView({
    [POLY.key]: [[0, 0, 4000, 4000]],
    [METAL1.key]: [[5000, 0, 9000, 4000]],
    [METAL2.key]: [[10_000, 0, 14_000, 4000]],
    "900/7": [[0, 0, 500, 500]],
  });
  Project.create(path, { library: libraryOf({ top }), technologySource: scmos.source }).close();
  return path;
}

async function drawn(window: TrialWindow, ...colours: string[]): Promise<boolean[]> {
  const picture = await window.picture();
  return colours.map((colour) => picture.find(colour).count > 100);
}

/** How many of the 16 × 16 pixels in the middle have the brightest of their colours. */
function dotsInMiddle(picture: Picture): number {
  const colours = Array.from({ length: 256 }, (_, at) =>
    picture.colourAt((picture.width >> 1) + (at % 16), (picture.height >> 1) + (at >> 4)),
  );
  const brightest = colours.toSorted().at(-1);
  return colours.filter((colour) => colour === brightest).length;
}

test("a colour and a stipple that are edited show at once, in other windows too, and are kept", async () => {
  const path = trialProject();
  const window = await open(path);
  const { page } = window;
  await window.press("Edit metal1");
  const editor = page.getByRole("dialog", { name: "Layer style" });
  const fill = editor.getByLabel("Fill", { exact: true });
  await fill.fill("orange");
  await fill.press("Enter");
  expect(await fill.getAttribute("aria-invalid")).toBe("true");
  await fill.fill("FE8");
  await fill.press("Enter");
  await window.press("hollow", editor);
  await editor.getByRole("application", { name: "Stipple dots" }).click({ position: { x: 5, y: 5 } });
  for (const key of ["ArrowRight", "ArrowDown", "Space", "Escape"]) await page.keyboard.press(key);
  expect(await drawn(window, METAL1.colour, "#ffee88")).toEqual([false, true]);
  expect(dotsInMiddle(await window.picture())).toBe(8);

  const stored = async () =>
    (await runJob(layersJob, { input: path, options: { layer: ["metal1"] } })).result.layers[0];
  await eventually(async () => (await stored()).stipple.slice(0, 3)).toEqual(["x.......", ".x......", "........"]);
  const other = new TrialWindow(await page.context().newPage(), window.service);
  await other.page.goto(window.service.url);
  expect(await drawn(other, "#ffee88")).toEqual([true]);
  await other.row("Layers", "metal1").click({ button: "right" });
  await other.page.getByRole("menuitem", { name: "Reset layer style" }).click();
  await eventually(() => drawn(window, METAL1.colour, "#ffee88")).toEqual([true, false]);
  await other.page.close();

  await runJob(layersJob, { input: path, options: { layer: ["metal2"], show: "hidden" } });
  await eventually(() => drawn(window, METAL2.colour)).toEqual([false]);
});

test("several layers are shown alone and grouped, by keyboard, and a search looks into closed groups", async () => {
  const window = await open(trialProject());
  const { page } = window;
  const names = (): Promise<(string | null)[]> =>
    window.rows("Layers").evaluateAll((rows) => rows.map((row) => row.ariaLabel));
  await eventually(names).toEqual(["Wiring", "metal2", "metal1", "Transistors", "poly", "Other", "900/7"]);
  await window.row("Layers", "metal2").click();
  await window.row("Layers", "poly").click({ modifiers: ["ControlOrMeta"] });
  await page.keyboard.press("s");
  expect(await drawn(window, POLY.colour, METAL1.colour, METAL2.colour)).toEqual([true, false, true]);
  await page.keyboard.press("s");
  await page.keyboard.press("e");
  await page.getByLabel("Group", { exact: true }).fill("Wiring / <b>Mine</b>");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Escape");
  await eventually(names).toEqual(["Wiring", "<b>Mine</b>", "metal2", "poly", "metal1", "Other", "900/7"]);

  await window.row("Layers", "<b>Mine</b>").click();
  await page.keyboard.press("Space");
  await page.keyboard.press("ArrowLeft");
  expect(await drawn(window, POLY.colour, METAL1.colour, METAL2.colour)).toEqual([false, true, false]);
  expect(await window.row("Layers", "Wiring").getAttribute("aria-checked")).toBe("mixed");
  expect(await names()).not.toContain("poly");
  await page.getByLabel("Search layers").fill("pol");
  await eventually(names).toEqual(["Wiring", "<b>Mine</b>", "poly"]);
});

test("a .lyp file is loaded, a bad one changes nothing, and what is shown is saved", async () => {
  const folder = testFolder();
  const [good, bad, saved] = ["good.lyp", "bad.lyp", "saved"].map((name) => join(folder, name));
  const entry = `<fill-color>#f0d020</fill-color><dither-pattern>I3</dither-pattern><name>M1</name><source>${METAL1.key}@1</source>`;
  const hidden = `<visible>false</visible><source>${POLY.key}@1</source>`;
  const text = `<layer-properties>\n<properties>${entry}</properties><properties>${hidden}</properties></layer-properties>`;
  writeFileSync(good, text);
  writeFileSync(bad, text.replace("#f0d020", "gold"));
  const window = await open(trialProject());
  const load = async (path: string): Promise<void> => {
    await window.choose("File", "Load layer properties…");
    await window.submit("Open", { "Name or path": path });
  };
  await window.picture();
  await load(good);
  await window.row("Layers", "M1").waitFor();
  expect(await drawn(window, POLY.colour, "#f0d020", METAL2.colour)).toEqual([false, true, true]);
  expect(dotsInMiddle(await window.picture())).toBe(32);

  await window.press("Hide M1");
  await window.choose("File", "Save layer properties…");
  await window.submit("Choose", { "Name or path": saved });
  await eventually(() => readFileSync(`${saved}.lyp`, "utf8")).toMatch(/<visible>false<\/visible>\s*<name>M1</);

  await load(bad);
  await window.page.getByRole("alert").filter({ hasText: 'bad.lyp, line 2: fill-color is "gold"' }).waitFor();
  expect(await window.row("Layers", "M1").count()).toBe(1);
});
