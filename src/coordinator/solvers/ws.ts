/** Weighted sums: each objective alone, for the ideal and the nadir point, and then all weights of a sweep together. */
import type { Design } from '../../shared/design.js';
import { Random } from '../../shared/random.js';
import { evaluationsIn, RESULT_HEADER } from '../../shared/tasks/records.js';
import { nondominated } from '../front/pareto.js';
import { askDescent, type Descent, isOver, startDescent, tellDescent, weightedSum } from './descent.js';
import type { FrontMember, Solver, SolverSettings } from './solver.js';
import { type Candidate, designAt, type Miss, membersOf, noteMiss, type Space, tasksFor } from './space.js';

const DEFAULT_WEIGHTS = 51;
const EVALUATIONS_PER_WEIGHT = 1000;
/** Points drawn at random to choose starts from. They are all that a seed changes. */
const DRAWN = 30;
/** Under a clock the two first solves must leave time for the sweep, so they assume no more than this rate. */
const MODEST_EVALUATIONS_PER_SECOND = 20_000;

interface State {
  stage: 'unasked' | 'starts' | 'ends' | 'sweep';
  evaluations: number;
  firstPoints: number[][];
  /** The feasible starts, and then also the results of the two first solves. */
  known: Candidate[];
  descents: Descent[];
  /** Indices of descents: those that wait to be asked, and those asked, oldest first. */
  ready: number[];
  asked: number[];
  miss: Miss;
}

export class WeightedSums implements Solver {
  private readonly space: Space;
  private readonly settings: SolverSettings;
  private readonly weights: number[];
  private readonly state: State;

  constructor(space: Space, settings: SolverSettings, saved?: unknown) {
    const { weights = DEFAULT_WEIGHTS, seed } = settings;
    const random = new Random(seed);
    this.space = space;
    this.settings = settings;
    this.weights = Array.isArray(weights) ? weights : Array.from({ length: weights }, (_, i) => i / (weights - 1));
    this.state = (saved as State | undefined) ?? {
      stage: 'unasked',
      evaluations: 0,
      firstPoints: space.starts.concat(Array.from({ length: DRAWN }, () => space.draw(() => random.uniform()))),
      known: [],
      descents: [],
      ready: [],
      asked: [],
      miss: { violation: Number.POSITIVE_INFINITY, point: null },
    };
  }

  get evaluations(): number {
    return this.state.evaluations;
  }

  ask(): Float64Array | null {
    const { state, space } = this;
    if (state.stage === 'unasked') {
      state.stage = 'starts';
      return tasksFor(space, state.firstPoints);
    }
    const index = state.ready.pop();
    if (index === undefined) return null;
    state.asked.push(index);
    return askDescent(space, state.descents[index]);
  }

  tell(results: Float64Array): void {
    const { state } = this;
    const evaluations = evaluationsIn(results);
    state.evaluations += evaluations;
    const index = state.asked.shift();
    if (index === undefined) {
      this.beginEnds(results);
      return;
    }
    const descent = state.descents[index];
    descent.budget -= evaluations;
    tellDescent(descent, results);
    if (!isOver(descent)) state.ready.push(index);
    else if (state.stage === 'ends' && state.asked.length === 0) this.beginSweep();
  }

  front(): FrontMember[] {
    const { stage, descents, known } = this.state;
    const results = descents.map(({ best }) => best);
    return membersOf(this.space, nondominated(stage === 'sweep' ? results : known.concat(results)));
  }

  nearestMiss(): Design | null {
    const { point } = this.state.miss;
    return point && designAt(this.space, point);
  }

  save(): unknown {
    return this.state;
  }

  private beginEnds(results: Float64Array): void {
    const { state, weights } = this;
    state.firstPoints.forEach((point, index) => {
      const at = index * results[0] + RESULT_HEADER;
      if (results[at + 2] === 0) state.known.push({ earthworkCost: results[at], utilityCost: results[at + 1], point });
      else noteMiss(state.miss, results[at + 2], point);
    });
    state.firstPoints = [];
    state.known = nondominated(state.known);
    state.stage = 'ends';
    if (state.known.length === 0) return;
    const byClock =
      (MODEST_EVALUATIONS_PER_SECOND * (this.settings.seconds ?? Number.POSITIVE_INFINITY)) / (weights.length + 2);
    const share = this.shareOf(weights.length + 2);
    const budget = Math.min(share, Math.max(byClock, EVALUATIONS_PER_WEIGHT));
    this.launch(
      [
        [1, 0],
        [0, 1],
      ],
      budget,
    );
  }

  private beginSweep(): void {
    const { state, weights } = this;
    const [cheapest, shortest] = state.descents.map(({ best }) => best);
    const earthworkRange = Math.abs(shortest.earthworkCost - cheapest.earthworkCost) || 1;
    const utilityRange = Math.abs(cheapest.utilityCost - shortest.utilityCost) || 1;
    state.known.push(cheapest, shortest);
    state.stage = 'sweep';
    this.launch(
      weights.map((v) => [v / earthworkRange, (1 - v) / utilityRange]),
      this.shareOf(weights.length),
    );
  }

  /** Of what is left of the budget. */
  private shareOf(solves: number): number {
    const { evaluations } = this.settings;
    return evaluations === undefined ? EVALUATIONS_PER_WEIGHT : (evaluations - this.state.evaluations) / solves;
  }

  /** Each descent starts from the known design that suits its weights best. */
  private launch(weightPairs: number[][], budget: number): void {
    const { state } = this;
    state.descents = weightPairs.map(([earthworkWeight, utilityWeight]) => {
      const descent = startDescent(earthworkWeight, utilityWeight, state.known[0], budget);
      const valueOf = ({ earthworkCost, utilityCost }: Candidate): number =>
        weightedSum(descent, earthworkCost, utilityCost);
      descent.best = state.known.reduce((best, known) => (valueOf(known) < valueOf(best) ? known : best));
      return descent;
    });
    state.ready = state.descents.flatMap((descent, index) => (isOver(descent) ? [] : index));
  }
}
