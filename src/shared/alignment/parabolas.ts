/** A profile as pieces whose grade changes evenly. */
import type { ProfilePoint } from '../geometry.js';

/** A piece that is shorter, in meters, is no piece. */
export const SLIVER: number = 1e-6;

export type Vertex = Pick<ProfilePoint, 'station' | 'elevation'>;

/** The elevation and the grade are those at `from`. */
export interface Parabola {
  from: number;
  to: number;
  elevation: number;
  grade: number;
  rate: number;
}

export function gradeBetween(from: Vertex, to: Vertex): number {
  return (to.elevation - from.elevation) / (to.station - from.station);
}

export function gradeOn({ from, grade, rate }: Parabola, station: number): number {
  return grade + rate * (station - from);
}

export function elevationOn({ from, elevation, grade, rate }: Parabola, station: number): number {
  return elevation + (station - from) * (grade + (rate * (station - from)) / 2);
}

/** One for a symmetric curve, and for an unsymmetric one two that meet at the PVI's station. */
export function parabolasAt(profile: ProfilePoint[], i: number): Parabola[] {
  const { station, elevation, before, after } = profile[i];
  if (before + after === 0) return [];
  const [grade, out] = [gradeBetween(profile[i - 1], profile[i]), gradeBetween(profile[i], profile[i + 1])];
  const between = (grade * before + out * after) / (before + after);
  const rate = (between - grade) / before;
  const first = { from: station - before, to: station, elevation: elevation - grade * before, grade, rate };
  if (Math.abs(before - after) < SLIVER) return [{ ...first, to: station + after }];
  const second = { from: station, to: station + after, grade: between, rate: (out - between) / after };
  return [first, { ...second, elevation: elevationOn(first, station) }];
}

/** The whole profile in order. A straight grade has a rate of 0. */
export function piecesOf(profile: ProfilePoint[]): Parabola[] {
  const pieces = profile.slice(0, -1).flatMap((point, i) => {
    const next = profile[i + 1];
    const grade = gradeBetween(point, next);
    const elevation = point.elevation + grade * point.after;
    const straight = { from: point.station + point.after, to: next.station - next.before, elevation, grade, rate: 0 };
    return [...parabolasAt(profile, i), straight];
  });
  return pieces.filter(({ from, to }) => to - from >= SLIVER);
}
