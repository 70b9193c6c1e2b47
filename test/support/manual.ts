/** The examples in the manual, so that tests can run them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../main/package-root.ts";

export interface Example {
  /** The last heading above it. */
  readonly heading: string;
  readonly code: string;
  /** The `text` block that directly follows it; empty if there is none. */
  readonly output: string;
}

export function readManual(page: string): string {
  return readFileSync(join(packageRoot(), "docs", page), "utf8").replaceAll("\r\n", "\n");
}

/** The page's fenced blocks in that language. Having none is an error, as a test of them would pass for nothing. */
export function examplesIn(page: string, language: string): Example[] {
  const text = readManual(page);
  const blocks = new RegExp(`^\`{3}${language}\n(.*?)^\`{3}\n(?:\n\`{3}text\n(.*?)^\`{3}\n)?`, "gms");
  const examples = Array.from(text.matchAll(blocks), ({ 1: code, 2: output = "", index }) => {
    const headings = text.slice(0, index).match(/(?<=^#+ ).*/gm);
    return { heading: headings?.at(-1) ?? page, code, output };
  });
  if (examples.length === 0) throw new Error(`docs/${page} has no ${language} example`);
  return examples;
}
