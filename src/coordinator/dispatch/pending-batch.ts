import type { Problem } from '../../shared/problem.js';
import type { Batch } from '../../shared/wire/batcher.js';
import { bytesOf, checksum, numbersOf } from '../../shared/wire/codec.js';
import { BATCH_LIFE_TICKS, REDELIVERY_TICKS } from '../../shared/wire/nats/work-queue.js';
import { type Answer, type BatchMessage, TICK_MS } from '../../shared/wire/protocol.js';
import { resultsFit } from './result-shapes.js';

/** Later than the broker's own redelivery, which covers the usual case of a dead worker. */
const LOST_TICKS = REDELIVERY_TICKS + 2;
/** How long the broker may take to confirm a batch. */
const RECEIPT_TICKS = 3;
/** A straggler has held a batch ten times as long as expected, and for at least this long. */
const STRAGGLER_TICKS = 3;
const STRAGGLER_FACTOR = 10;
/** Takes the place of STRAGGLER_TICKS until the kind of task is well timed. */
const UNTIMED_STRAGGLER_TICKS = 30;
/** Workers whose answers may be partly received at once. */
const MAX_PARTIAL_ANSWERS = 4;

/** A batch that has been sent and not answered, and what is known of where it is. */
export class PendingBatch {
  attempt: number = 0;
  /** Whether the broker has confirmed that it holds this attempt. */
  stored: boolean = false;
  /** Whether a worker may have had this attempt: one has held it, answered it wrongly, or gone away. */
  mayHaveArrived: boolean = false;
  losses: number = 0;
  /** The losses after which a worker may have had it. */
  lossesAtWorkers: number = 0;
  straggles: number = 0;
  readonly failedOn: string[] = [];
  private ticksSinceSent: number = 0;
  private ticksUnseen: number = 0;
  /** Ticks since a worker was first seen to hold this attempt; null before that. */
  private ticksHeld: number | null = null;
  private partialAnswers: Map<string, Uint8Array[]> | null = null;

  constructor(
    private readonly job: string,
    readonly id: number,
    readonly batch: Batch,
  ) {}

  /** True if the broker may have dropped it for its age, which is no fault of the batch's. */
  get expired(): boolean {
    return this.ticksSinceSent >= BATCH_LIFE_TICKS;
  }

  nextAttempt(): BatchMessage {
    this.ticksSinceSent = this.ticksUnseen = 0;
    this.ticksHeld = null;
    this.stored = this.mayHaveArrived = false;
    const { pieces, expectedSeconds } = this.batch;
    const tasks = pieces.length === 1 ? bytesOf(pieces[0]) : Buffer.concat(pieces.map(bytesOf));
    return {
      batch: this.id,
      attempt: ++this.attempt,
      expectedSeconds: Number.isFinite(expectedSeconds) ? expectedSeconds : null,
      tasks,
      checksum: checksum(this.job, this.id, tasks),
    };
  }

  seenInQueue(): void {
    if (!this.expired) this.ticksUnseen = 0;
  }

  seenAtWorker(): void {
    this.stored = this.mayHaveArrived = true;
    this.ticksUnseen = 0;
    this.ticksHeld ??= 0;
  }

  /** What is wrong with it now, if anything. */
  tick(): 'unconfirmed' | 'lost' | 'straggling' | null {
    this.ticksSinceSent++;
    if (!this.stored) return this.ticksSinceSent > RECEIPT_TICKS ? 'unconfirmed' : null;
    if (++this.ticksUnseen > LOST_TICKS) return 'lost';
    if (this.ticksHeld === null) return null;
    const { expectedSeconds, wellTimed } = this.batch;
    const expectedTicks = Number.isFinite(expectedSeconds) ? (expectedSeconds * 1000) / TICK_MS : 0;
    const limit = Math.max(wellTimed ? STRAGGLER_TICKS : UNTIMED_STRAGGLER_TICKS, STRAGGLER_FACTOR * expectedTicks);
    return ++this.ticksHeld > limit * 2 ** this.straggles ? 'straggling' : null;
  }

  /** The results, once all their parts have come and are valid. */
  receive(answer: Answer, problem: Problem): Float64Array | 'partial' | 'malformed' {
    this.mayHaveArrived = true;
    const bytes =
      answer.offset === 0 && answer.results.length === answer.totalBytes ? answer.results : this.join(answer);
    if (typeof bytes === 'string') return bytes;
    const results = checksum(this.job, this.id, bytes) === answer.checksum ? numbersOf(bytes) : null;
    return results && this.batch.isAnsweredBy(results) && resultsFit(this.batch.pieces, results, problem)
      ? results
      : 'malformed';
  }

  private join({ worker, offset, totalBytes, results }: Answer): Uint8Array | 'partial' | 'malformed' {
    this.partialAnswers ??= new Map();
    const parts = offset === 0 ? [] : (this.partialAnswers.get(worker) ?? []);
    const received = parts.reduce((sum, part) => sum + part.length, 0);
    if (offset !== received || results.length === 0 || offset + results.length > totalBytes) return 'malformed';
    parts.push(results);
    this.partialAnswers.delete(worker);
    if (offset + results.length === totalBytes) return Buffer.concat(parts);
    if (this.partialAnswers.size >= MAX_PARTIAL_ANSWERS) this.partialAnswers.clear();
    this.partialAnswers.set(worker, parts);
    return 'partial';
  }
}
