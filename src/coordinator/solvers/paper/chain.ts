/** An annealing chain of `bilevel`: its cooling, and whether it goes on after an epoch. */

import { type Epoch, type EpochResult, movesPerSweep } from '../../../shared/paper/anneal-task.js';
import { exp, log } from '../../../shared/portable-math.js';
import { score } from '../../../shared/search/scalarization.js';
import { TaskKind } from '../../../shared/tasks/kinds.js';
import type { Target } from './front-positions.js';

/** In the logarithm of earthwork cost. */
export const FINAL_TEMPERATURE: number = 0.002;
const EPOCH_EVALUATIONS = 150;

export interface Chain {
  plan: Float64Array;
  position: number;
  /** Its temperature falls from here, epoch by epoch. */
  firstTemperature: number;
  epochs: number;
  epochsDone: number;
  /** As its last epoch left them. */
  earthworkCost: number;
  violation: number;
  stepSize: number;
}

function temperatureOf({ plan, firstTemperature, epochs, epochsDone }: Chain): number {
  const cooled =
    firstTemperature * exp((log(FINAL_TEMPERATURE / firstTemperature) * epochsDone) / Math.max(epochs - 1, 1));
  // A move changes a smaller share of a longer road's cost.
  return cooled * Math.min(7 / (plan.length / 3 + 1), 1);
}

export function epochEvaluations({ plan }: Chain): number {
  return Math.max(EPOCH_EVALUATIONS, movesPerSweep(plan.length / 3));
}

export function nextEpoch(chain: Chain, { scalarization }: Target, evaluations: number, seed: number): Epoch {
  const { plan, earthworkCost, stepSize } = chain;
  const control = { temperature: temperatureOf(chain), stepSize };
  return { kind: TaskKind.Anneal, evaluations, seed, scalarization, control, earthworkCost, plan };
}

/** The chain as an epoch leaves it, or null if it has ended. */
export function chainAfter(
  chain: Chain,
  { found, ...standing }: EpochResult,
  { scalarization, rival }: Target,
): Chain | null {
  // An infeasible chain lives, and does not cool, for as long as it gains fast.
  if (standing.violation > 0 && standing.violation < 0.8 * chain.violation) return { ...chain, ...standing };
  const after = { ...chain, ...standing, epochsDone: chain.epochsDone + 1 };
  if (after.epochsDone >= after.epochs) return null;
  if (!rival) return after;
  if (!found) return null;
  // It must be near enough to the front for the cooling that is left to make up the rest.
  const behind =
    score(scalarization, found.earthworkCost, found.utilityCost) -
    score(scalarization, rival.earthworkCost, rival.utilityCost);
  const left = 1 - after.epochsDone / after.epochs;
  return behind < 0.2 + 4 * left * left ? after : null;
}
