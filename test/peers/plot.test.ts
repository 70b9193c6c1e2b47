/** Checkplots as Poppler renders and reads them. */
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { plotJob } from "../../main/jobs/definitions/plot.ts";
import { runJob } from "../../main/jobs/run-job.ts";
import { Page, plot, squaresOn, TRUE_SQUARES, turnedSquares } from "../support/plots.ts";
import { testFolder } from "../support/processes.ts";

const BLOCK = resolve(process.env.CUTTLE_CORPUS ?? "../shared/corpus", "sky130/blocks/jar_pi.gds.gz");

function rendered(pdf: string, dpi: number): Page {
  const image = execFileSync("pdftoppm", ["-gray", "-r", String(dpi), "-l", "1", pdf], { maxBuffer: 1 << 28 });
  const [header, width] = /^P5\s(\d+) \d+\s255\s/.exec(image.toString("latin1", 0, 40)) ?? [""];
  return new Page(Number(width), image.subarray(header.length), dpi);
}

test.each([{}, { monochrome: true }, { raster: true }])(
  "with %j, stipples survive grey and do not turn with cells",
  async (options) => {
    const { result } = await plot(turnedSquares(), "a.pdf", { scale: 1000, ...options });
    expect(squaresOn(rendered(result.files[0], 300), result)).toEqual(TRUE_SQUARES);
  },
);

test("a routed block is under 5 MB, its 150 µm measure 150 mm, and its text can be searched", async () => {
  const output = join(testFolder(), "block.pdf");
  const { result } = await runJob(plotJob, { input: BLOCK, options: { output, scale: 1000, labels: false } });
  expect(statSync(output).size).toBeLessThan(5_000_000);
  const { x1, y1, x2, y2 } = rendered(output, 254).inkIn(result.sheets[0].frame);
  // The outline's own width is a pixel.
  expect(Math.abs(x2 - x1 - 150)).toBeLessThan(0.15);
  expect(Math.abs(y2 - y1 - 170)).toBeLessThan(0.15);
  expect(execFileSync("pdftotext", [output, "-"], { encoding: "utf8" })).toMatch(/met1 68\/20.*50 µm.*1000:1/s);
});
