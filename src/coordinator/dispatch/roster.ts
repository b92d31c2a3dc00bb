import type { DispatchObserver } from '../../shared/observe/dispatch-observer.js';
import type { Log } from '../../shared/observe/log.js';
import { describeVersions, VERSIONS, type WorkerReport, type WorkerStatus } from '../../shared/wire/protocol.js';

const SILENT_BEATS = 5;
/** Bounds the roster's memory and the metrics' labels. */
const MAX_WORKERS = 4096;

interface Member {
  state: WorkerStatus['state'] | 'refused';
  threads: number;
  silentBeats: number;
}

const isWorking = (state?: Member['state']): boolean => state === 'ready' || state === 'draining';

/** The workers that report to one job. */
export class Roster {
  /** Of the workers that are ready. */
  threads: number = 0;
  /** Why the last worker to be turned away, or to fail to load the job, is not working. */
  lastComplaint: string = '';
  private readonly members: Map<string, Member> = new Map();

  constructor(
    private readonly log: Log,
    private readonly observer?: DispatchObserver,
  ) {}

  inState(state: Member['state']): string[] {
    return [...this.members].filter(([, member]) => member.state === state).map(([worker]) => worker);
  }

  /** True if the worker's state has changed. */
  hear(report: WorkerReport): boolean {
    const { worker } = report;
    const [state, threads] = 'state' in report ? [report.state, report.threads] : (['refused', 0] as const);
    const known = this.members.get(worker);
    if (known) known.silentBeats = 0;
    if (known?.state === state || (!known && this.members.size >= MAX_WORKERS)) return false;

    if (!('state' in report))
      this.complain(
        worker,
        `Refused worker ${worker}: it has ${describeVersions(report)}, and this coordinator has ` +
          `${describeVersions(VERSIONS)}. Run the same release on both.`,
      );
    else if (state === 'failed') this.complain(worker, `Worker ${worker} cannot take this job: ${report.reason}.`);
    else if (state === 'ready') this.log.info(`Worker ${worker} joined (threads: ${threads}).`, { worker, threads });
    else if (state === 'gone' && known) this.log.info(`Worker ${worker} left.`, { worker });
    this.set(worker, { state, threads, silentBeats: 0 });
    return true;
  }

  beat(): void {
    for (const [worker, member] of this.members) {
      if (++member.silentBeats <= SILENT_BEATS) continue;
      if (isWorking(member.state)) this.log.warn(`Worker ${worker} has gone silent.`, { worker });
      this.set(worker, { ...member, state: 'gone' });
    }
  }

  private complain(worker: string, complaint: string): void {
    this.lastComplaint = complaint;
    this.log.warn(complaint, { worker });
  }

  private set(worker: string, member: Member): void {
    const before = this.members.get(worker);
    if (before?.state === 'ready') this.threads -= before.threads;
    if (member.state === 'ready') this.threads += member.threads;
    if (isWorking(member.state)) this.observer?.workerJoined(worker, member.threads);
    else if (isWorking(before?.state)) this.observer?.workerLeft(worker);
    if (member.state === 'gone') this.members.delete(worker);
    else this.members.set(worker, member);
  }
}
