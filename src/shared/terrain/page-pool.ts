import type { Terrain } from './terrain.js';

type Run = { first: number; count: number };

/** A terrain for kernels that are needed only for a time. None of them may be used after `release`. */
export interface Lease {
  terrain: Terrain;
  release(): void;
}

/** A kernel's pages are never freed, so one thread that makes many kernels hands their pages on from each to the next. */
export class PagePool {
  /** In the order of their pages. */
  private free: Run[] = [];

  constructor(private readonly terrain: Terrain) {}

  lease(): Lease {
    const held: Run[] = [];
    const claimPages = (count: number): number => held[held.push({ first: this.take(count), count }) - 1].first;
    return { terrain: { ...this.terrain, claimPages }, release: () => this.giveBack(held.splice(0)) };
  }

  /** For what is done with its kernels when it returns. */
  borrow<Result>(use: (terrain: Terrain) => Result): Result {
    const { terrain, release } = this.lease();
    try {
      return use(terrain);
    } finally {
      release();
    }
  }

  private take(count: number): number {
    const { memory, claimPages } = this.terrain;
    const [tightest] = this.free.filter((run) => run.count >= count).sort((a, b) => a.count - b.count);
    if (!tightest) return claimPages?.(count) ?? memory.grow(count);
    tightest.count -= count;
    tightest.first += count;
    return tightest.first - count;
  }

  private giveBack(runs: Run[]): void {
    const joined: Run[] = [];
    for (const run of [...this.free, ...runs].sort((a, b) => a.first - b.first)) {
      const last = joined.at(-1);
      if (last && last.first + last.count === run.first) last.count += run.count;
      else if (run.count > 0) joined.push(run);
    }
    this.free = joined;
  }
}
