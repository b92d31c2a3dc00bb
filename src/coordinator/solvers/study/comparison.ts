/** The end of a study: the workers price every case's best design under every case. */

import { RecordWriter } from '../../../shared/tasks/records.js';
import { compareTask, forCase, readPrices } from '../../../shared/tasks/study.js';
import type { Search } from '../solver.js';

/** Enough that setting up the case's kernel counts for little. */
const NUMBERS_PER_TASK = 6000;

/** What all the designs cost under one case. */
export interface Column {
  /** The place of the cheapest, which is the case's own in a tie; −1 if none keeps its limits. */
  cheapest: number;
  /** Each one's cost less the least; NaN where it breaks a limit. Single precision halves a table of 10⁸ entries. */
  regrets: Float32Array;
}

/** They are yet to be given their case. */
export function comparisonTasks(designs: readonly Float64Array[]): Float64Array {
  const tasks = new RecordWriter();
  for (let from = 0, to = 0; from < designs.length; from = to) {
    for (let numbers = 0; to < designs.length && numbers < NUMBERS_PER_TASK; to++) numbers += designs[to].length;
    tasks.append(compareTask(designs.slice(from, to)));
  }
  return tasks.take();
}

/** It is quick to do again, so it saves nothing. */
export class Comparison implements Search {
  readonly evaluations: number = 0;
  column: Column = { cheapest: -1, regrets: new Float32Array(0) };
  private isAsked: boolean = false;

  /** `own` is the place of the case's own design, or −1. */
  constructor(
    private readonly tasks: Float64Array,
    readonly index: number,
    private readonly own: number,
  ) {}

  ask(): Float64Array | null {
    if (this.isAsked || this.tasks.length === 0) return null;
    this.isAsked = true;
    return forCase(this.tasks, this.index);
  }

  tell(results: Float64Array): void {
    const totals = readPrices(results).map(({ violation, earthworkCost, utilityCost }) =>
      violation === 0 ? earthworkCost + utilityCost : Number.NaN,
    );
    let cheapest = Number.isFinite(totals[this.own]) ? this.own : totals.findIndex(Number.isFinite);
    for (const [place, total] of totals.entries()) if (total < totals[cheapest]) cheapest = place;
    this.column = { cheapest, regrets: Float32Array.from(totals, (total) => total - totals[cheapest]) };
  }

  save(): null {
    return null;
  }
}
