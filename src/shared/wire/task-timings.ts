/** The weight that earlier batches keep with each new one. */
const MEMORY = 0.75;
/** A kind's time is trusted once this many batches have shown it. */
const BATCHES_TO_TRUST = 20;

/** The measured time of one kind of task. A unit is one evaluation allowed. */
export class KindTiming {
  /** Infinity until measured. */
  secondsPerUnit: number = Number.POSITIVE_INFINITY;
  waitingUnits: number = 0;
  private seconds: number = 0;
  private units: number = 0;
  private batches: number = 0;

  get trusted(): boolean {
    return this.batches >= BATCHES_TO_TRUST;
  }

  record(seconds: number, units: number): void {
    // The first batch also pays for compilation, so the second replaces it.
    const memory = this.batches++ < 2 ? 0 : MEMORY;
    this.seconds = memory * this.seconds + seconds;
    this.units = memory * this.units + units;
    this.secondsPerUnit = Math.max(this.seconds / this.units, 1e-9);
  }
}

/** Shares the time of a batch among its kinds, in proportion to what was expected of each. */
export function recordBatchTime(unitsByKind: Map<KindTiming, number>, seconds: number): void {
  let expected = 0;
  for (const [kind, units] of unitsByKind) expected += kind.secondsPerUnit * units;
  for (const [kind, units] of unitsByKind)
    kind.record(unitsByKind.size === 1 ? seconds : (seconds * kind.secondsPerUnit * units) / expected, units);
}
