/** What the workbench opened on is not the user's, and gives way without a word. */
import type { Draft, WrittenProblem } from '../../workbench-api.js';
import { type Keys, valueAt } from './keys.js';

/** Whether the draft is still on the example's terrain, and has the example's own value there. */
export function isOfExample({ source, problem }: Draft, example: WrittenProblem | undefined, keys: Keys): boolean {
  if (!example || source !== undefined || problem.terrain !== example.terrain) return false;
  return JSON.stringify(valueAt(problem, keys)) === JSON.stringify(valueAt(example, keys));
}
