/** The key `study` of a problem file. */
import { z } from 'zod';
import { MAX_CASES } from '../../shared/cases.js';
import { keys, label, text } from '../problem/fields.js';

const VALUES = 'a list of one or more values, such as [5, 6, 7]';
const CASES = `a list of at most ${MAX_CASES} cases, each { name, set }, or the path of a CSV file`;

const set = z.record(z.string(), z.unknown(), 'keys with their new values, such as { costs.rock: 25 }');
const step = z.union([z.string(), z.int().nonnegative()]);

export const study = keys({
  vary: z
    .record(z.string(), z.array(z.unknown(), VALUES).min(1), 'keys with lists of values, such as costs.rock: [15, 25]')
    .nullish()
    .describe('Every combination of these values is a case'),
  cases: z
    .union([z.array(keys({ name: label.optional(), set: set.nullish() }), CASES).max(MAX_CASES), text(CASES)], CASES)
    .nullish()
    .describe('Further cases, each { name, set }, or a CSV file with a key to a column'),
  resolved: keys({
    cases: z
      .array(keys({ name: z.string(), set, differences: z.array(z.int().nonnegative()) }))
      .min(1)
      .max(MAX_CASES),
    differences: z.array(z.tuple([z.array(step).min(1)], z.unknown())),
  })
    .optional()
    .describe('Written into results: each case as its differences from the stored problem'),
});

export type WrittenStudy = z.output<typeof study>;
