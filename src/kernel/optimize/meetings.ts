// Where two roads meet, and what each has cost by there.
import { Kind } from '../../shared/road/kernel-enums';
import { Quantity, tuning } from '../generated/tables';
import { tangentOfLeg } from '../geometry/corners';
import { planLength } from '../geometry/plan';
import { Doubles, doubles, NO_DOUBLES } from '../memory';
import { DEGREES_PER_RADIAN, norm } from '../numbers';
import { endsQuantity, lengthQuantity } from '../pricing/price';
import { Road } from '../road';
import { Site } from '../site';
import { isCompound } from './compound';
import { Trial } from './merit';
import { featureLength, Objective, rulingGrade } from './objective';
import { meritOfWhole, Optimizer, sampleRoad } from './optimizer';
import { penaltyFor, sampleRowOf } from './sample-rows';
import { Samples, sampleOf } from './samples';
import { legAt } from './window';

/** A place where the two roads meet. */
@unmanaged
export class Meeting {
  station: f64 = 0;
  donorStation: f64 = 0;
  /** What the host has spent by there, and how much more that is than the donor has. */
  spent: f64 = 0;
  lead: f64 = 0;
  /** What it costs to join them there. */
  joint: f64 = 0;
}

const MEETING_SIZE: i32 = 5;

@unmanaged
export class Splicer {
  donor: Road;
  donorTrial: Trial;
  /** The road before a splice, in case that is no gain; and the splice half done. */
  host: Road;
  half: Road;
  meetings: Doubles = NO_DOUBLES;
  count: i32 = 0;
  capacity: i32 = 0;

  constructor(site: Site, objective: Objective) {
    this.donor = new Road(site);
    this.donorTrial = new Trial(site, objective, new Samples());
    this.host = new Road(site);
    this.half = new Road(site);
  }
}

/** After a whole road's merit. */
export function addUpCosts(whole: Trial): f64 {
  const objective = whole.objective;
  const prices = objective.prices;
  const samples = whole.sampler.samples;
  for (let index = 0; index < samples.count; index++) sampleOf(samples, index).runningCost = 0;
  for (let index = 0; index < whole.sampler.rows.count; index++) {
    const row = sampleRowOf(whole.sampler.rows, index);
    sampleOf(samples, row.sample).runningCost += tuning.splicePenalty * penaltyFor(row.excess, row.margin, row.penalty);
  }
  let sum: f64 = 0;
  for (let index = 0; index < samples.count; index++) {
    const sample = sampleOf(samples, index);
    const before = sampleOf(samples, max(index - 1, 0));
    const turning = prices[Quantity.Turning] * DEGREES_PER_RADIAN * abs(sample.curvature);
    const works =
      sample.kind === Kind.Open
        ? sample.cost + objective.surplusPrice * sample.surplus
        : prices[lengthQuantity(sample.kind)];
    sum += sample.runningCost + samples.spacing * (prices[Quantity.Length] + turning + works);
    sum +=
      prices[Quantity.RiseAndFall] * abs(sample.z - before.z) + (sample.kind === Kind.Open ? sample.culvertCharge : 0);
    if (sample.kind !== before.kind && sample.kind !== Kind.Open) sum += 2 * prices[endsQuantity(sample.kind)];
    sample.runningCost = sum;
  }
  return sum;
}

/** On a tangent or near one, where it is clear which corners lie behind. */
function isNearTangent(road: Road, station: f64): bool {
  const leg = legAt(road, station);
  if (isCompound(road.corners, leg)) return false;
  const first = tangentOfLeg(leg);
  const stations = road.plan.station;
  const behind = first > 0 ? 0.25 * (stations[first] - stations[first - 3]) : 0;
  const ahead = first + 1 < road.plan.count ? 0.25 * (stations[first + 4] - stations[first + 1]) : 0;
  return station >= stations[first] - behind && station <= stations[first + 1] + ahead;
}

// @inline
export function meetingOf(splicer: Splicer, index: i32): Meeting {
  assert(index >= 0 && index < splicer.count);
  return changetype<Meeting>(changetype<usize>(splicer.meetings) + usize(8 * MEETING_SIZE * index));
}

function addMeeting(splicer: Splicer, station: f64, donorStation: f64, spent: f64, donorSpent: f64, joint: f64): void {
  const meeting = meetingOf(splicer, splicer.count++);
  meeting.station = station;
  meeting.donorStation = donorStation;
  meeting.spent = spent;
  meeting.lead = spent - donorSpent;
  meeting.joint = joint;
}

export function findMeetings(optimizer: Optimizer, splicer: Splicer, donorCost: f64): void {
  const own = optimizer.whole.sampler.samples;
  const other = splicer.donorTrial.sampler.samples;
  const feature = featureLength(optimizer.site);
  const unitCost = optimizer.objective.unitCost;
  const ownCost = addUpCosts(optimizer.whole);
  if (own.count + 2 > splicer.capacity) {
    splicer.capacity = 2 * own.count + 2;
    splicer.meetings = doubles(MEETING_SIZE * splicer.capacity);
  }
  splicer.count = 0;
  addMeeting(splicer, 0, 0, 0, 0, 0);
  for (let index = 2; index < own.count - 2; index += 2) {
    const sample = sampleOf(own, index);
    if (!isNearTangent(optimizer.road, sample.station)) continue;
    let nearest = -1;
    let least = feature;
    for (let j = 0; j < other.count; ) {
      const distance = norm(sampleOf(other, j).x - sample.x, sampleOf(other, j).y - sample.y);
      if (distance < least) nearest = j;
      least = min(least, distance);
      j += max(i32((distance - least) / other.spacing), 1);
    }
    if (nearest < 0) continue;
    const met = sampleOf(other, nearest);
    const station = met.station + (sample.x - met.x) * met.headingX + (sample.y - met.y) * met.headingY;
    const aside =
      ((sample.y - met.y) * met.headingX - (sample.x - met.x) * met.headingY) / (tuning.mismatchAside * feature);
    const askew = tuning.mismatchPerRadian * norm(sample.headingX - met.headingX, sample.headingY - met.headingY);
    const above = (sample.z - met.z) / (tuning.mismatchAbove * rulingGrade(optimizer.site) * feature);
    const mismatch = aside * aside + askew * askew + above * above;
    if (mismatch > tuning.mostMismatch * tuning.mostMismatch || !isNearTangent(splicer.donor, station)) continue;
    if (optimizer.keepsCount && legAt(optimizer.road, sample.station) !== legAt(splicer.donor, station)) continue;
    const donorSpent = met.runningCost + unitCost * (station - met.station);
    addMeeting(
      splicer,
      sample.station,
      station,
      sample.runningCost,
      donorSpent,
      tuning.jointCost * unitCost * feature * mismatch,
    );
  }
  addMeeting(splicer, planLength(optimizer.road.plan), planLength(splicer.donor.plan), ownCost, donorCost, 0);
}

/** The meeting after which the donor takes the way of its own that promises most once refined; −1 if none promises anything. */
export function promisingGap(optimizer: Optimizer, splicer: Splicer): i32 {
  meritOfWhole(splicer.donorTrial, splicer.donor);
  sampleRoad(optimizer);
  findMeetings(optimizer, splicer, addUpCosts(splicer.donorTrial));
  const least = tuning.leastGap * featureLength(optimizer.site);
  let gap = -1;
  let most: f64 = 0;
  for (let index = 0; index + 1 < splicer.count && tuning.roughness > 0; index++) {
    const first = meetingOf(splicer, index);
    const last = meetingOf(splicer, index + 1);
    if (last.station - first.station < least || last.donorStation - first.donorStation < least) continue;
    // Descents smooth the joints with the rest.
    const promise = last.lead - first.lead + tuning.roughness * (last.spent - first.spent);
    if (!(promise > most)) continue;
    gap = index;
    most = promise;
  }
  return gap;
}
