export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** Unlike `Math.hypot`, quick, and the same on every machine. */
export function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

export function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}
