import type { DispatchObserver } from '../../shared/observe/dispatch-observer.js';
import type { Log } from '../../shared/observe/log.js';
import { describeVersions, VERSIONS, type WorkerReport, type WorkerStatus } from '../../shared/wire/protocol.js';

const SILENT_TICKS = 5;
/** Bounds the registry's memory and the metrics' labels. */
const MAX_WORKERS = 4096;

interface Registration {
  state: WorkerStatus['state'] | 'refused';
  threads: number;
  silentTicks: number;
  roundTripSeconds: number;
}

const isWorking = (state?: Registration['state']): boolean => state === 'ready' || state === 'draining';

/** The workers that report to one job. */
export class WorkerRegistry {
  /** Of the workers that are ready. */
  threads: number = 0;
  /** Why the last worker to be turned away, or to fail to load the job, is not working. */
  lastRefusal: string = '';
  private readonly entries: Map<string, Registration> = new Map();

  constructor(
    private readonly log: Log,
    private readonly observer?: DispatchObserver,
  ) {}

  /** The longest between the broker and a worker. */
  get roundTripSeconds(): number {
    return Math.max(0, ...[...this.entries.values()].map(({ roundTripSeconds }) => roundTripSeconds));
  }

  inState(state: Registration['state']): string[] {
    return [...this.entries].filter(([, entry]) => entry.state === state).map(([worker]) => worker);
  }

  /** True if the worker's state has changed. */
  update(report: WorkerReport): boolean {
    const { worker } = report;
    const [state, threads] = 'state' in report ? [report.state, report.threads] : (['refused', 0] as const);
    const known = this.entries.get(worker);
    const heard = { silentTicks: 0, roundTripSeconds: ('state' in report && report.roundTripSeconds) || 0 };
    if (known) Object.assign(known, heard);
    if (known?.state === state || (!known && this.entries.size >= MAX_WORKERS)) return false;

    if (!('state' in report))
      this.refuse(
        worker,
        `Refused worker ${worker}: it has ${describeVersions(report)}, and this coordinator has ` +
          `${describeVersions(VERSIONS)}. Run the same release on both.`,
      );
    else if (state === 'failed') this.refuse(worker, `Worker ${worker} cannot take this job: ${report.reason}.`);
    else if (state === 'ready') this.log.info(`Worker ${worker} joined (threads: ${threads}).`, { worker, threads });
    else if (state === 'gone' && known) this.log.info(`Worker ${worker} left.`, { worker });
    this.set(worker, { state, threads, ...heard });
    return true;
  }

  /** True if a worker has gone silent. */
  tick(): boolean {
    const before = this.entries.size;
    for (const [worker, entry] of this.entries) {
      if (++entry.silentTicks <= SILENT_TICKS) continue;
      if (isWorking(entry.state)) this.log.warn(`Worker ${worker} has gone silent.`, { worker });
      this.set(worker, { ...entry, state: 'gone' });
    }
    return this.entries.size < before;
  }

  private refuse(worker: string, refusal: string): void {
    this.lastRefusal = refusal;
    this.log.warn(refusal, { worker });
  }

  private set(worker: string, entry: Registration): void {
    const before = this.entries.get(worker);
    if (before?.state === 'ready') this.threads -= before.threads;
    if (entry.state === 'ready') this.threads += entry.threads;
    if (isWorking(entry.state)) this.observer?.workerJoined(worker, entry.threads);
    else if (isWorking(before?.state)) this.observer?.workerLeft(worker);
    if (entry.state === 'gone') this.entries.delete(worker);
    else this.entries.set(worker, entry);
  }
}
