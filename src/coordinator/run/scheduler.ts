import type { Evaluator } from '../../shared/evaluator.js';
import { type Driver, loadOf, type Round } from './driver.js';

/** One thread, unless it says otherwise. */
type Threads = Pick<Evaluator, 'evaluate'> & Partial<Pick<Evaluator, 'threads'>>;

/** Enough in flight for full batches. More would only wait, in memory. */
const LOAD_PER_THREAD = 64;

/** Searches that are made only when there is room for their work. */
export interface Waiting {
  /** Null when none is left. */
  begin(): Driver | null;
  /** Whether they go before those under way, as they must if only the clock will end those. */
  goFirst: boolean;
}

/** Sends its drivers' rounds to an evaluator, a round from each in turn, and hands back the results. */
export class Scheduler {
  /** Those that may have a round to send, the next first. */
  private readonly queue: Set<Driver> = new Set();
  private waiting: Waiting | null = null;
  private readonly patienceMs: number;
  /** The most rounds in flight. */
  private window: number;
  private quickestMs: number = Number.POSITIVE_INFINITY;

  /** With `patienceSeconds`, it keeps only about as much in flight as comes back in that time, and so can stop soon. */
  constructor(
    patienceSeconds: number = Number.POSITIVE_INFINITY,
    private readonly loadPerThread: number = LOAD_PER_THREAD,
  ) {
    this.patienceMs = 1000 * patienceSeconds;
    this.window = Number.isFinite(patienceSeconds) ? 1 : Number.POSITIVE_INFINITY;
  }

  add(driver: Driver): this {
    this.queue.add(driver);
    return this;
  }

  addWaiting(waiting: Waiting): void {
    this.waiting = waiting;
  }

  /**
   * Keeps rounds in flight while `goOn` holds, and resolves once none is left there. The signal, or a failure, ends it
   * at once: nothing more is told, and the drivers are then good only for saving.
   */
  run(evaluator: Threads, signal: AbortSignal, goOn: () => boolean = () => true): Promise<void> {
    const { queue } = this;
    const settled = new AbortController();
    const running = new Promise<void>((resolve, reject) => {
      let inFlight = 0;
      let load = 0;
      let failed = false;
      const fail = (error: unknown): void => {
        failed = true;
        reject(error);
      };
      const send = (): void => {
        const room = this.loadPerThread * (evaluator.threads?.() || 1);
        while (inFlight < this.window && load < room) {
          const driver = this.takeDriver();
          if (!driver) return;
          const round = driver.nextToSend();
          if (!round) continue;
          queue.add(driver);
          inFlight++;
          load += loadOf(round);
          const sentAt = performance.now();
          evaluator.evaluate(round.tasks).then((results) => receive(driver, round, results, sentAt), fail);
        }
      };
      const receive = (driver: Driver, round: Round, results: Float64Array, sentAt: number): void => {
        if (failed || signal.aborted) return;
        try {
          this.adjustWindow(performance.now() - sentAt, inFlight--);
          load -= loadOf(round);
          driver.receive(round, results);
          queue.add(driver);
          if (goOn()) send();
          if (inFlight === 0) resolve();
        } catch (error) {
          fail(error);
        }
      };
      signal.addEventListener('abort', () => resolve(), { signal: settled.signal });
      if (!signal.aborted) send();
      if (inFlight === 0) resolve();
    });
    return running.finally(() => settled.abort());
  }

  private takeDriver(): Driver | null {
    const { queue, waiting } = this;
    const [next] = queue;
    const begun = waiting && (waiting.goFirst || !next) && waiting.begin();
    if (begun) return begun;
    queue.delete(next);
    return next ?? null;
  }

  /** A round that is slow by itself is no reason to leave threads idle. Only one that has queued is. */
  private adjustWindow(roundMs: number, inFlight: number): void {
    this.quickestMs = Math.min(this.quickestMs, roundMs);
    if (roundMs > Math.max(this.patienceMs, 1.5 * this.quickestMs)) this.window = Math.max(this.window - 1, 1);
    else if (inFlight >= this.window) this.window++;
  }
}
