/** How a free road leaves a lock, in plan and in profile. To enter one is to leave it on the reversed road. */
import { stationsOf } from '../alignment/centerline.js';
import { elevationOn, gradeBetween, gradeOn, parabolasAt, piecesOf } from '../alignment/parabolas.js';
import { ROUNDING } from '../alignment/stationing.js';
import { planBetween } from '../alignment/stretch.js';
import type { PlanElement, ProfilePoint } from '../geometry.js';
import { endOf, greatestCurvature, turnOf } from '../plan-element.js';
import type { Limits } from '../problem.js';
import { LIMITS } from '../road/tables.js';

export interface Span {
  from: number;
  to: number;
}

/** Radians. A curve that turns further is no single corner. */
const WIDEST_TURN = 2.6;
/** Meters: of room beside a bound on a length, and by which a parabola may stray from the curve that it stands for. */
const LEEWAY = 0.05;
const SAME_HEIGHT = 1e-4;
const UNBOUNDED = Number.POSITIVE_INFINITY;

export interface PlanExit {
  /** The baseline is kept up to here, which is past the lock if that cuts a curve that cannot be left halfway. */
  kept: number;
  /** The station, the place and the heading of the joint; of a cut curve, those of its start. */
  station: number;
  x: number;
  y: number;
  heading: number;
  /** `least` and `most` bound its radius times its turn. */
  cut?: { radius: number; spiral: number; side: number; least: number; most: number };
}

export interface ProfileExit {
  kept: number;
  station: number;
  elevation: number;
  grade: number;
  /** Of a cut curve's length, or else of the distance to the next PVI. */
  most: number;
  /** `flatness` is its length for a rise of 1 in grade. */
  cut?: { flatness: number; least: number };
}

/** Runs of elements along which the road never stops turning one way. */
export function planCurvesOf(elements: PlanElement[]): (Span & { parts: PlanElement[] })[] {
  const curves: ReturnType<typeof planCurvesOf> = [];
  stationsOf(elements).forEach((from, i) => {
    const element = elements[i];
    const to = from + element.length;
    if (element.startCurvature * elements[i - 1]?.endCurvature > 0) {
      curves[curves.length - 1].to = to;
      curves[curves.length - 1].parts.push(element);
    } else if (greatestCurvature(element) > 0) curves.push({ from, to, parts: [element] });
  });
  return curves;
}

export function verticalCurvesOf(profile: ProfilePoint[]): Span[] {
  return profile.slice(1, -1).map(({ station, before, after }) => ({ from: station - before, to: station + after }));
}

export function curveCutAt<Curve extends Span>(curves: Curve[], station: number): Curve | undefined {
  return curves.find(({ from, to }) => from + ROUNDING < station && station < to - ROUNDING);
}

/** A station that is meant to be the end of a curve. */
function snapped(curves: Span[], station: number): number {
  return curves.flatMap(({ from, to }) => [from, to]).find((end) => Math.abs(end - station) <= ROUNDING) ?? station;
}

/** Whether these are an arc between two like spirals, which one intersection point describes. */
export function isSymmetric(parts: PlanElement[]): boolean {
  const [entry, arc, exit] = parts;
  return (
    parts.length === 3 &&
    entry.startCurvature === 0 &&
    exit.endCurvature === 0 &&
    [entry.endCurvature, arc.endCurvature, exit.startCurvature].every(
      (own) => Math.abs(own / arc.startCurvature - 1) < 1e-4,
    ) &&
    arc.startCurvature === arc.endCurvature &&
    Math.abs(entry.length - exit.length) < LIMITS.spiral.tolerance &&
    Math.abs(turnOf(entry) + turnOf(arc) + turnOf(exit)) < WIDEST_TURN
  );
}

export function planExitOf(elements: PlanElement[], lock: Span, limits: Limits): PlanExit {
  const curves = planCurvesOf(elements);
  const onTangent = (station: number): PlanExit => {
    const { x, y, heading } = endOf(planBetween(elements, station - ROUNDING, station).at(-1) as PlanElement);
    return { kept: station, station, x, y, heading };
  };
  const curve = curveCutAt(curves, lock.to);
  if (!curve) return onTangent(snapped(curves, lock.to));
  const { parts } = curve;
  const spiral = isSymmetric(parts) ? parts[2].length : 0;
  const arc = parts[spiral > 0 ? 1 : parts.length - 1];
  const arcFrom = curve.to - spiral - arc.length;
  const isArc = arc.startCurvature === arc.endCurvature && Math.abs(turnOf(arc)) < WIDEST_TURN;
  if (!isArc || lock.to > curve.to - spiral || lock.from > curve.from + ROUNDING) return onTangent(curve.to);

  // The spiral is laid back from the arc, so that a file's rounding does not move the circle.
  const { x, y, heading } = endOf({
    ...arc,
    heading: arc.heading + Math.PI,
    length: spiral,
    startCurvature: -arc.startCurvature,
    endCurvature: 0,
  });
  const radius = 1 / Math.abs(arc.startCurvature);
  const kept = Math.max(lock.to, arcFrom);
  const spare = Math.max(curve.to - curve.from - (limits.minCurve ?? 0), 0);
  const hasSpirals = parts[0].startCurvature === 0 && spiral >= (limits.minSpiral ?? 0) - LIMITS.spiral.tolerance;
  const tightest = 1 / Math.max(...parts.map(greatestCurvature)) + LIMITS.radius.tolerance;
  const isFaulty =
    tightest < limits.minRadius ||
    radius > limits.maxRadius + LIMITS.radius.tolerance ||
    (tightest < (limits.spiralBelow ?? 0) && (limits.minSpiral ?? 0) > 0 && !hasSpirals);
  const cut = {
    radius,
    spiral,
    side: Math.sign(arc.startCurvature),
    least: spiral + Math.max(kept - arcFrom, arc.length - spare),
    most: isFaulty ? spiral + arc.length + LEEWAY : UNBOUNDED,
  };
  return { kept, station: arcFrom - spiral, x, y, heading: heading - Math.PI, cut };
}

/** `way` is −1 on the reversed road, where climbs are descents. */
export function profileExitOf(profile: ProfilePoint[], lock: Span, limits: Limits, way: number): ProfileExit {
  const curves = verticalCurvesOf(profile);
  const pieces = piecesOf(profile);
  const pieceUpTo = (station: number) => pieces.findLast(({ from }) => from < station - 1e-6) ?? pieces[0];
  const isTooSteep = (grade: number): boolean => {
    const oneWay = (way * grade > 0 ? limits.maxClimbPercent : limits.maxDescentPercent) ?? UNBOUNDED;
    return 100 * Math.abs(grade) > Math.min(limits.maxGradePercent, oneWay) + LIMITS.grade.tolerance;
  };
  const onGrade = (end: number): ProfileExit => {
    // A PVI with no curve at the lock's end is left to the free road, which rounds it.
    const station = curves.some(({ from, to }) => from === end && to === end) ? end - ROUNDING / 2 : end;
    const piece = pieceUpTo(station);
    const grade = gradeOn(piece, station);
    const next = profile.slice(0, -1).find((point) => point.station > station);
    const most = next && isTooSteep(grade) ? next.station - station + LEEWAY : UNBOUNDED;
    return { kept: station, station, elevation: elevationOn(piece, station), grade, most };
  };
  const curve = curveCutAt(curves, lock.to);
  if (!curve) return onGrade(snapped(curves, lock.to));
  const index = curves.indexOf(curve) + 1;
  const [parabola] = parabolasAt(profile, index);
  const change = gradeBetween(profile[index], profile[index + 1]) - parabola.grade;
  const strays = Math.abs(elevationOn(parabola, lock.to) - elevationOn(pieceUpTo(lock.to), lock.to)) > SAME_HEIGHT;
  if (strays || Math.abs(change) < 1e-5 || isTooSteep(gradeOn(parabola, lock.to)) || lock.from > curve.from + ROUNDING)
    return onGrade(curve.to);
  const length = curve.to - curve.from;
  // Its PVI comes nearer the one before by half of what it loses. If that one is cut too, they share the room.
  const previous = curves[index - 2];
  const room = Math.max(profile[index].station - profile[index - 1].station - (limits.minGradeLength ?? 0), 0);
  const spare = !previous || previous.to < lock.from ? UNBOUNDED : previous.from < lock.from ? room : 2 * room;
  const isFaulty =
    100 * Math.max(limits.sagK * change, -limits.crestK * change) > length + LIMITS.verticalCurve.tolerance;
  return {
    kept: lock.to,
    station: curve.from,
    elevation: parabola.elevation,
    grade: parabola.grade,
    most: isFaulty ? length + LEEWAY : UNBOUNDED,
    cut: {
      flatness: 1 / parabola.rate,
      least: Math.max(lock.to - curve.from + ROUNDING, Math.min(length, limits.minVerticalCurve ?? 0), length - spare),
    },
  };
}
