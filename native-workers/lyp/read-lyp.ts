/** KLayout's layer properties. As there, a group's colour or stipple overrides its members', and brightnesses add up. */
import { type LayerKey, layerNumbers, numberedLayer } from "../../core/cells/shapes.ts";
import { formatColour, parseColour, typedColour } from "../../core/drawing/colours.ts";
import type { LayerEdit, LayerEdits } from "../../core/drawing/layer-edits.ts";
import type { LayerStyle } from "../../core/drawing/layer-styles.ts";
import { GROUP_SEPARATOR } from "../../core/drawing/layer-tree.ts";
import { type NamedStipple, parseStipple, type Stipple } from "../../core/drawing/stipples.ts";
import { InputError } from "../../core/input-error.ts";
import { childrenAt, childText, readXml, type XmlElement } from "../../core/xml.ts";
import { listSome, type Note } from "../formats/notes.ts";
import { NUMBERED_STIPPLES } from "./numbered-stipples.ts";
import { type LayerSource, nameWithoutKey, parseSource, withinSource } from "./sources.ts";

export const MOST_LAYERS = 20_000;
const MOST_CHARACTERS = 32 << 20;
/** What Cuttle keeps without using it, each with the value that KLayout takes when it is empty. */
export const FOREIGN_ELEMENTS = {
  "line-style": "",
  valid: "true",
  transparent: "false",
  width: "",
  marked: "false",
  xfill: "false",
  animation: "0",
};

interface Shade {
  readonly colour?: string;
  readonly brightness: number;
}

/** An entry, with all that its groups hand down to it. */
interface Entry {
  readonly source: LayerSource;
  readonly fill: Shade;
  readonly frame: Shade;
  readonly stipple?: Stipple;
  readonly hidden: boolean;
}

interface Leaf extends Entry {
  readonly element: XmlElement;
  readonly group: string;
}

const ROOT: Entry = { source: {}, fill: { brightness: 0 }, frame: { brightness: 0 }, hidden: false };

/** Each 128 of brightness halves the distance to white, or to black. */
function colourOf({ colour, brightness }: Shade): string | undefined {
  if (colour === undefined) return undefined;
  const share = Math.round(256 * 2 ** (-Math.abs(brightness) / 128));
  const shade = (part: number): number => (brightness < 0 ? (part * share) >> 8 : 255 - (((255 - part) * share) >> 8));
  return formatColour(parseColour(colour).map(shade));
}

class LypReader {
  readonly stipples: NamedStipple[];
  readonly leaves: Leaf[] = [];
  readonly missingStipples = new Set<string>();
  readonly #lineStyles: string[];
  readonly #file: string;

  constructor(list: XmlElement, file: string) {
    this.#file = file;
    // `C3` is the fourth in the file, whatever its `order` says.
    this.stipples = childrenAt(list, "custom-dither-pattern").map((element) => {
      const text = childrenAt(element, "pattern", "line")
        .map((line) => line.text)
        .join(" ");
      const rows = parseStipple(text.trim() || ".", (reason) => this.#fail(element, `the stipple ${reason}`));
      return { name: childText(element, "name"), rows };
    });
    this.#lineStyles = childrenAt(list, "custom-line-style").map((element) => childText(element, "pattern"));
    for (const element of childrenAt(list, "properties")) this.#readEntry(element, ROOT, []);
  }

  /** A line style of the file's own is kept as its dashes, since its number means nothing in another file. */
  foreignOf(element: XmlElement): Record<string, string> {
    const values = Object.entries(FOREIGN_ELEMENTS).flatMap(([name, usual]) => {
      const text = childText(element, name);
      const custom = name === "line-style" ? /^c(\d+)$/i.exec(text) : null;
      const value = custom ? (this.#lineStyles[Number(custom[1])] ?? "") : text;
      return value === "" || value === usual ? [] : [[name, value]];
    });
    return Object.fromEntries(values);
  }

  #fail({ line }: XmlElement, reason: string): never {
    throw new InputError(reason, { file: this.#file, line });
  }

  /** Nothing for an element that is absent or empty. `parse` gives nothing for what it cannot read. */
  #value<Value>(
    parent: XmlElement,
    name: string,
    expected: string,
    parse: (text: string) => Value | undefined,
  ): Value | undefined {
    const text = childText(parent, name);
    if (text === "") return undefined;
    return (
      parse(text) ?? this.#fail(childrenAt(parent, name)[0], `${name} is "${text.slice(0, 60)}"; expected ${expected}`)
    );
  }

  #shade(element: XmlElement, part: "fill" | "frame", above: Entry): Shade {
    const colour = this.#value(element, `${part}-color`, "a colour such as #3987e5", (text) =>
      // Eight digits begin with an opacity.
      typedColour(text.replace(/^#..(?=.{6}$)/, "")),
    );
    const brightness = this.#value(element, `${part}-brightness`, "a whole number", (text) =>
      /^[-+]?\d{1,9}$/.test(text) ? Number(text) : undefined,
    );
    return { colour: above[part].colour ?? colour, brightness: above[part].brightness + (brightness ?? 0) };
  }

  #stipple(element: XmlElement): Stipple | undefined {
    const named = this.#value(
      element,
      "dither-pattern",
      "I or C and a number",
      (text) => /^([ic]?)(-?\d+)$/i.exec(text) ?? undefined,
    );
    if (!named) return undefined;
    const [text, kind, index] = [named[0], named[1].toUpperCase(), Number(named[2])];
    const stipple = kind === "C" ? this.stipples[index]?.rows : NUMBERED_STIPPLES[index];
    if (!stipple && index >= 0) this.missingStipples.add(text);
    return stipple;
  }

  #readEntry(element: XmlElement, above: Entry, titles: readonly string[]): void {
    const source = this.#value(element, "source", "a layer such as 68/20@1", parseSource) ?? {};
    const isVisible = this.#value(element, "visible", "true or false", (text) =>
      /^(true|false|0|1)$/i.test(text) ? /^[t1]/i.test(text) : undefined,
    );
    const entry: Entry = {
      source: withinSource(source, above.source),
      fill: this.#shade(element, "fill", above),
      frame: this.#shade(element, "frame", above),
      stipple: above.stipple ?? this.#stipple(element),
      hidden: above.hidden || isVisible === false,
    };
    const members = childrenAt(element, "group-members");
    const title = childText(element, "name") || childText(element, "source") || "Group";
    for (const member of members) this.#readEntry(member, entry, [...titles, title]);
    if (members.length > 0) return;
    if (this.leaves.length === MOST_LAYERS) this.#fail(element, `over the limit of ${MOST_LAYERS} layers`);
    this.leaves.push({ ...entry, element, group: titles.join(GROUP_SEPARATOR) });
  }
}

function listOf(text: string, file: string, note: Note): XmlElement {
  if (text.length > MOST_CHARACTERS) throw new InputError("over the limit of 32 MiB for layer properties", { file });
  if (!text.trimStart().startsWith("<"))
    throw new InputError("not a KLayout layer properties file, which is XML", { file });
  const root = readXml(text, file);
  const lists = root.name === "layer-properties-tabs" ? childrenAt(root, "layer-properties") : [root];
  if (lists[0]?.name !== "layer-properties") {
    throw new InputError(`not a KLayout layer properties file: it holds <${root.name}>, not <layer-properties>`, {
      file,
      line: root.line,
    });
  }
  if (lists.length > 1) note(`${file} has ${lists.length} tabs, of which the first is used`);
  return lists[0];
}

function isWildcard({ name, layer, datatype }: LayerSource): boolean {
  return name === undefined && (layer === undefined || datatype === undefined);
}

/** For each source, the layers that it stands for. */
function matcherOf(known: readonly LayerStyle[]): (source: LayerSource) => LayerKey[] {
  const byName = Map.groupBy(known, ({ key, name }) => (layerNumbers(key) ? name : key)?.toLowerCase());
  const numbered = known.map(({ key }) => ({ key, numbers: layerNumbers(key) }));
  const asked = new Set<string>();
  return ({ name, layer, datatype }) => {
    if (layer !== undefined && datatype !== undefined) return [numberedLayer(layer, datatype)];
    if (name !== undefined) return byName.get(name.toLowerCase())?.map(({ key }) => key) ?? [name];
    // A wildcard takes all that it matches, so it finds nothing when it comes again.
    if (asked.has(`${layer}/${datatype}`)) return [];
    asked.add(`${layer}/${datatype}`);
    const fits = (wanted: number | undefined, actual: number | undefined): boolean =>
      wanted === undefined || wanted === actual;
    return numbered
      .filter(({ numbers }) => fits(layer, numbers?.[0]) && fits(datatype, numbers?.[1]))
      .map(({ key }) => key);
  };
}

function editOf(reader: LypReader, leaf: Leaf, key: LayerKey): LayerEdit {
  const { element, source, stipple, hidden, group } = leaf;
  const written = isWildcard(source) ? "" : childText(element, "name");
  const name = nameWithoutKey(written, key) || (layerNumbers(key) ? source.name : undefined);
  const foreign = { ...reader.foreignOf(element), ...(written && name !== written && { name: written }) };
  const [colour, frame] = [colourOf(leaf.fill), colourOf(leaf.frame)];
  return { key, name, colour: colour ?? frame, frame: frame ?? colour, stipple, hidden, group, foreign };
}

/** Names and wildcards are looked up in `known`. Whatever is left out or not drawn is told to `note`. */
export function readLyp(text: string, file: string, known: readonly LayerStyle[], note: Note): LayerEdits {
  const reader = new LypReader(listOf(text, file, note), file);
  if (reader.leaves.length === 0) throw new InputError("it lists no layers", { file });
  const match = matcherOf(known);
  const owners = new Map<LayerKey, Leaf>();
  const layoutOf = ({ source }: Leaf): number => source.layout ?? 1;
  const rank = (leaf: Leaf): number =>
    isWildcard(leaf.source) ? 2 : Number(leaf.source.isQualified || layoutOf(leaf) > 1);
  const skipped: string[] = [];
  // A layer has one style here: that of the entry which names it most plainly, or else of the first.
  for (const leaf of reader.leaves.toSorted((a, b) => rank(a) - rank(b))) {
    const isUsable = !(isWildcard(leaf.source) && leaf.source.isQualified);
    const free = isUsable ? match(leaf.source).filter((key) => !owners.has(key)) : [];
    for (const key of free) owners.set(key, leaf);
    if (!isUsable || (free.length === 0 && !isWildcard(leaf.source))) skipped.push(`line ${leaf.element.line}`);
  }
  const owned = Map.groupBy(owners.keys(), (key) => owners.get(key));
  const layers = reader.leaves.flatMap((leaf) => (owned.get(leaf) ?? []).map((key) => editOf(reader, leaf, key)));
  const qualified = [...owners].filter(([, { source }]) => source.isQualified).map(([key]) => key);
  if (skipped.length > 0)
    note(`${file}: entries that repeat a layer, or name none, are left out: ${listSome(skipped)}`);
  if (qualified.length > 0) note(`${file}: filters and transformations are not applied to ${listSome(qualified)}`);
  if (reader.missingStipples.size > 0) {
    note(`${file} does not define ${listSome([...reader.missingStipples])}, so those layers keep their stipples`);
  }
  return { layers, order: layers.map(({ key }) => key), stipples: reader.stipples };
}
