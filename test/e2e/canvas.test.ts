/** Depth and captions, the navigator, gestures, and the life of a WebGL context. */
import { expect, test } from "vitest";
import { eventually, type Picture, useWindows } from "./window.ts";
import { Aim, isWhite, METAL1, METAL2, METAL3, storedYard } from "./yard.ts";

const open = useWindows();
const LAYERS = [METAL1, METAL2, METAL3];

test("the depth range chooses the levels, closed cells are named boxes, and a wide wire shows its net", async () => {
  const window = await open(storedYard());
  const aim = await Aim.take(window);
  /** Whether metal1 and metal3 show, and whether there is text on the rail, on a pad and between the pads. */
  const shown = async (): Promise<boolean[]> => {
    const picture = await window.picture();
    const texts = [
      [15, 18, 25, 20],
      [5, 8, 9, 10],
      [14, 8, 18, 10],
    ].map((box) => aim.count(picture, box, isWhite));
    return [...[METAL1, METAL3].map(({ colour }) => picture.find(colour).count), ...texts].map((count) => count > 0);
  };
  expect(await shown()).toEqual([true, true, true, false, false]);
  await window.page.keyboard.press("1");
  expect(await shown()).toEqual([false, true, true, false, true]);
  await window.page.getByLabel("Last level").fill("2");
  expect(await shown()).toEqual([false, true, true, true, false]);
  await window.press("All");
  await window.page.getByLabel("First level").fill("1");
  expect(await shown()).toEqual([true, false, false, false, false]);
});

test("two fingers pan and pinch, on a trackpad and on the screen, and the navigator moves the canvas", async () => {
  const window = await open(storedYard());
  const { page, canvas } = window;
  await window.press("Zoom out");
  await window.press("Zoom out");
  const rail = async (): Promise<ReturnType<Picture["find"]>> => (await window.picture()).find(METAL3.colour);
  const first = await rail();
  await canvas.hover();
  await page.mouse.wheel(12, -30);
  await eventually(rail).toMatchObject({ left: first.left - 12, right: first.right - 12, top: first.top + 30 });

  const growth = async (): Promise<number> =>
    rail().then(({ left, right }) => (right - left) / (first.right - first.left));
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -50 * Math.LN2);
  await page.keyboard.up("Control");
  await eventually(growth).toBeCloseTo(Math.SQRT2, 1);
  const screen = await page.context().newCDPSession(page);
  for (const [type, spread] of [
    ["touchStart", 200],
    ["touchMove", 150],
    ["touchMove", 100],
  ] as const) {
    const touchPoints = [-1, 1].map((side, id) => ({ id, x: 640 + side * spread, y: 300 }));
    await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await eventually(growth).toBeCloseTo(Math.SQRT1_2, 1);

  const overview = page.getByRole("img", { name: "Overview" });
  const small = (await window.picture(overview)).find(METAL3.colour);
  await overview.click({ position: { x: small.right, y: small.top } });
  const { width, height } = await window.picture();
  expect(await window.positionAt(width >> 1, height >> 1)).toEqual([expect.closeTo(40, 0), expect.closeTo(20, 0)]);
});

test("WebGL gives the same pixels as the 2-D API, and a lost context is explained, bridged and replaced", async () => {
  const window = await open(storedYard());
  const frames = async (): Promise<unknown> => {
    const picture = await window.picture();
    const stipple = Array.from({ length: 200 }, (_, at) => picture.colourAt(100 + at, 150 + at));
    return [LAYERS.map(({ colour }) => picture.find(colour)), stipple];
  };
  const layout = window.canvas.locator("canvas").first();
  const usesWebGl = (): Promise<boolean> =>
    layout.evaluate((canvas: HTMLCanvasElement) => !!canvas.getContext("webgl2"));
  const notice = window.page.getByRole("status").getByText("The graphics driver dropped this canvas");
  const lose = async () => {
    const driver = await layout.evaluateHandle((canvas: HTMLCanvasElement) =>
      canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context"),
    );
    await Promise.all([notice.waitFor(), driver.evaluate((extension) => extension?.loseContext())]);
    return driver;
  };
  const plain = await frames();
  expect(await usesWebGl()).toBe(false);
  await window.service.call("/preferences", { drawing: "webgl" }, "PATCH");
  await window.page.reload();
  expect([await frames(), await usesWebGl()]).toEqual([plain, true]);

  await (await lose()).evaluate((extension) => extension?.restoreContext());
  await notice.waitFor({ state: "detached" });
  expect([await frames(), await usesWebGl()]).toEqual([plain, true]);

  // This time the driver never gives it back.
  await lose();
  expect((await window.picture()).find(METAL3.colour).count).toBeGreaterThan(300);
  await notice.waitFor({ state: "detached" });
  expect([await frames(), await usesWebGl()]).toEqual([plain, true]);
});
