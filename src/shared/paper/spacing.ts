import { norm } from '../numbers.js';
import type { Problem } from '../problem.js';
import type { Grid } from '../terrain/terrain.js';

/**
 * Meters of road for each intersection point, where their number is ours to choose. More points always make a road
 * cheaper on paper; this is about as many as can be staked out, and as the terrain has detail for.
 */
export function pointSpacing({ limits, start, end }: Problem, { dx, dy }: Grid): number {
  const usual = Math.max(2.5 * limits.minRadius, 80, 4 * Math.min(dx, dy));
  return Math.min(usual, Math.max(norm(end[0] - start[0], end[1] - start[1]) / 8, 1.5 * limits.minRadius, 10));
}
