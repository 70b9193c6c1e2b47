/** What can be done to the chosen layers, and to all. */
import type { CommandSource } from "../commands/command.ts";
import { hasDocument } from "../stores/document.ts";
import { isLayerShown, showAllLayers, showLayers, toggleSolo, useLayers } from "../stores/layers.ts";
import { confirm } from "../widgets/form.tsx";
import { chosenLayers, useLayerChoice } from "./layer-rows.ts";
import { chooseAndLoadLyp, chooseAndSaveLyp } from "./lyp-files.ts";
import { resetStyles } from "./restyling.ts";

async function resetAll(): Promise<void> {
  const question = "Forget every change to the layers' styles, and any .lyp file that was loaded?";
  if (await confirm("Reset all layer styles", question, "Reset")) await resetStyles();
}

function toggleChosen(): void {
  showLayers(chosenLayers(), !chosenLayers().some((key) => isLayerShown(useLayers.getState(), key)));
}

const chosen = { scope: "layers", isEnabled: () => chosenLayers().length > 0 };
const all = { scope: "layers", isEnabled: hasDocument };

export default [
  { ...chosen, id: "layers.toggle", title: "Show or hide layers", order: 60, run: toggleChosen },
  {
    ...chosen,
    id: "layers.solo",
    title: "Show only these layers",
    order: 61,
    keys: ["S"],
    run: () => toggleSolo(chosenLayers()),
  },
  { ...all, id: "layers.showAll", title: "Show all layers", order: 62, run: showAllLayers },
  {
    ...chosen,
    id: "layers.edit",
    title: "Edit layer style…",
    order: 70,
    keys: ["E"],
    run: () => useLayerChoice.setState({ isEditing: true }),
  },
  { ...chosen, id: "layers.reset", title: "Reset layer style", order: 71, run: () => resetStyles(chosenLayers()) },
  { ...all, id: "layers.resetAll", title: "Reset all layer styles…", order: 72, run: resetAll },
  { ...all, id: "layers.load", title: "Load layer properties…", menu: "File", order: 80, run: chooseAndLoadLyp },
  { ...all, id: "layers.save", title: "Save layer properties…", menu: "File", order: 81, run: chooseAndSaveLyp },
] satisfies CommandSource;
