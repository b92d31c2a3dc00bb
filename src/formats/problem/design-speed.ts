import type { Limits } from '../../shared/problem.js';

/** By km/h. Second-hand AASHTO metric values, at 6% superelevation. */
export const DESIGN_SPEEDS: Record<number, Pick<Limits, 'minRadius' | 'crestK' | 'sagK'>> = {
  20: { minRadius: 8, crestK: 1, sagK: 3 },
  30: { minRadius: 21, crestK: 2, sagK: 6 },
  40: { minRadius: 43, crestK: 4, sagK: 9 },
  50: { minRadius: 79, crestK: 7, sagK: 13 },
  60: { minRadius: 123, crestK: 11, sagK: 18 },
  70: { minRadius: 184, crestK: 17, sagK: 23 },
  80: { minRadius: 252, crestK: 26, sagK: 30 },
  90: { minRadius: 336, crestK: 39, sagK: 38 },
  100: { minRadius: 437, crestK: 52, sagK: 45 },
};

export const WITHOUT_DESIGN_SPEED: Pick<Limits, 'minRadius' | 'crestK' | 'sagK'> = {
  minRadius: 20,
  crestK: 0,
  sagK: 0,
};
