/** From the runs' own fronts to the result: accurate figures, 200 designs, and the comparison of the runs. */
import type { AnyDesign, EvaluatedDesign, PricedDesign } from '../../shared/design.js';
import { bestOf, type CostPair, FRONT_FORMAT, type FrontFile, type RunSummary } from '../../shared/front-file.js';
import { historyOf } from '../run/history.js';
import type { Run } from '../run/run.js';
import type { Solver } from '../solvers/solver.js';
import { hypervolume, type Scale, scaleOf } from './hypervolume.js';
import { type Costed, dominatedShare, nondominated } from './pareto.js';
import { thin } from './thin.js';

const FRONT_SIZE = 200;
/** A search's costs may be estimates, so some of its members drop out when priced. A lone run has no others to fill in. */
const PRICED_OF_LONE_RUN = 2 * FRONT_SIZE;

const NO_SCALE: Scale = { best: [0, 0], worst: [1, 1] };

type Evaluated = Pick<EvaluatedDesign, 'feasible' | 'earthworkCost' | 'utilityCost'>;

interface Searched {
  runs: (Pick<Run, 'plan' | 'seconds' | 'samples'> & {
    solver: Pick<Solver, 'front' | 'alternatives' | 'evaluations' | 'failedFits'>;
  })[];
  finished: boolean;
  evaluations: number;
  seconds: number;
}

interface Pricer {
  evaluate(design: AnyDesign): Evaluated;
}

/** Thins a front, but never drops the design with the least total cost. */
function thinKeepingBest<Item extends Costed>(front: readonly Item[], count: number): Item[] {
  const best = front[bestOf(front)];
  const chosen = thin(front, count);
  return best === undefined || chosen.includes(best) ? chosen : nondominated([best, ...thin(front, count - 1)]);
}

function costsOnly({ earthworkCost, utilityCost }: Costed): Costed {
  return { earthworkCost, utilityCost };
}

function passesPricing(design: Evaluated): design is PricedDesign {
  return design.feasible && Number.isFinite(design.earthworkCost) && Number.isFinite(design.utilityCost);
}

export function assembleFront(
  optimization: Searched,
  road: Pricer,
  about: Pick<FrontFile, 'crs' | 'problem'>,
): FrontFile {
  let pool: PricedDesign[] = [];
  const failures: number[] = [];
  const fronts = optimization.runs.map(({ solver }) => {
    const members = thinKeepingBest(solver.front(), optimization.runs.length === 1 ? PRICED_OF_LONE_RUN : FRONT_SIZE);
    const priced = [...members.map((member) => member.design()), ...(solver.alternatives?.() ?? [])].map((design) =>
      road.evaluate(design),
    );
    const passed = priced.filter(passesPricing);
    const front = nondominated(passed);
    failures.push(priced.length - passed.length);
    pool = nondominated([...pool, ...front]);
    return thin(front, FRONT_SIZE).map(costsOnly);
  });
  const designs = thinKeepingBest(pool, FRONT_SIZE);
  const scale = designs.length > 0 ? scaleOf(designs) : NO_SCALE;
  // No design of a front dominates another of the same front, so whatever dominates one comes from another run.
  const best = nondominated(fronts.flat());

  const runs = optimization.runs.map(({ plan, solver, seconds, samples }, i): RunSummary => {
    const volume = hypervolume(fronts[i], scale);
    return {
      solver: plan.solver,
      seed: plan.settings.seed,
      evaluations: solver.evaluations,
      seconds,
      front: fronts[i].map(({ earthworkCost, utilityCost }): CostPair => [earthworkCost, utilityCost]),
      hypervolume: volume,
      dominated: dominatedShare(fronts[i], best),
      failedPricing: failures[i],
      ...(solver.failedFits !== undefined && { failedFits: solver.failedFits }),
      history: historyOf(samples, scale, [solver.evaluations, volume]),
    };
  });
  const { finished, evaluations, seconds } = optimization;
  return { format: FRONT_FORMAT, ...about, finished, evaluations, seconds, hypervolumeScale: scale, runs, designs };
}
