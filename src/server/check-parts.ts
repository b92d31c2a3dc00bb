/** What reading the parts of a draft takes. */
import type { z } from 'zod';
import type { ProblemContext } from '../formats/problem/features.js';
import { OFF_TERRAIN } from '../formats/terrain/extent.js';
import type { Check } from '../report/workbench-api.js';
import type { KeyPath } from '../shared/errors.js';

export type Attempt = <Result>(action: () => Result | Promise<Result>) => Promise<Result | undefined>;

export interface Reading {
  check: Check;
  context: ProblemContext;
  /** Adds a fault to the check, and gives undefined. */
  attempt: Attempt;
  /** The same, and notes the keys if the fault is that their shape lies off the terrain. */
  readPlaced<Result>(keys: KeyPath, read: () => Promise<Result>): Promise<Result | undefined>;
}

/** Readers say so in one way of a shape, and in another of a point. */
export function isOffTerrain({ message }: Error): boolean {
  return message.includes(OFF_TERRAIN) || message.includes('which is off the terrain');
}

/** Each entry of a list is read by itself, so that a faulty one hides no other. The whole problem's parse tells its fault. */
export async function readEach<Entry, Result>(
  written: unknown,
  schema: z.ZodType<Entry>,
  read: (entry: Entry, index: number) => Promise<Result | undefined>,
): Promise<(Result | undefined)[]> {
  const results: (Result | undefined)[] = [];
  for (const [index, entry] of (Array.isArray(written) ? written : []).entries()) {
    const { success, data } = schema.safeParse(entry);
    results.push(success ? await read(data, index) : undefined);
  }
  return results;
}
