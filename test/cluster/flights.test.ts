import { describe, expect, it } from 'vitest';
import type { Flight } from '../../src/coordinator/dispatch/flight.js';
import { Flights } from '../../src/coordinator/dispatch/flights.js';
import { Batcher } from '../../src/shared/wire/batcher.js';
import { bytesOf, checksum } from '../../src/shared/wire/codec.js';
import { hillJob, keptLog } from './jobs.js';

const { problem } = hillJob();
const JOB = '0123456789abcdef';
const TASK = Float64Array.of(3, 0, 1);
const RESULT = Float64Array.of(3, 1, 7);

/** One task in flight, of a kind that has been timed this often at a millisecond. */
function launched(timings = 0) {
  const batcher = new Batcher({ batchesPerThread: 3, shortestSeconds: 0.001, longestSeconds: 0.02, maxBytes: 1000 });
  for (let i = 0; i <= timings; i++) {
    batcher.add(TASK);
    if (i < timings) batcher.complete(batcher.take(1), RESULT, 0.001);
  }
  const errors: string[] = [];
  const flights = new Flights(JOB, { push() {}, giveUp: ({ message }) => errors.push(message), log: keptLog() });
  flights.launch(batcher.take(1));
  const flight = flights.get(0) as Flight;
  /** The beats at which it was sent again, until it was given up. */
  const resends = (beats: number, eachBeat = () => {}) => {
    const sentAt: number[] = [];
    for (let beat = 1; beat <= beats && errors.length === 0; beat++) {
      const before = flight.attempt;
      eachBeat();
      flights.beat();
      if (flight.attempt > before) sentAt.push(beat);
    }
    return sentAt;
  };
  const fail = (worker: string, ready: string[], attempt = flight.attempt) =>
    flights.failed({ batch: 0, attempt, worker, reason: 'the cause' }, ready);
  return { flight, errors, resends, fail };
}

describe('a batch', () => {
  it('that vanishes each time is sent again, but not for ever', () => {
    const { resends, errors } = launched();
    expect(resends(1000)).toEqual([7, 14, 21]);
    expect(errors).toEqual([expect.stringContaining('vanished')]);
  });

  it('that waits for a worker is renewed as it expires, and never given up', () => {
    const { flight, resends, errors } = launched();
    expect(resends(1000, () => flight.seenInQueue()).length).toBeGreaterThan(30);
    expect(errors).toEqual([]);
  });

  it('of an untimed kind may take half a minute on a live worker', () => {
    const { flight, resends } = launched(3);
    expect(resends(31, () => flight.seenAtWorker())).toEqual([31]);
  });

  it('of a well-timed kind is offered again, less and less often, then given up', () => {
    const { flight, resends, errors } = launched(30);
    expect(resends(1000, () => flight.seenAtWorker())).toEqual([4, 11, 24, 49, 98, 195]);
    expect(errors).toEqual([expect.stringContaining('no worker has finished')]);
  });

  it('is given up after three failures only once every worker has failed it', () => {
    const { fail, errors } = launched();
    for (let i = 0; i < 4; i++) fail('faulty', ['faulty', 'other']);
    expect(errors).toEqual([]);
    fail('other', ['faulty', 'other']);
    expect(errors).toEqual(['A batch failed 5 times, last on worker other: the cause']);
  });

  it('counts a repeated report of one failure once', () => {
    const { flight, fail } = launched();
    for (let i = 0; i < 5; i++) fail('only', ['only'], 1);
    expect(flight.failedOn).toEqual(['only']);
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
  const sound = numbers(...RESULT);

  it('may come in parts, from two workers at once', () => {
    const { flight } = launched();
    const part = (worker: string, from: number, to: number) =>
      flight.receive({ ...sound, worker, offset: from, results: sound.results.subarray(from, to) }, problem);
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
    ['part of a number', answerOf(sound.results.subarray(0, 23))],
    ['a changed number', { ...numbers(3, 1, 9), checksum: sound.checksum }],
    ["another batch's results", { ...sound, checksum: checksum(JOB, 1, sound.results) }],
    ['more bytes than it says', { ...sound, totalBytes: 8 }],
  ])('with %s is refused', (_, answer) => expect(launched().flight.receive(answer, problem)).toBe('malformed'));
});
