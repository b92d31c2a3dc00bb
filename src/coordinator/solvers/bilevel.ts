/**
 * Our own solver. The outer level searches plans with a population of annealing chains, each aimed at a place on the
 * front; the inner level, in the kernel, gives every plan its best profile. A task is one spell of one chain.
 */
import type { Design } from '../../shared/design.js';
import { boxesOf } from '../../shared/problem.js';
import { Random } from '../../shared/random.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import { score } from '../../shared/search/aim.js';
import { MOVES_PER_STRETCH, STRETCH_POINTS, WHOLE_POINTS } from '../../shared/search/annealer.js';
import { TUNE } from '../../shared/search/moves.js';
import { type Found, readOutcome, writeSpell } from '../../shared/tasks/anneal.js';
import { TaskKind } from '../../shared/tasks/kinds.js';
import { mostPoints } from '../../shared/tasks/layout.js';
import { RESULT_EVALUATIONS, RecordWriter } from '../../shared/tasks/records.js';
import { Archive } from './archive.js';
import { aimAt, type Chain, drawPlace, memberAt, planOf, scatter, splice } from './chains.js';
import type { FrontMember, Solver, SolverSettings } from './solver.js';
import { lookForStall, type StallWatch, watchFrom } from './stall.js';
import type { Survey } from './survey.js';

const DEFAULT_CHAINS = 32;
const DEFAULT_TOLERANCE = 3e-3;
/** Without a budget, the search ends here even if the front still improves. */
const MOST_EVALUATIONS = 5e6;
const FIRST_LOOK = 100_000;
const SPELL_EVALUATIONS = TUNE.spell ?? 150;
const LAST_TEMPERATURE = TUNE.cold ?? 0.002;
const ELDERS = TUNE.elders ?? 100;

interface State {
  random: Int32Array;
  evaluations: number;
  asked: number;
  chainsStarted: number;
  /** Those that wait for their next spell, and those in one, oldest first. */
  resting: Chain[];
  working: Chain[];
  front: Found[];
  /** Where long chains ended: good plans that need not be on the front, and so keep other corridors alive. */
  elders: Found[];
  miss: { violation: number; plan: Float64Array };
  watch: StallWatch;
}

export class Bilevel implements Solver {
  private readonly road: RoadModel;
  private readonly survey: Survey;
  private readonly settings: SolverSettings;
  private readonly state: State;
  private readonly random: Random;
  private readonly archive: Archive<Found>;
  private readonly tasks: RecordWriter = new RecordWriter();

  constructor(road: RoadModel, survey: Survey, settings: SolverSettings, saved?: unknown) {
    this.road = road;
    this.survey = survey;
    this.settings = settings;
    this.state = (saved as State | undefined) ?? {
      random: new Random(settings.seed).state,
      evaluations: 0,
      asked: 0,
      chainsStarted: 0,
      resting: [],
      working: [],
      front: [],
      elders: [],
      miss: { violation: Number.POSITIVE_INFINITY, plan: survey.plans[0] },
      watch: watchFrom(FIRST_LOOK),
    };
    this.random = new Random(this.state.random);
    this.archive = new Archive(this.state.front, 600);
  }

  get evaluations(): number {
    return this.state.evaluations;
  }

  ask(): Float64Array | null {
    const { state, settings, tasks } = this;
    const left = (settings.evaluations ?? MOST_EVALUATIONS) - state.asked;
    const width = Math.min(
      settings.population ?? TUNE.chains ?? DEFAULT_CHAINS,
      4 + state.evaluations / SPELL_EVALUATIONS,
    );
    if (left <= 0 || state.watch.hasStalled || state.working.length >= width) return null;
    const chain = state.resting.pop() ?? this.startChain();
    const { plan, earthworkCost, firstTemperature, spells, spellsDone } = chain;
    const points = plan.length / 3;
    const sweep = points > WHOLE_POINTS ? Math.ceil((MOVES_PER_STRETCH * (points + 1)) / STRETCH_POINTS) + 4 : 0;
    const evaluations = Math.min(Math.max(SPELL_EVALUATIONS, sweep), left);
    const cooled =
      firstTemperature *
      Math.exp((Math.log(LAST_TEMPERATURE / firstTemperature) * spellsDone) / Math.max(spells - 1, 1));
    // A move changes a smaller share of a longer road's cost.
    const temperature = (cooled * 7) / Math.max(points + 1, 7);
    const heat = { temperature, stride: chain.stride };
    const aim = aimAt(this.archive, chain.place);
    writeSpell(tasks, { kind: TaskKind.Anneal, evaluations, seed: this.random.seed(), aim, heat, earthworkCost, plan });
    state.asked += evaluations;
    state.working.push(chain);
    return tasks.take();
  }

  tell(results: Float64Array): void {
    const { state, archive } = this;
    const chain = state.working.shift() as Chain;
    const { stride, violation, earthworkCost, plan, found } = readOutcome(results, 0);
    state.evaluations += results[RESULT_EVALUATIONS];
    if (violation > 0 && violation < state.miss.violation) state.miss = { violation, plan };
    if (found && archive.admits(found.earthworkCost, found.utilityCost)) archive.add(found);
    chain.plan = plan;
    chain.stride = stride;
    chain.earthworkCost = earthworkCost;
    chain.spellsDone++;
    if (chain.spellsDone < chain.spells && !this.isHopeless(chain, found)) state.resting.push(chain);
    else if (found && chain.spells > 2 && chain.spellsDone === chain.spells) this.keepElder(found);
    if (state.evaluations >= state.watch.nextLook) this.lookForStall();
  }

  front(): FrontMember[] {
    const { kernel } = this.road;
    return this.state.front.map(({ earthworkCost, utilityCost, points, design }) => ({
      earthworkCost,
      utilityCost,
      design: () => {
        kernel.load(points, design, 0);
        return kernel.design(points);
      },
    }));
  }

  nearestMiss(): Design | null {
    return designAlong(this.road, this.state.miss.plan);
  }

  save(): unknown {
    return this.state;
  }

  private lookForStall(): void {
    const { state, settings } = this;
    const tolerance = settings.tolerance ?? (settings.evaluations === undefined ? DEFAULT_TOLERANCE : undefined);
    if (tolerance === undefined) state.watch.nextLook = Number.POSITIVE_INFINITY;
    else if (state.front.length === 0) state.watch.hasStalled = true;
    else lookForStall(state.watch, state.front, tolerance, 1.6 * state.evaluations);
  }

  /** Too far behind the front for the cooling that is left to make up. */
  private isHopeless(chain: Chain, found: Found | null): boolean {
    const { archive } = this;
    if (archive.members.length === 0) return false;
    if (!found) return chain.spellsDone > 1;
    const aim = aimAt(archive, chain.place);
    const rival = memberAt(archive, chain.place);
    const behind =
      score(aim, found.earthworkCost, found.utilityCost) - score(aim, rival.earthworkCost, rival.utilityCost);
    const left = 1 - chain.spellsDone / chain.spells;
    return behind > (TUNE.hope0 ?? 0.2) + (TUNE.hope ?? 4) * left * left;
  }

  private keepElder(found: Found): void {
    const { elders } = this.state;
    elders[elders.length < ELDERS ? elders.length : this.random.below(ELDERS)] = found;
  }

  private startChain(): Chain {
    const { state, survey, random, archive, road } = this;
    const started = state.chainsStarted++;
    const place = drawPlace(random);
    // Chains get longer as the search goes on, so that it has a good front whenever it is stopped.
    const longest = Math.min(
      Math.max((TUNE.grow ?? 0.5) * Math.sqrt(state.evaluations / SPELL_EVALUATIONS), 4),
      TUNE.longest ?? 40,
    );
    const chainFrom = (plan: Float64Array, firstTemperature: number, spells: number): Chain => {
      const earthworkCost = state.front.length > 0 ? memberAt(archive, place).earthworkCost : 0;
      return {
        plan,
        earthworkCost,
        place,
        firstTemperature,
        stride: 0.5 * Math.sqrt(firstTemperature),
        spells: Math.ceil(spells),
        spellsDone: 0,
      };
    };
    const boxes = boxesOf(road.problem);
    const surveyed = survey.plans[started % survey.plans.length];
    if (state.front.length === 0 || started < 2 * survey.plans.length) return chainFrom(surveyed, 0.05, longest);

    const near = planOf(memberAt(archive, place + (TUNE.near ?? 0.05) * random.bell()));
    const other = (): Float64Array =>
      planOf(
        state.elders.length > 0 && random.uniform() < 0.6
          ? state.elders[random.below(state.elders.length)]
          : memberAt(archive, random.uniform()),
      );
    const choice = random.uniform();
    const pPolish = TUNE.pPolish ?? 0.6;
    if (choice < pPolish)
      return chainFrom(near, random.scaleBetween(LAST_TEMPERATURE, TUNE.warm ?? 0.02), 1 + random.below(2));
    const kind = random.uniform();
    const spells = random.scaleBetween(3, longest);
    const hot = random.scaleBetween(TUNE.hot0 ?? 0.02, TUNE.hot ?? 0.2);
    const pSplice = TUNE.pSplice ?? 0.4;
    if (kind < pSplice) {
      const [host, donor] = random.uniform() < 0.7 ? [near, other()] : [other(), near];
      const child = splice(host, donor, road.problem.intersectionPoints !== null, random);
      return chainFrom(
        child.length <= 3 * mostPoints(road.kernel) ? child : host,
        hot * (TUNE.spliceHeat ?? 0.3),
        spells * (TUNE.spliceLife ?? 0.5),
      );
    }
    if (kind < pSplice + (TUNE.pScatter ?? 0.25))
      return chainFrom(boxes ? scatter(near, boxes, random) : surveyed, hot, spells);
    return chainFrom(random.uniform() < (TUNE.pElder ?? 0.3) ? other() : near, hot, spells);
  }
}

/** The plan with a profile that follows the ground as far as the limits allow. */
export function designAlong({ kernel }: RoadModel, plan: Float64Array): Design {
  const points = plan.length / 3;
  kernel.loadPlan(points, plan, 0);
  kernel.elevations.fill(0, 1, kernel.nodeCount(points) - 1);
  kernel.call.evaluateGenes(points, 0);
  return kernel.design(points);
}
