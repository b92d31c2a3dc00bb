/**
 * Our own solver. The outer level searches plans with a population of annealing chains, each aimed at a place on the
 * front; the inner level, in the kernel, gives every plan its best profile. A task is one spell of one chain.
 */
import type { Design } from '../../shared/design.js';
import { Random } from '../../shared/random.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import { score } from '../../shared/search/aim.js';
import { movesPerSweep } from '../../shared/search/annealer.js';
import { type Found, readOutcome, writeSpell } from '../../shared/tasks/anneal.js';
import { TaskKind } from '../../shared/tasks/kinds.js';
import { RESULT_EVALUATIONS, RecordWriter } from '../../shared/tasks/records.js';
import { Archive } from './archive.js';
import { type Chain, COLD, type Lineage, Nursery } from './nursery.js';
import { aimAt, memberAt } from './places.js';
import type { FrontMember, Solver, SolverSettings } from './solver.js';
import { lookForStall, type StallWatch, watchFrom } from './stall.js';
import { designAlong, type Survey } from './survey.js';

const DEFAULT_CHAINS = 32;
/** The first chains have no front to aim at, so the population starts this small and grows by one for each spell. */
const FIRST_CHAINS = 4;
const SPELL_EVALUATIONS = 150;
const FRONT_CAPACITY = 600;
const DEFAULT_TOLERANCE = 5e-3;
/** The front is compared with itself after this many evaluations, and then each time they have grown by half. */
const FIRST_LOOK = 300_000;
/** Without a budget, a search that has found nothing feasible gives up here. */
const PATIENCE = 100_000;
/** Without a budget, the search ends here even if the front still improves. */
const MOST_EVALUATIONS = 3e6;

interface State {
  random: Int32Array;
  evaluations: number;
  /** Evaluations made, and those that spells under way may still make. */
  asked: number;
  spells: number;
  /** Those that wait for their next spell, and those in one, oldest first. */
  resting: Chain[];
  working: { chain: Chain; granted: number }[];
  front: Found[];
  lineage: Lineage;
  miss: { violation: number; plan: Float64Array };
  watch: StallWatch;
}

function temperatureOf({ plan, firstTemperature, spells, spellsDone }: Chain): number {
  const cooled =
    firstTemperature * Math.exp((Math.log(COLD / firstTemperature) * spellsDone) / Math.max(spells - 1, 1));
  // A move changes a smaller share of a longer road's cost.
  return cooled * Math.min(7 / (plan.length / 3 + 1), 1);
}

export class Bilevel implements Solver {
  private readonly road: RoadModel;
  private readonly settings: SolverSettings;
  private readonly state: State;
  private readonly random: Random;
  private readonly archive: Archive<Found>;
  private readonly nursery: Nursery;
  private readonly tasks: RecordWriter = new RecordWriter();

  constructor(road: RoadModel, survey: Survey, settings: SolverSettings, saved?: unknown) {
    this.road = road;
    this.settings = settings;
    this.state = (saved as State | undefined) ?? {
      random: new Random(settings.seed).state,
      evaluations: 0,
      asked: 0,
      spells: 0,
      resting: [],
      working: [],
      front: [],
      lineage: { chainsStarted: 0, elders: [] },
      miss: { violation: Number.POSITIVE_INFINITY, plan: survey.plans[0] },
      watch: watchFrom(FIRST_LOOK),
    };
    this.random = new Random(this.state.random);
    this.archive = new Archive(this.state.front, FRONT_CAPACITY);
    this.nursery = new Nursery(road, survey.plans, this.archive, this.state.lineage, this.random);
  }

  get evaluations(): number {
    return this.state.evaluations;
  }

  ask(): Float64Array | null {
    const { state, settings, tasks } = this;
    const left = (settings.evaluations ?? MOST_EVALUATIONS) - state.asked;
    const width = Math.min(settings.population ?? DEFAULT_CHAINS, FIRST_CHAINS + state.spells);
    if (left <= 0 || state.watch.hasStalled || state.working.length >= width) return null;
    const chain = state.resting.pop() ?? this.nursery.startChain(state.spells);
    const { plan, earthworkCost, stride } = chain;
    const evaluations = Math.min(Math.max(SPELL_EVALUATIONS, movesPerSweep(plan.length / 3)), left);
    const heat = { temperature: temperatureOf(chain), stride };
    const aim = aimAt(this.archive, chain.place);
    writeSpell(tasks, { kind: TaskKind.Anneal, evaluations, seed: this.random.seed(), aim, heat, earthworkCost, plan });
    state.asked += evaluations;
    state.working.push({ chain, granted: evaluations });
    return tasks.take();
  }

  tell(results: Float64Array): void {
    const { state, archive } = this;
    const [{ chain, granted }] = state.working.splice(0, 1);
    const { found, ...standing } = readOutcome(results, 0);
    const { violation, plan } = standing;
    state.evaluations += results[RESULT_EVALUATIONS];
    state.asked += results[RESULT_EVALUATIONS] - granted;
    state.spells++;
    if (violation > 0 && violation < state.miss.violation) state.miss = { violation, plan };
    if (found && archive.admits(found.earthworkCost, found.utilityCost)) archive.add(found);
    // An infeasible chain lives, and does not cool, for as long as it gains fast.
    const isMending = violation > 0 && violation < 0.8 * chain.violation;
    Object.assign(chain, standing);
    if (!isMending) chain.spellsDone++;
    if (isMending || (chain.spellsDone < chain.spells && this.hasHope(chain, found))) state.resting.push(chain);
    else if (found && chain.spells > 2 && chain.spellsDone === chain.spells) this.nursery.keepElder(found);
    const look = state.front.length > 0 ? state.watch.nextLook : Math.min(state.watch.nextLook, PATIENCE);
    if (state.evaluations >= look) this.lookForStall();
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
    else lookForStall(state.watch, state.front, tolerance, 1.5 * state.evaluations);
  }

  /** Near enough to the front for the cooling that is left to make up the rest. */
  private hasHope(chain: Chain, found: Found | null): boolean {
    const { archive } = this;
    if (archive.members.length === 0) return true;
    if (!found) return false;
    const aim = aimAt(archive, chain.place);
    const rival = memberAt(archive, chain.place);
    const behind =
      score(aim, found.earthworkCost, found.utilityCost) - score(aim, rival.earthworkCost, rival.utilityCost);
    const left = 1 - chain.spellsDone / chain.spells;
    return behind < 0.2 + 4 * left * left;
  }
}
