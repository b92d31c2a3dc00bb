import type { Stopwatch } from './stopwatch.js';

/**
 * Does `work` with the clock running. It is given a signal that comes with `interrupt` or when the clock reaches
 * `limit`, and a function that says whether to go on, for when timers are late.
 */
export async function withinTime(
  clock: Stopwatch,
  limit: number | undefined,
  interrupt: AbortSignal | undefined,
  work: (stop: AbortSignal, goOn: () => boolean) => Promise<void>,
): Promise<void> {
  const secondsLeft = (): number => (limit ?? Number.POSITIVE_INFINITY) - clock.seconds;
  const stop = new AbortController();
  const goOn = (): boolean => {
    if (interrupt?.aborted || secondsLeft() <= 0) stop.abort();
    return !stop.signal.aborted;
  };
  interrupt?.addEventListener('abort', goOn, { signal: stop.signal });
  clock.start();
  // Timers can fire a millisecond early.
  const delay = Math.max(0, 1000 * secondsLeft()) + 2;
  const alarm = Number.isFinite(delay) ? setTimeout(goOn, delay) : undefined;
  try {
    await work(stop.signal, goOn);
  } finally {
    clock.stop();
    clearTimeout(alarm);
    stop.abort();
  }
}
