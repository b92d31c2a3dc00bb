/**
 * Brings an optimization of checkpoint format 1, and so of model version 1, to today's. The reconnaissance is made
 * anew, since its plans may be infeasible now. Work in flight is dropped, and pricing again counts no evaluations.
 */
import type { Evaluator } from '../../../shared/evaluator.js';
import { boxesOf } from '../../../shared/problem.js';
import type { RoadModel } from '../../../shared/road/road-model.js';
import { evaluationsIn } from '../../../shared/tasks/records.js';
import { Driver } from '../../run/driver.js';
import type { SavedOptimization } from '../../run/optimization.js';
import type { SavedRun } from '../../run/run.js';
import { Scheduler } from '../../run/scheduler.js';
import { planRuns, type RunPlan, type Settings } from '../../run/settings.js';
import {
  createPaperReconnaissance,
  createSolver,
  migrateBilevel,
  type PaperReconnaissance,
  paperSpaceOf,
} from '../../solvers/index.js';
import { migrateDms, migrateGa, migrateWs } from './genes.js';
import type { Dms1, Ga1, Migrated, Optimization1, Ws1 } from './layout.js';

interface Context {
  road: RoadModel;
  evaluator: Evaluator;
  reconnaissance: PaperReconnaissance;
  /** Stored genes are relative to its boxes. */
  oldReconnaissance: PaperReconnaissance;
}

function migrateState({ solver }: RunPlan, state: unknown, context: Context): Promise<Migrated> {
  const { road, evaluator, reconnaissance, oldReconnaissance } = context;
  if (solver === 'bilevel') return migrateBilevel(state, road, reconnaissance, evaluator);
  const space = paperSpaceOf(road, oldReconnaissance);
  if (solver === 'ga') return migrateGa(state as Ga1, space, evaluator);
  return solver === 'dms' ? migrateDms(state as Dms1, space, evaluator) : migrateWs(state as Ws1, space, evaluator);
}

/** One of the paper's solvers just after its first round, with so much of its budget spent. */
async function restarted(plan: RunPlan, spent: number, { road, reconnaissance, evaluator }: Context): Promise<unknown> {
  const solver = createSolver(plan.solver, road, reconnaissance, plan.settings);
  const results = await evaluator.evaluate(solver.ask() as Float64Array);
  const state = solver.save() as { evaluations: number; asked: unknown };
  if (spent > 0) state.evaluations = spent - evaluationsIn(results);
  solver.tell(results);
  if (plan.solver === 'dms') state.asked = state.evaluations;
  return state;
}

function noteOn(outcomes: Migrated[]): string {
  const sum = (key: 'stored' | 'infeasible' | 'repaired'): number =>
    outcomes.reduce((total, outcome) => total + outcome[key], 0);
  const [stored, infeasible, repaired] = [sum('stored'), sum('infeasible'), sum('repaired')];
  const restarts = outcomes.filter((outcome) => outcome.stored > 0 && !outcome.state).length;
  return [
    `Stored designs priced again: ${stored}. Now infeasible: ${infeasible}.`,
    infeasible > 0 ? `Of those, repaired: ${repaired}.` : [],
    infeasible > repaired ? 'bilevel keeps any others as starting plans; ga, dms and ws leave them out.' : [],
    restarts > 0 ? `Runs left with no design, which spend the rest of their budget from a new start: ${restarts}.` : [],
  ]
    .flat()
    .join(' ');
}

export async function migrateOptimization(
  old: Optimization1,
  settings: Settings,
  road: RoadModel,
  evaluator: Evaluator,
): Promise<{ optimization: SavedOptimization; note: string }> {
  const optimization = {
    seconds: old.seconds,
    solverSeconds: old.solverSeconds,
    surveying: null,
    survey: null,
    runs: [],
  };
  if (!old.survey) return { optimization, note: 'It holds no design yet, so the reconnaissance starts again.' };

  const driver = new Driver(createPaperReconnaissance(road));
  await new Scheduler().add(driver).run(evaluator, new AbortController().signal);
  const reconnaissance = driver.search.result();
  const oldReconnaissance = boxesOf(road.problem) ? reconnaissance : old.survey;
  const context = { road, evaluator, reconnaissance, oldReconnaissance };

  const outcomes: Migrated[] = [];
  const runs: SavedRun[] = [];
  for (const [index, plan] of planRuns(settings).entries()) {
    const { state, seconds, samples } = old.runs[index];
    const outcome = await migrateState(plan, state, context);
    outcomes.push(outcome);
    runs.push({
      seconds,
      samples,
      state: outcome.state ?? (await restarted(plan, state.evaluations, context)),
      ...(outcome.state && plan.solver !== 'bilevel' ? { survey: oldReconnaissance } : {}),
    });
  }
  return { optimization: { ...optimization, survey: reconnaissance, runs }, note: noteOn(outcomes) };
}
