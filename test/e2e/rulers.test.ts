/** Rulers, and what they snap to. */
import { expect, test } from "vitest";
import { eventually, useWindows } from "./window.ts";
import { Aim, isWhite, storedYard } from "./yard.ts";

const open = useWindows();

test("rulers snap to vertices and edges, keep to a direction, measure a gap in one click, and clear", async () => {
  const window = await open(storedYard());
  const { keyboard } = window.page;
  const aim = await Aim.take(window);
  const ruler = window.page.getByRole("status", { name: "Ruler" });
  const reading = () => eventually(async () => `${await ruler.innerText()}, ${await ruler.getAttribute("title")}`);
  await keyboard.press("r");
  await aim.move(12.2, 14.2);
  await eventually(async () =>
    aim.count(await window.picture(), [11.5, 13.5, 12.5, 14.5], (colour) => colour === "#6ba6ff"),
  ).toBeGreaterThan(10);
  await aim.click([[12.2, 14.2]]);
  await aim.click([[19.8, 3.8]]);
  await reading().toBe("Ruler 12.806 µm, dx 8  dy -10");
  await aim.click([
    [2.1, 12],
    [11.9, 12.2],
  ]);
  await reading().toBe("Ruler 10 µm, dx 10  dy 0");
  expect(aim.count(await window.picture(), [2, 11.5, 12, 12.5], isWhite)).toBeGreaterThan(100);
  await aim.click(
    [
      [30.1, 14.1],
      [32, 17.9],
    ],
    "Shift",
  );
  await reading().toBe("Ruler 4 µm, dx 0  dy 4");
  await aim.click([[35, 5]]);
  await keyboard.press("Escape");
  await keyboard.press("Backspace");
  await reading().toMatch(/^Ruler 10 µm/);

  await keyboard.press("Shift+R");
  await aim.click([[13, 8]]);
  await reading().toBe("Ruler 8 µm, dx 8  dy 0");
  await keyboard.press("r");
  for (const _ of ["first", "second"]) await aim.click([[35, 19.3]]);
  await reading().toBe("Ruler 2 µm, dx 0  dy 2");
  await keyboard.press("Escape");
  await keyboard.press("Control+k");
  await ruler.waitFor({ state: "detached" });
  expect(aim.count(await window.picture(), [0, 3, 40, 17], isWhite)).toBe(0);
});
