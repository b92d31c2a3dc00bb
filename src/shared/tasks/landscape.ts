/** What the paper's solvers evaluate on: any two objectives of some genes, with a violation. */
export interface Landscape {
  /** The last evaluation's two objectives and its violation. */
  readonly costs: Float64Array;
  /** With `asCenter`, the genes are what `vary` then varies, and must stay as they are meanwhile. */
  evaluate(genes: Float64Array, from: number, count: number, asCenter: boolean): void;
  vary(index: number, value: number): void;
}

export const COSTS_SIZE: number = 3;
