// Sums by how much the limits are missed, and on request tells the host of each miss.

/** In the order of LIMIT_NAMES in shared/road/kernel-module.ts. */
export enum Limit {
  Box,
  Radius,
  Overlap,
  Grade,
  Offset,
  Terrain,
  VerticalCurve,
  Zone,
  Via,
}

export const TOLERANCE: f64 = 1e-6;

declare function reportViolation(limit: Limit, station: f64, amount: f64): void;

export let listsViolations: bool = false;
export let violation: f64 = 0;

export let worstStation: f64 = 0;
let worstExcess: f64 = 0;

export function clearViolations(): void {
  violation = 0;
  worstExcess = 0;
}

function note(limit: Limit, station: f64, excess: f64): void {
  violation += excess;
  if (listsViolations) reportViolation(limit, station, excess);
  if (excess <= worstExcess) return;
  worstExcess = excess;
  worstStation = station;
}

/** `excess` is in meters, and negative where the limit is met. */
// @inline
export function check(limit: Limit, station: f64, excess: f64): void {
  if (excess > TOLERANCE) note(limit, station, excess);
}
