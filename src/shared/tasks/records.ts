/**
 * Work travels as records laid end to end in a flat Float64Array, each led by its own size.
 *
 *   task:   size, kind, evaluations allowed, …
 *   result: size, evaluations made, …
 *
 * A task has one result, which depends on nothing but the task, the problem and the terrain. So tasks can be split
 * into batches, merged and repeated freely.
 */

/** Raised whenever a task could give another result, so that unlike builds never share a run. */
export const MODEL_VERSION: number = 3;

export const TASK_KIND: number = 1;
/** Within one kind, a task's time is about proportional to this. */
export const TASK_EVALUATIONS: number = 2;
export const TASK_HEADER: number = 3;
export const RESULT_EVALUATIONS: number = 1;
export const RESULT_HEADER: number = 2;

/** The number of records, or -1 if the sizes do not tile the array. */
export function countRecords(records: Float64Array, header: number): number {
  let count = 0;
  for (let at = 0; at < records.length; at += records[at], count++)
    if (!(Number.isInteger(records[at]) && records[at] >= header && at + records[at] <= records.length)) return -1;
  return count;
}

/** Where each record begins. */
export function offsetsOf(records: Float64Array): number[] {
  const offsets: number[] = [];
  for (let at = 0; at < records.length; at += records[at]) offsets.push(at);
  return offsets;
}

export function evaluationsIn(results: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < results.length; at += results[at]) sum += results[at + RESULT_EVALUATIONS];
  return sum;
}

/** Collects records in a buffer that grows as needed and is used again. */
export class RecordWriter {
  private buffer: Float64Array = new Float64Array(1024);
  private length: number = 0;
  private recordStart: number = 0;

  begin(): void {
    this.recordStart = this.length;
    this.push(0);
  }

  push(value: number): void {
    this.reserve(1);
    this.buffer[this.length++] = value;
  }

  append(values: ArrayLike<number>, from: number = 0, count: number = values.length): void {
    this.reserve(count);
    const { buffer, length } = this;
    for (let i = 0; i < count; i++) buffer[length + i] = values[from + i];
    this.length += count;
  }

  end(): void {
    this.buffer[this.recordStart] = this.length - this.recordStart;
  }

  clear(): void {
    this.length = 0;
  }

  /** The records so far, in an array of their own. The writer is empty afterwards. */
  take(): Float64Array {
    const records = this.buffer.slice(0, this.length);
    this.length = 0;
    return records;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Float64Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
