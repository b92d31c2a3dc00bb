import type { Counter } from 'prom-client';
import type { DispatchObserver } from '../../shared/observe/dispatch-observer.js';
import { Metrics } from '../../shared/observe/metrics.js';
import type { Batch } from '../../shared/wire/batcher.js';

export interface FrontFigures {
  size: number;
  hypervolume: number;
  leastTotalCost: number;
  /** Of a network. */
  destinationsReached?: number;
  /** Of a study. */
  cases?: number;
  casesDone?: number;
  casesFeasible?: number;
}

export class CoordinatorMetrics extends Metrics implements DispatchObserver {
  readFront: () => FrontFigures = () => ({ size: 0, hypervolume: 0, leastTotalCost: Number.POSITIVE_INFINITY });
  private readonly threadsByWorker: Map<string, number> = new Map();
  private readonly workerEvaluations: Counter;
  private readonly retries: Counter;
  private inFlight: number = 0;
  private threads: number = 0;
  private busySeconds: number = 0;
  private threadSeconds: number = 0;
  /** Up to when `threadSeconds` has been counted; null before the first batch and after the end. */
  private countedUntil: number | null = null;

  constructor() {
    super('coordinator');
    this.retries = this.counter('batch_retries_total', 'Batches sent or delivered again.');
    this.workerEvaluations = this.counter('worker_evaluations_total', 'Evaluations accepted from each live worker.', [
      'worker',
    ]);
    this.gauge('workers', 'Live workers that have loaded this job.', () => this.threadsByWorker.size);
    this.gauge('worker_threads', 'The threads of those workers.', () => this.threads);
    this.gauge('batches_in_flight', 'Batches sent and not yet answered.', () => this.inFlight);
    this.gauge('front_size', 'Designs on the front.', () => this.readFront().size);
    this.gauge('front_hypervolume', "The front's hypervolume.", () => this.readFront().hypervolume);
    this.gauge(
      'least_total_cost',
      'The least earthwork cost plus utility cost of any feasible design so far.',
      () => this.readFront().leastTotalCost,
    );
    this.gauge(
      'destinations_reached',
      'Those of a network that have a road so far.',
      () => this.readFront().destinationsReached ?? 0,
    );
    this.gauge('cases', 'The cases of a study.', () => this.readFront().cases ?? 0);
    this.gauge('cases_done', 'Those whose search is over.', () => this.readFront().casesDone ?? 0);
    this.gauge(
      'cases_feasible',
      'Those that have a feasible design so far.',
      () => this.readFront().casesFeasible ?? 0,
    );
    this.total('worker_busy_seconds_total', 'Thread time spent on accepted batches.', () => this.busySeconds);
    this.total('worker_thread_seconds_total', 'Thread time that live workers have offered.', () =>
      this.countThreadSeconds(),
    );
    this.gauge('worker_utilization_ratio', 'The share of worker time in use, over the whole run.', () =>
      Math.min(this.busySeconds / this.countThreadSeconds(), 1),
    );
  }

  workerJoined(worker: string, threads: number): void {
    this.countThreadSeconds();
    this.threads += threads - (this.threadsByWorker.get(worker) ?? 0);
    this.threadsByWorker.set(worker, threads);
    this.workerEvaluations.inc({ worker }, 0);
  }

  workerLeft(worker: string): void {
    this.countThreadSeconds();
    this.threads -= this.threadsByWorker.get(worker) ?? 0;
    this.threadsByWorker.delete(worker);
    this.workerEvaluations.remove({ worker });
  }

  batchSent(batch: Batch): void {
    this.countedUntil ??= performance.now();
    this.inFlight++;
    this.queueSeconds.observe(batch.waitedSeconds);
  }

  batchRetried(): void {
    this.retries.inc();
  }

  batchAnswered(batch: Batch, worker: string, evaluations: number, seconds: number): void {
    this.inFlight--;
    this.busySeconds += seconds;
    this.batchSeconds.observe((performance.now() - batch.madeAt) / 1000);
    this.evaluations.inc(evaluations);
    if (this.threadsByWorker.has(worker)) this.workerEvaluations.inc({ worker }, evaluations);
  }

  closed(): void {
    this.countThreadSeconds();
    this.countedUntil = null;
    this.inFlight = 0;
  }

  private countThreadSeconds(): number {
    if (this.countedUntil !== null) {
      const now = performance.now();
      this.threadSeconds += (this.threads * (now - this.countedUntil)) / 1000;
      this.countedUntil = now;
    }
    return this.threadSeconds;
  }
}
