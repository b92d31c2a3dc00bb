// The greatest and the least depth, which is ground less road, along a part of the centerline. A chord's are exact; a
// curve is halved for as long as its chord might hide something beyond what is already known. A curve of
// length ℓ strays κ·ℓ²/8 from its chord, which bounds the depth that the chord can hide.
import { beginWalk, CellWalk, nextCell, readCell, TOUCH } from '../cell-walk';
import { elementAt, locate, Place, Plan, sharpestCurvature } from '../geometry/plan';
import { advanceGrade, elevationOn, gradeIndexAt, Profile, slopeOn } from '../geometry/profile';
import { clamp, greater, lesser, norm, pair } from '../numbers';
import { isGroundWithin, Terrain } from '../terrain';

/** Meters of depth. */
const PRECISION: f64 = 0.002;
/** For rounding. */
const SLACK: f64 = 1e-9;
/** Meters. A chord that strays further from its curve is halved unseen. */
const MAX_SAGITTA: f64 = 0.5;

/** On steeper ground than this, a curve is halved more often than it need be. */
const USUAL_STEEPNESS: f64 = 4;

@unmanaged
export class DepthRange {
  greatest: f64 = 0;
  greatestStation: f64 = 0;
  least: f64 = 0;
  leastStation: f64 = 0;
  /** Where ground was found to be missing; NaN if nowhere. */
  gapStation: f64 = 0;
  // Of the last chord. Places are shares of it.
  chordGreatest: f64 = 0;
  chordGreatestAt: f64 = 0;
  chordLeast: f64 = 0;
  chordLeastAt: f64 = 0;
  chordGapAt: f64 = 0;
  steepness: f64 = 0;
  walk: CellWalk = new CellWalk();
  start: Place = new Place();
  end: Place = new Place();
}

/** Only depths outside this range are of interest. To learn the true range, begin with +∞ and −∞. */
// @inline
export function beginDepthRange(range: DepthRange, least: f64, greatest: f64): void {
  range.least = least;
  range.greatest = greatest;
  range.leastStation = range.greatestStation = range.gapStation = NaN;
}

// @inline
function noteDepth(range: DepthRange, depth: f64, share: f64): void {
  if (depth > range.chordGreatest) {
    range.chordGreatest = depth;
    range.chordGreatestAt = share;
  }
  if (depth < range.chordLeast) {
    range.chordLeast = depth;
    range.chordLeastAt = share;
  }
}

/** In the cell last read, from `at` meters along the chord, where the depth is `depth` and changes by `slope`. */
function noteCell(range: DepthRange, depth: f64, slope: f64, at: f64, span: f64, perMeter: f64): void {
  const bend = range.walk.bend;
  noteDepth(range, depth, at * perMeter);
  noteDepth(range, depth + span * (slope + span * bend), (at + span) * perMeter);
  if (!(slope * (slope + 2 * span * bend) < 0)) return;
  const vertex = (-0.5 * slope) / bend;
  noteDepth(range, depth + 0.5 * vertex * slope, (at + vertex) * perMeter);
}

/** Depths that are more than `slack` inside the range are of no interest, and count as that far inside it. */
// @inline
function walkChord(terrain: Terrain, range: DepthRange, z0: f64, z1: f64, slack: f64, isCurved: bool): void {
  const walk = range.walk;
  const start = range.start;
  const dx = range.end.x - start.x;
  const dy = range.end.y - start.y;
  const length = greater(norm(dx, dy), 1e-9);
  const perMeter = 1 / length;
  const grade = (z1 - z0) * perMeter;
  range.chordGreatest = range.greatest - slack;
  range.chordLeast = range.least + slack;
  range.chordGapAt = range.chordGreatestAt = range.chordLeastAt = range.steepness = 0;
  if (!beginWalk(walk, terrain, start.x, start.y, dx * perMeter, dy * perMeter)) return;
  for (let at: f64 = 0; at < length; nextCell(walk)) {
    const exit = greater(lesser(readCell(walk, terrain, at, isCurved), length), at);
    const span = exit - at;
    const depth = walk.height - z0 - grade * at;
    const slope = walk.rise - grade;
    const swing = span * (abs(slope) + span * abs(walk.bend));
    if (!(depth + swing <= range.chordGreatest && depth - swing >= range.chordLeast)) {
      range.chordGapAt = at * perMeter;
      if (!isNaN(depth)) noteCell(range, depth, slope, at, span, perMeter);
      else if (!(span <= TOUCH)) return;
    }
    if (isCurved) range.steepness = greater(range.steepness, walk.steepness);
    at = exit;
  }
  range.chordGapAt = NaN;
}

/** How far the road between two distances into grade k can lie from its chord. */
// @inline
function verticalSag(profile: Profile, k: i32, from: f64, to: f64): f64 {
  const behind = from < profile.after[k] ? abs(profile.startBend[k]) : 0;
  const ahead = to > profile.run[k] - profile.before[k + 1] ? abs(profile.endBend[k]) : 0;
  if (behind + ahead === 0) return 0;
  const swing = abs(slopeOn(profile, k, from) - profile.grade[k]) + abs(slopeOn(profile, k, to) - profile.grade[k]);
  return 0.25 * (to - from) * lesser(greater(behind, ahead) * (to - from), swing);
}

/** For a part of an element that lies on one grade. */
function widenOnGrade(
  terrain: Terrain,
  plan: Plan,
  profile: Profile,
  element: i32,
  k: i32,
  from: f64,
  to: f64,
  range: DepthRange,
): void {
  if (!isNaN(range.gapStation)) return;
  const sagitta = 0.125 * (to - from) * (to - from) * sharpestCurvature(plan, element);
  if (!(sagitta > MAX_SAGITTA)) {
    const offset = plan.station[element] - profile.station[k];
    locate(plan, element, from, range.start);
    locate(plan, element, to, range.end);
    const sag = verticalSag(profile, k, offset + from, offset + to);
    const z0 = elevationOn(profile, k, offset + from);
    walkChord(terrain, range, z0, elevationOn(profile, k, offset + to), USUAL_STEEPNESS * sagitta + sag, sagitta > 0);
    const station = plan.station[element] + from;
    if (!isNaN(range.chordGapAt)) {
      if (!(sagitta > PRECISION)) range.gapStation = station + (to - from) * range.chordGapAt;
    } else {
      // The curve may lie over a steeper cell than its chord does.
      const doubt = sagitta * (range.steepness / terrain.cellSize + 0.5) + sag;
      const sure = doubt > PRECISION ? doubt : 0;
      if (range.chordGreatest - sure > range.greatest) {
        range.greatest = range.chordGreatest - sure;
        range.greatestStation = station + (to - from) * range.chordGreatestAt;
      }
      if (range.chordLeast + sure < range.least) {
        range.least = range.chordLeast + sure;
        range.leastStation = station + (to - from) * range.chordLeastAt;
      }
      if (!(range.chordGreatest + sure > range.greatest + SLACK || range.chordLeast - sure < range.least - SLACK))
        return;
    }
  }
  widenOnGrade(terrain, plan, profile, element, k, from, 0.5 * (from + to), range);
  widenOnGrade(terrain, plan, profile, element, k, 0.5 * (from + to), to, range);
}

/** Most of a road is far enough from the limits for the samples around it to show that. */
// @inline
function isClearlyWithin(
  terrain: Terrain,
  plan: Plan,
  profile: Profile,
  element: i32,
  k: i32,
  range: DepthRange,
): bool {
  const run = plan.run[element];
  const along = plan.station[element] - profile.station[k];
  const start = pair(plan.x[element], plan.y[element]);
  const end = pair(plan.x[element + 1], plan.y[element + 1]);
  const reach = f64x2.splat(0.125 * run * run * sharpestCurvature(plan, element) + 1e-3);
  const sag = verticalSag(profile, k, along, along + run);
  const z0 = elevationOn(profile, k, along);
  const z1 = elevationOn(profile, k, along + run);
  const southWest = f64x2.sub(f64x2.pmin(start, end), reach);
  const northEast = f64x2.add(f64x2.pmax(start, end), reach);
  return isGroundWithin(
    terrain,
    southWest,
    northEast,
    greater(z0, z1) + sag + range.least,
    lesser(z0, z1) - sag + range.greatest,
  );
}

/** Widens the range to the depths over a part of an element. It stops at a gap in the ground. */
export function widenOnElement(
  terrain: Terrain,
  plan: Plan,
  profile: Profile,
  element: i32,
  from: f64,
  to: f64,
  range: DepthRange,
): void {
  const station = plan.station[element];
  let along = from;
  for (let k = gradeIndexAt(profile, station + from); along < to; k++) {
    k = advanceGrade(profile, k, station + along);
    const end = k + 1 < profile.count ? clamp(profile.station[k] - station + profile.run[k], along, to) : to;
    if (along === 0 && end === plan.run[element] && isClearlyWithin(terrain, plan, profile, element, k, range)) return;
    // Rounding can leave a sliver, whose grade may be anything.
    if (end - along > 1e-9) widenOnGrade(terrain, plan, profile, element, k, along, end, range);
    along = end;
  }
}

/** The same between two stations. */
export function widenBetween(
  terrain: Terrain,
  plan: Plan,
  profile: Profile,
  from: f64,
  to: f64,
  range: DepthRange,
): void {
  for (let element = elementAt(plan, from); element < plan.count && plan.station[element] < to; element++) {
    const station = plan.station[element];
    const end = lesser(to - station, plan.run[element]);
    widenOnElement(terrain, plan, profile, element, greater(from - station, 0), end, range);
  }
}
