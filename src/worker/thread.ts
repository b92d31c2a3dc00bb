/** The entry of a pool thread. It serves one job for life. */
import { move, transferableSymbol, valueSymbol, workerData } from 'piscina';
import type { Job } from '../shared/evaluator.js';
import { createTaskRunner, type TaskRunner } from '../shared/tasks/runner.js';
import type { BatchOutcome } from './thread-pool.js';

let runner: TaskRunner | null = null;

export default function runBatch(tasks: Float64Array): unknown {
  runner ??= createTaskRunner(workerData as Job);
  const start = performance.now();
  const results = runner.run(tasks);
  const outcome: BatchOutcome = { results, seconds: (performance.now() - start) / 1000 };
  return move({ [transferableSymbol]: [results.buffer], [valueSymbol]: outcome } as Parameters<typeof move>[0]);
}
