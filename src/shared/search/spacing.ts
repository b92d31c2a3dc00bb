import { clamp, norm } from '../numbers.js';
import type { Problem } from '../problem.js';
import type { Kernel } from '../road/kernel.js';
import { mostPoints } from '../tasks/layout.js';
import type { Grid } from '../terrain/terrain.js';
import type { Plan } from './plan.js';

/**
 * Meters of road for each intersection point, where their number is ours to choose. More points always make a road
 * cheaper on paper; this is about as many as can be staked out, and as the terrain has detail for.
 */
export function pointSpacing({ limits, start, end }: Problem, { dx, dy }: Grid): number {
  const usual = Math.max(2.5 * limits.minRadius, 80, 4 * Math.min(dx, dy));
  return Math.min(usual, Math.max(norm(end[0] - start[0], end[1] - start[1]) / 8, 1.5 * limits.minRadius, 10));
}

export function pointsAlong(plan: Plan, kernel: Kernel, grid: Grid): number {
  return clamp(Math.round(plan.length() / pointSpacing(kernel.problem, grid)), 2, mostPoints(kernel));
}
