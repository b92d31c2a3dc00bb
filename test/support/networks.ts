/** Made-up networks, solved in this thread, and the auditor's verdict on them. */
import { expect } from 'vitest';
import { createTaskRunner as createFastRunner } from '../../dist/worker/tasks/runner.js';
import { NetworkSearch } from '../../src/coordinator/solvers/network/search.js';
import { NetworkModel } from '../../src/shared/network/model.js';
import { auditNetwork } from '../reference/network.mjs';
import { drive, expectClose, type Ground } from './roads.js';
import { underStandard } from './standard-search.js';

export const JUNCTION_LIMITS = { minJunctionAngle: 30, junctionLength: 15, junctionGradePercent: 8 };
/** Along the west side of the usual 600 m by 400 m of ground. */
export const WEST_ROAD = [
  [40, 40],
  [40, 360],
];
export const level = { surface: () => 100 };

export const landing = (name: string, x: number, y: number, more: object = {}) => ({
  name,
  at: [x, y],
  within: 10,
  load: 0,
  ...more,
});

export function makeNetwork(
  ground: Ground,
  network: object,
  wishes: { limits?: object } & Record<string, unknown> = {},
) {
  const road = underStandard(ground, {
    ...wishes,
    limits: { ...JUNCTION_LIMITS, spiralBelow: 0, ...wishes.limits },
    network: { existing: [WEST_ROAD], destinations: [], haulage: 0, classes: [], ...network },
  });
  return { ...road, model: new NetworkModel(road.job) };
}

export function solveNetwork(made, evaluations: number, seed = 1, createRunner = createFastRunner) {
  const search = new NetworkSearch(made.model, { seed, evaluations });
  drive(search, createRunner(made.job).run);
  return search.result();
}

/** The auditor knows nothing of loads, zones and classes. */
export function expectAuditedNetwork({ reference }, network): void {
  expect(network.roads.flatMap(({ violations }) => violations)).toEqual([]);
  const { totalCost, broken } = auditNetwork(reference, network);
  expect(broken).toEqual([]);
  expectClose(network.totalCost - network.haulageCost, totalCost, 5, 0.005, 'totalCost');
}
