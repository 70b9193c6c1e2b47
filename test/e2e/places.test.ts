/** Finding one's way: counts and parents, back, forward and bookmarks. */

import { expect, test } from "vitest";
import { Project } from "../../main/project/project.ts";
import type { Session } from "../../main/service/protocol.ts";
import { sampleProject } from "../support/service.ts";
import { eventually, useWindows } from "./window.ts";

const open = useWindows();

test("a cell's parents and counts lead up the hierarchy, and back and forward retrace the way", async () => {
  const window = await open(await sampleProject());
  const { page } = window;
  await eventually(() => window.shown()).toBe("clock");
  expect(await page.getByRole("button", { name: "Back", exact: true }).isDisabled()).toBe(true);
  await page.getByLabel("Search cells").fill("inv");
  await window.row("Cells", "inv").click();
  await eventually(() => window.rows("Parents").allInnerTexts()).toEqual([
    expect.stringMatching(/^delay\s+×2$/),
    expect.stringMatching(/^phases\s+×1$/),
    expect.stringMatching(/^ring\s+×1$/),
  ]);
  // Six delays of two, and one more in each of the two blocks.
  expect(await window.row("Cells", "inv").innerText()).toMatch(/×14$/);
  await page.getByText("×14 in clock").waitFor();
  await window.row("Parents", "ring").dblclick();
  await eventually(() => window.shown()).toBe("ring");

  await window.press("Zoom in");
  const near = await window.positionAt(60, 60);
  await window.choose("View", "Bookmark this view…");
  await window.submit("Add", { Name: "<b>near</b>" });
  await window.row("Cells", "inv").dblclick();
  await eventually(() => window.shown()).toBe("inv");

  await page.keyboard.press("Alt+ArrowLeft");
  await eventually(() => window.shown()).toBe("ring");
  expect(await window.positionAt(60, 60)).toEqual(near);
  await window.press("Forward");
  await eventually(() => window.shown()).toBe("inv");
  expect(await page.getByRole("button", { name: "Forward", exact: true }).isDisabled()).toBe(true);
  // The fitted ring is a stop only if the canvas rested there.
  await eventually(async () => {
    if ((await window.shown()) !== "clock") await page.keyboard.press("Alt+ArrowLeft");
    return window.shown();
  }).toBe("clock");

  await page.goto(window.service.url);
  await eventually(() => window.shown()).toBe("clock");
  await page.getByRole("tab", { name: "Bookmarks" }).click();
  await window.row("Bookmarks", "<b>near</b>").click();
  await eventually(() => window.shown()).toBe("ring");
  expect(await window.positionAt(60, 60)).toEqual(near);
  await window.press("Rename <b>near</b>");
  await window.submit("Rename", { Name: "gate" });
  await window.row("Bookmarks", "gate").hover();
  const { documents } = await window.service.ask<Session>("/session");
  using project = Project.open(documents[0].path);
  expect(project.bookmarks.keys()).toEqual(["gate"]);
  await window.press("Remove gate");
  await eventually(() => window.rows("Bookmarks").count()).toBe(0);
});
