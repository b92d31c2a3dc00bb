import type { Job } from '../../shared/evaluator.js';
import { PaperLandscape } from '../../shared/paper/genes.js';
import { PaperKernel } from '../../shared/paper/kernel.js';
import { designSize, pointsIn } from '../../shared/paper/layout.js';
import { Mode } from '../../shared/road/kernel-enums.js';
import { TaskKind } from '../../shared/tasks/kinds.js';
import { expectSize } from '../../shared/tasks/layout.js';
import { type RecordWriter, TASK_HEADER } from '../../shared/tasks/records.js';
import { writePriced } from '../tasks/price.js';
import type { RoadTasks } from '../tasks/road-tasks.js';
import { runAnneal } from './anneal-task.js';
import { Annealer } from './annealer.js';
import { runCorridor } from './corridor-task.js';

function runPrice(kernel: PaperKernel, tasks: Float64Array, at: number, results: RecordWriter): void {
  const body = at + TASK_HEADER;
  const points = pointsIn(kernel, tasks[body]);
  expectSize(tasks[at], TASK_HEADER + 1 + designSize(kernel, points));
  kernel.load(points, tasks, body + 1);
  kernel.call.evaluate(points, Mode.Fresh);
  writePriced(kernel, results);
}

export function paperTasks(job: Job): RoadTasks {
  const kernel = new PaperKernel(job);
  const { grid } = job.terrain;
  if (job.problem.section.model === 'ground') kernel.tightenOffset();
  const annealer = new Annealer(kernel, grid);
  return {
    kernel,
    landscape: new PaperLandscape(kernel),
    run(kind, tasks, at, results) {
      if (kind === TaskKind.Price) runPrice(kernel, tasks, at, results);
      else if (kind === TaskKind.Anneal || kind === TaskKind.Repair) runAnneal(annealer, tasks, at, results);
      else if (kind === TaskKind.Corridor) runCorridor(kernel, grid, tasks, at, results);
      else throw new Error(`Malformed task: there is no kind ${kind} without a standard.`);
    },
  };
}
