/** Deb's operators on the unit cube. Their distribution indices are one less than a power of two, so roots are square roots. */
import { clamp } from '../../shared/numbers.js';
import type { Random } from '../../shared/random.js';
import { TUNE } from '../../shared/search/moves.js';

const CROSSOVER_RATE = 0.9;

function sixteenthRoot(value: number): number {
  return Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(value))));
}

/** Simulated binary crossover, with index 15, in place. */
export function cross(first: number[], second: number[], random: Random): void {
  if (random.uniform() > CROSSOVER_RATE) return;
  for (let gene = 0; gene < first.length; gene++) {
    if (first[gene] === second[gene]) continue;
    const bits = random.seed();
    if (bits & 1) continue;
    const draw = (bits + 0.5) * 2 ** -31;
    const spread = sixteenthRoot(draw < 1 ? draw : 1 / (2 - draw)) * (bits & 2 ? 0.5 : -0.5);
    const middle = 0.5 * (first[gene] + second[gene]);
    const half = spread * (first[gene] - second[gene]);
    first[gene] = clamp(middle + half, 0, 1);
    second[gene] = clamp(middle - half, 0, 1);
  }
}

/** Two-point crossover by place: swaps the genes of one stretch, in place. */
export function swapStretch(first: number[], second: number[], places: Float64Array, random: Random): void {
  const middle = random.uniform();
  const reach = random.between(0.05, 0.5);
  for (let gene = 0; gene < first.length; gene++) {
    if (Math.abs(places[gene] - middle) > reach) continue;
    const value = first[gene];
    first[gene] = second[gene];
    second[gene] = value;
  }
}

/** Polynomial mutation, with index 15, of one gene on average, in place. */
export function mutate(point: number[], random: Random): void {
  const perGene = Math.log(1 - (TUNE.rate ?? 1) / Math.max(point.length, 2));
  for (let gene = Math.floor(Math.log(random.uniform()) / perGene); gene < point.length; ) {
    const draw = 2 * random.uniform();
    point[gene] = clamp(
      point[gene] +
        (TUNE.ms ? random.scaleBetween(TUNE.ms, TUNE.mx ?? 3) : 1) *
          (draw < 1 ? sixteenthRoot(draw) - 1 : 1 - sixteenthRoot(2 - draw)),
      0,
      1,
    );
    gene += 1 + Math.floor(Math.log(random.uniform()) / perGene);
  }
}
