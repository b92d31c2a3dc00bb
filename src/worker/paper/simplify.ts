/** Turns a corridor's many vertices into a plan with as many points as a road should have. */

import type { PaperKernel } from '../../shared/paper/kernel.js';
import { mostPoints } from '../../shared/paper/layout.js';
import type { Point2 } from '../../shared/problem.js';
import type { Grid } from '../../shared/terrain/terrain.js';
import { Plan, pointsAlong } from './plan.js';

/** How many of the least important corners are tried for each one taken out. */
const TRIALS = 12;

/** Twice the area that the plan would lose with the corner. */
function importance(plan: Plan, corner: number): number {
  const [x, y] = [plan.x(corner), plan.y(corner)];
  return Math.abs(
    (plan.x(corner - 1) - x) * (plan.y(corner + 1) - y) - (plan.y(corner - 1) - y) * (plan.x(corner + 1) - x),
  );
}

function byImportance(plan: Plan): number[] {
  const weights = Array.from({ length: plan.points }, (_, i) => importance(plan, i + 1));
  return weights.map((_, i) => i + 1).sort((a, b) => weights[a - 1] - weights[b - 1]);
}

/** Takes out one corner: the least important that adds no violation. Failing that, if `must`, the one that adds least. */
function takeOutOne(plan: Plan, kernel: PaperKernel, must: boolean): boolean {
  const before = plan.prepareWhole(kernel);
  const [trial, best] = [new Plan(), new Plan()];
  let least = Number.POSITIVE_INFINITY;
  for (const corner of byImportance(plan).slice(0, TRIALS + plan.points / 4)) {
    for (const merged of [0, corner, corner - 1]) {
      trial.copy(plan.points, plan.corners);
      if (merged === 0) trial.remove(corner);
      else if (!(merged < plan.points && trial.merge(merged))) continue;
      const violation = trial.prepareWhole(kernel);
      if (violation < least) best.copy(trial.points, trial.corners);
      least = Math.min(least, violation);
      if (least <= before) break;
    }
    if (least <= before) break;
  }
  if (least > before && !must) return false;
  plan.copy(best.points, best.corners);
  return true;
}

function splitLongestLeg(plan: Plan, radius: number): void {
  let longest = 0;
  for (let leg = 1; leg <= plan.points; leg++)
    if (plan.distance(leg, leg + 1) > plan.distance(longest, longest + 1)) longest = leg;
  plan.double(longest);
  plan.slide(longest + 1, longest + 2, 0.5);
  plan.corners[3 * longest + 5] = radius;
}

export function planAlong(kernel: PaperKernel, grid: Grid, corridor: Point2[]): Plan {
  const { problem } = kernel;
  const { limits, intersectionPoints } = problem;
  const plan = new Plan();
  plan.read(
    problem,
    corridor.length,
    corridor.flatMap(([x, y]) => [x, y, limits.minRadius]),
    0,
  );
  const most = mostPoints(kernel);
  const isFixed = typeof intersectionPoints === 'number';
  const wanted = isFixed ? intersectionPoints : pointsAlong(plan, kernel, grid);
  while (plan.points > most) plan.remove(byImportance(plan)[0]);
  while (plan.points > wanted && takeOutOne(plan, kernel, isFixed));
  while (plan.points < wanted) splitLongestLeg(plan, limits.minRadius);
  return plan;
}
