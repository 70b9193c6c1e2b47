/** Stable sorting by 32-bit keys in linear time. */

const MOST_DIGIT_BITS = 11;
const INSERTION_SORT_LIMIT = 40;

function insertionOrder(keys: Int32Array, count: number): Int32Array {
  const order = new Int32Array(count);
  for (let index = 0; index < count; index++) {
    let slot = index;
    for (; slot > 0 && keys[order[slot - 1]] > keys[index]; slot--) order[slot] = order[slot - 1];
    order[slot] = index;
  }
  return order;
}

/** The indices of the first `count` keys, in ascending order of key. Only bits that differ between keys cost a pass. */
export function sortedOrder(keys: Int32Array, count: number = keys.length): Int32Array {
  if (count <= INSERTION_SORT_LIMIT) return insertionOrder(keys, count);
  let least = keys[0];
  let most = least;
  let differing = 0;
  for (let index = 1; index < count; index++) {
    const key = keys[index];
    if (key < least) least = key;
    if (key > most) most = key;
    differing |= key ^ keys[0];
  }
  const lowestBit = differing === 0 ? 0 : 31 - Math.clz32(differing & -differing);
  const bits = Math.max(1, 32 - Math.clz32(most - least) - lowestBit);
  const passes = Math.ceil(bits / Math.min(MOST_DIGIT_BITS, 32 - Math.clz32(count)));
  const digitBits = Math.ceil(bits / passes);
  const starts = new Int32Array(1 << digitBits);
  let order: Int32Array = new Int32Array(count);
  let spare: Int32Array | undefined;
  findStarts(keys, count, least, lowestBit, starts);
  for (let index = 0, mask = starts.length - 1; index < count; index++) {
    order[starts[((keys[index] - least) >>> lowestBit) & mask]++] = index;
  }
  for (let pass = 1; pass < passes; pass++) {
    const sorted: Int32Array = spare ?? new Int32Array(count);
    distribute(keys, least, lowestBit + pass * digitBits, starts.fill(0), order, sorted);
    spare = order;
    order = sorted;
  }
  return order;
}

function findStarts(keys: Int32Array, count: number, least: number, shift: number, starts: Int32Array): void {
  const mask = starts.length - 1;
  for (let index = 0; index < count; index++) starts[((keys[index] - least) >>> shift) & mask]++;
  countsToStarts(starts);
}

function distribute(
  keys: Int32Array,
  least: number,
  shift: number,
  starts: Int32Array,
  from: Int32Array,
  to: Int32Array,
): void {
  const mask = starts.length - 1;
  findStarts(keys, from.length, least, shift, starts);
  for (let slot = 0; slot < from.length; slot++) {
    const index = from[slot];
    to[starts[((keys[index] - least) >>> shift) & mask]++] = index;
  }
}

/** The numbers of packed records, in ascending order of these fields, the first counting most. */
export function orderByFields(records: Int32Array, stride: number, fields: readonly number[]): Int32Array {
  const keys = new Int32Array(records.length / stride);
  let order: Int32Array | undefined;
  for (const field of fields.toReversed()) {
    for (let slot = 0; slot < keys.length; slot++) keys[slot] = records[(order ? order[slot] : slot) * stride + field];
    const next = sortedOrder(keys);
    for (let slot = 0; order && slot < next.length; slot++) next[slot] = order[next[slot]];
    order = next;
  }
  return order ?? keys;
}

/** Replaces each count by the sum of those before it, and returns the total. */
export function countsToStarts(counts: Int32Array): number {
  let total = 0;
  for (let index = 0; index < counts.length; index++) {
    const count = counts[index];
    counts[index] = total;
    total += count;
  }
  return total;
}
