/** Layer styles as KLayout's layer properties. Its list is also its order of drawing, so the lowest layer comes first. */
import type { LayerEdits } from "../../core/drawing/layer-edits.ts";
import type { LayerStyle } from "../../core/drawing/layer-styles.ts";
import { isGroup, type LayerNode, layerTree } from "../../core/drawing/layer-tree.ts";
import { BUILT_IN_STIPPLES, type NamedStipple, type Stipple, stippleKey } from "../../core/drawing/stipples.ts";
import { escapeXml } from "../../core/xml.ts";
import { NUMBERED_STIPPLES } from "./numbered-stipples.ts";
import { FOREIGN_ELEMENTS } from "./read-lyp.ts";
import { formatSource, nameWithoutKey } from "./sources.ts";

function leaf(name: string, text: string | number | boolean): string {
  return text === "" ? `<${name}/>` : `<${name}>${escapeXml(String(text))}</${name}>`;
}

function branch(name: string, lines: readonly string[]): string[] {
  return [`<${name}>`, ...lines.map((line) => ` ${line}`), `</${name}>`];
}

class LypWriter {
  readonly stipples: NamedStipple[];
  readonly lineStyles: string[] = [];
  readonly #references = new Map<string, string>();
  readonly #foreign: Map<string, Readonly<Record<string, string>> | undefined>;

  constructor({ layers, stipples }: LayerEdits) {
    this.stipples = [...stipples];
    this.#foreign = new Map(layers.map(({ key, foreign }) => [key, foreign]));
    for (const [index, { rows }] of stipples.entries()) this.#references.set(stippleKey(rows), `C${index}`);
    for (const [index, rows] of NUMBERED_STIPPLES.entries()) this.#references.set(stippleKey(rows), `I${index}`);
  }

  /** The nodes come from the top down. */
  entries(nodes: readonly LayerNode[], tag: string): string[] {
    return nodes.toReversed().flatMap((node) => {
      if (!isGroup(node)) return branch(tag, this.#layer(node));
      const head = [leaf("expanded", true), leaf("visible", true), leaf("name", node.title), leaf("source", "*/*@*")];
      return branch(tag, [...head, ...this.entries(node.members, "group-members")]);
    });
  }

  #stipple(rows: Stipple): string {
    const key = stippleKey(rows);
    let reference = this.#references.get(key);
    if (reference === undefined) {
      reference = `C${this.stipples.length}`;
      const [name] = [...BUILT_IN_STIPPLES].find(([, builtIn]) => stippleKey(builtIn) === key) ?? [""];
      this.stipples.push({ name, rows });
      this.#references.set(key, reference);
    }
    return reference;
  }

  #lineStyle(style: string): string {
    if (!/^[*.]+$/.test(style)) return style;
    if (!this.lineStyles.includes(style)) this.lineStyles.push(style);
    return `C${this.lineStyles.indexOf(style)}`;
  }

  #layer({ key, name = "", colour, frame, stipple, hidden }: LayerStyle): string[] {
    const { name: written = "", ...foreign } = this.#foreign.get(key) ?? {};
    return [
      leaf("frame-color", frame),
      leaf("fill-color", colour),
      leaf("frame-brightness", 0),
      leaf("fill-brightness", 0),
      leaf("dither-pattern", this.#stipple(stipple)),
      ...Object.entries(FOREIGN_ELEMENTS).map(([element, usual]) => {
        const value = foreign[element] ?? usual;
        return leaf(element, element === "line-style" ? this.#lineStyle(value) : value);
      }),
      leaf("visible", !hidden),
      leaf("name", nameWithoutKey(written, key) === name ? written : name),
      leaf("source", formatSource(key)),
    ];
  }
}

/** `styles` are in drawing order, with `edits` applied. A group is drawn as one, at the place of its uppermost layer. */
export function writeLyp(styles: readonly LayerStyle[], edits: LayerEdits): string {
  const writer = new LypWriter(edits);
  const entries = writer.entries(layerTree(styles.toReversed()), "properties");
  const stipples = writer.stipples.flatMap(({ name, rows }, index) => {
    const pattern = branch(
      "pattern",
      rows.map((row) => leaf("line", row.replaceAll("x", "*"))),
    );
    return branch("custom-dither-pattern", [...pattern, leaf("order", index + 1), leaf("name", name)]);
  });
  const lineStyles = writer.lineStyles.flatMap((pattern, index) =>
    branch("custom-line-style", [leaf("pattern", pattern), leaf("order", index + 1), leaf("name", "")]),
  );
  const list = branch("layer-properties", [...entries, ...stipples, ...lineStyles]);
  return ['<?xml version="1.0" encoding="utf-8"?>', ...list, ""].join("\n");
}
