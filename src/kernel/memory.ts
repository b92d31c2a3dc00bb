// Threads share one memory, for the terrain's sake. So the kernel has no heap and no mutable static data: each
// instance keeps its state in globals, and in arrays that the host sets aside for it.

/** Zeroed bytes, aligned for SIMD. */
declare function claim(bytes: usize): usize;

/** These have no header, so never ask for their `length`. */
export type Doubles = StaticArray<f64>;
export type Integers = StaticArray<i32>;

export const NO_DOUBLES: Doubles = changetype<Doubles>(0);
export const NO_INTEGERS: Integers = changetype<Integers>(0);

export function doubles(count: i32): Doubles {
  return changetype<Doubles>(claim(usize(count) << 3));
}

export function integers(count: i32): Integers {
  return changetype<Integers>(claim(usize(count) << 2));
}

export function vectors(count: i32): usize {
  return claim(usize(count) << 4);
}
