// Arrays, in bytes that the host sets aside. The tests' build checks every index, and the host fills scratch arrays
// with rubbish between calls, so that no result can depend on what an earlier road left behind.

/** Zeroed bytes, aligned for SIMD. */
declare function claim(bytes: usize, isScratch: bool): usize;

/** What `new` calls. Threads share one memory, for the terrain's sake, so there is no heap and nothing is freed. */
export function allocate(bytes: usize): usize {
  return claim(bytes, false);
}

export type Doubles = StaticArray<f64>;
export type Integers = StaticArray<i32>;

export const NO_DOUBLES: Doubles = changetype<Doubles>(0);
export const NO_INTEGERS: Integers = changetype<Integers>(0);

/** The host leaves room before each claim for the size, which is where a checked build looks for it. */
function array(bytes: usize, isScratch: bool): usize {
  const address = claim(bytes, isScratch);
  store<u32>(address - 4, u32(bytes));
  return address;
}

/** Scratch: what it holds lasts only for one task. */
export function doubles(count: i32): Doubles {
  return changetype<Doubles>(array(usize(count) << 3, true));
}

export function integers(count: i32): Integers {
  return changetype<Integers>(array(usize(count) << 2, true));
}

export function vectors(count: i32): usize {
  return array(usize(count) << 4, true);
}

/** For what is set once, or kept from task to task. */
export function lastingDoubles(count: i32): Doubles {
  return changetype<Doubles>(array(usize(count) << 3, false));
}

export function lastingIntegers(count: i32): Integers {
  return changetype<Integers>(array(usize(count) << 2, false));
}

// @inline
export function copyDoubles(target: Doubles, at: i32, source: Doubles, from: i32, count: i32): void {
  assert(count >= 0 && (count === 0 || (at + count <= target.length && from + count <= source.length)));
  const to = changetype<usize>(target) + (usize(at) << 3);
  memory.copy(to, changetype<usize>(source) + (usize(from) << 3), usize(count) << 3);
}

// @inline
export function copyIntegers(target: Integers, at: i32, source: Integers, from: i32, count: i32): void {
  assert(count >= 0 && (count === 0 || (at + count <= target.length && from + count <= source.length)));
  const to = changetype<usize>(target) + (usize(at) << 2);
  memory.copy(to, changetype<usize>(source) + (usize(from) << 2), usize(count) << 2);
}

/** A longer array that begins with the first `count` values of this one. */
export function grown(values: Doubles, count: i32, capacity: i32): Doubles {
  const longer = doubles(capacity);
  copyDoubles(longer, 0, values, 0, count);
  return longer;
}

// @inline
export function clear(values: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) values[i] = 0;
}

/** Values 2·index and 2·index + 1. */
// @inline
export function pairAt(values: Doubles, index: i32): v128 {
  assert(index >= 0 && 2 * index + 1 < values.length);
  return v128.load(changetype<usize>(values) + (usize(index) << 4));
}

// @inline
export function setPair(values: Doubles, index: i32, lanes: v128): void {
  assert(index >= 0 && 2 * index + 1 < values.length);
  v128.store(changetype<usize>(values) + (usize(index) << 4), lanes);
}

// @inline
export function addPair(values: Doubles, index: i32, lanes: v128): void {
  setPair(values, index, f64x2.add(pairAt(values, index), lanes));
}
