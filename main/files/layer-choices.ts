/** Settles a library's layers: first by the user's layer map, and then by the technology's names for the rest. */
import type { Library } from "../../core/cells/library.ts";
import { layerNumbers } from "../../core/cells/shapes.ts";
import { InputError } from "../../core/input-error.ts";
import type { Technology } from "../../core/technology/technology.ts";
import { applyLayerMap, parseLayerMap } from "../../native-workers/formats/layers/layer-map.ts";
import { layersIn, numberNamedLayers } from "../../native-workers/formats/layers/move-layers.ts";
import { listSome, type Note } from "../../native-workers/formats/notes.ts";
import { readInputText } from "./input-files.ts";
import type { ReadingChoices } from "./reading-choices.ts";

export interface LayerChoices extends Pick<ReadingChoices, "layerMap" | "mappedOnly"> {
  readonly technology?: Technology;
  readonly note?: Note;
}

const namedLayers = (library: Library): string[] => [...layersIn(library)].filter((key) => !layerNumbers(key));

/** Engines know layers by number, so a file left with its names alone would look empty to them, and clean. */
async function numberByGuess(library: Library, note: Note | undefined): Promise<Library> {
  const guess = (await import("../technologies.ts")).guessTechnology(library);
  if (!guess) return library;
  note?.(`the layers look like ${guess.name}, so that technology is used; --tech names another`);
  return numberByTechnology(library, guess, note);
}

function numberByTechnology(library: Library, technology: Technology, note: Note | undefined): Library {
  const numbered = numberNamedLayers(library, technology);
  const unknown = namedLayers(numbered);
  const joined = layersIn(library).size - layersIn(numbered).size;
  if (unknown.length > 0)
    note?.(`layers that ${technology.name} does not know keep their names: ${listSome(unknown, 20)}`);
  if (joined > 0) note?.(`layers that are one layer in ${technology.name} are joined`);
  return numbered;
}

export async function settleLayers(library: Library, choices: LayerChoices): Promise<Library> {
  const { layerMap, mappedOnly, technology, note } = choices;
  if (layerMap === undefined && mappedOnly) throw new InputError("--mapped-only needs --layer-map");
  const map = layerMap === undefined ? undefined : parseLayerMap(readInputText(layerMap), layerMap);
  const mapped = map ? applyLayerMap(library, map, choices) : library;
  if (namedLayers(mapped).length === 0) return mapped;
  if (technology) return numberByTechnology(mapped, technology, note);
  return map ? mapped : numberByGuess(mapped, note);
}
