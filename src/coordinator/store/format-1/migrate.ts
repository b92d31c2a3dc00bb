/**
 * Brings a study of checkpoint format 1, and so of model version 1, to today's. The survey is made anew, since its
 * plans may be infeasible now. Work that was in flight is dropped, and pricing again counts no evaluations.
 */
import type { Evaluator } from '../../../shared/evaluator.js';
import { boxesOf } from '../../../shared/problem.js';
import type { RoadModel } from '../../../shared/road/road-model.js';
import { evaluationsIn } from '../../../shared/tasks/records.js';
import { Driver } from '../../run/driver.js';
import type { SavedRun } from '../../run/run.js';
import { Scheduler } from '../../run/scheduler.js';
import { planRuns, type RunPlan, type Settings } from '../../run/settings.js';
import type { SavedStudy } from '../../run/study.js';
import { createSolver } from '../../solvers/index.js';
import { roadSpace } from '../../solvers/paper/road-space.js';
import type { Survey } from '../../solvers/paper/survey.js';
import { Surveyor } from '../../solvers/paper/survey.js';
import { migrateBilevel } from './bilevel.js';
import { migrateDms, migrateGa, migrateWs } from './genes.js';
import type { Bilevel1, Dms1, Ga1, Migrated, Study1, Ws1 } from './layout.js';

interface Context {
  road: RoadModel;
  evaluator: Evaluator;
  survey: Survey;
  /** Stored genes are relative to its boxes. */
  oldSurvey: Survey;
}

function migrateState({ solver }: RunPlan, state: unknown, context: Context): Promise<Migrated> {
  const { road, evaluator, survey, oldSurvey } = context;
  if (solver === 'bilevel') return migrateBilevel(state as Bilevel1, road, survey, evaluator);
  const space = roadSpace(road, oldSurvey);
  if (solver === 'ga') return migrateGa(state as Ga1, space, evaluator);
  return solver === 'dms' ? migrateDms(state as Dms1, space, evaluator) : migrateWs(state as Ws1, space, evaluator);
}

/** One of the paper's solvers just after its first round, with so much of its budget spent. */
async function restarted(plan: RunPlan, spent: number, { road, survey, evaluator }: Context): Promise<unknown> {
  const solver = createSolver(plan.solver, road, survey, plan.settings);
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

export async function migrateStudy(
  old: Study1,
  settings: Settings,
  road: RoadModel,
  evaluator: Evaluator,
): Promise<{ study: SavedStudy; note: string }> {
  const study = { seconds: old.seconds, solverSeconds: old.solverSeconds, surveying: null, survey: null, runs: [] };
  if (!old.survey) return { study, note: 'It holds no design yet, so the survey starts again.' };

  const surveyor = new Driver(new Surveyor(road));
  await new Scheduler().add(surveyor).run(evaluator, new AbortController().signal);
  const survey = surveyor.search.result();
  const oldSurvey = boxesOf(road.problem) ? survey : old.survey;
  const context = { road, evaluator, survey, oldSurvey };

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
      ...(outcome.state && plan.solver !== 'bilevel' ? { survey: oldSurvey } : {}),
    });
  }
  return { study: { ...study, survey, runs }, note: noteOn(outcomes) };
}
