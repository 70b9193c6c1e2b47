/** The logic behind keys, the tree's counts, back and forward, and reconnecting. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { packageRoot } from "../../main/package-root.ts";
import type { CellEntry } from "../../main/service/protocol.ts";
import { successorOf } from "../../renderer/app/successor.ts";
import { flatCounts, parentsOf } from "../../renderer/cells/census.ts";
import { chordOf, readChord } from "../../renderer/commands/chord.ts";
import { Trail } from "../../renderer/places/trail.ts";

test("a chord is read as users type it", () => {
  const typed = { " shift + CTRL + f ": "Ctrl+Shift+F", "Cmd-Del": "Ctrl+Delete", "⌘⇧p": "Ctrl+Shift+P", f12: "F12" };
  const odd = {
    "ctrl++": "Ctrl++",
    "Ctrl+-": "Ctrl+-",
    "ctrl+plus": "Ctrl++",
    "alt+ArrowLeft": "Alt+Left",
    "⌘+": "Ctrl++",
  };
  for (const [text, chord] of Object.entries({ ...typed, ...odd })) expect(readChord(text), text).toBe(chord);
  for (const text of ["", "Ctrl", "Ctrl+", "Ctlr+F", "Shift+1", "FF", "F25"])
    expect(readChord(text), text).toBeUndefined();
});

test("every chord that a key gives reads back as itself", () => {
  const key = fc.constantFrom("a", "Z", "1", "+", "-", ",", " ", "é", "F2", "ArrowUp", "Escape", "PageDown", "Delete");
  const flag = fc.boolean();
  const press = fc.record({ key, code: fc.constant(""), ctrlKey: flag, metaKey: flag, altKey: flag, shiftKey: flag });
  fc.assert(fc.property(press, flag, (event, isMac) => readChord(chordOf(event, isMac)) === chordOf(event, isMac)));
});

test("flat counts and parents agree with walking every placement", () => {
  const row = fc.array(fc.nat(3), { minLength: 6, maxLength: 6 });
  fc.assert(
    fc.property(fc.array(row, { minLength: 6, maxLength: 6 }), (table) => {
      const placements = (parent: number, child: number): number => (child > parent ? table[parent][child] : 0);
      const entries = table.map((uses, parent): CellEntry => {
        const all = uses.map((_, at) => ({
          cell: `${at}`,
          view: "layout",
          instances: 1,
          placements: placements(parent, at),
        }));
        return {
          name: `${parent}`,
          views: [{ name: "layout", kind: "mask", masters: all.filter((use) => use.placements) }],
        };
      });
      const walked = new Map<string, number>();
      const walk = (parent: number): void => {
        for (const child of table.keys()) {
          for (let copy = 0; copy < placements(parent, child); copy++) {
            walked.set(`${child}`, (walked.get(`${child}`) ?? 0) + 1);
            walk(child);
          }
        }
      };
      walk(0);
      expect(flatCounts(new Map(entries.map((cell) => [cell.name, cell])), { cell: "0", view: "layout" })).toEqual(
        walked,
      );
      const parents = parentsOf(entries, { cell: "5" }).map(({ cell }) => Number(cell));
      expect(parents).toEqual([...table.keys()].filter((parent) => placements(parent, 5) > 0));
    }),
  );
});

test("a trail skips stops that are gone, and a new stop forgets those ahead", () => {
  const trail = new Trail<string>();
  const isThere = (stop: string): boolean => stop !== "gone";
  for (const stop of ["a", "gone", "b", "b", "c"]) trail.add(stop);
  expect([-1, -1, -1, 1].map((way) => trail.step(way as -1 | 1, isThere))).toEqual(["b", "a", undefined, "b"]);
  trail.add("d");
  expect([trail.has(1, isThere), trail.step(-1, isThere)]).toEqual([false, "b"]);
});

test("a page goes on only at a service on this machine", () => {
  const page = "http://127.0.0.1:1/?token=old&file=a.gds";
  expect(successorOf(page, "localhost:2/?token=n\new")).toBe("http://localhost:2/?token=new&file=a.gds");
  for (const typed of ["", "http://127.0.0.1:2/", "http://cuttle.invalid/?token=t", "file:///?token=t"]) {
    expect(() => successorOf(page, typed), typed).toThrow(/address/);
  }
});

test("text reaches 4.5:1 on every surface, in both themes", () => {
  const luminance = (hex: string): number =>
    [...Buffer.from(hex, "hex")]
      .map((byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4))
      .reduce((sum, channel, at) => sum + channel * [0.2126, 0.7152, 0.0722][at], 0);
  const blocks = readFileSync(join(packageRoot(), "renderer/styles/tokens.css"), "utf8").split(":root").slice(1);
  const tokens = new Map<string, number>();
  const pairs = ["text", "muted", "accent", "good", "warning", "bad"].flatMap((ink) =>
    ["canvas", "surface", "chrome", "raised", "input", "hover", "selected"].map((ground) => [ink, ground]),
  );
  expect(blocks).toHaveLength(2);
  for (const block of blocks) {
    for (const [, name, hex] of block.matchAll(/--([\w-]+): #(\w{6})/g)) tokens.set(name, luminance(hex));
    for (const pair of [...pairs, ["on-accent", "accent-fill"]]) {
      const [a, b] = pair.map((name) => (tokens.get(name) ?? Number.NaN) + 0.05);
      expect(Math.max(a / b, b / a), pair.join(" on ")).toBeGreaterThanOrEqual(4.5);
    }
  }
});
