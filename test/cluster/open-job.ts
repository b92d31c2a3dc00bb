import { expect } from 'vitest';
import { within } from '../../scripts/support/processes.mjs';
import { type ClusterOptions, createClusterEvaluator } from '../../src/coordinator/dispatch/cluster-evaluator.js';
import { CoordinatorMetrics } from '../../src/coordinator/dispatch/coordinator-metrics.js';
import type { Evaluator, Job } from '../../src/shared/evaluator.js';
import { Broker } from '../../src/shared/wire/nats/broker.js';
import type { BrokerSettings } from '../../src/shared/wire/nats/settings.js';
import { addToFailure, test as base } from '../support/broker.js';
import { directly, hillTasks, keptLog } from './jobs.js';

type Options = Partial<ClusterOptions & BrokerSettings>;

/** Longer than the evaluator's own wait, so that its error comes first. */
const PATIENCE_SECONDS = 90;

async function openJob(log: ReturnType<typeof keptLog>, url: string, job: Job, options: Options = {}) {
  const { minWorkers = 1, waitSeconds = 60, replicas } = options;
  const observer = new CoordinatorMetrics();
  const broker = await Broker.connect({ ...options, nats: url }, { waitSeconds, log });
  const evaluator = await createClusterEvaluator(job, broker, { minWorkers, waitSeconds, replicas, log, observer });
  const metric = async (name: string) =>
    (await observer.registry.getSingleMetric(`roadfront_${name}`)?.get())?.values ?? [];
  const check = async (count: number) => {
    const results = await within(PATIENCE_SECONDS, `${count} results`, evaluator.evaluate(hillTasks(count)));
    expect(results).toEqual(directly(job, hillTasks(count)));
  };
  return { evaluator, log, metric, check };
}

/** `open` starts a coordinator's evaluator in this process, which ends with its test. */
export const test = base.extend<{ open: (url: string, job: Job, options?: Options) => ReturnType<typeof openJob> }>({
  open: async ({ rig: _endsLater, task }, use) => {
    const logs: ReturnType<typeof keptLog>[] = [];
    const opened: Evaluator[] = [];
    await use(async (...args) => {
      const log = keptLog();
      logs.push(log);
      const coordinator = await within(PATIENCE_SECONDS, 'a job to open', openJob(log, ...args));
      opened.push(coordinator.evaluator);
      return coordinator;
    });
    for (const { lines } of logs) addToFailure(task, ['--- coordinator', ...lines].join('\n'));
    await Promise.all(opened.map((evaluator) => evaluator.close()));
  },
});
