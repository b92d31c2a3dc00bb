import { BATCHES_PER_THREAD } from './thread-pool.js';

/**
 * Each job has a pool of its own, since only destroying a pool frees its terrain. The semaphore gives each job that has
 * work an equal share of `threads`, rounded up, and lends what one leaves to the others.
 *
 * A job gets its share at once, even if more than `threads` then run until the others' batches end. A batch cannot be
 * interrupted, so in strict turns a job of many short steps would wait out a long batch at each.
 */
export class ThreadSemaphore {
  private readonly batchesByJob: Map<object, number> = new Map();
  private waiting: { job: object; admit(): void }[] = [];
  private total: number = 0;

  constructor(private readonly threads: number) {}

  get busyThreads(): number {
    return Math.min(this.total, this.threads);
  }

  async run<Result>(job: object, work: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((admit) => {
      this.waiting.push({ job, admit });
      this.advance();
    });
    try {
      return await work();
    } finally {
      this.count(job, -1);
      this.advance();
    }
  }

  private advance(): void {
    const jobs = new Set([...this.batchesByJob.keys(), ...this.waiting.map(({ job }) => job)]).size;
    // A job that has the worker to itself is bounded by its own pool, and may queue batches there.
    const share = jobs === 1 ? this.threads * BATCHES_PER_THREAD : Math.ceil(this.threads / jobs);
    this.admitWhere((job) => (this.batchesByJob.get(job) ?? 0) < share);
    this.admitWhere(() => this.total < this.threads);
  }

  /** In order of arrival. */
  private admitWhere(hasRoom: (job: object) => boolean): void {
    this.waiting = this.waiting.filter(({ job, admit }) => {
      if (!hasRoom(job)) return true;
      this.count(job, 1);
      admit();
      return false;
    });
  }

  private count(job: object, change: number): void {
    const batches = (this.batchesByJob.get(job) ?? 0) + change;
    if (batches > 0) this.batchesByJob.set(job, batches);
    else this.batchesByJob.delete(job);
    this.total += change;
  }
}
