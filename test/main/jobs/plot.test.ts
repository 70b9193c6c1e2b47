import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { InputError } from "../../../core/input-error.ts";
import { readXml, type XmlElement } from "../../../core/xml.ts";
import { drcJob } from "../../../main/jobs/definitions/drc.ts";
import { plotJob } from "../../../main/jobs/definitions/plot.ts";
import { parsePlace, parseScale } from "../../../main/jobs/plot/typed-values.ts";
import { runJob } from "../../../main/jobs/run-job.ts";
import { Cancelled } from "../../../native-workers/runtime.ts";
import { plot, readPng, squaresOn, TRUE_SQUARES, turnedSquares } from "../../support/plots.ts";
import { testFolder } from "../../support/processes.ts";
import { drawView, libraryOf } from "../../support/random-hierarchies.ts";
import { sampleProject } from "../../support/service.ts";

function elementsOf(file: string): XmlElement[] {
  const all = (element: XmlElement): XmlElement[] => [element, ...element.children.flatMap(all)];
  return all(readXml(readFileSync(file, "utf8"), file));
}

function textsOf(file: string): string[] {
  return elementsOf(file).flatMap(({ name, text }) => (name === "text" ? text : []));
}

async function textsIn(library: Library, options: object = {}): Promise<string[]> {
  return textsOf((await plot(library, "a.svg", options)).result.files[0]);
}

test("a PNG is true to scale, says its resolution, and keeps its stipples upright in grey", async () => {
  for (const monochrome of [false, true]) {
    const { result } = await plot(turnedSquares(), "a.png", { scale: "1000:1", dpi: 150, monochrome });
    const { page, dpi, isGrey } = readPng(readFileSync(result.files[0]));
    expect([Math.round(dpi), page.width, isGrey]).toEqual([150, 1240, monochrome]);
    expect(squaresOn(page, result)).toEqual(TRUE_SQUARES);
  }
});

test("a sheet has its title block, legend, scale bar and ticks", async () => {
  const texts = await textsIn(turnedSquares(), { scale: 1000, revision: "B", date: "1 May" });
  const after = (caption: string): string => texts[texts.indexOf(caption) + 1];
  expect(["Project", "Cell", "View", "Revision", "Technology", "Date", "Scale", "Sheet"].map(after)).toEqual([
    "chip.gds",
    "top",
    "layout",
    "B",
    "none",
    "1 May",
    "1000:1",
    "1 of 1",
  ]);
  expect(texts).toEqual(expect.arrayContaining(["0/0", "50 µm", "0", "20", "140"]));
});

test("tiles overlap as asked, follow an index, and are numbered files unless they are a PDF", async () => {
  const options = { scale: 5000, overlap: 15, orientation: "landscape" };
  const { result, description } = await plot(turnedSquares(), "a.b.SVG", options);
  expect(description).toMatch(/^Plotted top at 5000:1 on 7 sheets \(3 × 2 and an index\)/);
  expect(readdirSync(dirname(result.files[0])).sort()).toEqual(
    [1, 2, 3, 4, 5, 6, 7].map((sheet) => `a.b-${sheet}.SVG`),
  );
  const [index, first, second, , below] = result.sheets;
  expect([index.isIndex, first.isIndex]).toEqual([true, false]);
  expect(first.box[2] - second.box[0]).toBeCloseTo(3);
  expect(below.box[3] - first.box[1]).toBeCloseTo(3);
  expect((first.frame[2] - first.frame[0]) / (first.box[2] - first.box[0])).toBeCloseTo(5);
  expect(textsOf(result.files[0])).toEqual(expect.arrayContaining(["2", "7", "1 of 7"]));
  expect(textsOf(result.files[1]).filter((text) => text.startsWith("joins"))).toEqual([
    "joins sheet 3",
    "joins sheet 5",
  ]);

  const pdf = readFileSync(
    (await plot(turnedSquares(), "a.pdf", { ...options, index: false })).result.files[0],
    "latin1",
  );
  expect(pdf.match(/\/MediaBox \[0 0 841\.88\d+ 595\.27\d+\]/g)).toHaveLength(6);
  expect(pdf).toMatch(/\/PrintScaling \/None/);
  expect(pdf).not.toMatch(/\/Subtype \/Image/);
  // The square is filled by one form and framed by another, whichever sheet it is on.
  expect(pdf.match(/\/BBox \[-\d+ -\d+ 400\d\d 400\d\d\]/g)).toHaveLength(2);
});

test("depth, window, layers, labels, rulers and markers choose what is drawn", async () => {
  expect(await textsIn(turnedSquares(), { depth: 0 })).toEqual(expect.arrayContaining(["square", "unopened cell"]));
  const marked = await textsIn(turnedSquares(), { marker: ["square:1,1,2,2=m.1"], ruler: ["0,0,30,40"] });
  expect(marked.filter((text) => text === "m.1")).toHaveLength(3);
  expect(marked).toContain("50 µm (dx 30 µm, dy 40 µm)");
  const stray = await plot(turnedSquares(), "a.svg", { marker: ["other:1,1,2,2"] });
  expect(stray.notes.join()).toMatch(/1 of the markers are left out.*other/);

  const top = drawView({
    "1/0": [[0, 0, 900, 900]],
    "2/0": (shapes) => {
      shapes.addBox(5000, 0, 6000, 900);
      for (const text of ["first", "crowded out"]) shapes.addLabel({ text, x: 5500, y: 400 });
    },
  });
  const named = async (options: object) =>
    (await textsIn(libraryOf({ top }), options)).filter((text) => /^(\d\/0|first|crowded)/.test(text));
  expect(await named({})).toEqual(["first", "1/0", "2/0"]);
  expect(await named({ labels: false, window: "4,0,7,1" })).toEqual(["2/0"]);
  expect(await named({ layer: ["1"] })).toEqual(["1/0"]);
});

test("a project's violations and nets are drawn", async () => {
  const input = await sampleProject();
  const [markers, output] = ["found.lyrdb", "a.svg"].map((name) => join(dirname(input), name));
  await runJob(drcJob, { input, jobs: 1, options: { output: markers } });
  await runJob(plotJob, { input, jobs: 1, options: { output, markers, net: ["VDD"] } });
  expect(textsOf(output)).toEqual(expect.arrayContaining(["15.2", "markers", "highlighted", "scmos", basename(input)]));
  expect(readFileSync(output, "utf8")).toMatch(/<path fill="#\w+" opacity="0\.65" d="M[^"]{100}/);
  await expect(runJob(plotJob, { input, jobs: 1, options: { output, net: ["vdx"] } })).rejects.toThrow(
    /has no net "vdx"/,
  );
});

test("names stay text", async () => {
  const name = '</text><a>&"(\\) Tj';
  const view = drawView({
    [name]: (shapes) => [shapes.addBox(0, 0, 9000, 9000), shapes.addLabel({ text: "Жµ\n字", x: 900, y: 900 })],
  });
  const library = libraryOf({ [name]: view });
  const [svg] = (await plot(library, "a.svg")).result.files;
  expect(textsOf(svg).filter((text) => text === name)).toHaveLength(2);
  expect(textsOf(svg)).toContain("Жµ‹0A›‹5B57›");
  expect(elementsOf(svg).map((element) => element.name)).not.toContain("a");
  expect(readFileSync((await plot(library, "a.pdf")).result.files[0], "latin1")).toContain('"\\(\\\\\\) Tj)');
});

test("every top cell gets its sheet, an empty one too", async () => {
  const library = libraryOf({ a: drawView({ "1/0": [[0, 0, 10, 10]] }), b: drawView({}) });
  const { result, notes } = await plot(library, "a.pdf", {}, { allCells: true });
  expect(result.sheets.map(({ cell }) => cell)).toEqual(["a", "b"]);
  expect(notes).toEqual(["cell b has no shapes in what is plotted"]);
});

test("scales and places are read as people type them", () => {
  expect(["1000", " 1000 : 1", "1000X", "×1000", "1e3", "2000/2", 1000].map(parseScale)).toEqual(Array(7).fill(1000));
  expect([parseScale("1:4"), parseScale("Fit")]).toEqual([0.25, undefined]);
  for (const written of ["-1,2,3,4.5", "(-1, 2; 3, 4.5)", "[-1 2 3 45e-1]"]) {
    expect(parsePlace("--window", written).shapes).toEqual([[-1, 2, 3, 4.5]]);
  }
  expect(parsePlace("--marker", "a:b=1:1,2,3,4=x:1=2")).toEqual({
    cell: "a:b=1",
    shapes: [[1, 2, 3, 4]],
    text: "x:1=2",
  });
  expect(parsePlace("--highlight", "1,2,3,4;0,0,1,0,1,1=1: e", true)).toMatchObject({
    shapes: { length: 2 },
    text: "1: e",
  });
});

test.each([
  ["a.eps", {}, /names no plot format/],
  ["a.pdf", { scale: "1,000" }, /--scale "1,000": expected/],
  ["a.pdf", { scale: 0 }, /--scale "0"/],
  ["a.pdf", { scale: 1e6 }, /needs \d+ × \d+ sheets, and the limit is 2000/],
  ["a.pdf", { scale: 5000, overlap: 150 }, /--overlap 150: this paper allows/],
  ["a.pdf", { scale: 10, across: 2 }, /not both/],
  ["a.pdf", { paper: "leter" }, /--paper "leter".*letter/],
  ["a.pdf", { paper: "10x10" }, /a side must be from/],
  ["a.pdf", { window: "1,1,1,5" }, /has no area/],
  ["a.pdf", { ruler: ["1,2,3"] }, /--ruler "1,2,3": expected x1,y1,x2,y2/],
  ["a.pdf", { layer: ["met9"] }, /no layer "met9"/],
  ["a.pdf", { net: ["a"] }, /--net needs a technology/],
  ["a.png", { paper: "a0", dpi: 2400 }, /lower the --dpi/],
])("%s with %j is refused", async (name, options, message) => {
  const error = await plot(turnedSquares(), name, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test.each(["a.pdf", "a.svg", "a.png"])("a cancelled plot leaves %s as it was", async (name) => {
  const folder = testFolder();
  const [output, stop] = [join(folder, name), new AbortController()];
  writeFileSync(output, "old");
  const onProgress = ({ fraction }: { fraction?: number }) => fraction !== undefined && stop.abort();
  const surroundings = { source: { path: "chip.gds", library: turnedSquares() }, signal: stop.signal, onProgress };
  await expect(runJob(plotJob, { jobs: 1, options: { output } }, surroundings)).rejects.toThrow(Cancelled);
  expect([readdirSync(folder), readFileSync(output, "utf8")]).toEqual([[name], "old"]);
});
