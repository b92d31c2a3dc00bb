import type { Kernel } from '../../shared/road/kernel.js';
import { expectSize, recordIn } from '../../shared/tasks/layout.js';
import { type RecordWriter, TASK_HEADER } from '../../shared/tasks/records.js';

export function runPrice(kernel: Kernel, tasks: Float64Array, at: number, results: RecordWriter): void {
  const body = at + TASK_HEADER;
  expectSize(tasks[at], recordIn(kernel, tasks, body, at + tasks[at], false) - at);
  kernel.writeRecord(tasks, body, tasks[at] - TASK_HEADER);
  kernel.call.evaluateRecord(false);
  writePriced(kernel, results);
}

export function writePriced(kernel: Kernel, results: RecordWriter): void {
  results.push(1);
  results.push(kernel.quantity('cut') + kernel.quantity('rock'));
}
