/** Solves in this thread, with no evaluator between solver and kernel. */
import { createTaskRunner as createFastRunner } from '../../dist/worker/tasks/runner.js';
import { createReconnaissance, createSolver } from '../../src/coordinator/solvers/index.js';
import { createTaskRunner } from '../../src/worker/tasks/runner.js';
import { drive, type Road } from './roads.js';

export function reconnoitered(road: Road, createRunner = createTaskRunner) {
  const { run } = createRunner(road.job);
  const reconnaissanceSearch = createReconnaissance(road.model);
  drive(reconnaissanceSearch, run);
  const reconnaissance = reconnaissanceSearch.result();
  const start = (name, settings, saved?) =>
    createSolver(name, road.model, reconnaissance, { seed: 1, ...settings }, saved);
  const solve = (name, settings) => {
    const solver = start(name, settings);
    drive(solver, run);
    return solver;
  };
  return { reconnaissance, run, start, solve };
}

/** For long searches: on the kernel that users get, which checks no index. */
export const reconnoiteredFast = (road: Road) => reconnoitered(road, createFastRunner);

export const designsOf = (road: Road, solver) => solver.front().map((member) => road.model.evaluate(member.design()));

/** Boxes side by side between the usual ends. */
export const boxesAcross = (count: number) =>
  Array.from({ length: count }, (_, i) => ({
    x: [-0.45, 0.45].map((side) => 60 + (480 * (i + 1 + side)) / (count + 1)),
    y: [60, 340],
  }));
