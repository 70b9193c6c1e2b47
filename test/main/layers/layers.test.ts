/** Layer styles from the command line and through the service, and where they are kept. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { convertJob } from "../../../main/jobs/definitions/convert.ts";
import { layersJob } from "../../../main/jobs/definitions/layers.ts";
import { plotJob } from "../../../main/jobs/definitions/plot.ts";
import { runJob } from "../../../main/jobs/run-job.ts";
import type { LayersReply } from "../../../main/layers/protocol.ts";
import type { DocumentContents, Session } from "../../../main/service/protocol.ts";
import { testFolder } from "../../support/processes.ts";
import { sampleProject, trialService } from "../../support/service.ts";

const MIXED = fileURLToPath(new URL("../../fixtures/lyp/mixed.lyp", import.meta.url));

beforeEach(() => void vi.stubEnv("CUTTLE_HOME", testFolder()));
afterEach(() => void vi.unstubAllEnvs());

const run = (input: string, options: Record<string, unknown> = {}) => runJob(layersJob, { input, options });
const metal1 = async (input: string) => (await run(input, { layer: ["metal1"] })).result.layers[0];

async function sampleLayout(): Promise<string> {
  const output = join(testFolder(), "clock.gds");
  await runJob(convertJob, { input: await sampleProject(), options: { output } });
  return output;
}

test("a project keeps its own styles, until they are reset", async () => {
  const project = await sampleProject();
  const usual = await metal1(project);
  const options = { layer: ["METAL1"], colour: "F80", stipple: "x. ..", height: "2, 0.5", show: "hidden", name: "M1" };
  expect((await run(project, options)).result.keptIn).toBe(project);
  const stack = { bottom: 2, thickness: 0.5 };
  expect(await metal1(project)).toMatchObject({
    name: "M1",
    colour: "#ff8800",
    frame: "#ff8800",
    stipple: ["x.", ".."],
    hidden: true,
    stack,
  });
  expect(await metal1(await sampleProject())).toEqual(usual);
  await run(project, { reset: true });
  expect(await metal1(project)).toEqual(usual);
});

test("a layout file's styles go to the user's folder, and serve its whole technology", async () => {
  const layout = await sampleLayout();
  const { keptIn = "" } = (await run(layout, { layer: ["metal1"], colour: "123456" })).result;
  expect(readdirSync(dirname(layout))).toEqual(["clock.gds"]);
  expect((await metal1(await sampleProject())).colour).toBe("#123456");

  writeFileSync(keptIn, '{"layers": [{"key": "49/0", "colour": "url(x)"');
  expect((await run(layout)).notes).toContainEqual(expect.stringContaining("are damaged"));
  await run(layout, { layer: ["metal2"], show: "faint" });
  expect(readFileSync(`${keptIn}.damaged`, "utf8")).toContain("url(x)");
});

test("-o writes the changed styles and keeps nothing; a loaded file leaves heights and other layers alone", async () => {
  const project = await sampleProject();
  const [usual, output] = [await metal1(project), join(testFolder(), "out.lyp")];
  await run(project, { layer: ["metal1"], colour: "abcdef", output });
  expect(await metal1(project)).toEqual(usual);
  await run(project, { layer: ["metal1"], height: "9 1" });
  await run(project, { lyp: output });
  expect(await metal1(project)).toMatchObject({
    colour: "#abcdef",
    group: "Wiring",
    stack: { bottom: 9, thickness: 1 },
  });
  const { layers } = (await run(project, { lyp: MIXED, all: true })).result;
  expect(layers.slice(0, 3).map(({ layer }) => layer)).toEqual(["1/0", "2/0", "3/0"]);
  expect(layers.find(({ name }) => name === "metal1")?.colour).toBe(usual.colour);
});

test.each([
  [{ layer: ["metl1"], colour: "fff" }, /no layer "metl1".*metal1/],
  [{ colour: "fff" }, /--layer/],
  [{ layer: ["*"], colour: "blue" }, /--colour "blue"/],
  [{ layer: ["*"], stipple: "dotz" }, /no stipple "dotz".*dots/],
  [{ layer: ["*"], height: "1,0" }, /--height "1,0"/],
  [{ lyp: "absent.lyp" }, /absent.lyp: no such file/],
])("bad options change nothing: %j", async (options, message) => {
  const project = await sampleProject();
  const before = (await run(project)).result;
  await expect(run(project, options)).rejects.toThrow(message);
  expect((await run(project)).result).toEqual(before);
});

test("the input cannot be written over", async () => {
  const project = await sampleProject();
  await expect(run(project, { output: project })).rejects.toThrow(/\.lyp/);
  expect((await metal1(project)).name).toBe("metal1");
});

test.each([sampleProject, sampleLayout])("the service loses no change, and hears of a command's (%#)", async (make) => {
  const path = await make();
  const service = await trialService(path);
  const summary = async () => (await service.ask<Session>("/session")).documents[0];
  const route = `/documents/${(await summary()).id}`;
  const keys = (await service.ask<DocumentContents>(route)).layers.slice(0, 5).map(({ key }) => key);
  await Promise.all(
    keys.map((key) => service.ask(`${route}/layers`, { layers: [key], change: { colour: "#010203" } }, "PATCH")),
  );
  const { layers } = await service.ask<LayersReply>(`${route}/layers`);
  expect(layers.filter(({ colour }) => colour === "#010203").map(({ key }) => key)).toEqual(keys);
  expect((await service.call(`${route}/layers`, { layers: keys, change: { colour: "red" } }, "PATCH")).status).toBe(
    400,
  );

  const output = join(testFolder(), "saved.lyp");
  await service.call(`${route}/layers/save`, { path: output, hidden: keys });
  expect(existsSync(output) && readFileSync(output, "utf8").match(/<visible>false/g)).toHaveLength(5);

  const events = ((await service.call("/events")).body as ReadableStream<Uint8Array>).getReader();
  const { layerStamp } = await summary();
  await run(path, { reset: true });
  for (let text = ""; !new RegExp(`"layerStamp":"(?!${layerStamp})`).test(text); ) {
    text = new TextDecoder().decode((await events.read()).value);
  }
  await events.cancel();
  expect((await service.ask<DocumentContents>(route)).layers.some(({ colour }) => colour === "#010203")).toBe(false);
});

test("a plot has the styles that were kept, and leaves out hidden layers", async () => {
  const [input, output] = [await sampleProject(), join(testFolder(), "plot.svg")];
  const hasColour = async (): Promise<boolean> => {
    await runJob(plotJob, { input, options: { output } });
    // Paper gets a darker shade, which is still pure blue.
    return /#0000(?!00)/.test(readFileSync(output, "utf8"));
  };
  expect(await hasColour()).toBe(false);
  await run(input, { layer: ["metal1"], colour: "0000ff" });
  expect(await hasColour()).toBe(true);
  await run(input, { layer: ["metal1"], show: "hidden" });
  expect(await hasColour()).toBe(false);
});
