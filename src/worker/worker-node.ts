import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { throttledWarning } from '../shared/observe/log.js';
import {
  ANNOUNCEMENTS,
  type Announcement,
  BEAT_MS,
  channelsOf,
  describeVersions,
  ENDINGS,
  GREETINGS,
  VERSIONS,
} from '../shared/wire/protocol.js';
import { Assignment } from './assignment.js';
import type { WorkerContext } from './worker-context.js';

/** Each job holds threads and terrain. Further jobs wait for one of these to end. */
const MAX_JOBS = 32;

export function newWorkerName(): string {
  return `${hostname()
    .replace(/[^\w.-]/g, '')
    .slice(0, 63)}-${randomBytes(3).toString('hex')}`;
}

/** Serves every job that is announced on the broker. */
export class WorkerNode {
  /** Called when a job's threads are gone, and nothing refers to its terrain any more. */
  onJobFreed: () => void = () => {};
  private readonly assignments: Map<string, Assignment> = new Map();
  private readonly ending: Set<Promise<void>> = new Set();
  private readonly timer: NodeJS.Timeout = setInterval(() => this.beat(), BEAT_MS);
  private readonly warn: (message: string) => void;
  private leaving: boolean = false;

  constructor(private readonly context: WorkerContext) {
    const { broker, log } = context;
    this.warn = throttledWarning(log);
    broker.listen(ANNOUNCEMENTS, (announcement) => this.consider(announcement));
    broker.listen(ENDINGS, ({ job }) => this.end(job, 'has ended'));
    broker.onReconnect = () => broker.publish(GREETINGS, {});
    broker.publish(GREETINGS, {});
  }

  get jobs(): number {
    return this.assignments.size;
  }

  /** Takes no more work, answers what it holds, and frees everything. */
  async drain(): Promise<void> {
    this.leaving = true;
    await Promise.all([...this.assignments.values()].map((assignment) => assignment.drain()));
    await this.stop();
  }

  async stop(): Promise<void> {
    this.leaving = true;
    clearInterval(this.timer);
    for (const job of this.assignments.keys()) this.end(job, 'is left to the other workers');
    await Promise.all(this.ending);
  }

  private consider(announcement: Announcement): void {
    const { job } = announcement;
    const { broker, worker } = this.context;
    this.assignments.get(job)?.announced();
    if (this.leaving || this.assignments.has(job)) return;
    if (!('pieces' in announcement)) {
      broker.publish(channelsOf(job).reports, { ...VERSIONS, worker });
      this.warn(
        `Refused job ${job}: its coordinator has ${describeVersions(announcement)}, and this worker has ` +
          `${describeVersions(VERSIONS)}. Run the same release on both.`,
      );
    } else if (this.assignments.size >= MAX_JOBS)
      this.warn(`Job ${job} must wait: a worker holds ${MAX_JOBS} at most.`);
    else this.assignments.set(job, new Assignment(job, announcement.pieces, this.context));
  }

  private beat(): void {
    for (const [job, assignment] of this.assignments) {
      assignment.beat();
      if (assignment.lapsed) this.end(job, 'has lapsed');
    }
  }

  private end(job: string, how: string): void {
    const ending = this.assignments.get(job)?.end();
    if (!ending) return;
    this.assignments.delete(job);
    this.context.log.info(`Job ${job} ${how}.`, { job });
    this.ending.add(ending);
    void ending.then(() => {
      this.ending.delete(ending);
      this.onJobFreed();
    });
  }
}
