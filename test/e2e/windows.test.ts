/** Several canvases and several windows on one project. */
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { Project } from "../../main/project/project.ts";
import type { SharedValues } from "../../main/service/protocol.ts";
import { loadTechnology } from "../../main/technologies.ts";
import { drawView } from "../support/random-hierarchies.ts";
import { sampleProject } from "../support/service.ts";
import { eventually, TrialWindow, useWindows } from "./window.ts";

const open = useWindows();
const scmos = loadTechnology("scmos");
const HIGHLIGHT = "#ffb020";

async function newWindow(from: TrialWindow): Promise<TrialWindow> {
  const opened = from.page.context().waitForEvent("page");
  await from.choose("Window", "New window");
  return new TrialWindow(await opened, from.service);
}

/** Of each canvas, as the page's address keeps them. */
function camerasOf(page: Page): ({ x: number; y: number; level: number } | undefined)[] {
  const kept: { place: { camera?: never } }[] = JSON.parse(new URL(page.url()).searchParams.get("canvases") ?? "[]");
  return kept.map(({ place }) => place.camera);
}

test("splits and tabs show their own cells, linked cameras move together, and a reload keeps them", async () => {
  const window = await open(await sampleProject());
  const { page } = window;
  const titles = (): Promise<string[]> => page.getByTestId("shown").allInnerTexts();
  await window.chooseForCell("ring", "Show beside");
  await eventually(titles).toEqual(["clock", "ring"]);
  await window.press("Link camera");
  await page.getByRole("tab", { name: "clock" }).click();
  await window.press("Link camera");
  await eventually(() => camerasOf(page).filter(Boolean).length).toBe(2);
  const [fitted] = camerasOf(page);
  await window.press("Zoom in");
  const zoomed = { ...fitted, level: (fitted?.level ?? 0) - 8 };
  await eventually(() => camerasOf(page)).toEqual([zoomed, zoomed]);

  await window.chooseForCell("phases", "Show in a new tab");
  await eventually(() => camerasOf(page)).toEqual([zoomed, zoomed, undefined]);
  await page.reload();
  await eventually(async () => (await titles()).sort()).toEqual(["clock", "phases", "ring"]);
  await eventually(() => page.getByRole("img", { name: "Linked" }).count()).toBe(2);
  await window.choose("Window", "Close canvas");
  await eventually(() => camerasOf(page).length).toBe(2);
});

test("two windows share the selection, highlights and a linked camera", async () => {
  const first = await open(await sampleProject());
  await first.picture();
  await first.press("Link camera");
  const second = await newWindow(first);
  await second.page.getByRole("img", { name: "Linked" }).waitFor();
  const { width, height } = await second.picture();
  const properties = (window: TrialWindow): Promise<string> =>
    window.page.locator("[data-panel=properties]").innerText();
  const nothing = await properties(first);

  await second.canvas.click({ position: { x: width >> 1, y: height >> 1 } });
  await eventually(() => properties(first)).not.toBe(nothing);
  expect(await properties(first)).toBe(await properties(second));
  expect((await second.picture()).find(HIGHLIGHT).count).toBe(0);
  await first.choose("Edit", "Highlight selection");
  await eventually(async () => (await second.picture()).find(HIGHLIGHT).count).toBeGreaterThan(10);

  const before = camerasOf(second.page);
  await first.press("Zoom out");
  await first.page.keyboard.press("ArrowLeft");
  await eventually(() => camerasOf(second.page)[0]?.x).toBeLessThan(before[0]?.x ?? 0);
  await eventually(() => camerasOf(first.page)).toEqual(camerasOf(second.page));

  // A window that comes later finds what is shared.
  await second.page.reload();
  await eventually(async () => (await second.picture()).find(HIGHLIGHT).count).toBeGreaterThan(10);
  const { documents } = await first.service.ask<{ documents: { id: string }[] }>("/session");
  const { values } = await first.service.ask<SharedValues>(`/documents/${documents[0].id}/shared`);
  expect(values).toMatchObject({ selection: { items: [] }, highlights: { highlights: [{ colour: HIGHLIGHT }] } });
});

test("ten windows all draw a change, even after the one that listens for them has closed", async () => {
  const path = await sampleProject();
  const listener = await open(path);
  await eventually(() => listener.shown()).toBe("clock");
  const windows: TrialWindow[] = [];
  for (let count = 0; count < 10; count++) {
    const page = await listener.page.context().newPage();
    await page.setViewportSize({ width: 800, height: 500 });
    await page.goto(`${listener.service.url}&cell=fill`);
    windows.push(new TrialWindow(page, listener.service));
    await eventually(() => windows[count].shown()).toBe("fill");
  }
  await listener.page.close();

  using project = Project.open(path);
  const view = drawView({ [scmos.layers.get("metal3")?.key ?? ""]: [[0, 0, 600, 8000]] });
  project.change("Redraw", (edit) => edit.putView({ cell: "fill", view: "layout" }, view));
  const colour = scmos.display.get("metal3")?.frame ?? "";
  for (const window of windows) {
    // A page in the background gets one frame a second.
    await window.page.bringToFront();
    await eventually(async () => (await window.picture()).find(colour).count).toBeGreaterThan(20);
  }
}, 400_000);
