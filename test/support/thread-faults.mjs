// Preloaded with `node --import`, this makes a process's pool threads misbehave. It steps in as a thread hands back a
// batch's results, so the product needs no hook for it.
import { existsSync, rmSync, writeSync } from 'node:fs';
import { isMainThread, MessagePort } from 'node:worker_threads';

const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

function padded(records, size) {
  const count = records.length / records[0];
  const larger = new Float64Array(count * size);
  for (let i = 0; i < count; i++)
    larger.set([size, ...records.subarray(i * records[0] + 1, (i + 1) * records[0])], i * size);
  return larger;
}

/** Node's arguments for a process with these faults. */
export function withThreadFaults(faults) {
  return { nodeArgs: ['--import', import.meta.url], env: { THREAD_FAULTS: JSON.stringify(faults) } };
}

if (!isMainThread && process.env.THREAD_FAULTS) {
  // `after` batches go well. `delayUntil`, `crashIf` and `stallUntil` name files; a crash removes its file.
  const {
    after = 0,
    delayMs = 0,
    delayUntil,
    crashIf,
    stallUntil,
    error,
    padTo,
  } = JSON.parse(process.env.THREAD_FAULTS);
  const post = MessagePort.prototype.postMessage;
  let batches = 0;
  MessagePort.prototype.postMessage = function (response, transfers) {
    if (!response?.result?.results?.length || batches++ < after) return post.call(this, response, transfers);
    if (crashIf && existsSync(crashIf)) {
      rmSync(crashIf, { force: true });
      process.exit(9);
    }
    if (padTo) response.result.results = padded(response.result.results, padTo);
    if (stallUntil && !existsSync(stallUntil)) writeSync(2, 'A thread has stalled.\n');
    while (stallUntil && !existsSync(stallUntil)) sleep(10);
    if (!delayUntil || !existsSync(delayUntil)) sleep(delayMs);
    return post.call(this, error ? { ...response, result: null, error: new Error(error) } : response, transfers);
  };
}
