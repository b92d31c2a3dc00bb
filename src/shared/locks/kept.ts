/** What a problem's locks keep of its baseline, in the baseline's stations. That is a little more where they cut curves. */
import { reversed } from '../alignment/stretch.js';
import type { Geometry } from '../geometry.js';
import type { Problem } from '../problem.js';
import {
  curveCutAt,
  type PlanExit,
  type ProfileExit,
  planCurvesOf,
  planExitOf,
  profileExitOf,
  type Span,
  verticalCurvesOf,
} from './cut-curves.js';

/** Meters. A shorter free stretch is kept too, and a shorter lock is lengthened. */
const LEAST_FREE = 1;
const LEAST_LOCKED = 0.1;

/** A stretch has no joint at an end of the road. An entry's heading and side are those of the reversed road. */
export interface Kept<Joint> extends Span {
  entry?: Joint;
  exit?: Joint;
}

export interface KeptStretches {
  baseline: Geometry;
  length: number;
  plan: Kept<PlanExit>[];
  /** Each lies within one of `plan`. */
  profile: Kept<ProfileExit>[];
}

/** Locks are one where nothing but the curves that they cut lies between them. */
function merged(locks: Span[], curves: Span[], length: number): Span[] {
  const outer = (station: number, end: keyof Span): number => curveCutAt(curves, station)?.[end] ?? station;
  const spans: Span[] = [];
  for (const lock of locks.toSorted((a, b) => a.from - b.from)) {
    const end = Math.max(lock.to, lock.from + LEAST_LOCKED);
    const from = outer(lock.from, 'from') < LEAST_FREE ? 0 : Math.min(lock.from, length - LEAST_LOCKED);
    const to = outer(end, 'to') > length - LEAST_FREE ? length : end;
    const last = spans.at(-1);
    if (last && outer(last.to, 'to') + LEAST_FREE > outer(from, 'from')) last.to = Math.max(last.to, to);
    else spans.push({ from, to });
  }
  return spans;
}

function withJoints<Joint extends { kept: number; station: number }>(
  { from, to }: Span,
  length: number,
  exitOf: (lock: Span, way: number) => Joint,
): Kept<Joint> {
  const exit = to < length ? exitOf({ from, to }, 1) : undefined;
  const back = from > 0 ? exitOf({ from: length - to, to: length - from }, -1) : undefined;
  const entry = back && { ...back, kept: length - back.kept, station: length - back.station };
  return { from: entry?.kept ?? 0, to: exit?.kept ?? length, entry, exit };
}

function findKept({ baseline, limits }: Problem): KeptStretches {
  const { geometry, locks = [] } = baseline as NonNullable<Problem['baseline']>;
  const length = geometry.profile[geometry.profile.length - 1].station;
  const back = reversed(geometry);
  const roadOf = (way: number): Geometry => (way > 0 ? geometry : back);
  const whole = locks.filter(({ only }) => only === undefined);
  const profile = merged(whole, verticalCurvesOf(geometry.profile), length).map((span) =>
    withJoints(span, length, (lock, way) => {
      const joint = profileExitOf(roadOf(way).profile, lock, limits, way);
      return { ...joint, grade: way * joint.grade };
    }),
  );
  const plan = merged([...locks, ...profile], planCurvesOf(geometry.elements), length).map((span) =>
    withJoints(span, length, (lock, way) => planExitOf(roadOf(way).elements, lock, limits)),
  );
  return { baseline: geometry, length, plan, profile };
}

const found = new WeakMap<Problem, KeptStretches>();

/** For a problem with locks. */
export function keptOf(problem: Problem): KeptStretches {
  if (!found.has(problem)) found.set(problem, findKept(problem));
  return found.get(problem) as KeptStretches;
}

/** The stretch of `plan` that a station of the baseline is in, or nearest to. */
export function planStretchAt({ plan }: KeptStretches, station: number): number {
  return plan.findLastIndex(({ from }, i) => i === 0 || station > (plan[i - 1].to + from) / 2);
}

export function hasFreePlan(problem: Problem): boolean {
  return !problem.baseline?.locks || keptOf(problem).plan.some(({ entry, exit }) => entry ?? exit);
}

/** In plan and in profile. */
export function isEndLocked(problem: Problem, end: 'start' | 'end'): boolean {
  return (
    !!problem.baseline?.locks && keptOf(problem).profile.some(({ entry, exit }) => !(end === 'start' ? entry : exit))
  );
}
