/** Starts the annealing chains of `bilevel`: from which plan, how hot, and for how long. */

import { clamp } from '../../../shared/numbers.js';
import { type FittedDesign, planOf } from '../../../shared/paper/anneal-task.js';
import { mostPoints } from '../../../shared/paper/layout.js';
import { boxesOf } from '../../../shared/problem.js';
import type { Random } from '../../../shared/random.js';
import type { Archive } from '../../../shared/search/archive.js';
import type { Goal } from '../solver.js';
import { type Chain, FINAL_TEMPERATURE } from './chain.js';
import { AT_BEST, drawPosition, memberAt } from './front-positions.js';
import { redraw, scatter, splice } from './perturbations.js';
import type { PaperRoad } from './road.js';

// Temperatures are in the logarithm of earthwork cost.
const LOW_TEMPERATURE = 0.02;
const HIGH_TEMPERATURE = 0.2;
const ELITES = 100;
/** Of all chains, those that only polish a member of the front. They are short, so they take a quarter of the work. */
const POLISHING = 0.65;

export interface RestartState {
  chainsStarted: number;
  /** Where long chains ended: good plans that need not be on the front, and so keep other corridors alive. */
  elites: Float64Array[];
}

export class Restarts {
  private readonly road: PaperRoad;
  private readonly firstPlans: Float64Array[];
  private readonly archive: Archive<FittedDesign>;
  private readonly restartState: RestartState;
  private readonly random: Random;

  constructor(
    road: PaperRoad,
    firstPlans: Float64Array[],
    archive: Archive<FittedDesign>,
    restartState: RestartState,
    random: Random,
  ) {
    this.road = road;
    this.firstPlans = firstPlans;
    this.archive = archive;
    this.restartState = restartState;
    this.random = random;
  }

  keepElite(found: FittedDesign): void {
    const { elites } = this.restartState;
    elites[elites.length < ELITES ? elites.length : this.random.below(ELITES)] = planOf(found);
  }

  /** Chains get longer as the search goes on, so that it has a good front whenever it is stopped. */
  startChain(epochsSoFar: number, goal: Goal = 'front'): Chain {
    const { firstPlans, random, archive, road } = this;
    const started = this.restartState.chainsStarted++;
    const position = goal === 'best' ? AT_BEST : drawPosition(random);
    const hasFront = archive.members.length > 0;
    const earthworkCost = hasFront ? memberAt(archive, position).earthworkCost : 0;
    const chainFrom = (plan: Float64Array, firstTemperature: number, epochs: number): Chain => ({
      plan,
      position,
      firstTemperature,
      epochs: Math.ceil(epochs),
      epochsDone: 0,
      earthworkCost,
      violation: Number.POSITIVE_INFINITY,
      stepSize: 0.5 * Math.sqrt(firstTemperature),
    });
    const longest = clamp(0.4 * Math.sqrt(epochsSoFar), 4, 40);
    const fromReconnaissance = firstPlans[started % firstPlans.length];
    if (!hasFront || started < 2 * firstPlans.length)
      return chainFrom(fromReconnaissance, 2 * LOW_TEMPERATURE, longest);

    const near = planOf(memberAt(archive, position + 0.05 * random.bell()));
    if (random.uniform() < POLISHING)
      return chainFrom(near, random.scaleBetween(FINAL_TEMPERATURE, LOW_TEMPERATURE), 1 + random.below(2));
    const epochs = random.scaleBetween(3, longest);
    const temperature = random.scaleBetween(LOW_TEMPERATURE, HIGH_TEMPERATURE);
    const choice = random.uniform();
    if (choice < 0.35) return chainFrom(this.spliced(near), temperature / 3, epochs / 2);
    if (choice < 0.7) return chainFrom(redraw(near, road.problem, random), temperature, epochs);
    const boxes = boxesOf(road.problem);
    if (choice < 0.82) return chainFrom(boxes ? scatter(near, boxes, random) : fromReconnaissance, temperature, epochs);
    return chainFrom(choice < 0.88 ? this.anyGoodPlan() : near, temperature, epochs);
  }

  private anyGoodPlan(): Float64Array {
    const { random } = this;
    const { elites } = this.restartState;
    if (elites.length > 0 && random.uniform() < 0.6) return elites[random.below(elites.length)];
    return planOf(memberAt(this.archive, random.uniform()));
  }

  private spliced(near: Float64Array): Float64Array {
    const { random, road } = this;
    const [host, donor] = random.uniform() < 0.7 ? [near, this.anyGoodPlan()] : [this.anyGoodPlan(), near];
    const child = splice(host, donor, road.problem.intersectionPoints !== null, random);
    return child.length <= 3 * mostPoints(road.kernel) ? child : host;
  }
}
