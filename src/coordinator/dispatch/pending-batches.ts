import { RunError } from '../../shared/errors.js';
import type { DispatchObserver } from '../../shared/observe/dispatch-observer.js';
import { type Log, throttledWarning } from '../../shared/observe/log.js';
import type { Batch } from '../../shared/wire/batcher.js';
import type { BatchMessage, Failure } from '../../shared/wire/protocol.js';
import { PendingBatch } from './pending-batch.js';

/** A batch is given up after this many failures if every worker has had one, and after MAX_FAILURES regardless. */
const MIN_FAILURES = 3;
const MAX_FAILURES = 8;
const MAX_LOSSES = 4;
/** The wait doubles each time, so this is six minutes at the least. */
const MAX_STRAGGLES = 7;
/** About the time in which workers make room in a full queue. */
const REFUSED_RETRY_MS = 10;

export interface PendingBatchHooks {
  push(message: BatchMessage): void;
  /** The queue may be at fault, and should be made anew. */
  suspectQueue(): void;
  giveUp(error: RunError): void;
  log: Log;
  observer?: DispatchObserver;
}

/** The batches in flight, and when to send one again or give up on it. */
export class PendingBatches {
  /** In the order last sent, which is the order of the broker's queue. */
  private readonly byId: Map<number, PendingBatch> = new Map();
  private readonly warn: (message: string) => void;
  /** Those that the broker would not take, oldest first. Each that it takes lets the next one try. */
  private readonly refused: Set<PendingBatch> = new Set();
  private retryTimer: NodeJS.Timeout | null = null;
  private nextId: number = 0;

  constructor(
    private readonly job: string,
    private readonly hooks: PendingBatchHooks,
  ) {
    this.warn = throttledWarning(hooks.log);
  }

  get(id: number): PendingBatch | undefined {
    return this.byId.get(id);
  }

  get count(): number {
    return this.byId.size;
  }

  /** While this holds, new batches would only be refused too. */
  get backedUp(): boolean {
    return this.refused.size > 0;
  }

  storedInOrder(): PendingBatch[] {
    return [...this.byId.values()].filter(({ stored }) => stored);
  }

  add(batch: Batch): void {
    this.hooks.observer?.batchSent(batch);
    this.send(new PendingBatch(this.job, this.nextId++, batch));
  }

  remove(pending: PendingBatch): void {
    this.byId.delete(pending.id);
    this.refused.delete(pending);
  }

  clear(): void {
    this.byId.clear();
    this.refused.clear();
  }

  /** It may have taken any of them with it. */
  workerGone(): void {
    for (const pending of this.byId.values()) pending.mayHaveArrived = true;
  }

  resendAll(): void {
    for (const pending of [...this.byId.values()]) this.resend(pending);
  }

  receipt(batch: number, attempt: number, stored: boolean): void {
    const pending = this.byId.get(batch);
    if (pending?.attempt === attempt) {
      if (stored) pending.stored = true;
      else this.refused.add(pending);
    }
    if (stored) this.retryRefused();
    else
      this.retryTimer ??= setTimeout(() => {
        this.retryTimer = null;
        this.retryRefused();
      }, REFUSED_RETRY_MS).unref();
  }

  failed({ batch, attempt, worker, reason }: Failure, readyWorkers: string[]): void {
    const pending = this.byId.get(batch);
    if (pending?.attempt !== attempt) return;
    const failures = pending.failedOn.push(worker);
    const everywhere = readyWorkers.every((ready) => pending.failedOn.includes(ready));
    if (failures >= (everywhere ? MIN_FAILURES : MAX_FAILURES))
      this.giveUp(`A batch failed ${failures} times, last on worker ${worker}: ${reason}`);
    else this.resend(pending, `A batch failed on worker ${worker} and was sent again: ${reason}`);
  }

  tick(): void {
    let suspect = false;
    for (const pending of [...this.byId.values()]) {
      const trouble = this.refused.has(pending) ? null : pending.tick();
      if (trouble === 'unconfirmed' || (trouble === 'lost' && pending.expired)) this.resend(pending);
      else if (trouble === 'lost') {
        if (++pending.losses > 1) suspect = true;
        if (pending.mayHaveArrived) pending.lossesAtWorkers++;
        if (pending.lossesAtWorkers < MAX_LOSSES) this.resend(pending, 'A batch was lost, and was sent again.');
        else
          this.giveUp(
            `A batch was sent ${pending.losses} times, and each worker that took it vanished or gave no valid ` +
              'answer. Look in their logs, and see whether they run out of memory.',
          );
      } else if (trouble === 'straggling') {
        if (++pending.straggles < MAX_STRAGGLES) this.resend(pending, 'A batch is overdue, and was offered again.');
        else this.giveUp(`A batch was offered ${pending.straggles} times, and no worker has finished it.`);
      }
    }
    if (suspect) this.hooks.suspectQueue();
    this.retryRefused();
  }

  /** Not counted as a retry: it has reached no worker. */
  private retryRefused(): void {
    if (this.refused.size === 0) return;
    const [oldest] = this.refused;
    this.byId.delete(oldest.id);
    this.send(oldest);
  }

  private giveUp(message: string): void {
    this.hooks.giveUp(new RunError(message));
  }

  private resend(pending: PendingBatch, warning?: string): void {
    if (!this.byId.delete(pending.id)) return;
    if (warning) this.warn(warning);
    this.hooks.observer?.batchRetried();
    this.send(pending);
  }

  private send(pending: PendingBatch): void {
    this.refused.delete(pending);
    this.byId.set(pending.id, pending);
    this.hooks.push(pending.nextAttempt());
  }
}
