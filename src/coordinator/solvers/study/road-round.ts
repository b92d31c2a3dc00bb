/**
 * A round of a case that is one road. It prices the other cases' roads under its own terms and refits the most promising;
 * makes a reconnaissance only if it still has no feasible road; and then improves its best, as `bilevel` does.
 */
import { caseOf } from '../../../shared/cases.js';
import { MAX_ALTERNATIVES, separationOf } from '../../../shared/corridors.js';
import type { Job } from '../../../shared/evaluator.js';
import { clamp } from '../../../shared/numbers.js';
import type { Problem } from '../../../shared/problem.js';
import { Random } from '../../../shared/random.js';
import { RoadModel } from '../../../shared/road/road-model.js';
import { tuning } from '../../../shared/search/tuning.js';
import { evaluationsIn, RecordWriter } from '../../../shared/tasks/records.js';
import { readStepResults, type Step, WINDING_UP, writeStep } from '../../../shared/tasks/step.js';
import { compareTask, flatRoad, readPrices } from '../../../shared/tasks/study.js';
import { PagePool } from '../../../shared/terrain/page-pool.js';
import { defaultBudgetOf, MemeticSearch } from '../memetic.js';
import { byMerit, type Finished, Pool, totalOf } from '../pool.js';
import { ReconnaissanceSearch } from '../reconnaissance.js';
import { Steps } from '../steps.js';
import { expectedWork } from '../timetable.js';
import { chooseOffers } from './offers.js';
import type { CaseKind, Round, RoundOrder } from './round.js';

const MAX_ROUTES = 8;

export interface CaseRoad extends Finished {
  /** The index of its case. */
  source: number;
}

interface State {
  phase: 'price' | 'refit' | 'reconnoiter' | 'improve' | 'done';
  random: Int32Array;
  unasked: Float64Array[];
  untold: number;
  /** Those before the search that improves, once the case has a road to start from. */
  evaluations: number;
  attempts: number;
  roads: Finished[];
  offers: CaseRoad[];
  refits: Finished[];
  donors: Float64Array[];
  /** What the search of this phase saved. */
  inner?: unknown;
}

type WithModel = <Result>(use: (model: RoadModel) => Result) => Result;

class RoadRound implements Round<CaseRoad> {
  private readonly state: State;
  private readonly random: Random;
  private inner?: ReconnaissanceSearch | MemeticSearch;

  constructor(
    private readonly problem: Problem,
    private readonly withModel: WithModel,
    private readonly order: RoundOrder<CaseRoad>,
    saved?: State,
  ) {
    const offers = order.offered.flat();
    this.state = saved ?? {
      phase: 'price',
      random: new Random(order.seed).state,
      unasked: offers.length > 0 ? [compareTask(offers.map(roadKind.flat))] : [],
      untold: 0,
      evaluations: 0,
      attempts: order.attempts,
      roads: order.own,
      offers,
      refits: [],
      donors: [],
    };
    this.random = new Random(this.state.random);
    if (saved?.inner) this.inner = saved.phase === 'improve' ? this.improver(saved.inner) : this.scout(saved.inner);
  }

  get evaluations(): number {
    return this.state.evaluations + (this.inner?.evaluations ?? 0);
  }

  get placeOfLast(): number | undefined {
    return this.inner instanceof MemeticSearch ? this.inner.placeOfLast : undefined;
  }

  ask(): Float64Array | null {
    const { state } = this;
    for (;;) {
      const tasks = state.unasked.shift() ?? (this.hasMadeAttempt ? null : this.inner?.ask());
      if (tasks) state.untold++;
      if (tasks || state.untold > 0 || state.phase === 'done') return tasks ?? null;
      this.beginNextPhase();
    }
  }

  tell(results: Float64Array): void {
    const { state, order } = this;
    state.untold--;
    if (this.inner) this.inner.tell(results);
    else if (state.phase === 'price') this.tellPrices(results);
    else {
      if (order.own.length > 0) state.evaluations += evaluationsIn(results);
      state.roads = [...state.roads, ...readStepResults(results)].sort(byMerit);
    }
  }

  result(): { found: CaseRoad[]; attempts: number } {
    const found = this.roads.map((road) => ({ ...road, source: this.order.index }));
    return { found, attempts: this.state.attempts };
  }

  save(): State {
    return { ...this.state, inner: this.inner?.save() };
  }

  private get roads(): Finished[] {
    const { inner, state } = this;
    if (!inner) return state.phase === 'refit' ? this.keptOf(state.roads) : state.roads;
    return this.keptOf([...(inner instanceof MemeticSearch ? inner.roads : inner.result().roads), ...state.roads]);
  }

  /** One attempt a round, so that a case that has no road takes no more than its share. */
  private get hasMadeAttempt(): boolean {
    const { inner, order } = this;
    return inner instanceof ReconnaissanceSearch && inner.attempts > order.attempts && !order.isLast;
  }

  private effortOn(roads: Finished[]): number {
    const { effort, share } = this.order;
    return effort ?? Math.ceil(share * tuning.caseShare * defaultBudgetOf(this.problem, roads[0].road.record));
  }

  /** The best road, and the best of each other corridor. */
  private keptOf(roads: Finished[]): Finished[] {
    const pool = new Pool([], separationOf(this.problem));
    for (const road of roads) pool.offer(road);
    const rivals = pool.members.filter(({ violation }) => violation === 0).slice(0, 2);
    const kept = new Set([...pool.members.slice(0, 1), ...rivals, ...pool.alternatives().slice(0, MAX_ALTERNATIVES)]);
    return pool.members.filter((member) => kept.has(member));
  }

  private tellPrices(results: Float64Array): void {
    const { state, order } = this;
    const offers = readPrices(results).map((price, i) => ({ ...state.offers[i], ...price }));
    const affordable = Math.floor(this.effortOn(order.own.length > 0 ? order.own : offers) / tuning.effortPerRefit);
    const count = clamp(affordable, order.own.length > 0 ? 0 : 1, tuning.mostRefits);
    const { refits, donors } = chooseOffers(offers, state.roads[0], count, separationOf(this.problem));
    Object.assign(state, { refits, offers: [], donors: donors.map(({ road }) => road.record) });
    state.roads = [...state.roads, ...offers.filter(({ violation }) => violation === 0)].sort(byMerit);
  }

  private beginNextPhase(): void {
    const { state, problem, inner } = this;
    state.roads = this.roads;
    state.evaluations = this.evaluations;
    if (inner instanceof ReconnaissanceSearch) state.attempts = inner.attempts;
    this.inner = undefined;
    if (state.phase === 'price') Object.assign(state, { phase: 'refit', unasked: this.refitTasks(), refits: [] });
    else if (state.phase === 'refit') {
      state.phase = 'reconnoiter';
      // The reconnaissance also sees to it that no baseline is better than the result.
      const lacksRoad = state.roads.length === 0 || (state.roads[0].violation > 0 && !this.order.waitsForScouts);
      if (lacksRoad || problem.baseline) this.inner = this.scout();
    } else if (state.phase === 'reconnoiter') {
      state.phase = 'improve';
      if (!this.order.isScout && this.effortOn(state.roads) > state.evaluations) this.inner = this.improver();
    } else state.phase = 'done';
  }

  private refitTasks(): Float64Array[] {
    const { state, order } = this;
    const steps = new Steps(this.problem, this.random);
    const refits = state.refits.map(({ road }) => ({
      ...steps.fromGiven(road.record)[1],
      road,
      evaluations: tuning.refitEvaluations,
    }));
    const all: Step[] = [...refits, ...Array.from({ length: this.routeCount(steps) }, (_, i) => this.route(steps, i))];
    const allowance =
      order.isStrict && order.own.length > 0 ? Math.floor((order.effort ?? 0) / 2 / all.length) : undefined;
    const tasks = new RecordWriter();
    return all
      .filter(() => allowance === undefined || allowance >= 2 * WINDING_UP)
      .map((step) => {
        writeStep(tasks, { ...step, allowance });
        return tasks.take();
      });
  }

  private routeCount(steps: Steps): number {
    const { order, state } = this;
    if (order.isScout) return steps.mayRoute ? tuning.scoutRoutes : 0;
    if (order.effort === undefined || order.own.length === 0) return 0;
    const work = expectedWork(steps.start(false), state.roads[0].road.record[0]);
    return Math.min(Math.floor((order.routeShare * order.effort) / work + this.random.uniform()), MAX_ROUTES);
  }

  /** A scout's first is the one that the estimates think best. A later one may keep away from the corridors that are known. */
  private route(steps: Steps, number: number): Step {
    const { order, state, random } = this;
    if (order.isScout || !order.hasRouted) return steps.start(number > 0);
    const avoided = random.uniform() < 1 / (state.roads.length + 1) ? state.roads : [];
    return steps.start(
      true,
      avoided.flatMap(({ outline }) => [...outline]),
      state.roads[0].road.surplusPrice,
    );
  }

  private scout(saved?: unknown): ReconnaissanceSearch {
    const { attempts: attempt, roads } = this.state;
    const goesOn = attempt > 0 ? { attempt, isAsked: false, roads } : undefined;
    return this.withModel((model) => new ReconnaissanceSearch(model, saved ?? goesOn));
  }

  private improver(saved?: unknown): MemeticSearch {
    const { state, order } = this;
    const [best, ...others] = state.roads;
    const roads = [best, ...others.filter((road) => totalOf(road) < tuning.rivalRatio * totalOf(best))];
    const donors = [...state.donors, ...roads.slice(1, 3).map(({ road }) => road.record)];
    const left = this.effortOn(state.roads) - state.evaluations;
    const budget = order.isStrict ? { evaluations: left } : { effort: left };
    const settings = { ...budget, seed: order.seed + 1, goal: 'best' as const, islands: order.islands };
    return new MemeticSearch(this.problem, { roads, donors }, settings, saved);
  }
}

const roadKind: Omit<CaseKind<CaseRoad>, 'begin'> = {
  mostAtOnce: Number.POSITIVE_INFINITY,
  groundOf: ({ start, end, freeEnds, intersectionPoints, baseline }) => [
    freeEnds?.start ?? start,
    freeEnds?.end ?? end,
    intersectionPoints,
    baseline,
  ],
  totalOf: (road) => (road.violation === 0 ? totalOf(road) : null),
  flat: ({ source, road }) => flatRoad(source, road.record),
};

export function roadCases(
  { problem: whole, terrain }: Job,
  pages: PagePool = new PagePool(terrain),
): CaseKind<CaseRoad> {
  return {
    ...roadKind,
    begin(order, saved) {
      const problem = caseOf(whole, order.index);
      const withModel: WithModel = (use) => pages.borrow((own) => use(new RoadModel({ problem, terrain: own })));
      return new RoadRound(problem, withModel, order, saved as State | undefined);
    },
  };
}
