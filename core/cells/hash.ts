/**
 * Content hashes, on which staleness, cached results and sharing between equal cells all rest.
 *
 * A hash is the first 128 bits of SHA-256, in hexadecimal. Equal hashes mean equal content, shape for shape and in the
 * same order; the same picture drawn another way hashes differently. No hash depends on the name of a cell or a view
 * that the library has, on a derivation, or on whether the view came from a file or a project.
 *
 * Invariant: projects store these hashes, so what goes into them is part of the project format.
 */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { toExactJson } from "../exact-json.ts";
import { IntList } from "../geometry/int-list.ts";
import { isOrthogonal, ORIENTATIONS, orientationOf } from "../geometry/transform.ts";
import { addressKey, bottomUp, masterIndexer, mastersOf } from "./hierarchy.ts";
import type { Instance, Library, View, ViewAddress } from "./library.ts";
import type { Property } from "./properties.ts";
import { compareLayers, type Label, NO_SHAPES, type ShapeNote, type Shapes } from "./shapes.ts";

export const HASH_BYTES = 16;

/** Layers, lists of instances and views never change, so an edit hashes only those that it replaced. */
const knownHashes = new WeakMap<object, string>();
const deepHashes = new WeakMap<Library, Map<string, string>>();
const encoder = new TextEncoder();
/** Node's own SHA-256 is several times faster (test/bench/project.ts), and a browser has no synchronous one. */
const nodeCrypto = globalThis.process?.getBuiltinModule?.("node:crypto");

/** For a store that knows a hash without loading what it covers. */
export function declareHash(subject: View | Shapes | readonly Instance[], hash: string): void {
  knownHashes.set(subject, hash);
}

/** `text` must fix the lengths of the columns, or two different sequences could run together. */
function digest(text: string, ...columns: Int32Array[]): string {
  const state = nodeCrypto?.createHash("sha256") ?? sha256.create();
  state.update(encoder.encode(text));
  for (const { buffer, byteOffset, byteLength } of columns) {
    if (byteLength > 0) state.update(new Uint8Array(buffer, byteOffset, byteLength));
  }
  return bytesToHex(state.digest().subarray(0, HASH_BYTES));
}

/** Of any plain value, such as a technology's source or the parts of a result's key. The order of fields counts. */
export function valueHash(value: unknown): string {
  return digest(toExactJson(value));
}

function remembered(subject: object, compute: () => string): string {
  let hash = knownHashes.get(subject);
  if (hash === undefined) {
    hash = compute();
    knownHashes.set(subject, hash);
  }
  return hash;
}

function propertyFields(properties: readonly Property[] | undefined): string {
  return properties?.length ? toExactJson(properties.map(({ name, value }) => [name, value])) : "";
}

function labelFields({ text, x, y, style = {} }: Label): unknown[] {
  return [text, x, y, style.angle, style.mirror, style.size, style.font, style.horizontal, style.vertical];
}

function noteFields({ kind, index, net, terminal, properties }: ShapeNote): unknown[] {
  return [kind, index, net, terminal, propertyFields(properties)];
}

/** Of one layer's shapes, whichever layer they are on. */
export function shapesHash(shapes: Shapes): string {
  return remembered(shapes, () => {
    const { boxes, polygons, paths, labels, notes } = shapes;
    const fields = [boxes.length, polygons.length, paths.length, labels.map(labelFields), notes.map(noteFields)];
    return digest(JSON.stringify(fields), boxes, polygons, paths);
  });
}

/** Masters count by their place in `mastersOf`, not by their names. */
export function instancesHash(view: View): string {
  const { instances } = view;
  return remembered(instances, () => {
    const indexOf = masterIndexer(view);
    const words = new IntList(instances.length * 3);
    const extras: unknown[] = [];
    for (let index = 0; index < instances.length; index++) {
      const instance = instances[index];
      const { transform, repetition, name, properties, parameters } = instance;
      const { x, y } = transform;
      const plain = isOrthogonal(transform) && x === (x | 0) && y === (y | 0);
      words.push(indexOf(instance) * ORIENTATIONS + (plain ? orientationOf(transform) : 0));
      words.push2(x, y);
      if (!plain) extras.push(index, ["transform", x, y, transform.angle, transform.mirror, transform.magnification]);
      if (repetition) {
        const { columns, rows, columnX, columnY, rowX, rowY } = repetition;
        extras.push(index, ["repetition", columns, rows, columnX, columnY, rowX, rowY]);
      }
      if (name !== undefined) extras.push(index, name);
      if (properties?.length) extras.push(index, ["properties", propertyFields(properties)]);
      if (parameters?.length) extras.push(index, ["parameters", propertyFields(parameters)]);
    }
    return digest(JSON.stringify([instances.length, extras]), words.view());
  });
}

/** Of what the view itself holds. It stays the same when a master is edited or renamed. */
export function contentHash(view: View): string {
  return remembered(view, () => {
    const layers = [...view.layers]
      .map(([key, shapes]) => [key, shapesHash(shapes)])
      .filter(([, hash]) => hash !== shapesHash(NO_SHAPES))
      .sort(([a], [b]) => compareLayers(a, b));
    const fields = [
      view.kind,
      layers,
      instancesHash(view),
      view.nets.map(({ name, properties }) => [name, propertyFields(properties)]),
      view.terminals.map(({ name, instance, net, properties }) => [name, instance, net, propertyFields(properties)]),
      propertyFields(view.properties),
      propertyFields(view.parameters),
      toExactJson(view.body),
    ];
    return digest(JSON.stringify(fields));
  });
}

/**
 * Of a view's content, all below it and the database unit: the key for anything worked out from the view.
 * Two views with one hash have equal masters, place for place in `mastersOf`. A missing view counts by its name.
 */
export function viewHash(library: Library, address: ViewAddress): string {
  const hashes = deepHashes.get(library) ?? new Map<string, string>();
  deepHashes.set(library, hashes);
  const lookUp = (of: ViewAddress): string => hashes.get(addressKey(of)) ?? valueHash(["missing", of.cell, of.view]);
  if (hashes.has(addressKey(address))) return lookUp(address);
  for (const { address: below, view } of bottomUp(library, [address])) {
    if (hashes.has(addressKey(below))) continue;
    hashes.set(
      addressKey(below),
      digest(JSON.stringify([library.dbu, contentHash(view), mastersOf(view).map(lookUp)])),
    );
  }
  return lookUp(address);
}
