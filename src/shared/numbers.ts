export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

/** Unlike `Math.hypot`, quick, and the same on every machine. */
export function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}
