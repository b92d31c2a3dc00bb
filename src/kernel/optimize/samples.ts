// Evenly spaced stations of a road, each of which stands for the road about it.
import { Kind } from '../../shared/road/kernel-enums';
import { advanceElement, locate, Place, Plan } from '../geometry/plan';
import { advanceGrade, elevationOn, Profile } from '../geometry/profile';
import { Structures } from '../geometry/structures';
import { Doubles, doubles, NO_DOUBLES } from '../memory';
import { greater, lesser } from '../numbers';
import { SampleRows } from './sample-rows';

/** It begins like a `Place`. Derivatives are by a move of the road up, to the left and ahead. */
@unmanaged
export class Sample extends Place {
  station: f64 = 0;
  z: f64 = 0;
  /** Over the road that it stands for. Its own would leap as it slides off an arc. */
  meanCurvature: f64 = 0;
  /** Ground less road. */
  depth: f64 = 0;
  groundLeft: f64 = 0;
  groundAhead: f64 = 0;
  /** Meters of open road that it stands for. */
  weight: f64 = 0;
  // For each meter of open road.
  cost: f64 = 0;
  costUp: f64 = 0;
  costLeft: f64 = 0;
  costAhead: f64 = 0;
  surplus: f64 = 0;
  surplusUp: f64 = 0;
  surplusLeft: f64 = 0;
  surplusAhead: f64 = 0;
  // Of the costs that hang on where a structure or a zone begins.
  edgeUp: f64 = 0;
  edgeLeft: f64 = 0;
  edgeAhead: f64 = 0;
  // With end slopes: what one would cost here, for a structure that lies ahead and for one behind.
  endSlopeAhead: f64 = 0;
  endSlopeBehind: f64 = 0;
  // From the centerline to each toe, and how that changes as the road rises. NaN if the section was passed over.
  leftToe: f64 = 0;
  rightToe: f64 = 0;
  leftToeUp: f64 = 0;
  rightToeUp: f64 = 0;
  // With strata: by how much it misses the limits on walls and on fill.
  slopeExcess: f64 = 0;
  slopeExcessUp: f64 = 0;
  slopeExcessLeft: f64 = 0;
  slopeExcessAhead: f64 = 0;
  // What the zones make of it.
  cutSurcharge: f64 = 0;
  cutSlope: f64 = 0;
  fillSlope: f64 = 0;
  /** For its culverts, and its share of the cross drains. */
  culvertCharge: f64 = 0;
  /** By how much it comes too near a zone that bars the kinds in `barred`, and the way that makes that worse. */
  trespass: f64 = 0;
  trespassLeft: f64 = 0;
  trespassAhead: f64 = 0;
  // With cross drains: its grade, and how far it has a ditch, from 0 to 1.
  grade: f64 = 0;
  ditch: f64 = 0;
  /** The cost of the road up to it, with surplus at its present price. */
  runningCost: f64 = 0;
  barred: i32 = 0;
  /** The number of its column of strata. */
  strata: i32 = 0;
  kind: Kind = Kind.Open;
  /** The kind that a lock gives it; `Kind.Count` where the road is free. */
  lockedKind: Kind = Kind.Count;
  /** Two bits for each kind: the best kind for the sample before. */
  cameFrom: i32 = 0;
  lacksGround: bool = false;
}

const SAMPLE_SIZE: i32 = i32((offsetof<Sample>() + 7) >> 3);

@unmanaged
export class Samples {
  count: i32 = 0;
  capacity: i32 = 0;
  values: Doubles = NO_DOUBLES;
  from: f64 = 0;
  to: f64 = 0;
  spacing: f64 = 0;
  /** The kinds of road before `from` and after `to`. */
  entry: Kind = Kind.Open;
  exit: Kind = Kind.Open;
  /** The lines that are crossed, as sampled-crossings.ts describes them. */
  crossings: SampleRows = new SampleRows();
  structures: Structures = new Structures();
  // Over them all. The cost leaves out the balance, the haul and what the line alone decides.
  cost: f64 = 0;
  surplus: f64 = 0;
  /** The part of the cost that does not grow with the spacing. */
  fixedCost: f64 = 0;

  /** If the array has to grow, what it held is lost. */
  resize(count: i32): void {
    this.count = count;
    if (count <= this.capacity) return;
    this.capacity = 2 * count;
    this.values = doubles(SAMPLE_SIZE * this.capacity);
  }
}

// @inline
export function sampleOf(samples: Samples, index: i32): Sample {
  assert(index >= 0 && index < samples.count);
  return changetype<Sample>(changetype<usize>(samples.values) + usize(8 * SAMPLE_SIZE * index));
}

// @inline
export function sampleNear(samples: Samples, station: f64): i32 {
  return max(min(i32((station - samples.from) / samples.spacing), samples.count - 1), 0);
}

// @inline
function meanCurvatureAbout(plan: Plan, element: i32, station: f64, length: f64, own: f64): f64 {
  const from = station - 0.5 * length;
  const to = from + length;
  if (from >= plan.station[element] && to <= plan.station[element + 1]) return own;
  let first = element;
  while (first > 0 && plan.station[first] > from) first--;
  let turn: f64 = 0;
  for (let each = first; each < plan.count && plan.station[each] < to; each++) {
    const start = greater(from - plan.station[each], 0);
    const end = lesser(to - plan.station[each], plan.run[each]);
    if (!(end > start)) continue;
    const change = plan.endCurvature[each] - plan.startCurvature[each];
    turn += (end - start) * (plan.startCurvature[each] + (0.5 * (start + end) * change) / plan.run[each]);
  }
  return turn / length;
}

/** Spreads the samples between two stations. */
export function placeSamples(samples: Samples, plan: Plan, profile: Profile, from: f64, to: f64): void {
  samples.from = from;
  samples.to = to;
  samples.spacing = (to - from) / f64(samples.count);
  let element = 0;
  let k = 0;
  for (let index = 0; index < samples.count; index++) {
    const sample = sampleOf(samples, index);
    const station = from + (f64(index) + 0.5) * samples.spacing;
    element = advanceElement(plan, element, station);
    k = advanceGrade(profile, k, station);
    locate(plan, element, lesser(station - plan.station[element], plan.run[element]), sample);
    sample.station = station;
    sample.meanCurvature = meanCurvatureAbout(plan, element, station, samples.spacing, sample.curvature);
    sample.z = elevationOn(profile, k, station - profile.station[k]);
  }
}
