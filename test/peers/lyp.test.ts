/** Layer properties, judged by KLayout's reading of the same files. `CUTTLE_LYP` names one more file to try. */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { applyEdits, NO_EDITS } from "../../core/drawing/layer-edits.ts";
import { type LayerStyle, layerStylesOf } from "../../core/drawing/layer-styles.ts";
import { stippleKey } from "../../core/drawing/stipples.ts";
import { bundledTechnologyNames, loadTechnology } from "../../main/technologies.ts";
import { readLyp } from "../../native-workers/lyp/read-lyp.ts";
import { writeLyp } from "../../native-workers/lyp/write-lyp.ts";
import { testFolder } from "../support/processes.ts";
import { libraryOf } from "../support/random-hierarchies.ts";

const LISTING = `
import json, pya
view = pya.LayoutView()
view.create_layout(True)
view.load_layer_props(path)
view.save_layer_props(path + ".again")
text = open(path, encoding="utf-8").read().lower()
layers = []
at = view.begin_layers()
while not at.at_end():
    layer = at.current()
    if not layer.has_children():
        layers.append({
            "key": "%d/%d" % (layer.source_layer, layer.source_datatype) if layer.source_layer >= 0 else layer.source_name,
            "colour": "#%06x" % (layer.eff_fill_color(True) & 0xffffff) if "#%06x" % (layer.fill_color & 0xffffff) in text else None,
            "frame": "#%06x" % (layer.eff_frame_color(True) & 0xffffff),
            "stipple": view.get_stipple(layer.eff_dither_pattern(True)).replace("*", "x").split(),
            "hidden": not layer.visible_(True),
            "rest": [layer.name or layer.source_name, layer.width, layer.valid, view.get_line_style(max(0, layer.line_style))],
        })
    at.next()
print(json.dumps(layers))
`;

type Look = Pick<LayerStyle, "key" | "colour" | "frame" | "stipple" | "hidden">;

/** What KLayout makes of the text, and the text as KLayout then saves it. */
function throughKlayout(text: string): { layers: (Look & { rest: unknown })[]; saved: string } {
  const folder = testFolder();
  const [script, path] = ["listing.py", "given.lyp"].map((name) => join(folder, name));
  writeFileSync(script, LISTING);
  writeFileSync(path, text);
  const layers = JSON.parse(execFileSync("klayout", ["-b", "-r", script, "-rd", `path=${path}`], { encoding: "utf8" }));
  return { layers, saved: readFileSync(`${path}.again`, "utf8") };
}

/** For a layer with no fill colour, KLayout makes one up, and Cuttle takes the frame's. */
function looks(layers: readonly Look[]): string[] {
  return layers.map(
    ({ key, colour, frame, stipple, hidden }) => `${key} ${colour ?? frame} ${frame} ${!hidden} ${stippleKey(stipple)}`,
  );
}

const read = (text: string) => readLyp(text, "given.lyp", [], () => {});

test("every numbered stipple and any brightness look as in KLayout", () => {
  const entries = Array.from({ length: 47 }, (_, index) => {
    const shades = ["fill", "frame"].map(
      (part, at) =>
        `<${part}-color>#${at ? "c81e07" : "3987e5"}</${part}-color><${part}-brightness>${11 * index - 250 + at}</${part}-brightness>`,
    );
    return `<properties>${shades.join("")}<dither-pattern>I${index}</dither-pattern><source>${index}/0@1</source></properties>`;
  });
  const text = `<layer-properties>${entries.join("")}</layer-properties>`;
  expect(looks(applyEdits([], read(text)))).toEqual(looks(throughKlayout(text).layers));
});

const FILES = [
  fileURLToPath(new URL("../fixtures/lyp/mixed.lyp", import.meta.url)),
  process.env.CUTTLE_LYP ?? [],
].flat();

test.each(FILES)("%s reads as in KLayout, which sees the same in our copy", (path) => {
  const text = readFileSync(path, "utf8");
  const edits = read(text);
  const styles = applyEdits([], edits);
  const { layers, saved } = throughKlayout(text);
  expect(looks(styles)).toEqual(looks(layers));
  expect(looks(applyEdits([], read(saved)))).toEqual(looks(throughKlayout(saved).layers));
  const copy = throughKlayout(writeLyp(styles, edits)).layers;
  expect(looks(copy)).toEqual(looks(layers));
  expect(copy.map(({ rest }) => rest)).toEqual(layers.map(({ rest }) => rest));
});

test.each(bundledTechnologyNames())("KLayout shows %s's layers in their styles", (name) => {
  const styles = layerStylesOf(libraryOf({}), loadTechnology(name));
  expect(looks(throughKlayout(writeLyp(styles, NO_EDITS)).layers).sort()).toEqual(looks(styles).sort());
});
