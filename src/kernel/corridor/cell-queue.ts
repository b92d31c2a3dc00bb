// A binary heap of a grid's cells, the one with the least key first. A cell is in it once at the most.
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from '../memory';

@unmanaged
export class CellQueue {
  count: i32 = 0;
  capacity: i32 = 0;
  keys: Doubles = NO_DOUBLES;
  cells: Integers = NO_INTEGERS;
  /** Of each cell: its place in the heap, or −1. */
  places: Integers = NO_INTEGERS;
}

export function clearQueue(queue: CellQueue, cells: i32): void {
  if (cells > queue.capacity) {
    queue.capacity = cells + (cells >> 1);
    queue.keys = doubles(queue.capacity);
    queue.cells = integers(queue.capacity);
    queue.places = integers(queue.capacity);
  }
  queue.count = 0;
  for (let cell = 0; cell < cells; cell++) queue.places[cell] = -1;
}

// @inline
function put(queue: CellQueue, place: i32, cell: i32, key: f64): void {
  queue.keys[place] = key;
  queue.cells[place] = cell;
  queue.places[cell] = place;
}

/** Adds a cell, or lowers its key. */
export function enqueue(queue: CellQueue, cell: i32, key: f64): void {
  let place = queue.places[cell];
  if (place < 0) place = queue.count++;
  else if (queue.keys[place] <= key) return;
  for (let parent = (place - 1) >> 1; place > 0 && queue.keys[parent] > key; parent = (place - 1) >> 1) {
    put(queue, place, queue.cells[parent], queue.keys[parent]);
    place = parent;
  }
  put(queue, place, cell, key);
}

export function dequeue(queue: CellQueue): i32 {
  const first = queue.cells[0];
  const count = --queue.count;
  const key = queue.keys[count];
  let place = 0;
  for (let child = 1; child < count; child = 2 * place + 1) {
    if (child + 1 < count && queue.keys[child + 1] < queue.keys[child]) child++;
    if (queue.keys[child] >= key) break;
    put(queue, place, queue.cells[child], queue.keys[child]);
    place = child;
  }
  put(queue, place, queue.cells[count], key);
  queue.places[first] = -1;
  return first;
}
