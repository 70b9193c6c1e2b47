/**
 * Layer maps, in either of two styles, told apart line by line.
 *
 *     KLayout     49/0 : metal1 (68/20)      CMF : 49/0      1-9/* : *+100/*
 *     Cadence     metal1 drawing 68 20
 */
import type { Library } from "../../../core/cells/library.ts";
import { compareLayers, type LayerKey, layerNumbers, numberedLayer } from "../../../core/cells/shapes.ts";
import { InputError, type Place } from "../../../core/input-error.ts";
import { listSome, type Note } from "../notes.ts";
import { layersIn, moveLayers } from "./move-layers.ts";

type Ranges = readonly (readonly [least: number, most: number])[];

/** A layer matches by its numbers or by its name, in any letter case. */
interface Source {
  readonly name?: string;
  readonly layers?: Ranges;
  readonly datatypes?: Ranges;
}

/** A number of its own, or an offset from the source's. */
interface TargetNumber {
  readonly value: number;
  readonly isOffset: boolean;
}

interface Target {
  readonly name?: string;
  readonly numbers?: readonly [layer: TargetNumber, datatype: TargetNumber];
}

interface Rule {
  /** `set` overrides the lines above it, `add` copies the layer to one more target, `unset` takes back. */
  readonly action: "set" | "add" | "unset";
  readonly sources: readonly Source[];
  readonly target: Target;
  readonly place: Place;
}

export interface LayerMap {
  readonly file: string;
  readonly rules: readonly Rule[];
}

const MOST_LINES = 100_000;
const LONGEST_LINE = 2000;
const CADENCE_LINE = /^([^\s:(]+) ([A-Za-z][^\s:(]*) (\d+) (\d+)(?: [^:]*)?$/;
const NAMED = /^(?:"([^"]*)"|'([^']*)'|([A-Za-z_$][^\s():;]*)) ?(?:\((.*)\))?$/;

function splitOutsideQuotes(text: string, separator: RegExp): string[] {
  const masked = text.replace(/"[^"]*"|'[^']*'/g, (quoted) => "_".repeat(quoted.length));
  const parts: string[] = [];
  let start = 0;
  for (const { 0: found, index } of masked.matchAll(new RegExp(separator, "g"))) {
    parts.push(text.slice(start, index));
    start = index + found.length;
  }
  return [...parts, text.slice(start)];
}

function parseRanges(text: string, place: Place): Ranges {
  return text.split(",").map((part) => {
    const match = /^(?:\*|(\d+)(?:-(\d+|\*))?)$/.exec(part);
    if (!match) throw new InputError(`"${part}" is not a number, a range such as 1-5, or *`, place);
    const [, least = "0", most = match[1] ?? "*"] = match;
    return [Number(least), most === "*" ? Infinity : Number(most)];
  });
}

/** Splits `name`, `1/0` or `name (1/0)`. A missing datatype is 0. */
function splitLayer(text: string, place: Place): { name?: string; numbers?: [string, string] } {
  const named = NAMED.exec(text);
  const name = named ? (named[1] ?? named[2] ?? named[3]) : undefined;
  const numbers = named ? named[4] : text;
  if (numbers === undefined) return { name };
  const match = /^([\d*][\d*,+-]*)(?:\/([\d*][\d*,+-]*))?$/.exec(numbers.replace(/ ?([/,+-]) ?/g, "$1").trim());
  if (!match) {
    throw new InputError(`expected "1/0 : 2/0", "NAME : 2/0" or "NAME PURPOSE 2 0", but found "${text}"`, place);
  }
  return { name, numbers: [match[1], match[2] ?? "0"] };
}

function parseSource(text: string, place: Place): Source {
  const { name, numbers } = splitLayer(text.trim(), place);
  return numbers
    ? { name, layers: parseRanges(numbers[0], place), datatypes: parseRanges(numbers[1], place) }
    : { name };
}

function parseTarget(text: string, place: Place): Target {
  const { name, numbers } = splitLayer(text.trim(), place);
  const parse = (part: string): TargetNumber => {
    if (!/^(\d{1,10}|\*([+-]\d{1,10})?)$/.test(part))
      throw new InputError(`"${part}" is not a number, * or *+N`, place);
    return { value: Number(part.replace("*", "")), isOffset: part.startsWith("*") };
  };
  return numbers ? { name, numbers: [parse(numbers[0]), parse(numbers[1])] } : { name };
}

function parseKLayoutLine(line: string, place: Place): Rule[] {
  const action = line.startsWith("+") ? "add" : line.startsWith("-") ? "unset" : "set";
  const body = line.replace(/^[+-] ?/, "").replace(/^[([](.*)[)\]]$/, "$1");
  const parts = splitOutsideQuotes(body.replace(/ ?;$/, ""), /:/);
  if (parts.length > 2) throw new InputError('more than one ":"', place);
  const written = splitOutsideQuotes(parts[0], /;/);
  const sources = written.map((source) => parseSource(source, place));
  // Without a target, the sources go to the first of them, if that is a single layer.
  const [first] = written;
  const target = parts[1] ?? (/[*,-]/.test(first) ? undefined : first);
  return [{ action, sources, target: target === undefined ? {} : parseTarget(target, place), place }];
}

/** The line both numbers the layer of that name, and names the layer of those numbers. */
function parseCadenceLine([, layerName, purpose, layer, datatype]: RegExpExecArray, place: Place): Rule[] {
  const name = /^(drawing|drw|dg)$/i.test(purpose) ? layerName : `${layerName}.${purpose}`;
  const both = `"${name}" (${layer}/${datatype})`;
  return [{ action: "add", sources: [parseSource(both, place)], target: parseTarget(both, place), place }];
}

export function parseLayerMap(text: string, file: string): LayerMap {
  const lines = text.split("\n", MOST_LINES + 1);
  if (lines.length > MOST_LINES) throw new InputError(`over the limit of ${MOST_LINES} lines`, { file });
  const rules = lines.flatMap((raw, index) => {
    const place = { file, line: index + 1 };
    const line = raw.trim();
    if (line === "" || /^(#|;|\/\/)/.test(line)) return [];
    if (line.length > LONGEST_LINE) throw new InputError(`a line may have ${LONGEST_LINE} characters at most`, place);
    const content = splitOutsideQuotes(line.replace(/\s+/g, " "), /#|\/\//)[0].trimEnd();
    const cadence = CADENCE_LINE.exec(content.replace(/ ?;.*$/, ""));
    return cadence ? parseCadenceLine(cadence, place) : parseKLayoutLine(content, place);
  });
  if (rules.length === 0) throw new InputError("the layer map has no entries", { file });
  return { file, rules };
}

function matches({ name, layers, datatypes }: Source, numbers: number[] | undefined, own: string | undefined): boolean {
  const holds = (ranges: Ranges, number: number): boolean => ranges.some(([a, b]) => a <= number && number <= b);
  if (numbers && layers && datatypes) return holds(layers, numbers[0]) && holds(datatypes, numbers[1]);
  return name !== undefined && name.toUpperCase() === own?.toUpperCase();
}

function targetKey({ target, place }: Rule, key: LayerKey): LayerKey {
  if (!target.numbers) return target.name ?? key;
  const own = layerNumbers(key);
  const [layer, datatype] = target.numbers.map(
    ({ value, isOffset }, at) => value + (isOffset ? (own?.[at] ?? NaN) : 0),
  );
  if (!(layer >= 0 && datatype >= 0)) throw new InputError(`the target of layer ${key} has no valid number`, place);
  return numberedLayer(layer, datatype);
}

export interface LayerMapOptions {
  /** Leaves out the layers that the map does not list. They are otherwise kept as they are. */
  readonly mappedOnly?: boolean;
  readonly note?: Note;
}

export function applyLayerMap(library: Library, map: LayerMap, { mappedOnly, note }: LayerMapOptions = {}): Library {
  const moves = new Map<LayerKey, LayerKey[]>();
  const layerNames = new Map<LayerKey, string>();
  const unlisted: LayerKey[] = [];
  for (const key of [...layersIn(library)].sort(compareLayers)) {
    const numbers = layerNumbers(key);
    const ownName = numbers ? library.layerNames.get(key) : key;
    const targets = new Map<LayerKey, string | undefined>();
    for (const rule of map.rules.filter(({ sources }) => sources.some((it) => matches(it, numbers, ownName)))) {
      if (rule.action !== "add") targets.clear();
      const target = targetKey(rule, key);
      if (rule.action !== "unset" && !targets.has(target)) targets.set(target, rule.target.name);
    }
    if (targets.size === 0) unlisted.push(key);
    if (targets.size === 0 && !mappedOnly) targets.set(key, undefined);
    if (targets.size !== 1 || !targets.has(key)) moves.set(key, [...targets.keys()]);
    for (const [target, name = ownName] of targets) {
      if (name !== undefined && layerNumbers(target) && !layerNames.has(target)) layerNames.set(target, name);
    }
  }
  if (unlisted.length > 0) {
    note?.(
      `${map.file}: layers that it does not list are ${mappedOnly ? "left out" : "kept"}: ${listSome(unlisted, 20)}`,
    );
  }
  return moveLayers(library, moves, layerNames);
}
