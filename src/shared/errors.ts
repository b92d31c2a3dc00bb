/** A failure with a message meant for the user, and the exit code that goes with it. */
export abstract class RoadfrontError extends Error {
  abstract readonly exitCode: number;
}

/** Something failed at run time: no broker, no worker, a full disk. */
export class RunError extends RoadfrontError {
  override readonly name: string = 'RunError';
  readonly exitCode: number = 1;
}

/** Bad input. The message names the file, the field, the value found and what would be right. */
export class InputError extends RoadfrontError {
  override readonly name: string = 'InputError';
  readonly exitCode: number = 2;
}

/** Where a key is in the problem file, such as `['zones', 2, 'avoid']`. */
export type KeyPath = (string | number)[];

/** A new value for one key, in the problem file's own units and coordinates. Null removes the key or list entry. */
export interface KeyChange {
  path: KeyPath;
  value: unknown;
}

/** A change of the problem file with which a road was found. */
export interface Advice extends KeyChange {
  /** One sentence, which names the key. */
  text: string;
  /** Where one key is not enough: the changes that go with it, to be made after it and in this order. */
  also?: KeyChange[];
}

/** No feasible design was found. The message names the limit in the way and what to change. */
export class InfeasibleError extends RoadfrontError {
  override readonly name: string = 'InfeasibleError';
  readonly exitCode: number = 3;
  /** The best first. Any one is enough. */
  readonly advice: Advice[];
  /** The clock ended the search, so there may be a road all the same. */
  readonly timeRanOut: boolean;

  constructor(message?: string, options: ErrorOptions & { advice?: Advice[]; timeRanOut?: boolean } = {}) {
    super(message, options);
    this.advice = options.advice ?? [];
    this.timeRanOut = options.timeRanOut ?? false;
  }
}
