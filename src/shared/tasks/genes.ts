/**
 * Evaluates genes, or variations of them in one gene each.
 *
 *   task:   the number of genes, the genes, then any number of variations: a gene's index and its other value
 *   result: the two objectives and the violation of each variation, or of the genes if there is none
 */
import { COSTS_SIZE, type Landscape } from './landscape.js';
import { countIn, expectSize } from './layout.js';
import { type RecordWriter, TASK_HEADER } from './records.js';

export const GENES_HEADER: number = TASK_HEADER + 1;

export function runGenes(landscape: Landscape, tasks: Float64Array, at: number, results: RecordWriter): void {
  const count = countIn(tasks[at + TASK_HEADER], tasks[at]);
  const genes = at + GENES_HEADER;
  const variations = Math.max(Math.floor((tasks[at] - GENES_HEADER - count) / 2), 0);
  expectSize(tasks[at], GENES_HEADER + count + 2 * variations);
  results.push(Math.max(variations, 1));
  landscape.evaluate(tasks, genes, count, variations > 0);
  if (variations === 0) results.append(landscape.costs, 0, COSTS_SIZE);
  for (let next = genes + count; next < at + tasks[at]; next += 2) {
    landscape.vary(countIn(tasks[next], count - 1), tasks[next + 1]);
    results.append(landscape.costs, 0, COSTS_SIZE);
  }
}
