import { describe, expect, it } from 'vitest';
import type { PendingBatch } from '../../src/coordinator/dispatch/pending-batch.js';
import { PendingBatches } from '../../src/coordinator/dispatch/pending-batches.js';
import { Batcher } from '../../src/shared/wire/batcher.js';
import { bytesOf, checksum } from '../../src/shared/wire/codec.js';
import { hillJob, keptLog } from './jobs.js';

const { problem } = hillJob();
const JOB = '0123456789abcdef';
const TASK = Float64Array.of(3, 0, 1);
const RESULT = Float64Array.of(3, 1, 7);

/** One task in flight, of a kind that has been timed this often at a millisecond. */
function sentBatch(timings = 0) {
  const batcher = new Batcher({ batchesPerThread: 3, shortestSeconds: 0.001, longestSeconds: 0.02, maxBytes: 1000 });
  for (let i = 0; i <= timings; i++) {
    batcher.add(TASK);
    if (i < timings) batcher.complete(batcher.take(1), RESULT, 0.001);
  }
  const errors: string[] = [];
  const broker = { confirms: true, suspected: 0 };
  const batches: PendingBatches = new PendingBatches(JOB, {
    push: ({ batch, attempt }) => broker.confirms && batches.receipt(batch, attempt, true),
    suspectQueue: () => broker.suspected++,
    giveUp: ({ message }) => errors.push(message),
    log: keptLog(),
  });
  batches.add(batcher.take(1));
  const pending = batches.get(0) as PendingBatch;
  /** The ticks at which it was sent again, until it was given up. */
  const resends = (ticks: number, eachTick = () => {}) => {
    const sentAt: number[] = [];
    for (let tick = 1; tick <= ticks && errors.length === 0; tick++) {
      const before = pending.attempt;
      eachTick();
      batches.tick();
      if (pending.attempt > before) sentAt.push(tick);
    }
    return sentAt;
  };
  const fail = (worker: string, ready: string[], attempt = pending.attempt) =>
    batches.failed({ batch: 0, attempt, worker, reason: 'the cause' }, ready);
  return { broker, batches, pending, errors, resends, fail };
}

describe('a batch', () => {
  it('that vanishes with a worker each time is sent again, but not for ever', () => {
    const { batches, resends, errors, broker } = sentBatch();
    expect(resends(1000, () => batches.workerGone())).toEqual([7, 14, 21]);
    expect(broker.suspected).toBeGreaterThan(0);
    expect(errors).toEqual([expect.stringContaining('vanished')]);
  });

  it('that vanishes while every worker lives on is held against the broker', () => {
    const { resends, errors, broker } = sentBatch();
    expect(resends(42)).toEqual([7, 14, 21, 28, 35, 42]);
    expect([broker.suspected, errors]).toEqual([5, []]);
  });

  it('that the broker never confirms is sent again sooner, and is not held against the workers', () => {
    const { broker, batches, resends, errors } = sentBatch();
    broker.confirms = false;
    batches.resendAll();
    expect(resends(24)).toEqual([4, 8, 12, 16, 20, 24]);
    expect(errors).toEqual([]);
  });

  it('that the broker refuses holds back new ones until it is taken', () => {
    const { broker, batches, pending } = sentBatch();
    broker.confirms = false;
    batches.resendAll();
    batches.receipt(0, pending.attempt - 1, false);
    expect(batches.backedUp).toBe(false);
    batches.receipt(0, pending.attempt, false);
    expect([batches.backedUp, batches.storedInOrder()]).toEqual([true, []]);
    broker.confirms = true;
    batches.tick();
    expect([batches.backedUp, batches.storedInOrder()]).toEqual([false, [pending]]);
  });

  it('that waits for a worker is renewed as it expires, and never given up', () => {
    const { pending, resends, errors } = sentBatch();
    expect(resends(1000, () => pending.seenInQueue()).length).toBeGreaterThan(30);
    expect(errors).toEqual([]);
  });

  it('of an untimed kind may take half a minute on a live worker', () => {
    const { pending, resends } = sentBatch(3);
    expect(resends(31, () => pending.seenAtWorker())).toEqual([31]);
  });

  it('of a well-timed kind is offered again, less and less often, then given up', () => {
    const { pending, resends, errors } = sentBatch(30);
    expect(resends(1000, () => pending.seenAtWorker())).toEqual([4, 11, 24, 49, 98, 195]);
    expect(errors).toEqual([expect.stringContaining('no worker has finished')]);
  });

  it('is given up after three failures only once every worker has failed it', () => {
    const { fail, errors } = sentBatch();
    for (let i = 0; i < 4; i++) fail('faulty', ['faulty', 'other']);
    expect(errors).toEqual([]);
    fail('other', ['faulty', 'other']);
    expect(errors).toEqual(['A batch failed 5 times, last on worker other: the cause']);
  });

  it('counts a repeated report of one failure once', () => {
    const { pending, fail } = sentBatch();
    for (let i = 0; i < 5; i++) fail('only', ['only'], 1);
    expect(pending.failedOn).toEqual(['only']);
  });
});

describe('an answer', () => {
  const answerOf = (results: Uint8Array) => ({
    batch: 0,
    worker: 'one',
    seconds: 0,
    redelivered: false,
    offset: 0,
    totalBytes: results.length,
    results,
    checksum: checksum(JOB, 0, results),
  });
  const numbers = (...values: number[]) => answerOf(bytesOf(Float64Array.from(values)));
  const valid = numbers(...RESULT);

  it('may come in parts, from two workers at once', () => {
    const { pending } = sentBatch();
    const part = (worker: string, from: number, to: number) =>
      pending.receive({ ...valid, worker, offset: from, results: valid.results.subarray(from, to) }, problem);
    expect([
      part('one', 0, 9),
      part('two', 0, 20),
      part('one', 9, 21),
      part('two', 21, 24),
      part('one', 21, 24),
    ]).toEqual(['partial', 'partial', 'partial', 'malformed', RESULT]);
  });

  it.each([
    ['a record too long for its task', numbers(4, 1, 7, 8)],
    ['a record too short for its task', numbers(2, 1)],
    ['no records', numbers()],
    ['too many records', numbers(2, 1, 2, 1)],
    ['a size past the end', numbers(5, 1, 7, 8)],
    ['a size of 0', numbers(0, 1, 7, 8)],
    ['a count of NaN', numbers(3, Number.NaN, 7)],
    ['part of a number', answerOf(valid.results.subarray(0, 23))],
    ['a changed number', { ...numbers(3, 1, 9), checksum: valid.checksum }],
    ["another batch's results", { ...valid, checksum: checksum(JOB, 1, valid.results) }],
    ['more bytes than it says', { ...valid, totalBytes: 8 }],
  ])('with %s is refused', (_, answer) => expect(sentBatch().pending.receive(answer, problem)).toBe('malformed'));
});
