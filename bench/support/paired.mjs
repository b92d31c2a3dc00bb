// Statistics of paired differences.

/** Student's t that leaves 2.5% in each tail, by degrees of freedom from 1. */
const T = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];
/** Past the table: the first terms of Fisher's expansion about the normal's 1.96. */
const tFor = (freedom) => T[freedom - 1] ?? 1.96 + 2.372 / freedom + 2.823 / freedom ** 2;

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The mean, and the half width of its 95% confidence interval: Infinity for one value. */
export function meanWithInterval(values) {
  const middle = mean(values);
  const freedom = values.length - 1;
  if (freedom < 1) return { mean: middle, halfWidth: Infinity };
  const variance = (mean(values.map((value) => (value - middle) ** 2)) * values.length) / freedom;
  return { mean: middle, halfWidth: tFor(freedom) * Math.sqrt(variance / values.length) };
}

/**
 * `pairs` has, for each problem, the costs [a, b] of each seed. Seeds of one problem are not independent, so each
 * problem counts once. Gives b over a, as a geometric mean with its interval.
 */
export function pairedRatio(pairs) {
  const { mean: middle, halfWidth } = meanWithInterval(
    pairs.map((seeds) => mean(seeds.map(([a, b]) => Math.log(b / a)))),
  );
  return { ratio: Math.exp(middle), low: Math.exp(middle - halfWidth), high: Math.exp(middle + halfWidth) };
}
