import { UniqueNames } from "../../core/netlist/unique-names.ts";

/** All that SPICE could take for a separator, a comment, a quote or an expression. */
const UNSAFE = /[^\w.:/[\]<>#!@%&|^~?+$-]|^\$|(?<=\/)\/|(?<=-)-/g;

/**
 * The names as single words that differ whatever their letter case. A name that is already such a word is kept, unless
 * an earlier one is the same.
 */
export function safeNames(names: readonly string[]): string[] {
  const unique = new UniqueNames();
  const words = names.map((name) => name.replace(UNSAFE, "_") || "_");
  const kept = words.map((word, at) => (word === names[at] ? unique.claim(word) : undefined));
  return kept.map((word, at) => word ?? unique.claim(words[at]));
}
