/**
 * Bytes to text, for every text file that users type or save.
 *
 * Invariant: the result has no byte-order mark, and its lines end in "\n" alone.
 */
import { InputError } from "./input-error.ts";

/** A little under the longest string that V8 can hold. */
export const MAX_TEXT_BYTES = 500 * 2 ** 20;

type WideEncoding = "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

const SAMPLE_BYTES = 4096;
const SLICE_CHARACTERS = 1 << 16;

/** By the byte-order mark, or else by the zero bytes that plain letters have in UTF-16. */
function wideEncodingOf(bytes: Uint8Array): WideEncoding | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return "utf-32be";
  const pairs = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  let little = 0;
  let big = 0;
  for (let at = 0; at < 2 * pairs; at += 2) {
    if (bytes[at] !== 0 && bytes[at + 1] === 0) little++;
    if (bytes[at] === 0 && bytes[at + 1] !== 0) big++;
  }
  if (little > 0.7 * pairs) return "utf-16le";
  return big > 0.7 * pairs ? "utf-16be" : undefined;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  if (bytes.length % 4 !== 0) throw new RangeError("part of a character");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, littleEndian));
  return text;
}

function decodeWide(bytes: Uint8Array, encoding: WideEncoding, file: string): string {
  try {
    if (encoding.startsWith("utf-32")) return decodeUtf32(bytes, encoding === "utf-32le");
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`damaged or truncated ${encoding.slice(0, 6).toUpperCase()} text`, { file });
  }
}

/** UTF-8 where the bytes are that, and otherwise Windows-1252, which holds Latin-1 and gives every byte a letter. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder("windows-1252").decode(marked ? bytes.subarray(3) : bytes);
  }
}

/** Tapes pad a file with NULs, and DOS ends it with Ctrl-Z. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && (text[end - 1] === "\0" || text[end - 1] === "\x1a")) end--;
  return text.slice(0, end);
}

/** In slices, since V8 takes over a hundred bytes for each match of one long replacement. */
function withPlainLineEnds(text: string): string {
  if (!text.includes("\r")) return text;
  // Converting line ends twice leaves "\r\r\n".
  const lineEnd = /\r\r\n|\r\n?/;
  const slices: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + SLICE_CHARACTERS;
    if (text[end - 1] === "\r") end += /^\r?\n/.exec(text.slice(end, end + 2))?.[0].length ?? 0;
    slices.push(text.slice(start, end).split(lineEnd).join("\n"));
  }
  return slices.join("");
}

export function decodeText(bytes: Uint8Array, file: string): string {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new InputError(`over the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB for a text file`, { file });
  }
  const encoding = wideEncodingOf(bytes);
  const decoded = withoutPadding(encoding ? decodeWide(bytes, encoding, file) : decodeBytes(bytes));
  // Joining files leaves marks in the middle.
  const text = withPlainLineEnds(decoded.replaceAll("\ufeff", ""));
  const nul = text.indexOf("\0");
  if (nul >= 0) throw new InputError("binary data where text was expected", { file, line: lineAt(text, nul) });
  return text;
}

/** The line, counted from 1, that holds the character at `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}
