import { constants } from 'node:os';

/** Under npm or a shell script, one Ctrl-C arrives twice: from the terminal, and from the parent. */
const ECHO_MS = 1000;

/** SIGINT and SIGTERM end the process at once, until there is work to save first. */
export class Interrupts {
  /** The shell's code for the signal that came. */
  exitCode?: number;
  private readonly controller: AbortController = new AbortController();
  private deferred: boolean = false;
  private firstAt: number = Number.POSITIVE_INFINITY;

  constructor() {
    for (const name of ['SIGINT', 'SIGTERM'] as const)
      process.on(name, () => this.receive(128 + constants.signals[name]));
  }

  /** From now on, the first signal only aborts what this returns. A later one still ends the process. */
  defer(): AbortSignal {
    this.deferred = true;
    return this.controller.signal;
  }

  private receive(exitCode: number): void {
    const isFirst = this.exitCode === undefined;
    this.exitCode ??= exitCode;
    if (isFirst) this.firstAt = performance.now();
    if (isFirst ? !this.deferred : performance.now() > this.firstAt + ECHO_MS) process.exit(this.exitCode);
    this.controller.abort();
  }
}
