import type { Counter } from 'prom-client';
import type { DispatchObserver } from '../../shared/observe/dispatch-observer.js';
import { Metrics } from '../../shared/observe/metrics.js';
import type { Batch } from '../../shared/wire/batcher.js';

export interface FrontFigures {
  size: number;
  hypervolume: number;
}

export class CoordinatorMetrics extends Metrics implements DispatchObserver {
  readFront: () => FrontFigures = () => ({ size: 0, hypervolume: 0 });
  private readonly threadsByWorker: Map<string, number> = new Map();
  private readonly workerEvaluations: Counter;
  private readonly retries: Counter;
  private inFlight: number = 0;

  constructor() {
    super('coordinator');
    this.retries = this.counter('batch_retries_total', 'Batches sent or delivered again.');
    this.workerEvaluations = this.counter('worker_evaluations_total', 'Evaluations accepted from each live worker.', [
      'worker',
    ]);
    this.gauge('workers', 'Live workers that have loaded this job.', () => this.threadsByWorker.size);
    this.gauge('worker_threads', 'The threads of those workers.', () =>
      [...this.threadsByWorker.values()].reduce((sum, threads) => sum + threads, 0),
    );
    this.gauge('batches_in_flight', 'Batches sent and not yet answered.', () => this.inFlight);
    this.gauge('front_size', 'Designs on the front.', () => this.readFront().size);
    this.gauge('front_hypervolume', "The front's hypervolume.", () => this.readFront().hypervolume);
  }

  workerJoined(worker: string, threads: number): void {
    this.threadsByWorker.set(worker, threads);
    this.workerEvaluations.inc({ worker }, 0);
  }

  workerLeft(worker: string): void {
    this.threadsByWorker.delete(worker);
    this.workerEvaluations.remove({ worker });
  }

  batchSent(batch: Batch): void {
    this.inFlight++;
    this.queueSeconds.observe(batch.waitedSeconds);
  }

  batchRetried(): void {
    this.retries.inc();
  }

  batchAnswered(batch: Batch, worker: string, evaluations: number): void {
    this.inFlight--;
    this.batchSeconds.observe((performance.now() - batch.madeAt) / 1000);
    this.evaluations.inc(evaluations);
    if (this.threadsByWorker.has(worker)) this.workerEvaluations.inc({ worker }, evaluations);
  }

  closed(): void {
    this.inFlight = 0;
  }
}
