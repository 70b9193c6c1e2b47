/** Lengths of time as users type them: `300s`, `20m`, `8h`, `1.5 hours`, `1h30m`, or bare seconds. */

const UNITS: readonly (readonly [name: RegExp, seconds: number])[] = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, 86_400],
];
const MOST_CHARACTERS = 64;

/** In milliseconds; nothing unless the text is a time of more than zero. */
export function parseDuration(text: string): number | undefined {
  const plain = text.normalize("NFKC").trim().toLowerCase();
  if (plain.length > MOST_CHARACTERS) return undefined;
  const withUnits = /^[\d.]+$/.test(plain) ? `${plain}s` : plain;
  const terms = [...withUnits.matchAll(/(\d+\.?\d*|\.\d+)\s*([a-z]+)\s*/gy)];
  if (terms.map(([term]) => term).join("") !== withUnits) return undefined;
  const seconds = terms.reduce(
    (sum, [, number, unit]) => sum + Number(number) * (UNITS.find(([name]) => name.test(unit))?.[1] ?? Number.NaN),
    0,
  );
  return seconds > 0 ? 1000 * seconds : undefined;
}
