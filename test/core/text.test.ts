import { expect, test } from "vitest";
import { decodeText, lineAt } from "../../core/text.ts";

const TEXT = "first line\nGröße in µm\n";
const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");
const utf32 = (text: string): Buffer => Buffer.from(Uint32Array.from(text, (it) => it.codePointAt(0) ?? 0).buffer);

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with marks", Buffer.from(`\ufeff${TEXT.replace("\n", "\n\ufeff")}`)],
  ["Latin-1", Buffer.from(TEXT, "latin1")],
  ["Latin-1 after a UTF-8 mark", Buffer.concat([Buffer.from("\ufeff"), Buffer.from(TEXT, "latin1")])],
  ["UTF-16", utf16(`\ufeff${TEXT}`)],
  ["UTF-16 without a mark", utf16(TEXT)],
  ["big-endian UTF-16", utf16(TEXT).swap16()],
  ["UTF-32", utf32(`\ufeff${TEXT}`)],
  ["big-endian UTF-32", utf32(`\ufeff${TEXT}`).swap32()],
  ["CR LF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ["CR CR LF", Buffer.from(TEXT.replaceAll("\n", "\r\r\n"))],
  ["padding and Ctrl-Z", Buffer.from(`${TEXT}\x1a\0\0\0`)],
])("%s reads as the same text", (_, bytes) => {
  expect(decodeText(bytes, "f")).toBe(TEXT);
});

test("binary data and cut characters are refused", () => {
  expect(() => decodeText(Buffer.from(`${TEXT}a\0b`), "f")).toThrow("f, line 3: binary data");
  expect(() => decodeText(utf16(`\ufeff${TEXT}`).subarray(0, -1), "f")).toThrow("f: damaged or truncated UTF-16");
});

test("a line's end belongs to that line", () => {
  expect([0, 1, 2, 3].map((offset) => lineAt("a\nb\n", offset))).toEqual([1, 1, 2, 2]);
});

test("a line end that straddles two slices of a long text is still one line end", () => {
  for (const end of ["\r", "\r\n", "\r\r\n"]) {
    for (let length = 2 ** 16 - 4; length <= 2 ** 16; length++) {
      const bytes = Buffer.from(`${"a".repeat(length)}${end}${end}b`);
      expect(decodeText(bytes, "long").slice(length)).toBe("\n\nb");
    }
  }
});
