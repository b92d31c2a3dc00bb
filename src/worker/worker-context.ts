import type { Job } from '../shared/evaluator.js';
import type { Log } from '../shared/observe/log.js';
import type { Metrics } from '../shared/observe/metrics.js';
import type { Broker } from '../shared/wire/nats/broker.js';
import type { TerrainShelf } from './terrain-shelf.js';
import type { ThreadGate } from './thread-gate.js';
import type { ThreadPool } from './thread-pool.js';

export type Pool = Pick<ThreadPool, 'run' | 'destroy'>;

/** What the jobs on one worker share. */
export interface WorkerContext {
  /** The worker's name in logs and metrics. */
  worker: string;
  threads: number;
  broker: Broker;
  shelf: TerrainShelf;
  gate: ThreadGate;
  log: Log;
  metrics?: Metrics;
  startPool(job: Job, threads: number): Promise<Pool>;
}
