/** Adds up the time between each `start` and the next `stop`. */
export class Stopwatch {
  private before: number;
  private startedAt: number | null = null;

  constructor(seconds: number = 0) {
    this.before = seconds;
  }

  get seconds(): number {
    return this.before + (this.startedAt === null ? 0 : (performance.now() - this.startedAt) / 1000);
  }

  start(): void {
    this.startedAt ??= performance.now();
  }

  stop(): void {
    this.before = this.seconds;
    this.startedAt = null;
  }
}
