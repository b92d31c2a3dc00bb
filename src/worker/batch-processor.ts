import { countRecords, evaluationsIn, RESULT_HEADER, TASK_HEADER } from '../shared/tasks/records.js';
import { bytesOf, checksum, numbersOf } from '../shared/wire/codec.js';
import { type Delivery, PullConsumer } from '../shared/wire/nats/pull-consumer.js';
import {
  channelsOf,
  type JobChannels,
  MAX_HELD,
  MAX_REASON_LENGTH,
  MAX_RECORD_BYTES,
  MAX_RESULT_BYTES,
} from '../shared/wire/protocol.js';
import type { BatchOutcome } from './shared-queue.js';
import type { Pool, WorkerContext } from './worker-context.js';

/** No batch is fetched to follow one this long: the wait saved is small, and another worker may fall idle. */
const LONG_BATCH_SECONDS = 0.1;
/** Far from the broker the wait is not small, unless the batch also lasts this many round trips. */
const LONG_BATCH_ROUND_TRIPS = 20;
/** A worker that fails fast would otherwise take every batch. The pause doubles with each failure in a row. */
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;

/** Takes one job's batches from the broker as its threads come free, and answers them. */
export class BatchProcessor {
  private readonly consumer: PullConsumer;
  private readonly channels: JobChannels;
  private readonly held: Map<Delivery, Promise<void>> = new Map();
  private readonly long: Set<Delivery> = new Set();
  private heldAtLastTick: Delivery[] = [];
  private failuresInARow: number = 0;
  private pause: NodeJS.Timeout | null = null;
  private state: 'open' | 'draining' | 'abandoned' = 'open';

  constructor(
    private readonly job: string,
    private readonly pool: Pool,
    private readonly context: WorkerContext,
  ) {
    this.channels = channelsOf(job);
    this.consumer = new PullConsumer(
      context.broker,
      job,
      (delivery) => this.take(delivery),
      () => this.refill(),
    );
    this.refill();
  }

  get holding(): number[] {
    return [...this.held.keys()].map(({ message }) => message.batch);
  }

  tick(): void {
    // A batch held for a whole tick is long, whatever was expected. Else a straggler would take back its own batch.
    for (const delivery of this.heldAtLastTick) if (this.held.has(delivery)) this.long.add(delivery);
    this.heldAtLastTick = [...this.held.keys()];
    for (const delivery of this.heldAtLastTick) delivery.inProgress();
    this.refill();
  }

  /** Takes no more, and resolves when all that it holds is answered. */
  async drain(): Promise<void> {
    if (this.state === 'open') this.state = 'draining';
    await this.consumer.close();
    await Promise.all(this.held.values());
  }

  async abandon(): Promise<void> {
    this.state = 'abandoned';
    await this.consumer.close();
  }

  /** Asks for a batch for each idle thread, and one to follow each running batch if none of them is long. */
  private refill(): void {
    if (this.state !== 'open' || this.pause) return;
    const { threads } = this.context;
    const ahead = this.long.size > 0 ? 0 : Math.min(this.held.size, threads);
    this.consumer.pull(threads + ahead - this.held.size);
  }

  private take(delivery: Delivery): void {
    if (this.state === 'abandoned' || this.held.size >= MAX_HELD) return;
    const { batch, tasks: bytes, checksum: expected, expectedSeconds } = delivery.message;
    const tasks = checksum(this.job, batch, bytes) === expected ? numbersOf(bytes) : null;
    if (tasks && countRecords(tasks, TASK_HEADER) > 0) {
      const longSeconds = Math.max(LONG_BATCH_SECONDS, LONG_BATCH_ROUND_TRIPS * this.context.broker.roundTripSeconds);
      if (expectedSeconds === null || expectedSeconds > longSeconds) this.long.add(delivery);
      this.held.set(delivery, this.work(delivery, tasks));
    } else {
      this.context.broker.reject('a batch of invalid tasks');
      delivery.acknowledge();
    }
    this.refill();
  }

  private async work(delivery: Delivery, tasks: Float64Array): Promise<void> {
    const { semaphore, metrics } = this.context;
    const count = countRecords(tasks, TASK_HEADER);
    const takenAt = performance.now();
    try {
      const outcome = await semaphore.run(this, () => this.pool.run([tasks]));
      const { results, seconds } = outcome;
      if (countRecords(results, RESULT_HEADER) !== count) throw new Error('its results do not match its tasks');
      if (results.byteLength > MAX_RESULT_BYTES) throw new Error(`its results exceed ${MAX_RESULT_BYTES >> 20} MiB`);
      this.answer(delivery, outcome);
      this.failuresInARow = 0;
      metrics?.evaluations.inc(evaluationsIn(results));
      metrics?.batchSeconds.observe(seconds);
      metrics?.queueSeconds.observe(Math.max((performance.now() - takenAt) / 1000 - seconds, 0));
    } catch (error) {
      if (this.state !== 'abandoned') this.reportFailure(delivery, error);
    }
    // In the same turn as the answer, so that all three messages leave in one write.
    delivery.acknowledge();
    this.held.delete(delivery);
    this.long.delete(delivery);
    this.refill();
  }

  private answer({ message: { batch }, redelivered }: Delivery, { results, seconds }: BatchOutcome): void {
    const { broker, worker } = this.context;
    const bytes = bytesOf(results);
    const sum = checksum(this.job, batch, bytes);
    const head = { batch, worker, seconds, redelivered, totalBytes: bytes.length, checksum: sum };
    for (let offset = 0; offset < bytes.length; offset += MAX_RECORD_BYTES)
      broker.publish(this.channels.answers, {
        ...head,
        offset,
        results: bytes.subarray(offset, offset + MAX_RECORD_BYTES),
      });
  }

  private reportFailure({ message: { batch, attempt } }: Delivery, error: unknown): void {
    const { broker, worker, log } = this.context;
    const reason = (error instanceof Error ? error.message : String(error)).slice(0, MAX_REASON_LENGTH);
    log.warn(`A batch of job ${this.job} failed: ${reason}`, { job: this.job, batch });
    broker.publish(this.channels.failures, { batch, attempt, worker, reason });
    this.pause ??= setTimeout(
      () => {
        this.pause = null;
        this.refill();
      },
      Math.min(FIRST_PAUSE_MS * 2 ** this.failuresInARow++, LONGEST_PAUSE_MS),
    ).unref();
  }
}
