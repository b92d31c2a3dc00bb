/**
 * Our own solver. The outer level searches plans with a population of annealing chains, each aimed at a position on the
 * front; the inner level, in the kernel, gives every plan its best profile. A task is one epoch of one chain.
 */

import type { Design } from '../../../shared/design.js';
import { type EpochResult, type FittedDesign, readEpochResult, writeEpoch } from '../../../shared/paper/anneal-task.js';
import { Random } from '../../../shared/random.js';
import { Archive } from '../../../shared/search/archive.js';
import { RESULT_EVALUATIONS, RecordWriter } from '../../../shared/tasks/records.js';
import type { FrontMember, Solver, SolverSettings } from '../solver.js';
import { checkStall, firstCheckAt, type StallCheck } from '../stall.js';
import { type Chain, chainAfter, epochEvaluations, nextEpoch } from './chain.js';
import { targetAt } from './front-positions.js';
import { designAlong, type PaperReconnaissance } from './reconnaissance.js';
import { type RestartState, Restarts } from './restarts.js';
import type { PaperRoad } from './road.js';

export const DEFAULT_CHAINS: number = 32;
/** The first chains have no front to aim at, so the population starts this small and grows by one for each epoch. */
const FIRST_CHAINS = 4;
const FRONT_CAPACITY = 600;
const DEFAULT_TOLERANCE = 5e-3;
/** The front is compared with itself after this many evaluations, and then each time they have grown by half. */
const FIRST_CHECK = 300_000;
/** Without a budget, a search that has found nothing feasible gives up here. */
const PATIENCE = 100_000;
/** Without a budget, the search ends here even if the front still improves. */
const MOST_EVALUATIONS = 3e6;

export interface BilevelState {
  random: Int32Array;
  evaluations: number;
  /** Evaluations made, and those that epochs under way may still make. */
  asked: number;
  epochs: number;
  failedFits?: number;
  /** Those that wait for their next epoch, and those in one, oldest first. */
  idle: Chain[];
  running: { chain: Chain; granted: number }[];
  front: FittedDesign[];
  restartState: RestartState;
  leastInfeasible: { violation: number; plan: Float64Array };
  stall: StallCheck;
}

export function designOf({ kernel }: PaperRoad, { points, design }: FittedDesign): Design {
  kernel.load(points, design, 0);
  return kernel.design(points);
}

export class Bilevel implements Solver {
  private readonly road: PaperRoad;
  protected readonly settings: SolverSettings;
  protected readonly state: BilevelState;
  protected readonly random: Random;
  protected readonly archive: Archive<FittedDesign>;
  protected readonly restarts: Restarts;
  protected readonly tasks: RecordWriter = new RecordWriter();

  constructor(road: PaperRoad, reconnaissance: PaperReconnaissance, settings: SolverSettings, saved?: unknown) {
    this.road = road;
    this.settings = settings;
    this.state = (saved as BilevelState | undefined) ?? {
      random: new Random(settings.seed).state,
      evaluations: 0,
      asked: 0,
      epochs: 0,
      idle: [],
      running: [],
      front: [],
      restartState: { chainsStarted: 0, elites: [] },
      leastInfeasible: { violation: Number.POSITIVE_INFINITY, plan: reconnaissance.plans[0] },
      stall: firstCheckAt(FIRST_CHECK),
    };
    this.random = new Random(this.state.random);
    this.archive = new Archive(this.state.front, FRONT_CAPACITY);
    this.restarts = new Restarts(road, reconnaissance.plans, this.archive, this.state.restartState, this.random);
  }

  get evaluations(): number {
    return this.state.evaluations;
  }

  get failedFits(): number {
    return this.state.failedFits ?? 0;
  }

  ask(): Float64Array | null {
    const { state, settings, tasks } = this;
    const left = this.budget - state.asked;
    const width = Math.min(settings.population ?? DEFAULT_CHAINS, this.usefulChains);
    if (left <= 0 || state.stall.hasStalled || state.running.length >= width) return null;
    const chain = state.idle.pop() ?? this.restarts.startChain(state.epochs, this.settings.goal);
    const evaluations = Math.min(epochEvaluations(chain), left);
    writeEpoch(tasks, nextEpoch(chain, targetAt(this.archive, chain.position), evaluations, this.random.seed()));
    state.asked += evaluations;
    state.running.push({ chain, granted: evaluations });
    return tasks.take();
  }

  tell(results: Float64Array): void {
    const { state } = this;
    const [{ chain, granted }] = state.running.splice(0, 1);
    state.asked += results[RESULT_EVALUATIONS] - granted;
    const result = this.take(chain, results, 0);
    const after = chainAfter(chain, result, targetAt(this.archive, chain.position));
    if (after) state.idle.push(after);
  }

  front(): FrontMember[] {
    return this.state.front.map((member) => ({
      earthworkCost: member.earthworkCost,
      utilityCost: member.utilityCost,
      design: () => designOf(this.road, member),
    }));
  }

  leastInfeasible(): Design | null {
    return designAlong(this.road, this.state.leastInfeasible.plan);
  }

  save(): unknown {
    return this.state;
  }

  protected get budget(): number {
    return this.settings.evaluations ?? MOST_EVALUATIONS;
  }

  protected get usefulChains(): number {
    return FIRST_CHAINS + this.state.epochs;
  }

  /** Takes in the result, at `at`, of an epoch of the chain. */
  protected take(chain: Chain, results: Float64Array, at: number): EpochResult {
    const { state, archive } = this;
    const result = readEpochResult(results, at);
    const { found, violation, plan } = result;
    state.evaluations += results[at + RESULT_EVALUATIONS];
    state.epochs++;
    state.failedFits = this.failedFits + result.failedFits;
    if (violation > 0 && violation < state.leastInfeasible.violation) state.leastInfeasible = { violation, plan };
    if (found && archive.admits(found.earthworkCost, found.utilityCost)) archive.add(found);
    if (found && chain.epochs > 2 && chain.epochsDone + 1 === chain.epochs) this.restarts.keepElite(found);
    const due = state.front.length > 0 ? state.stall.nextCheck : Math.min(state.stall.nextCheck, PATIENCE);
    if (state.evaluations >= due && !state.stall.hasStalled) this.checkStall();
    return result;
  }

  private checkStall(): void {
    const { state, settings } = this;
    const tolerance = settings.tolerance ?? (settings.evaluations === undefined ? DEFAULT_TOLERANCE : undefined);
    if (tolerance === undefined) state.stall.nextCheck = Number.POSITIVE_INFINITY;
    else if (state.front.length === 0) state.stall.hasStalled = true;
    else checkStall(state.stall, state.front, tolerance, 1.5 * state.evaluations);
  }
}
