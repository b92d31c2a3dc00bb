// The profile: straight grades between points of vertical intersection (PVIs), joined by parabolas. Grade k runs from
// PVI k to PVI k + 1, and the first and last PVIs are the road's ends.
// A parabola from a meters before a PVI to b meters after it joins grades that differ by Δg. At t meters into it, before
// the PVI, the road lies Δg·b·t² / (2·a·(a + b)) above the first grade; and likewise from the other end, with a and b
// exchanged. Designs have a = b, but an imported road need not.
import {
  copyDoubles,
  copyIntegers,
  Doubles,
  doubles,
  Integers,
  lastingIntegers,
  NO_DOUBLES,
  NO_INTEGERS,
} from '../memory';
import { GAUSS, greater, lesser, norm } from '../numbers';
import { lastUpTo } from './plan';

@unmanaged
export class Profile {
  /** The number of grades. */
  count: i32 = 0;
  capacity: i32 = -1;
  // The input, for each PVI. Its parabola runs from `before` meters before it to `after` meters after it.
  station: Doubles = NO_DOUBLES;
  elevation: Doubles = NO_DOUBLES;
  before: Doubles = NO_DOUBLES;
  after: Doubles = NO_DOUBLES;
  /** The flags of `Held`; 0 for a free PVI. */
  held: Integers = NO_INTEGERS;
  // Of each grade.
  run: Doubles = NO_DOUBLES;
  grade: Doubles = NO_DOUBLES;
  /** Of each grade: the road lies this times d² above it, d meters short of the end of the parabola behind. */
  startBend: Doubles = NO_DOUBLES;
  /** The same, d meters into the parabola ahead. */
  endBend: Doubles = NO_DOUBLES;

  /** If the arrays have to grow, what they held is lost. */
  reserve(grades: i32): void {
    if (grades <= this.capacity) return;
    this.capacity = max(grades, 2 * this.capacity);
    const count = this.capacity + 1;
    this.station = doubles(count);
    this.elevation = doubles(count);
    this.before = doubles(count);
    this.after = doubles(count);
    this.held = lastingIntegers(count);
    this.run = doubles(count);
    this.grade = doubles(count);
    this.startBend = doubles(count);
    this.endBend = doubles(count);
  }
}

export function copyPvis(target: Profile, at: i32, source: Profile, from: i32, count: i32, shift: f64): void {
  copyDoubles(target.station, at, source.station, from, count);
  copyDoubles(target.elevation, at, source.elevation, from, count);
  copyDoubles(target.before, at, source.before, from, count);
  copyDoubles(target.after, at, source.after, from, count);
  copyIntegers(target.held, at, source.held, from, count);
  for (let k = at; k < at + count; k++) target.station[k] += shift;
}

/** Needs `run`. */
export function findGrades(profile: Profile): void {
  for (let k = 0; k < profile.count; k++)
    profile.grade[k] = (profile.elevation[k + 1] - profile.elevation[k]) / greater(profile.run[k], 1e-12);
}

/** Needs `findGrades`. */
export function findBends(profile: Profile): void {
  profile.startBend[0] = profile.endBend[profile.count - 1] = 0;
  for (let k = 1; k < profile.count; k++) {
    const before = profile.before[k];
    const after = profile.after[k];
    const scale = before * after > 0 ? gradeChange(profile, k) / (2 * (before + after) * before * after) : 0;
    profile.endBend[k - 1] = scale * after * after;
    profile.startBend[k] = scale * before * before;
  }
}

/** Works out all else from the input. */
export function shapeProfile(profile: Profile): void {
  for (let k = 0; k < profile.count; k++) profile.run[k] = profile.station[k + 1] - profile.station[k];
  findGrades(profile);
  findBends(profile);
}

// @inline
export function gradeChange(profile: Profile, pvi: i32): f64 {
  return profile.grade[pvi] - profile.grade[pvi - 1];
}

/** The road's elevation `along` meters into grade k. */
// @inline
export function elevationOn(profile: Profile, k: i32, along: f64): f64 {
  const behind = greater(profile.after[k] - along, 0);
  const ahead = greater(profile.before[k + 1] - profile.run[k] + along, 0);
  const onGrade = profile.elevation[k] + profile.grade[k] * along;
  return onGrade + profile.startBend[k] * behind * behind + profile.endBend[k] * ahead * ahead;
}

// @inline
export function slopeOn(profile: Profile, k: i32, along: f64): f64 {
  const behind = greater(profile.after[k] - along, 0);
  const ahead = greater(profile.before[k + 1] - profile.run[k] + along, 0);
  return profile.grade[k] + 2 * (profile.endBend[k] * ahead - profile.startBend[k] * behind);
}

// @inline
export function gradeIndexAt(profile: Profile, station: f64): i32 {
  return lastUpTo(profile.station, profile.count, station);
}

/** The same, from a grade known not to be past the station. */
// @inline
export function advanceGrade(profile: Profile, from: i32, station: f64): i32 {
  let k = from;
  while (k + 1 < profile.count && profile.station[k + 1] <= station) k++;
  return k;
}

export function elevationAt(profile: Profile, station: f64): f64 {
  const k = gradeIndexAt(profile, station);
  return elevationOn(profile, k, station - profile.station[k]);
}

export function slopeAt(profile: Profile, station: f64): f64 {
  const k = gradeIndexAt(profile, station);
  return slopeOn(profile, k, station - profile.station[k]);
}

/** Whether any of a grade's straight part, between its parabolas, lies between two stations. */
// @inline
export function isStraightWithin(profile: Profile, k: i32, from: f64, to: f64): bool {
  return profile.station[k] + profile.after[k] <= to && profile.station[k + 1] - profile.before[k + 1] >= from;
}

/** The next station at which a parabola begins or ends, or has its PVI; Infinity if there is none. */
export function nextBreak(profile: Profile, station: f64): f64 {
  const past = station + 1e-9;
  const k = gradeIndexAt(profile, past);
  const begins = profile.station[k] + straightBegins(profile, k);
  if (begins > past) return begins;
  const ends = profile.station[k] + straightEnds(profile, k);
  if (ends > past) return ends;
  return profile.station[k + 1] > past ? profile.station[k + 1] : Infinity;
}

/** A part of a longer profile lacks the parabolas of its outermost PVIs. */
// @inline
export function firstExactStation(profile: Profile): f64 {
  return profile.station[0] + profile.after[0];
}

// @inline
export function lastExactStation(profile: Profile): f64 {
  return profile.station[profile.count] - profile.before[profile.count];
}

/** Up and down alike. */
export function gradeChangeUpTo(profile: Profile, station: f64): f64 {
  let sum: f64 = 0;
  for (let k = 1; k < profile.count && profile.station[k] < station; k++) sum += abs(gradeChange(profile, k));
  return sum;
}

/** How far into grade k the straight between its parabolas begins. */
// @inline
export function straightBegins(profile: Profile, k: i32): f64 {
  return lesser(profile.after[k], profile.run[k]);
}

// @inline
export function straightEnds(profile: Profile, k: i32): f64 {
  return greater(profile.run[k] - profile.before[k + 1], straightBegins(profile, k));
}

/** Over a run in which the slope changes evenly. */
// @inline
export function slantLength(run: f64, first: f64, last: f64): f64 {
  const middle = 0.5 * (first + last);
  const spread = GAUSS * (last - first);
  return 0.5 * run * (norm(1, middle - spread) + norm(1, middle + spread));
}

// @inline
export function riseAndFallOver(run: f64, first: f64, last: f64): f64 {
  const sum = abs(first) + abs(last);
  return 0.5 * run * (first * last >= 0 ? sum : (first * first + last * last) / sum);
}

/** In three dimensions. */
export function lengthOf(profile: Profile): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < profile.count; k++) {
    const run = profile.run[k];
    if (profile.after[k] + profile.before[k + 1] === 0) {
      sum += norm(run, profile.elevation[k + 1] - profile.elevation[k]);
      continue;
    }
    const grade = profile.grade[k];
    const begins = straightBegins(profile, k);
    const ends = straightEnds(profile, k);
    sum += slantLength(begins, slopeOn(profile, k, 0), grade) + (ends - begins) * norm(1, grade);
    sum += slantLength(run - ends, grade, slopeOn(profile, k, run));
  }
  return sum;
}

/** Meters climbed plus meters descended. */
export function riseAndFallOf(profile: Profile): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < profile.count; k++) {
    const run = profile.run[k];
    const grade = profile.grade[k];
    const begins = straightBegins(profile, k);
    const ends = straightEnds(profile, k);
    sum += riseAndFallOver(begins, slopeOn(profile, k, 0), grade) + (ends - begins) * abs(grade);
    sum += riseAndFallOver(run - ends, grade, slopeOn(profile, k, run));
  }
  return sum;
}
