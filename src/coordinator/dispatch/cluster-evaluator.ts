import { randomBytes } from 'node:crypto';
import { RunError } from '../../shared/errors.js';
import type { Evaluator, Job } from '../../shared/evaluator.js';
import type { DispatchObserver } from '../../shared/observe/dispatch-observer.js';
import type { Log } from '../../shared/observe/log.js';
import type { Problem } from '../../shared/problem.js';
import { evaluationsIn } from '../../shared/tasks/records.js';
import { Batcher, type BatchLimits } from '../../shared/wire/batcher.js';
import type { Broker } from '../../shared/wire/nats/broker.js';
import {
  ANNOUNCEMENT_REQUESTS,
  ANNOUNCEMENTS,
  type Answer,
  channelsOf,
  ENDINGS,
  MAX_RECORD_BYTES,
  TICK_MS,
  VERSIONS,
  type WorkerReport,
} from '../../shared/wire/protocol.js';
import { JobContent } from './job-content.js';
import { JobQueue } from './job-queue.js';
import { PendingBatches } from './pending-batches.js';
import { WorkerRegistry } from './worker-registry.js';

const LIMITS: BatchLimits = {
  // One running, one waiting at the worker, and one on its way.
  batchesPerThread: 3,
  shortestSeconds: 0.002,
  longestSeconds: 0.05,
  // About a fifth of the coordinator's time.
  batchesPerSecond: 5000,
  maxBytes: 256 << 10,
};
/** Over slow links a batch may last this many trips to a worker and back, so that the next is there in time. */
const LONGEST_BATCH_TRIPS = 2;

export interface ClusterOptions {
  minWorkers: number;
  /** How long to go without the broker or without a worker. */
  waitSeconds: number;
  /** Of the broker's streams. By default, three on a cluster that can hold them. */
  replicas?: number;
  log: Log;
  observer?: DispatchObserver;
}

/** Resolves when `minWorkers` have loaded the job. The evaluator owns the broker connection, and closes it. */
export async function createClusterEvaluator(job: Job, broker: Broker, options: ClusterOptions): Promise<Evaluator> {
  let evaluator: ClusterEvaluator | undefined;
  try {
    evaluator = new ClusterEvaluator(job.problem, await JobContent.of(job), broker, options);
    await evaluator.start();
    return evaluator;
  } catch (error) {
    await (evaluator ?? broker).close();
    throw error;
  }
}

/**
 * The source of truth for a job: it sends again whatever the broker or a worker loses, and takes the first valid
 * answer to each batch. It counts time in ticks, so that it blames no one for a stall of its own.
 */
class ClusterEvaluator implements Evaluator {
  private readonly id: string = randomBytes(8).toString('hex');
  private readonly limits: BatchLimits = { ...LIMITS };
  private readonly batcher: Batcher = new Batcher(this.limits);
  private readonly queue: JobQueue;
  private readonly registry: WorkerRegistry;
  private readonly batches: PendingBatches;
  private readonly timer: NodeJS.Timeout = setInterval(() => this.tick(), TICK_MS);
  private starting: { resolve(): void; reject(error: Error): void } | null = null;
  private ticksWithoutBroker: number = 0;
  private ticksWithoutWorkers: number = 0;
  private dispatchIsDue: boolean = false;
  private stopped: boolean = false;
  private closing: Promise<void> | null = null;

  constructor(
    private readonly problem: Problem,
    private readonly content: JobContent,
    private readonly broker: Broker,
    private readonly options: ClusterOptions,
  ) {
    const { log, observer, replicas } = options;
    this.registry = new WorkerRegistry(log, observer);
    this.batches = new PendingBatches(this.id, {
      push: (message) => this.queue.push(message),
      suspectQueue: () => this.queue.renew(),
      giveUp: (error) => this.fail(error),
      log,
      observer,
    });
    const onCreated = (): void => this.announce();
    this.queue = new JobQueue(broker, { job: this.id, content, batches: this.batches, replicas, log, onCreated });
  }

  start(): Promise<void> {
    const { broker } = this;
    const { reports, answers, failures, contentRequests } = channelsOf(this.id);
    return new Promise((resolve, reject) => {
      this.starting = { resolve, reject };
      broker.onFailure = (error) => this.fail(error);
      // The broker may have restarted with an empty store, and answers sent during an outage are gone.
      broker.onReconnect = () => this.queue.renew();
      broker.listen(ANNOUNCEMENT_REQUESTS, () => this.announce());
      broker.listen(reports, (report) => this.receiveReport(report));
      broker.listen(answers, (answer) => this.accept(answer));
      broker.listen(failures, (failure) => {
        this.queue.clearDeliveryFault();
        this.batches.failed(failure, this.registry.inState('ready'));
      });
      broker.listen(contentRequests, ({ hash }, done) => this.queue.upload(hash).then((stored) => stored && done()));
      this.queue.renew();
    });
  }

  workers(): number {
    return this.registry.inState('ready').length;
  }

  threads(): number {
    return this.registry.threads;
  }

  evaluate(tasks: Float64Array): Promise<Float64Array> {
    for (let at = 0; tasks.byteLength > MAX_RECORD_BYTES && tasks[at] > 0; at += tasks[at])
      if (tasks[at] * tasks.BYTES_PER_ELEMENT > MAX_RECORD_BYTES)
        this.fail(new RunError('A task of this road exceeds the 1 MiB of a message. Solve it without --nats.'));
    this.dispatchSoon();
    return this.batcher.add(tasks);
  }

  close(): Promise<void> {
    this.closing ??= (async (): Promise<void> => {
      this.stop();
      this.batcher.abandon();
      this.options.observer?.closed();
      this.broker.publish(ENDINGS, { job: this.id });
      await this.broker.beforeClosing(() => this.queue.remove());
      await this.broker.close();
    })();
    return this.closing;
  }

  /** After all the answers at hand and the calls that they lead to, so that batches are full and leave in one write. */
  private dispatchSoon(): void {
    if (!this.dispatchIsDue) setImmediate(() => this.dispatch());
    this.dispatchIsDue = true;
  }

  private dispatch(): void {
    const { batcher, batches } = this;
    const threads = Math.max(this.registry.threads, 1);
    this.dispatchIsDue = false;
    if (this.stopped || batches.backedUp) return;
    for (let batch = batcher.take(threads); batch; batch = batcher.take(threads)) batches.add(batch);
  }

  private accept(answer: Answer): void {
    const pending = this.batches.get(answer.batch);
    const results = pending?.receive(answer, this.problem);
    if (pending) this.queue.clearDeliveryFault();
    if (results === 'malformed') this.broker.reject(`invalid results from worker ${answer.worker}`);
    if (!pending || !(results instanceof Float64Array)) return;
    const { observer } = this.options;
    if (answer.redelivered) observer?.batchRetried();
    observer?.batchAnswered(pending.batch, answer.worker, evaluationsIn(results), answer.seconds);
    this.ticksWithoutBroker = 0;
    this.queue.sawAnswer();
    this.batches.remove(pending);
    this.batcher.complete(pending.batch, results, answer.seconds);
    this.dispatchSoon();
  }

  private receiveReport(report: WorkerReport): void {
    if (this.stopped) return;
    if ('holding' in report) for (const id of report.holding) this.batches.get(id)?.seenAtWorker();
    if ('holding' in report && report.holding.length > 0) this.queue.clearDeliveryFault();
    if (!this.registry.update(report)) return;
    if (this.starting && this.registry.inState('ready').length >= this.options.minWorkers) {
      this.starting.resolve();
      this.starting = null;
      this.ticksWithoutWorkers = 0;
    }
    this.dispatch();
  }

  private announce(): void {
    if (this.stopped || !this.queue.created) return;
    this.broker.publish(ANNOUNCEMENTS, { ...VERSIONS, job: this.id, pieces: this.content.pieces });
  }

  private tick(): void {
    this.announce();
    if (this.registry.tick()) this.batches.workerGone();
    const tripSeconds = this.broker.roundTripSeconds + this.registry.roundTripSeconds;
    this.limits.longestSeconds = Math.max(LIMITS.longestSeconds, LONGEST_BATCH_TRIPS * tripSeconds);
    if (this.queue.inPlace) {
      this.batches.tick();
      this.queue.tick();
    }
    void this.queue.check();
    this.dispatch();
    this.checkWait();
  }

  /** Ends the run when it has gone too long without the broker or enough workers. Workers need a working broker. */
  private checkWait(): void {
    const { broker, queue, registry } = this;
    const { minWorkers, waitSeconds, log } = this.options;
    const isOver = (ticks: number): boolean => ticks * TICK_MS >= waitSeconds * 1000;
    const needed = this.starting ? minWorkers : 1;
    const ready = registry.inState('ready').length;

    // With no worker left, batches that stay in the queue say nothing against the broker.
    if (ready === 0) queue.clearDeliveryFault();
    const fault = queue.fault ?? (ready < needed ? queue.contentFault : null);
    if (fault || !queue.inPlace) {
      if (!isOver(this.ticksWithoutBroker++)) return;
      const at = `The broker at ${broker.address}`;
      if (broker.outage) this.fail(new RunError(`${at} has been gone for ${waitSeconds} s. ${broker.outage}`));
      else if (fault) this.fail(new RunError(`${at} could not hold the work for ${waitSeconds} s. ${fault}`));
      return;
    }
    this.ticksWithoutBroker = 0;

    if (ready >= needed) this.ticksWithoutWorkers = 0;
    if (ready + registry.inState('loading').length + registry.inState('draining').length >= needed) return;
    const advice = registry.lastRefusal || `Start one with: roadfront worker --nats ${broker.address}`;
    const lack = ready > 0 ? `Only ${ready} of the ${needed} workers that --min-workers asks for` : 'No worker';
    if (isOver(this.ticksWithoutWorkers++))
      this.fail(new RunError(`${lack} at ${broker.address} after ${waitSeconds} s. ${advice}`));
    else if (this.ticksWithoutWorkers === 1) log.info(`${lack} at ${broker.address}; waiting ${waitSeconds} s.`);
  }

  private fail(error: Error): void {
    if (this.stopped) return;
    this.stop();
    this.starting?.reject(error);
    this.batcher.fail(error);
  }

  private stop(): void {
    this.stopped = true;
    clearInterval(this.timer);
    this.batches.clear();
    this.queue.stop();
  }
}
