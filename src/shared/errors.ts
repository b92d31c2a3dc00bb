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

/** No feasible design was found. The message names the limit in the way and what to change. */
export class InfeasibleError extends RoadfrontError {
  override readonly name: string = 'InfeasibleError';
  readonly exitCode: number = 3;
}
