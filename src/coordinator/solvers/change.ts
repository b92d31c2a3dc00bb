/** What a task has done to a stretch of a road, in a form that can be applied to a later version of that road. */
import { CORNER_SIZE, PVI_SIZE, partsOf } from '../../shared/road/record.js';

/** Entries of a list, before and after. Both begin and end with an entry that did not change, where there is one. */
interface Replacement {
  old: Float64Array;
  now: Float64Array;
}

export interface Change {
  corners: Replacement;
  pvis: Replacement;
  /** Of the road's length. */
  growth: number;
}

/** Entries are compared from `firstField` on. */
interface Layout {
  size: number;
  firstField: number;
}

const CORNERS: Layout = { size: CORNER_SIZE, firstField: 0 };
/** Stations further on shift with the plan. */
const PVIS: Layout = { size: PVI_SIZE, firstField: 1 };

function isSame({ size, firstField }: Layout, a: Float64Array, atA: number, b: Float64Array, atB: number): boolean {
  for (let field = firstField; field < size; field++) if (a[atA + field] !== b[atB + field]) return false;
  return true;
}

function replacementOf(layout: Layout, old: Float64Array, now: Float64Array): Replacement {
  const { size } = layout;
  const shorter = Math.min(old.length, now.length);
  let [head, tail] = [0, 0];
  while (head < shorter && isSame(layout, old, head, now, head)) head += size;
  if (head === old.length && head === now.length) return { old: old.slice(0, 0), now: now.slice(0, 0) };
  while (head + tail < shorter && isSame(layout, old, old.length - tail - size, now, now.length - tail - size))
    tail += size;
  const [first, after] = [Math.max(head - size, 0), Math.max(tail - size, 0)];
  return { old: old.slice(first, old.length - after), now: now.slice(first, now.length - after) };
}

/** Where the list holds these entries, or −1. On level ground PVIs can be alike, so the nearest by station counts. */
function indexOf(layout: Layout, list: Float64Array, entries: Float64Array): number {
  let found = entries.length === 0 ? 0 : -1;
  for (let at = 0; entries.length > 0 && at + entries.length <= list.length; at += layout.size) {
    let matched = 0;
    while (matched < entries.length && isSame(layout, list, at + matched, entries, matched)) matched += layout.size;
    if (matched < entries.length) continue;
    if (found < 0 || Math.abs(list[at] - entries[0]) < Math.abs(list[found] - entries[0])) found = at;
  }
  return found;
}

function listsOf(record: Float64Array): [corners: Float64Array, pvis: Float64Array] {
  const [corners, pvis, structures] = partsOf(record);
  return [record.subarray(corners, pvis), record.subarray(pvis, structures)];
}

export function changeOf(base: Float64Array, changed: Float64Array): Change {
  const [[oldCorners, oldPvis], [corners, pvis]] = [listsOf(base), listsOf(changed)];
  return {
    corners: replacementOf(CORNERS, oldCorners, corners),
    pvis: replacementOf(PVIS, oldPvis, pvis),
    growth: pvis[pvis.length - PVI_SIZE] - oldPvis[oldPvis.length - PVI_SIZE],
  };
}

/** Writes the list with a replacement at `index` into `target` from `at` on, and gives where it ends. */
function splice(
  target: Float64Array,
  at: number,
  list: Float64Array,
  index: number,
  { old, now }: Replacement,
): number {
  target.set(list.subarray(0, index), at);
  target.set(now, at + index);
  target.set(list.subarray(index + old.length), at + index + now.length);
  return at + list.length - old.length + now.length;
}

/** Two that take turns, so that changes can be applied one upon another. */
const buffers = [new Float64Array(0), new Float64Array(0)];

function bufferBeside(record: Float64Array, size: number): Float64Array {
  const index = record.buffer === buffers[0].buffer ? 1 : 0;
  if (buffers[index].length < size) buffers[index] = new Float64Array(2 * size);
  return buffers[index].subarray(0, size);
}

/**
 * Null if the road no longer has the stretch as it was. The result has no structures: every task places them afresh.
 * The next call may write over it unless it is that call's `record`, so copy it to keep it.
 */
export function applyChange(record: Float64Array, change: Change): Float64Array | null {
  const [corners, pvis] = listsOf(record);
  const cornerAt = indexOf(CORNERS, corners, change.corners.old);
  const pviAt = cornerAt < 0 ? -1 : indexOf(PVIS, pvis, change.pvis.old);
  if (pviAt < 0) return null;
  const cornerSize = corners.length + change.corners.now.length - change.corners.old.length;
  const pviSize = pvis.length + change.pvis.now.length - change.pvis.old.length;
  const header = [cornerSize / CORNER_SIZE - 2, pviSize / PVI_SIZE - 2, 0];
  const changed = bufferBeside(record, header.length + cornerSize + pviSize);
  changed.set(header);
  const firstPvi = splice(changed, header.length, corners, cornerAt, change.corners);
  splice(changed, firstPvi, pvis, pviAt, change.pvis);
  if (change.pvis.old.length === 0) changed[changed.length - PVI_SIZE] += change.growth;
  else
    for (let at = pviAt; at < pviSize; at += PVI_SIZE)
      changed[firstPvi + at] += at < pviAt + change.pvis.now.length ? pvis[pviAt] - change.pvis.old[0] : change.growth;
  return changed;
}
