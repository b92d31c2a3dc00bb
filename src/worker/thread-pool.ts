import { Piscina } from 'piscina';
import { RunError } from '../shared/errors.js';
import type { Job } from '../shared/evaluator.js';

/** Named through dist/, so that it is found from src/ too. */
const THREAD_FILE = new URL('../../dist/worker/thread.js', import.meta.url).href;

/** One to run and one to follow it, so that a thread does not wait for the main thread between batches. */
export const BATCHES_PER_THREAD: number = 2;
/** Work is not queued behind a batch longer than this: the wait saved is small, and another thread may fall idle. */
export const LONG_BATCH_SECONDS: number = 0.1;

export interface BatchOutcome {
  results: Float64Array;
  /** The thread's own time. */
  seconds: number;
}

/** Threads that share one job's terrain. A thread that dies fails its batches and is replaced. */
export class ThreadPool {
  private readonly piscina: Piscina;

  private constructor(
    { problem, terrain }: Job,
    readonly threads: number,
  ) {
    this.piscina = new Piscina({
      filename: THREAD_FILE,
      workerData: { problem, terrain },
      minThreads: threads,
      maxThreads: threads,
      idleTimeout: Number.POSITIVE_INFINITY,
      concurrentTasksPerWorker: BATCHES_PER_THREAD,
      // With atomics, a thread that finds two batches waiting answers the first only after the second.
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    // An idle thread's death loses nothing, but would end the process if no one listened.
    this.piscina.on('error', () => {});
  }

  /** Resolves once every thread has loaded the job. A pool whose threads cannot start would hang later. */
  static async start(job: Job, threads: number): Promise<ThreadPool> {
    const pool = new ThreadPool(job, threads);
    try {
      await Promise.all(Array.from({ length: threads }, () => pool.run(new Float64Array(0))));
    } catch (cause) {
      await pool.destroy();
      throw new RunError(`The threads could not start: ${(cause as Error).message}`, { cause });
    }
    return pool;
  }

  get idleThreads(): number {
    return this.piscina.idleThreads;
  }

  /** Takes the buffer of `tasks` away from the caller. */
  run(tasks: Float64Array): Promise<BatchOutcome> {
    return this.piscina.run(tasks, { transferList: [tasks.buffer as ArrayBuffer] });
  }

  destroy(): Promise<void> {
    return this.piscina.destroy();
  }
}
