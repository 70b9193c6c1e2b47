/**
 * How a sweep decides what is material. Edges carry weights, and a point's winding number is the sum of the weights
 * of the rightward edges below it, less those of the leftward ones. A Boolean weighs its operands 1 and 2.
 */

/** Bit n says whether winding number n is material. All numbers beyond 0 to 3 count as 3. */
export type WindingRule = number;

export const NON_ZERO: WindingRule = 0b1110;

export const BOOLEAN_RULES = { and: 0b1000, or: NON_ZERO, not: 0b0010, xor: 0b0110 } as const;

/** 1 or 0. */
export function isMaterial(rule: WindingRule, winding: number): number {
  return (rule >> ((winding & ~3) === 0 ? winding : 3)) & 1;
}
