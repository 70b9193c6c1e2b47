/** Loading and saving KLayout's layer properties. */
import { chooseFile } from "../files/file-chooser.tsx";
import { lookUpPath } from "../files/paths.ts";
import { request } from "../service/client.ts";
import { useDocument } from "../stores/document.ts";
import { isLayerShown, showUsualLayers, useLayers } from "../stores/layers.ts";
import { log } from "../stores/log.ts";
import { confirm } from "../widgets/form.tsx";
import { loadStyles, stylesSettled } from "./restyling.ts";

export function isLypPath(path: string): boolean {
  return /\.lyp$/i.test(path);
}

export async function loadLyp(path: string): Promise<void> {
  if (!useDocument.getState().contents)
    throw new Error("Open a layout first: a .lyp file only says how its layers look.");
  await loadStyles(path);
  showUsualLayers();
  log(`Loaded the layer properties of ${path}`);
}

export async function chooseAndLoadLyp(): Promise<void> {
  const path = await chooseFile("Load layer properties (.lyp)", "read");
  if (path !== undefined) await loadLyp(path);
}

export async function chooseAndSaveLyp(): Promise<void> {
  const chosen = await chooseFile("Save layer properties (.lyp)", "write");
  if (chosen === undefined) return;
  const { path, name, kind } = await lookUpPath(isLypPath(chosen) ? chosen : `${chosen}.lyp`);
  // The system's dialog has asked already, about the name that it was given.
  const mustAsk = kind === "file" && !(window.cuttle && isLypPath(chosen));
  if (mustAsk && !(await confirm("Replace the file", `${name} exists. Replace it?`, "Replace"))) return;
  await stylesSettled();
  const { summary, contents } = useDocument.getState();
  const hidden = contents?.layers.map(({ key }) => key).filter((key) => !isLayerShown(useLayers.getState(), key));
  await request(`/documents/${summary?.id}/layers/save`, { body: { path, hidden } });
  log(`Saved the layer properties to ${path}`);
}
