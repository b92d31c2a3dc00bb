/**
 * `bilevel` under a standard: a memetic search. Many tasks at once improve stretches of the incumbent, by basin hopping,
 * by new corridors and by taking over what other roads do better. Others start new roads, refine the alternatives and
 * fill in the front.
 */

import { MAX_ALTERNATIVES, separationOf } from '../../shared/corridors.js';
import type { StandardDesign } from '../../shared/design.js';
import { openLegsOf } from '../../shared/locks/held-record.js';
import { clamp } from '../../shared/numbers.js';
import type { Problem } from '../../shared/problem.js';
import { Random } from '../../shared/random.js';
import { Archive } from '../../shared/search/archive.js';
import { tuning } from '../../shared/search/tuning.js';
import { evaluationsIn, RecordWriter } from '../../shared/tasks/records.js';
import { readStepResults, type SearchRoad, type Step, writeStep } from '../../shared/tasks/step.js';
import { allowanceFor, canAfford } from './allowance.js';
import { foundDesignOf } from './given-roads.js';
import { adjustSurplusPrice, gainSince, type Incumbent, mergeResult, replaceRoad, type Version } from './incumbent.js';
import { distanceOf } from './pieces.js';
import { byMerit, type Finished, type Member, Pool, totalOf } from './pool.js';
import {
  charge,
  firstSpent,
  nextPurpose,
  noneOfEach,
  noteWork,
  type PerPurpose,
  type Purpose,
  type Returns,
  yieldOf,
} from './purposes.js';
import type { Reconnaissance } from './reconnaissance.js';
import type { FrontMember, Solver, SolverSettings } from './solver.js';
import { reroutePoints, Steps, type Stretch, WHOLE } from './steps.js';
import { enter, expectedWork, type Timetable, takeFirst } from './timetable.js';

/** The tasks in flight. */
export const DEFAULT_WIDTH: number = 8;
/** All of them are made, and held in memory, before the first result is taken in. */
const MAX_WIDTH = 10_000;
const FRONT_CAPACITY = 400;
const MAX_DONORS = 8;
/** With more tasks in flight than this, no stretch is free, and looking for one only takes the coordinator's time. */
const MAX_AVOIDED_TASKS = 64;

interface Task {
  purpose: Purpose;
  granted: number;
  allowance?: number;
  /** Of a task for the incumbent: the version that it began from, and where it works. */
  base?: Version;
  stretch?: Stretch;
  /** The work expected of it. */
  work: number;
  /** Of a task that recombines: the purpose that made its donor, which is credited with the gain. */
  origin?: Purpose;
}

interface State {
  random: Int32Array;
  evaluations: number;
  /** Evaluations made, and those that the tasks in flight are expected to make. */
  asked: number;
  /** The allowances of the tasks in flight. */
  allowed?: number;
  timetable: Timetable<Task>;
  spent: PerPurpose;
  returns: Returns;
  inFlight: PerPurpose;
  incumbent: Incumbent;
  /** The number of the version that was last sent to be finished, and of the last that replaced the incumbent. */
  finished: number;
  replaced: number;
  /** How many finishes in a row were astray. */
  strays: number;
  /** How many new roads in a row have kept away from the alternatives and not made another. */
  fruitless: number;
  strictness: number;
  /** New roads that the incumbent is yet to be recombined with. */
  donors: { record: Float64Array; origin?: Purpose }[];
  pool: Member[];
  front: Omit<Finished, 'outline' | 'violation'>[];
  /** The least total cost when it last fell by the tolerance, and the evaluations by then. */
  lastGain: { total: number; evaluations: number };
}

function outlinesOf(members: Member[]): number[] {
  return members.flatMap(({ outline }) => [...outline]);
}

/** A long road has room for more tasks that do not clash. */
export function defaultWidthOf(problem: Problem): number {
  const distance = distanceOf(problem);
  return distance < tuning.longRoad
    ? DEFAULT_WIDTH
    : Math.max(Math.round(distance / tuning.metersPerTask), DEFAULT_WIDTH);
}

/** A road that is locked from end to end has nothing to search. */
export function defaultBudgetOf(problem: Problem, record: Float64Array): number {
  const points = problem.baseline?.locks ? openLegsOf(problem, record).length - 1 : record[0];
  return points < 0 ? 0 : tuning.baseBudget + tuning.budgetPerPoint * points;
}

export class MemeticSearch implements Solver {
  placeOfLast: number = 0;
  private readonly problem: Problem;
  private readonly settings: SolverSettings;
  private readonly state: State;
  private readonly random: Random;
  private readonly steps: Steps;
  private readonly pool: Pool;
  private readonly archive: Archive<State['front'][number]>;
  private readonly budget: number;
  private readonly width: number;
  /** Whether it looks beyond the corridor that it starts in. */
  private readonly mayLeave: boolean;
  private readonly startsRoads: boolean;
  private readonly tasks: RecordWriter = new RecordWriter();

  constructor(problem: Problem, { roads, isGiven, donors }: Reconnaissance, settings: SolverSettings, saved?: unknown) {
    this.mayLeave = !isGiven;
    this.startsRoads = !isGiven && !donors;
    this.problem = problem;
    this.settings = settings;
    this.width = Math.min(settings.islands ?? settings.population ?? defaultWidthOf(problem), MAX_WIDTH);
    const usual = defaultBudgetOf(problem, roads[0].road.record);
    this.budget = usual && (settings.evaluations ?? settings.effort ?? usual);
    this.state = (saved as State | undefined) ?? {
      random: new Random(settings.seed).state,
      evaluations: 0,
      asked: 0,
      timetable: { now: 0, entries: [] },
      spent: firstSpent(roads[0].road.record[0]),
      returns: { work: noneOfEach(), gain: noneOfEach() },
      inFlight: noneOfEach(),
      incumbent: { latest: { road: roads[0].road, number: 0 }, history: [] },
      finished: 0,
      replaced: 0,
      strays: 0,
      fruitless: 0,
      strictness: 1,
      donors: (donors ?? roads.slice(1).map(({ road }) => road.record)).map((record) => ({ record })),
      pool: [],
      front: [],
      lastGain: { total: Number.POSITIVE_INFINITY, evaluations: 0 },
    };
    this.random = new Random(this.state.random);
    this.steps = new Steps(problem, this.random);
    this.pool = new Pool(this.state.pool, separationOf(problem));
    this.archive = new Archive(this.state.front, FRONT_CAPACITY);
    if (!saved) for (const road of roads) this.keep(road);
  }

  get evaluations(): number {
    return this.state.evaluations;
  }

  /** Those that it has kept, the best first. */
  get roads(): readonly Finished[] {
    return this.state.pool;
  }

  ask(): Float64Array | null {
    const { state, settings } = this;
    const { inFlight, spent, timetable, incumbent } = state;
    const mayFinish = state.finished !== incumbent.latest.number && inFlight.finish < this.finishesAtOnce;
    const mayAfford = (isLast: boolean): boolean => canAfford(this.left, incumbent.latest.road.record[0], isLast);
    if (this.isSpent() || !mayAfford(false))
      return mayFinish && timetable.entries.length === 0 && mayAfford(true) ? this.send('finish', true) : null;
    if (timetable.entries.length >= this.width) return null;
    if (state.donors.length > 0 && inFlight.recombine < 1 + this.width / 32) return this.send('recombine');
    if (mayFinish && gainSince(incumbent, state.finished) > tuning.worthFinishing * totalOf(state.pool[0]))
      return this.send('finish');
    const isDue: Partial<Record<Purpose, boolean>> = {
      finish: mayFinish,
      hop: true,
      reroute: this.mayLeave && this.steps.mayReroute,
      // One at a time, so that each keeps away from the last one's corridor too.
      alternative: this.startsRoads && inFlight.alternative === 0 && this.lacksAlternatives(),
      restart: this.startsRoads && inFlight.restart < this.restartsAtOnce,
      explore: this.mayLeave && state.pool.length > 1,
      front: settings.goal !== 'best' && state.front.length > 0,
    };
    return this.send(nextPurpose(spent, isDue, incumbent.latest.road.record[0]));
  }

  tell(results: Float64Array): void {
    const { state } = this;
    const { purpose, granted, base, work, allowance, origin = purpose } = takeFirst(state.timetable);
    const [found] = readStepResults(results);
    state.inFlight[purpose]--;
    if (allowance) state.allowed = (state.allowed ?? 0) - allowance;
    state.evaluations += evaluationsIn(results);
    // A task on a road that cannot be made feasible gets few evaluations out of its time.
    if (state.front.length > 0) state.asked += evaluationsIn(results) - granted;
    noteWork(state.returns, purpose, work, found.road.record[0]);
    if (!base) this.tellSideTask(found, purpose);
    else if (purpose === 'finish') this.tellFinish(found, base);
    else if (base.number >= state.replaced) {
      const tasks = Math.max(base.road.record[0] / 4, state.inFlight.hop + state.inFlight.reroute + 1);
      adjustSurplusPrice(state.incumbent, base, found.road, tuning.priceStep / tasks);
      const merged = mergeResult(state.incumbent, base, found.road, found.gain);
      state.returns.gain[origin] += Math.min(merged, totalOf(state.pool[0])) || 0;
      if (merged === 0 && purpose !== 'recombine' && found.gain > tuning.worthRecombining * totalOf(state.pool[0]))
        this.addDonor(found.road.record, purpose);
    }
  }

  front(): FrontMember[] {
    return this.state.front.map(({ earthworkCost, utilityCost, road }) => ({
      earthworkCost,
      utilityCost,
      design: () => foundDesignOf(road.record, this.problem),
    }));
  }

  alternatives(): StandardDesign[] {
    return this.state.pool
      .filter(({ violation }) => violation === 0)
      .map(({ road }) => foundDesignOf(road.record, this.problem));
  }

  leastInfeasible(): StandardDesign {
    return foundDesignOf(this.state.pool[0].road.record, this.problem);
  }

  save(): unknown {
    return this.state;
  }

  private isSpent(): boolean {
    const { state, settings } = this;
    if (state.asked >= this.budget) return true;
    if (state.front.length === 0) return settings.evaluations === undefined && state.asked >= tuning.patience;
    return settings.tolerance !== undefined && state.evaluations > 2 * state.lastGain.evaluations + tuning.baseBudget;
  }

  private lacksAlternatives(): boolean {
    return (
      this.steps.mayRoute &&
      this.state.fruitless < tuning.mostFruitless &&
      this.pool.alternatives().length < MAX_ALTERNATIVES
    );
  }

  private get left(): number {
    return (this.settings.evaluations ?? Number.POSITIVE_INFINITY) - this.state.evaluations - (this.state.allowed ?? 0);
  }

  private get restartsAtOnce(): number {
    return distanceOf(this.problem) < tuning.longRoad ? this.width : this.width / tuning.tasksPerLongRestart;
  }

  private get finishesAtOnce(): number {
    return Math.ceil(this.width / 16);
  }

  private send(purpose: Purpose, isLast: boolean = false): Float64Array {
    const { state, tasks } = this;
    const { latest } = state.incumbent;
    const origin = purpose === 'recombine' ? state.donors.at(-1)?.origin : undefined;
    const step = this.stepFor(purpose);
    step.evaluations = clamp(this.budget - state.asked, Math.min(step.evaluations, 1), step.evaluations);
    step.strictness = state.strictness;
    const work = expectedWork(step, latest.road.record[0]);
    const task: Task = { purpose, granted: step.evaluations, work, ...(origin && { origin }) };
    step.allowance = allowanceFor(step, this.left, latest.road.record[0], isLast);
    if (step.allowance) [task.allowance, state.allowed] = [step.allowance, (state.allowed ?? 0) + step.allowance];
    if (purpose === 'finish' || !step.finishes) task.base = latest;
    if (purpose === 'hop' || purpose === 'reroute')
      task.stretch = { fixedAtStart: step.fixedAtStart, fixedAtEnd: step.fixedAtEnd };
    if (purpose === 'finish') state.finished = latest.number;
    state.asked += step.evaluations;
    charge(state.spent, purpose, work / yieldOf(state.returns, purpose, totalOf(state.pool[0])), latest.road.record[0]);
    state.inFlight[purpose]++;
    this.placeOfLast = enter(state.timetable, task, work);
    writeStep(tasks, step);
    return tasks.take();
  }

  private stepFor(purpose: Purpose): Step {
    const { state, steps } = this;
    const { road } = state.incumbent.latest;
    if (purpose === 'finish') return steps.finish(road);
    if (purpose === 'restart') return this.restart();
    if (purpose === 'explore') return this.exploration();
    if (purpose === 'front') return this.frontStep();
    if (purpose === 'alternative') return steps.start(true, outlinesOf(this.pool.alternatives()), road.surplusPrice);
    if (purpose === 'recombine')
      return { ...steps.recombine(road, (state.donors.pop() as State['donors'][number]).record), finishes: false };
    const { entries } = state.timetable;
    const busy = entries.length > MAX_AVOIDED_TASKS ? [] : entries.flatMap(({ stretch }) => stretch ?? []);
    if (purpose === 'reroute') {
      const stretch = steps.freeStretch(road, ...reroutePoints(road), busy);
      const step =
        this.random.uniform() < tuning.detourShare ? steps.detour(road, stretch) : steps.reroute(road, stretch);
      return { ...step, evaluations: tuning.roundEvaluations, finishes: false };
    }
    return {
      ...steps.hop(road, steps.freeStretch(road, tuning.leastHopPoints, tuning.mostHopPoints, busy)),
      evaluations: tuning.hopEvaluations,
      finishes: false,
    };
  }

  /** A new road, at times away from some of those known. */
  private restart(): Step {
    const { steps, random, pool, state } = this;
    const avoided = random.uniform() < tuning.avoidingShare ? pool.alternatives().slice(0, 1 + random.below(4)) : [];
    return steps.start(true, outlinesOf(avoided), state.incumbent.latest.road.surplusPrice);
  }

  /** More work on another road of the pool. */
  private exploration(): Step {
    const { steps, pool } = this;
    const alternatives = pool.alternatives();
    const others = pool.members.slice(1);
    const need = (member: Member): number =>
      (member.visits + 1) * (pool.members.indexOf(member) + (alternatives.includes(member) ? 1 : 4));
    const member = others.reduce((most, other) => (need(other) < need(most) ? other : most));
    const avoided = outlinesOf(alternatives.slice(0, Math.max(alternatives.indexOf(member), 0)));
    if (member.visits++ % 3 < 2 || !steps.mayReroute) return { ...steps.hop(member.road, WHOLE), avoided };
    return steps.reroute(member.road, steps.stretch(member.road, ...reroutePoints(member.road)), avoided);
  }

  /** Aims at a random weight, from the member of the front that suits it best. */
  private frontStep(): Step {
    const { steps, random, state } = this;
    const [best] = state.pool;
    const ratio = Math.max(best.earthworkCost / best.utilityCost, 1);
    const utilityWeight = random.scaleBetween(0.05, 60 * Math.min(ratio, 1000) || 1);
    const sumOf = ({ earthworkCost, utilityCost }: State['front'][number]): number =>
      earthworkCost + utilityWeight * utilityCost;
    const { road } = state.front.reduce((least, member) => (sumOf(member) < sumOf(least) ? member : least));
    const choice = random.uniform();
    if (choice < tuning.frontRestartShare && steps.mayRoute) return { ...steps.start(true), utilityWeight };
    if (choice < tuning.frontCorridorShare && steps.mayReroute)
      return { ...steps.reroute(road, steps.stretch(road, ...reroutePoints(road))), utilityWeight };
    const step = steps.hop(road, WHOLE);
    return { ...step, evaluations: Math.ceil(step.evaluations / 3), utilityWeight };
  }

  private tellFinish(found: Finished, base: Version): void {
    const { state } = this;
    this.keep(found);
    if (base.number < state.replaced) return;
    const [best] = state.pool;
    state.strictness =
      found.violation > 0 ? Math.min(2 * state.strictness, tuning.mostStrictness) : Math.max(0.9 * state.strictness, 1);
    const isStuck = found.violation > 0 && best.violation === 0 && state.strictness === tuning.mostStrictness;
    state.strays = found.violation === 0 && totalOf(found) > tuning.astrayRatio * totalOf(best) ? state.strays + 1 : 0;
    if (isStuck || state.strays > this.finishesAtOnce) this.replaceIncumbent(best.road);
  }

  private tellSideTask(found: Finished, purpose: Purpose): void {
    const { state } = this;
    const [best] = state.pool;
    const isBest = byMerit(found, best) < 0;
    const known = this.pool.alternatives().length;
    this.keep(found, purpose !== 'front' || isBest);
    if (purpose === 'alternative') state.fruitless = this.pool.alternatives().length > known ? 0 : state.fruitless + 1;
    if (isBest && best.violation === 0) state.returns.gain[purpose] += totalOf(best) - totalOf(found);
    if (isBest && (best.violation > 0 || totalOf(best) > tuning.astrayRatio * totalOf(found)))
      this.replaceIncumbent(found.road);
    else if (isBest || purpose !== 'front') this.addDonor(found.road.record, purpose);
  }

  private replaceIncumbent(road: SearchRoad): void {
    const { state } = this;
    this.addDonor(state.incumbent.latest.road.record);
    replaceRoad(state.incumbent, road);
    state.strays = 0;
    state.finished = state.replaced = state.incumbent.latest.number;
  }

  private addDonor(record: Float64Array, origin?: Purpose): void {
    const { donors } = this.state;
    if (donors.push({ record, ...(origin && { origin }) }) > MAX_DONORS) donors.shift();
  }

  /** Offers a road to the front, and to the pool. */
  private keep(found: Finished, isForPool: boolean = true): void {
    const { state, archive, settings } = this;
    const { road, violation, earthworkCost, utilityCost } = found;
    if (violation === 0 && archive.admits(earthworkCost, utilityCost))
      archive.add({ road, earthworkCost, utilityCost });
    if (violation === 0 && totalOf(found) < (1 - (settings.tolerance ?? 0)) * state.lastGain.total)
      state.lastGain = { total: totalOf(found), evaluations: state.evaluations };
    if (isForPool) this.pool.offer(found);
  }
}
