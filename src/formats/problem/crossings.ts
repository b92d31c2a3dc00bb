/** Lines, such as streams, that the road pays to cross. */
import type { z } from 'zod';
import type { CrossingLines, Point2 } from '../../shared/problem.js';
import type { Frame } from '../../shared/site.js';
import { stemOf } from '../text/file-names.js';
import type { ProblemContext } from './features.js';
import { between, keys, label, text } from './fields.js';
import { readLines } from './lines.js';
import { price } from './settings.js';
import { lineSource } from './sources.js';

export const crossing = keys({
  name: label.optional().describe('For results and drawings'),
  nameField: text('the name of a field')
    .optional()
    .describe("The file's field that names each line, where it has a value"),
  ...lineSource,
  cost: price.default(0).describe('For each crossing outside a structure: a culvert'),
  clearance: between(0, 1000).optional().describe('The least height of the road above the ground there, in meters'),
});

export type CrossingEntry = z.output<typeof crossing>;

/** One entry for each name. The lines are in the terrain's coordinates. */
export async function readCrossing(
  { name, cost, clearance, ...source }: CrossingEntry,
  index: number,
  { folder, terrain, notes, fail }: ProblemContext,
  frame: Frame,
): Promise<CrossingLines[]> {
  const read = await readLines(source, `crossings[${index}]`, folder, terrain, frame, fail);
  const usualName = typeof source.lines === 'string' ? stemOf(source.lines) : `crossing ${index + 1}`;
  notes.push(...read.notes);
  if (cost === 0 && clearance === undefined)
    notes.push(`crossings[${index}] has no cost or clearance, so its crossings are only listed.`);
  const byName = new Map<string, Point2[][]>();
  for (const [i, line] of read.written.entries()) {
    const lineName = read.names?.[i] ?? name ?? usualName;
    if (!byName.get(lineName)?.push(line)) byName.set(lineName, [line]);
  }
  return [...byName].map(([name, lines]) => ({ name, lines, cost, ...(clearance !== undefined && { clearance }) }));
}
