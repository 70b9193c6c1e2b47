/** The lists that are stored as ordinary rows, so that SQL can query them: how an item becomes a row and comes back. */
import type { Instance, Net, Terminal } from "../../../core/cells/library.ts";
import type { Label } from "../../../core/cells/shapes.ts";
import { fromExactJson, toExactJson } from "../../../core/exact-json.ts";
import { fromText, type Text, toText } from "../connection.ts";
import { pointWord, textWord } from "./cut.ts";

export type Row = (Text | number | null)[];

export interface RowTable<Item, Fields extends Row = Row> {
  /** In `part_chunks`. */
  readonly kind: string;
  readonly table: string;
  readonly columns: readonly string[];
  toRow(item: Item): Fields;
  fromRow(row: Fields): Item;
  /** Decides where chunks end, so it should differ from row to row and not depend on a row's neighbours. */
  word(item: Item): number;
}

type Writable<Item> = { -readonly [Field in keyof Item]: Item[Field] };
type Json = string | null;

function optionalText(text: string | undefined): Text | null {
  return text === undefined ? null : toText(text);
}

function optionalJson(value: unknown): Json {
  return value === undefined ? null : toExactJson(value);
}

export const INSTANCE_ROWS: RowTable<
  Instance,
  [Text, Text, number, number, number, number, number, Text | null, Json]
> = {
  kind: "instances",
  table: "instance_rows",
  columns: ["master_cell", "master_view", "x", "y", "angle", "mirror", "magnification", "name", "more"],
  toRow({ cell, view, transform, name, repetition, properties, parameters }) {
    const { x, y, angle, mirror, magnification } = transform;
    const more = repetition || properties || parameters ? toExactJson({ repetition, properties, parameters }) : null;
    return [toText(cell), toText(view), x, y, angle, Number(mirror), magnification, optionalText(name), more];
  },
  fromRow([cell, view, x, y, angle, mirror, magnification, name, more]) {
    const transform = { x, y, angle, mirror: mirror === 1, magnification };
    const instance: Writable<Instance> = { cell: fromText(cell), view: fromText(view), transform };
    if (name !== null) instance.name = fromText(name);
    return more === null ? instance : Object.assign(instance, fromExactJson(more));
  },
  word: ({ transform }) => pointWord(transform.x, transform.y),
};

export const LABEL_ROWS: RowTable<Label, [Text, number, number, Json]> = {
  kind: "labels",
  table: "label_rows",
  columns: ["text", "x", "y", "style"],
  toRow: ({ text, x, y, style }) => [toText(text), x, y, optionalJson(style)],
  fromRow: ([text, x, y, style]) =>
    style === null ? { text: fromText(text), x, y } : { text: fromText(text), x, y, style: fromExactJson(style) },
  word: ({ x, y }) => pointWord(x, y),
};

export const NET_ROWS: RowTable<Net, [Text, Json]> = {
  kind: "nets",
  table: "net_rows",
  columns: ["name", "properties"],
  toRow: ({ name, properties }) => [toText(name), optionalJson(properties)],
  fromRow: ([name, properties]) =>
    properties === null ? { name: fromText(name) } : { name: fromText(name), properties: fromExactJson(properties) },
  word: ({ name }) => textWord(name),
};

export const TERMINAL_ROWS: RowTable<Terminal, [Text, number | null, Text | null, Json]> = {
  kind: "terminals",
  table: "terminal_rows",
  columns: ["name", "instance", "net", "properties"],
  toRow: ({ name, instance, net, properties }) => [
    toText(name),
    instance ?? null,
    optionalText(net),
    optionalJson(properties),
  ],
  fromRow([name, instance, net, properties]) {
    const terminal: Writable<Terminal> = { name: fromText(name) };
    if (instance !== null) terminal.instance = instance;
    if (net !== null) terminal.net = fromText(net);
    if (properties !== null) terminal.properties = fromExactJson(properties);
    return terminal;
  },
  word: ({ name, net = "" }) => pointWord(textWord(name), textWord(net)),
};

export const ROW_TABLES: readonly RowTable<unknown>[] = [INSTANCE_ROWS, LABEL_ROWS, NET_ROWS, TERMINAL_ROWS];
