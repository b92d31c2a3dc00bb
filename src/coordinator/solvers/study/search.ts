/**
 * A study, as a pure state machine. A few scouts look for corridors first. Then every case has some rounds, each of which
 * starts from what certain other cases had after the round before. Which those are follows from the seed alone, so rounds
 * may run in any order and any number at once, to the same result. At the end every design is priced under every case.
 */
import { caseOf } from '../../../shared/cases.js';
import { clamp } from '../../../shared/numbers.js';
import type { Problem } from '../../../shared/problem.js';
import { Random } from '../../../shared/random.js';
import { tuning } from '../../../shared/search/tuning.js';
import type { CaseDefinition } from '../../../shared/study-file.js';
import { forCase } from '../../../shared/tasks/study.js';
import type { Search, SolverSettings } from '../solver.js';
import { type Column, Comparison, comparisonTasks } from './comparison.js';
import { Neighbors } from './neighbors.js';
import type { CaseKind, Round, RoundOrder } from './round.js';

/** Of a case's roads, those that later rounds of other cases see. A scout shows all. */
const ROADS_SHOWN = 2;

export type StudySettings = Pick<SolverSettings, 'seed' | 'evaluations' | 'seconds' | 'islands'>;

export interface CaseState<Found> {
  /** The next one. Only scouts have round 0. */
  round: number;
  evaluations: number;
  attempts: number;
  /** The best first. */
  found: Found[];
  /** What it had after each round that another case may yet look back to. */
  shown: [round: number, Found[]][];
  /** Once the designs have been priced under it. */
  column?: Column;
}

export interface StudyState<Found> {
  cases: CaseState<Found>[];
  /** Under a clock: the evaluations of each round that has begun. */
  efforts: number[];
  isStopped: boolean;
}

/** A search on one case, whose tasks say so. Hand it back to `end` when it is finished. */
export interface Stage extends Search {
  readonly index: number;
}

class RoundStage<Found> implements Stage {
  constructor(
    readonly index: number,
    readonly round: Round<Found>,
  ) {}

  get evaluations(): number {
    return this.round.evaluations;
  }

  get placeOfLast(): number | undefined {
    return this.round.placeOfLast;
  }

  ask(): Float64Array | null {
    const tasks = this.round.ask();
    return tasks && forCase(tasks, this.index);
  }

  tell(results: Float64Array): void {
    this.round.tell(results);
  }

  save(): unknown {
    return this.round.save();
  }
}

export class StudySearch<Found> {
  readonly state: StudyState<Found>;
  /** Infinity if only the clock ends the rounds. */
  readonly lastRound: number;
  /** Under a clock: the evaluations that each case can have in a round that begins now; 0 if there is no time for one. */
  affordable: () => number = () => Number.POSITIVE_INFINITY;
  private readonly neighbors: Neighbors;
  private readonly scouts: Map<number[], number[]>;
  private readonly nearest: number[][] = [];
  private readonly live: Map<number, Stage> = new Map();
  /** Cases whose next stage can begin, the next last. */
  private ready: number[] = [];
  private hasNews: boolean = true;
  private compared?: { designs: number[]; tasks: Float64Array };

  constructor(
    problem: Problem,
    definitions: CaseDefinition[],
    private readonly kind: CaseKind<Found>,
    private readonly settings: StudySettings,
    saved?: StudyState<Found>,
  ) {
    const { evaluations, seconds } = settings;
    this.neighbors = new Neighbors(definitions, (index) => JSON.stringify(kind.groundOf(caseOf(problem, index))));
    const scoutsOf = (group: number[]): number[] =>
      this.neighbors.spread(group, Math.ceil(tuning.scoutsPerRoot * Math.sqrt(group.length)));
    this.scouts = new Map(this.neighbors.groups.map((group) => [group, scoutsOf(group)]));
    const rounds = clamp(
      Math.floor((evaluations ?? Number.POSITIVE_INFINITY) / tuning.effortPerRefit),
      1,
      tuning.studyRounds,
    );
    // Under a clock the first round only refits, so that every case has a road as soon as can be.
    this.lastRound = seconds === undefined ? rounds : evaluations === undefined ? Number.POSITIVE_INFINITY : rounds + 1;
    const scouts = new Set([...this.scouts.keys()].flatMap((group) => this.firstScoutsOf(group)));
    this.state = saved ?? {
      cases: definitions.map((_, index) => ({
        round: Number(!scouts.has(index)),
        evaluations: 0,
        attempts: 0,
        found: [],
        shown: [],
      })),
      efforts: [0, 0],
      isStopped: false,
    };
  }

  get evaluations(): number {
    let sum = 0;
    for (const { evaluations } of this.state.cases) sum += evaluations;
    for (const { evaluations } of this.live.values()) sum += evaluations;
    return sum;
  }

  /** Whether the rounds are over. */
  get isComparing(): boolean {
    return this.state.isStopped || this.state.cases.every(({ round }) => round > this.lastRound);
  }

  get finished(): boolean {
    return this.state.cases.every(({ column }) => column);
  }

  /** The cases whose own best design is feasible. A column has an entry for each. */
  get designs(): number[] {
    return this.compared?.designs ?? [...this.state.cases.keys()].filter((index) => this.totalOf(index) !== null);
  }

  /** Of the case's own best design; null if it has no feasible one. */
  totalOf(index: number): number | null {
    const [best] = this.state.cases[index].found;
    return best ? this.kind.totalOf(best) : null;
  }

  /** With what a round under way has found. */
  foundBy(index: number): Found[] {
    const stage = this.live.get(index);
    return stage instanceof RoundStage ? stage.round.result().found : this.state.cases[index].found;
  }

  /** Null while none can begin. The earliest rounds go first, so that all cases get on alike. */
  beginRound(): Stage | null {
    if (this.state.isStopped || this.live.size >= this.kind.mostAtOnce) return null;
    if (this.ready.length === 0 && this.hasNews) this.findReady();
    const index = this.ready.pop();
    if (index === undefined) return null;
    const { efforts, cases } = this.state;
    const { round } = cases[index];
    if (this.lastRound === Number.POSITIVE_INFINITY) efforts[round] ??= this.timedEffort(efforts[round - 1]);
    return this.resumeRound(index);
  }

  resumeRound(index: number, saved?: unknown): Stage {
    const stage = new RoundStage(index, this.kind.begin(this.orderFor(index), saved));
    this.live.set(index, stage);
    return stage;
  }

  /** Once the rounds are over. Null when none is left to begin. */
  beginComparison(): Stage | null {
    const { cases } = this.state;
    if (!this.compared) {
      const { designs } = this;
      this.compared = {
        designs,
        tasks: comparisonTasks(designs.map((index) => this.kind.flat(cases[index].found[0]))),
      };
      this.ready = [...cases.keys()].filter((index) => !cases[index].column).reverse();
    }
    const index = this.ready.pop();
    return index === undefined
      ? null
      : new Comparison(this.compared.tasks, index, this.compared.designs.indexOf(index));
  }

  end(stage: Stage): void {
    const own = this.state.cases[stage.index];
    if (stage instanceof Comparison) own.column = stage.column;
    if (!(stage instanceof RoundStage)) return;
    Object.assign(own, stage.round.result());
    own.evaluations += stage.evaluations;
    if (own.round < this.lastRound)
      own.shown.push([own.round, own.round === 0 ? own.found : own.found.slice(0, ROADS_SHOWN)]);
    own.round++;
    stage.round.close?.();
    this.live.delete(stage.index);
    this.hasNews = true;
  }

  /** Ends the rounds where they are, for the clock. */
  stop(): void {
    for (const stage of this.live.values()) this.end(stage);
    for (const own of this.state.cases) own.shown = [];
    this.state.isStopped = true;
  }

  /** Under a clock only one goes first, since how long a corridor search takes is not yet known. */
  private firstScoutsOf(group: number[]): number[] {
    const scouts = this.scouts.get(group) as number[];
    return this.settings.seconds === undefined ? scouts : scouts.slice(0, 1);
  }

  private timedEffort(last: number): number {
    const most = clamp(2 * last, tuning.firstTimedEffort, tuning.mostTimedEffort);
    return Math.floor(clamp(this.affordable(), tuning.leastRoundEffort, most));
  }

  private findReady(): void {
    const { cases } = this.state;
    const earliest = cases.reduce((least, { round }) => Math.min(least, round), Number.POSITIVE_INFINITY);
    for (const own of cases) own.shown = own.shown.filter(([round]) => round >= earliest - 1);
    // A case that waits for no other would otherwise run on, and take the time of those behind it.
    const latest = Math.min(this.lastRound, earliest + 1);
    const canBegin = (index: number): boolean =>
      cases[index].round <= latest &&
      !this.live.has(index) &&
      this.sourcesOf(index).every((other) => cases[other].round >= cases[index].round);
    const scouts = new Set([...this.scouts.values()].flat());
    const rank = (index: number): number => 2 * cases[index].round - Number(scouts.has(index));
    this.ready = [...cases.keys()].filter(canBegin).sort((a, b) => rank(b) - rank(a) || b - a);
    this.hasNews = false;
  }

  private randomFor(index: number): Random {
    const { cases } = this.state;
    return new Random((new Random(this.settings.seed).seed() + index + cases.length * cases[index].round) | 0);
  }

  /** The cases whose roads its next round looks at. */
  private sourcesOf(index: number): number[] {
    const { neighbors, nearest } = this;
    const { round } = this.state.cases[index];
    const group = neighbors.groupWith(index);
    if (round === 0) return [];
    if (round === 1) return neighbors.nearest(index, this.firstScoutsOf(group), tuning.scoutsSeen);
    nearest[index] ??= neighbors.nearest(index, group, tuning.nearCasesSeen);
    const lateScouts = round === 2 && this.settings.seconds !== undefined ? (this.scouts.get(group) as number[]) : [];
    return [
      ...new Set([
        ...nearest[index],
        ...neighbors.nearest(index, lateScouts, tuning.scoutsSeen),
        ...neighbors.drawn(index, tuning.farCasesSeen, this.randomFor(index)),
      ]),
    ];
  }

  private orderFor(index: number): RoundOrder<Found> {
    const { settings, lastRound, state } = this;
    const { round, found, attempts, evaluations } = state.cases[index];
    // Where only the clock ends the study, nothing is repeatable, and a case may as well see the latest roads.
    const shownBy = (other: number): Found[] =>
      lastRound === Number.POSITIVE_INFINITY && round > 1
        ? state.cases[other].found.slice(0, ROADS_SHOWN)
        : (state.cases[other].shown.find(([own]) => own === round - 1)?.[1] ?? []);
    const group = this.neighbors.groupWith(index);
    const scouts = this.scouts.get(group) as number[];
    // The scouts that could not go first get all of this round's corridor searches.
    const isOfScouts = round === 2 && settings.seconds !== undefined;
    const isIdle = round === 0 || (round === 1 && settings.seconds !== undefined);
    const share = Math.floor(Math.max((settings.evaluations ?? 0) - evaluations, 0) / (lastRound + 1 - round));
    const effort =
      settings.evaluations === undefined ? (settings.seconds === undefined ? undefined : state.efforts[round]) : share;
    return {
      index,
      seed: new Random(this.randomFor(index).seed()).seed(),
      own: found,
      offered: this.sourcesOf(index).map(shownBy),
      effort: isIdle ? 0 : effort,
      share: 1 / lastRound,
      isStrict: settings.evaluations !== undefined,
      isScout: round === 0,
      waitsForScouts: isIdle && !scouts.includes(index),
      routeShare:
        tuning.roundRouteShare * (isOfScouts ? (Number(scouts.includes(index)) * group.length) / scouts.length : 1),
      hasRouted: !isOfScouts || index === scouts[0],
      isLast: round === lastRound,
      attempts,
      islands: settings.islands,
    };
  }
}
