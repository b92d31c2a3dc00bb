/** Changes to a design that keep the rest of it where it was. */
import { geometryOf } from '../../../shared/alignment/points.js';
import type { StandardDesign } from '../../../shared/design.js';
import { lockedDesignOf } from '../../../shared/locks/assemble.js';
import { heldRecordOf } from '../../../shared/locks/held-record.js';
import { clamp } from '../../../shared/numbers.js';
import type { Point2, Point3, Problem } from '../../../shared/problem.js';
import type { Alignment, DrawnElement } from '../../../shared/road/drawing.js';
import type { RoadModel } from '../../../shared/road/road-model.js';
import { LIMITS } from '../../../shared/road/tables.js';
import { jointsOf, touchingAfterMove, touchingAfterRadius } from './compound-curves.js';

type Points = StandardDesign['points'];
type Profile = StandardDesign['profile'];

export interface EditedRoad {
  design: StandardDesign;
  /** The plan that its stations are measured along: its own, unless its curves overlap. */
  stationedOn: Points;
}

/** What edits need of a model. */
export type Planner = Pick<RoadModel, 'problem' | 'planThrough'>;

/** In meters. */
const SAME_PLACE = 1e-4;
/** Meters that an edit leaves between two points, or two PVIs. */
export const LEAST_GAP: number = 1;

const TIGHTENING_STEP = 0.01;

/** The model as if a design's own ends were its problem's. */
export function between(
  model: Planner,
  { start = model.problem.start, end = model.problem.end }: StandardDesign,
): Planner {
  return {
    problem: { ...model.problem, start, end },
    planThrough: (points) => model.planThrough(points, { start, end }),
  };
}

function isSameElement(a: DrawnElement, b: DrawnElement): boolean {
  return (
    Math.hypot(a.start[0] - b.start[0], a.start[1] - b.start[1], a.end[0] - b.end[0], a.end[1] - b.end[1]) < SAME_PLACE
  );
}

function sharedLength(old: DrawnElement[], now: DrawnElement[]): number {
  const count = old.findIndex((element, i) => !now[i] || !isSameElement(element, now[i]));
  return old.slice(0, count < 0 ? undefined : count).reduce((sum, { length }) => sum + length, 0);
}

/** Stations before the changed stretch stay, those on it scale with it, and those after it shift. */
function restationing(old: Alignment, now: Alignment): (station: number) => number {
  const from = sharedLength(old.elements, now.elements);
  const to = old.planLength - sharedLength(old.elements.toReversed(), now.elements.toReversed());
  const growth = now.planLength - old.planLength;
  return (station) => station + growth * (to > from ? clamp((station - from) / (to - from), 0, 1) : 0);
}

/** The PVIs next to the ends slide along the grades of the tie-ins. */
function onTieInGrades({ start, end, tieIns }: Problem, profile: Profile, planLength: number): Profile {
  const [leaving, arriving] = [tieIns?.start?.gradePercent, tieIns?.end?.gradePercent];
  return profile.map((pvi, i) => {
    if (i === 0 && leaving !== undefined) return { ...pvi, elevation: start[2] + (leaving / 100) * pvi.station };
    if (i < profile.length - 1 || arriving === undefined) return pvi;
    return { ...pvi, elevation: end[2] - (arriving / 100) * (planLength - pvi.station) };
  });
}

/** For each grade: its length, and how much of it the vertical curves take. */
function gradesOf(profile: Profile, planLength: number): { run: number; taken: number }[] {
  const pvis = [{ station: 0, curve: 0 }, ...profile, { station: planLength, curve: 0 }];
  return pvis
    .slice(1)
    .map((next, i) => ({ run: next.station - pvis[i].station, taken: (pvis[i].curve + next.curve) / 2 }));
}

/** Vertical curves that a move would make overlap are shortened. An overlap that was typed is the user's to mend. */
function withRoomForVerticalCurves(profile: Profile, planLength: number, before: ReturnType<typeof gradesOf>): Profile {
  const overlaps = ({ run, taken }: (typeof before)[number]): boolean => taken - run > LIMITS.verticalCurve.tolerance;
  const shares = gradesOf(profile, planLength).map((grade, i) =>
    overlaps(grade) && !overlaps(before[i]) ? grade.run / grade.taken : 1,
  );
  return profile.map((pvi, i) => ({ ...pvi, curve: pvi.curve * Math.min(shares[i], shares[i + 1]) }));
}

export function withPoints(model: Planner, { design, stationedOn }: EditedRoad, points: Points): EditedRoad {
  const own = between(model, design);
  const [old, now] = [own.planThrough(stationedOn), own.planThrough(points)];
  if (!old || !now) return { design: { ...design, points }, stationedOn };
  return restationed(own.problem, { ...design, points }, old, now);
}

/** `design` has the plan `now`, and stations along `old`. */
function restationed(problem: Problem, design: StandardDesign, old: Alignment, now: Alignment): EditedRoad {
  const moved = restationing(old, now);
  const profile = withRoomForVerticalCurves(
    design.profile.map((pvi) => ({ ...pvi, station: moved(pvi.station) })),
    now.planLength,
    gradesOf(design.profile, old.planLength),
  );
  const structures = design.structures.map(({ kind, from, to }) => ({ kind, from: moved(from), to: moved(to) }));
  return {
    design: { ...design, profile: onTieInGrades(problem, profile, now.planLength), structures },
    stationedOn: design.points,
  };
}

/** While curves overlap, those that touched before they did still count. */
function jointsBefore({ problem }: Planner, { design: { points }, stationedOn }: EditedRoad): number[] {
  return [points, stationedOn].flatMap((each) => (each.length === points.length ? jointsOf(problem, each) : []));
}

/** The points whose turns change when this one moves. */
function turnedBy(index: number): number[] {
  return [index - 1, index, index + 1];
}

/**
 * A curve that no longer fits is tightened, and if that is not enough, so are its neighbors. That would part the arcs
 * of a compound curve, so the curves beside one give way instead.
 */
function withRoomForCurves(model: Planner, points: Points, index: number): Points {
  const { minRadius } = model.problem.limits;
  const joints = jointsOf(model.problem, points);
  const isCompound = (i: number): boolean => joints.includes(i) || joints.includes(i - 1);
  let [first, last] = [index - 1, index + 1];
  while (joints.includes(first - 1)) first--;
  while (joints.includes(last)) last++;
  const reaches: Point2[] = [
    [index, index],
    [index - 1, index + 1],
    [isCompound(first) ? first - 1 : first, isCompound(last) ? last + 1 : last],
  ];
  const tightened = ([from, to]: Point2, share: number): Points =>
    points.map((point, i) =>
      i < from || i > to || isCompound(i)
        ? point
        : { ...point, radius: point.radius - share * Math.max(point.radius - minRadius, 0) },
    );
  const reach = model.planThrough(points) ? undefined : reaches.find((each) => model.planThrough(tightened(each, 1)));
  if (reach === undefined) return points;
  let [tooLittle, enough] = [0, 1];
  while (enough - tooLittle > TIGHTENING_STEP) {
    const middle = (tooLittle + enough) / 2;
    if (model.planThrough(tightened(reach, middle))) enough = middle;
    else tooLittle = middle;
  }
  return tightened(reach, enough);
}

/** The points next to the ends slide along the headings of the tie-ins. */
export function withPointAt(whole: Planner, road: EditedRoad, index: number, [x, y]: Point2): EditedRoad {
  const model = between(whole, road.design);
  const { points } = road.design;
  const { problem } = model;
  const end = (['start', 'end'] as const).find(
    (name, i) => index === i * (points.length - 1) && problem.tieIns?.[name]?.azimuth !== undefined,
  );
  let at = { x, y };
  if (end) {
    const azimuth = ((problem.tieIns?.[end]?.azimuth as number) * Math.PI) / 180;
    const [[fromX, fromY], east, north] = [problem[end], Math.sin(azimuth), Math.cos(azimuth)];
    const along = (x - fromX) * east + (y - fromY) * north;
    at = { x: fromX + along * east, y: fromY + along * north };
  }
  const moved = points.with(index, { ...points[index], ...at });
  const touching = touchingAfterMove(problem, moved, jointsBefore(model, road), turnedBy(index));
  return withPoints(model, road, withRoomForCurves(model, touching, index));
}

/** An end stays where it is rather than make curves overlap, since the stations would then have no plan to lie on. */
export function withEndAt(model: Planner, road: EditedRoad, end: 'start' | 'end', place: Point3): EditedRoad {
  const before = between(model, road.design);
  const design = { ...road.design, start: before.problem.start, end: before.problem.end, [end]: place };
  const after = between(model, design);
  const next = end === 'start' ? 0 : design.points.length - 1;
  const touching = touchingAfterMove(after.problem, design.points, jointsBefore(before, road), [next]);
  const points = withRoomForCurves(after, touching, next);
  const [old, now] = [before.planThrough(road.stationedOn), after.planThrough(points)];
  return old && now ? restationed(after.problem, { ...design, points }, old, now) : road;
}

/** The number stays as it was typed. Only the radii of a compound curve follow it. */
export function withPointTyped(
  whole: Planner,
  road: EditedRoad,
  index: number,
  key: string,
  meters: number,
): EditedRoad {
  const model = between(whole, road.design);
  const { points } = road.design;
  const [typed, joints] = [points.with(index, { ...points[index], [key]: meters }), jointsBefore(model, road)];
  const touching =
    key === 'x' || key === 'y'
      ? touchingAfterMove(model.problem, typed, joints, turnedBy(index))
      : touchingAfterRadius(model.problem, typed, joints, index);
  return withPoints(model, road, touching);
}

export function withoutPoint(whole: Planner, road: EditedRoad, index: number): EditedRoad {
  const model = between(whole, road.design);
  const joints = jointsBefore(model, road).flatMap((i) => (i > index ? i - 1 : i < index - 1 ? i : []));
  const rest = road.design.points.toSpliced(index, 1);
  return withPoints(model, road, touchingAfterMove(model.problem, rest, joints, [index - 1, index]));
}

/** For a road whose points and PVIs only come near what is locked: their free stretches, between the baseline's own elements. */
export function withLocksKept(model: Planner, design: StandardDesign): StandardDesign {
  const { problem } = model;
  if (!model.planThrough(design.points)) return design;
  return lockedDesignOf(heldRecordOf(problem, geometryOf(problem, design)), problem);
}

export function withProfile(road: EditedRoad, profile: Profile): EditedRoad {
  return { ...road, design: { ...road.design, profile } };
}

/** It stays between its neighbors. */
export function withPviAt(whole: Planner, road: EditedRoad, index: number, [wanted, elevation]: Point2): EditedRoad {
  const model = between(whole, road.design);
  const { profile } = road.design;
  const { planLength } = model.planThrough(road.stationedOn) as Alignment;
  const [before, after] = [profile[index - 1]?.station ?? 0, profile[index + 1]?.station ?? planLength];
  const gap = Math.min(LEAST_GAP, (after - before) / 2);
  const station = clamp(wanted, before + gap, after - gap);
  const moved = profile.with(index, { ...profile[index], station, elevation });
  const fitted = withRoomForVerticalCurves(moved, planLength, gradesOf(profile, planLength));
  return withProfile(road, onTieInGrades(model.problem, fitted, planLength));
}
