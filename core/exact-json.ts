/**
 * JSON that gives back what went in. What plain JSON cannot hold is written as `{"$": type, "value": ...}`:
 * NaN and the infinities, typed arrays, maps, sets, and objects that have a field named `$` themselves.
 * A typed array's value is its bytes, little-endian, in base 64.
 */

const ARRAY_TYPES = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
} as const;

type ArrayType = keyof typeof ARRAY_TYPES;

/** Well within the number of arguments that a call may have. */
const BYTES_A_CALL = 8192;

function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = "";
  for (let at = 0; at < byteLength; at += BYTES_A_CALL) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + BYTES_A_CALL));
  }
  return btoa(text);
}

function fromBase64(encoded: string): ArrayBuffer {
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes.buffer;
}

function tag(_key: string, value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : { $: "Number", value: String(value) };
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  if (value instanceof Map) return { $: "Map", value: [...value] };
  if (value instanceof Set) return { $: "Set", value: [...value] };
  if (ArrayBuffer.isView(value)) {
    const type = (value as Int32Array)[Symbol.toStringTag];
    if (!(type in ARRAY_TYPES)) throw new TypeError(`a ${type} cannot be stored`);
    return { $: type, value: toBase64(value) };
  }
  return Object.hasOwn(value, "$") ? { $: "Object", value: Object.entries(value) } : value;
}

function untag(_key: string, tagged: unknown): unknown {
  if (typeof tagged !== "object" || tagged === null || !Object.hasOwn(tagged, "$")) return tagged;
  const { $: type, value } = tagged as { $: string; value: never };
  if (type === "Number") return Number(value);
  if (type === "Map") return new Map(value);
  if (type === "Set") return new Set(value);
  if (type === "Object") return Object.fromEntries(value);
  return new ARRAY_TYPES[type as ArrayType](fromBase64(value));
}

export function toExactJson(value: unknown): string {
  return JSON.stringify(value ?? null, tag);
}

export function fromExactJson<Value>(text: string): Value {
  return text.includes('{"$":') ? JSON.parse(text, untag) : JSON.parse(text);
}
