import { expect, test } from "vitest";
import { fromExactJson, toExactJson } from "../../core/exact-json.ts";

test("what plain JSON loses comes back, however it is nested", () => {
  const value = {
    numbers: [Number.NaN, Infinity, -Infinity, 0.1],
    map: new Map([[1, new Set([Float64Array.of(Infinity, -0, 2)])]]),
    window: Int32Array.of(1, -2, 3).subarray(1),
    long: Uint32Array.from({ length: 5000 }, (_, index) => index * 858_993),
    lookalike: { $: "Number", value: { $: 1 } },
    text: '{"$":"Map"}',
  };
  expect(fromExactJson(toExactJson(value))).toStrictEqual(value);
});

test("plain values are written as plain JSON", () => {
  const value = { a: [1, "two", null, true], b: {} };
  expect(toExactJson(value)).toBe(JSON.stringify(value));
});
