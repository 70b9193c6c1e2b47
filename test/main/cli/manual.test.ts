/** Keeps the manual true as jobs change: every command line that it shows uses real commands and flags. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildProgram } from "../../../main/cli/program.ts";
import { JOBS } from "../../../main/jobs/jobs.ts";
import { packageRoot } from "../../../main/package-root.ts";
import { readManual } from "../../support/manual.ts";

/** On a line of its own or between backticks, up to a comment, a pipe or a second command. */
const COMMAND_LINE = /(?:^ *(?:\$ )?|`)cuttle ([a-z][a-z-]*)(?=[ `]|$)([^`#|;&\n]*)/gm;

function unknownWords(text: string): string[] {
  return [...text.matchAll(COMMAND_LINE)].flatMap(([, name, rest]) => {
    if (name === "help") return [];
    const command = buildProgram(JOBS, name).commands.find((known) => known.name() === name);
    if (!command) return [name];
    const flags = ["--help", ...command.options.flatMap(({ long, short }) => [long, short])];
    const used = rest.match(/(?<=[ [])--?[a-z][a-z-]*/g) ?? [];
    return used.filter((flag) => !flags.includes(flag)).map((flag) => `${name} ${flag}`);
  });
}

const pages = ["", "docs"].flatMap((folder) =>
  readdirSync(join(packageRoot(), folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name)),
);

test("a wrong command or flag is noticed", () => {
  expect(unknownWords("Run `cuttle infos a.gds`, or\n    cuttle diff a.gds b.gds -o c.gds --layers 1")).toEqual([
    "infos",
    "diff --layers",
  ]);
});

test.each(pages)("%s shows only commands and flags that exist", (page) => {
  expect(unknownWords(readFileSync(join(packageRoot(), page), "utf8"))).toEqual([]);
});

test("the table of commands lists those that the help does", () => {
  const table =
    readManual("commands.md")
      .split(/^## /m)
      .find((section) => section.startsWith("Commands\n")) ?? "";
  const listed = [...table.matchAll(/^\| (`[^|]*)/gm)].flatMap(([, names]) => names.match(/[a-z-]+/g) ?? []);
  const known = buildProgram(JOBS, undefined).commands.map((command) => command.name());
  expect(listed.toSorted()).toEqual(known.toSorted());
});
