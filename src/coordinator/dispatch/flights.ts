import { RunError } from '../../shared/errors.js';
import type { DispatchObserver } from '../../shared/observe/dispatch-observer.js';
import { type Log, throttledWarning } from '../../shared/observe/log.js';
import type { Batch } from '../../shared/wire/batcher.js';
import type { BatchMessage, Failure } from '../../shared/wire/protocol.js';
import { Flight } from './flight.js';

/** A batch is given up after this many failures if every worker has had one, and after MAX_FAILURES regardless. */
const MIN_FAILURES = 3;
const MAX_FAILURES = 8;
const MAX_LOSSES = 4;
/** The wait doubles each time, so this is six minutes at the least. */
const MAX_STRAGGLES = 7;

export interface FlightHooks {
  push(message: BatchMessage): void;
  giveUp(error: RunError): void;
  log: Log;
  observer?: DispatchObserver;
}

/** The batches in flight, and when to send one again or give up on it. */
export class Flights {
  /** In the order last sent, which is the order of the broker's queue. */
  private readonly byId: Map<number, Flight> = new Map();
  private readonly warn: (message: string) => void;
  private nextId: number = 0;

  constructor(
    private readonly job: string,
    private readonly hooks: FlightHooks,
  ) {
    this.warn = throttledWarning(hooks.log);
  }

  get(id: number): Flight | undefined {
    return this.byId.get(id);
  }

  inOrderSent(): Flight[] {
    return [...this.byId.values()];
  }

  launch(batch: Batch): void {
    this.hooks.observer?.batchSent(batch);
    this.send(new Flight(this.job, this.nextId++, batch));
  }

  land(flight: Flight): void {
    this.byId.delete(flight.id);
  }

  clear(): void {
    this.byId.clear();
  }

  resendAll(): void {
    for (const flight of this.inOrderSent()) this.resend(flight);
  }

  failed({ batch, attempt, worker, reason }: Failure, readyWorkers: string[]): void {
    const flight = this.byId.get(batch);
    if (flight?.attempt !== attempt) return;
    const failures = flight.failedOn.push(worker);
    const everywhere = readyWorkers.every((ready) => flight.failedOn.includes(ready));
    if (failures >= (everywhere ? MIN_FAILURES : MAX_FAILURES))
      this.giveUp(`A batch failed ${failures} times, last on worker ${worker}: ${reason}`);
    else this.resend(flight, `A batch failed on worker ${worker} and was sent again: ${reason}`);
  }

  beat(): void {
    for (const flight of this.inOrderSent()) {
      const trouble = flight.beat();
      if (trouble === 'lost' && flight.expired) this.resend(flight);
      else if (trouble === 'lost') {
        if (++flight.losses < MAX_LOSSES) this.resend(flight, 'A batch was lost, and was sent again.');
        else
          this.giveUp(
            `A batch was sent ${flight.losses} times, and each worker that took it vanished or gave no sound answer. ` +
              'Look in their logs, and see whether they run out of memory.',
          );
      } else if (trouble === 'straggling') {
        if (++flight.straggles < MAX_STRAGGLES) this.resend(flight, 'A batch is overdue, and was offered again.');
        else this.giveUp(`A batch was offered ${flight.straggles} times, and no worker has finished it.`);
      }
    }
  }

  private giveUp(message: string): void {
    this.hooks.giveUp(new RunError(message));
  }

  private resend(flight: Flight, warning?: string): void {
    if (!this.byId.delete(flight.id)) return;
    if (warning) this.warn(warning);
    this.hooks.observer?.batchRetried();
    this.send(flight);
  }

  private send(flight: Flight): void {
    this.byId.set(flight.id, flight);
    this.hooks.push(flight.nextAttempt());
  }
}
