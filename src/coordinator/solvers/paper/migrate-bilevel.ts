/** A `bilevel` run of checkpoint format 1. Designs now infeasible get a new profile, and a repaired plan if need be. */
import type { Evaluator } from '../../../shared/evaluator.js';
import { type FittedDesign, planOf, readEpochResult, writeRepair } from '../../../shared/paper/anneal-task.js';
import type { RoadModel } from '../../../shared/road/road-model.js';
import { Archive } from '../../../shared/search/archive.js';
import { EARTHWORK_ALONE } from '../../../shared/search/scalarization.js';
import { offsetsOf, RecordWriter } from '../../../shared/tasks/records.js';
import { nondominated } from '../../front/pareto.js';
import { type BilevelState, designOf } from './bilevel.js';
import type { Chain } from './chain.js';
import { positionOf, scalarizationAt } from './front-positions.js';
import type { PaperReconnaissance } from './reconnaissance.js';
import type { PaperRoad } from './road.js';

/** Under that format's own names. */
interface Chain1 {
  plan: Float64Array;
  place: number;
  firstTemperature: number;
  spells: number;
  spellsDone: number;
  earthworkCost: number;
  stride: number;
}

interface Bilevel1 {
  random: Int32Array;
  evaluations: number;
  spells: number;
  resting: Chain1[];
  working: { chain: Chain1 }[];
  front: FittedDesign[];
  lineage: { chainsStarted: number; elders: Float64Array[] };
  watch: { nextLook: number; hasStalled: boolean };
}

const REPAIR_EVALUATIONS = 50;

function chainOf({ place, spells, spellsDone, stride, ...kept }: Chain1): Chain {
  const violation = Number.POSITIVE_INFINITY;
  return { ...kept, position: place, epochs: spells, epochsDone: spellsDone, stepSize: stride, violation };
}

export async function migrateBilevel(
  saved: unknown,
  road: RoadModel,
  reconnaissance: PaperReconnaissance,
  evaluator: Evaluator,
): Promise<{ state: BilevelState; stored: number; infeasible: number; repaired: number }> {
  const old = saved as Bilevel1;
  const feasible: FittedDesign[] = [];
  const infeasible: FittedDesign[] = [];
  for (const member of old.front) {
    const { earthworkCost, utilityCost, feasible: isFeasible } = road.evaluate(designOf(road as PaperRoad, member));
    if (isFeasible && earthworkCost !== null && utilityCost !== null)
      feasible.push({ ...member, earthworkCost, utilityCost });
    else infeasible.push(member);
  }

  const tasks = new RecordWriter();
  const oldFront = new Archive(old.front);
  infeasible.forEach((member, seed) => {
    const scalarization = scalarizationAt(oldFront, positionOf(oldFront, member));
    writeRepair(tasks, planOf(member), REPAIR_EVALUATIONS, seed, scalarization, member.earthworkCost);
  });
  // A run whose budget is spent must still end with a design.
  if (feasible.length === 0)
    for (const plan of reconnaissance.plans) writeRepair(tasks, plan, 1, 0, EARTHWORK_ALONE, 0);
  const results = await evaluator.evaluate(tasks.take());
  const repairs = offsetsOf(results).map((at) => readEpochResult(results, at));
  const unrepaired = repairs.slice(0, infeasible.length).filter(({ found }) => !found);

  const { evaluations, watch, lineage } = old;
  const state: BilevelState = {
    random: old.random,
    evaluations,
    asked: evaluations,
    epochs: old.spells,
    idle: [...old.resting, ...old.working.map(({ chain }) => chain)].map(chainOf),
    running: [],
    front: nondominated([...feasible, ...repairs.flatMap(({ found }) => found ?? [])]),
    restartState: {
      chainsStarted: lineage.chainsStarted,
      elites: [...lineage.elders, ...unrepaired.map(({ plan }) => plan)],
    },
    leastInfeasible: { violation: Number.POSITIVE_INFINITY, plan: reconnaissance.plans[0] },
    stall: { front: [], nextCheck: watch.nextLook, hasStalled: watch.hasStalled },
  };
  const repaired = infeasible.length - unrepaired.length;
  return { state, stored: old.front.length, infeasible: infeasible.length, repaired };
}
