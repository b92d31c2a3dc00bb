import { EndKind, Held } from '../../shared/road/kernel-enums';
import { tuning } from '../generated/tables';
import { layOutWithSpirals } from '../geometry/corners';
import { planLength } from '../geometry/plan';
import { copyPvis, gradeIndexAt } from '../geometry/profile';
import { hasBit, tailAfter } from '../locks/holds';
import { greater } from '../numbers';
import { layOutDesign } from '../pricing/evaluate';
import { Road } from '../road';
import { copyCorners, copyDesign, removePvi } from './edit';
import { addUpCosts, findMeetings, Meeting, meetingOf, Splicer } from './meetings';
import { featureLength, isSpent } from './objective';
import { meritOfWhole, Optimizer, sampleRoad, sweep } from './optimizer';
import { legAt } from './window';

/** Makes `target` the road `head` up to station a, and `tail` from station b on. It has no structures yet. */
export function join(target: Road, head: Road, a: f64, tail: Road, b: f64): void {
  const headCorners = legAt(head, a) + 1;
  const tailFirst = tailAfter(
    head.corners.held,
    headCorners,
    tail.corners.held,
    legAt(tail, b) + 1,
    tail.corners.points + 2,
  );
  const corners = target.corners;
  corners.points = headCorners + tail.corners.points - tailFirst;
  corners.reserve(corners.points);
  copyCorners(corners, 0, head.corners, 0, headCorners);
  copyCorners(corners, headCorners, tail.corners, tailFirst, tail.corners.points + 2 - tailFirst);
  layOutWithSpirals(corners, target.site.terrain, target.plan);

  const length = planLength(target.plan);
  let headPvis = gradeIndexAt(head.profile, a) + 1;
  // A cut curve goes with its lock, wherever its PVI lies.
  if (
    hasBit(head.profile.held[headPvis], Held.Exit) &&
    head.profile.station[headPvis] - head.profile.before[headPvis] < a
  )
    headPvis++;
  const firstPvi = tailAfter(
    head.profile.held,
    headPvis,
    tail.profile.held,
    gradeIndexAt(tail.profile, b) + 1,
    tail.profile.count + 1,
  );
  const profile = target.profile;
  profile.count = headPvis + tail.profile.count - firstPvi;
  profile.reserve(profile.count);
  copyPvis(profile, 0, head.profile, 0, headPvis, 0);
  copyPvis(
    profile,
    headPvis,
    tail.profile,
    firstPvi,
    tail.profile.count + 1 - firstPvi,
    length - planLength(tail.plan),
  );
  const least = 0.5 * greater(target.site.settings.minGradeLength, 2);
  for (let k = 1; k < profile.count; k++) {
    const room = k > 1 && profile.held[k - 1] === 0 ? least : 1;
    const isCramped = profile.station[k] - profile.station[k - 1] < room || length - profile.station[k] < 1;
    if (isCramped && profile.held[k] === 0) removePvi(profile, k--);
  }
  target.structures.count = 0;
  layOutDesign(target);
}

/** Replaces the road between two stations by the donor between two of its own, and smooths the joints. */
export function replaceStretch(
  optimizer: Optimizer,
  splicer: Splicer,
  from: f64,
  to: f64,
  donorFrom: f64,
  donorTo: f64,
): void {
  const donor = splicer.donor;
  const host = splicer.host;
  copyDesign(host, optimizer.road);
  const site = optimizer.site;
  // A free end comes with the stretch that leads to it.
  if (from === 0 && site.start.kind !== EndKind.Fixed) copyDesign(splicer.half, donor);
  else join(splicer.half, host, from, donor, donorFrom);
  const joint = planLength(splicer.half.plan) - planLength(donor.plan) + donorTo;
  if (to >= planLength(host.plan) && site.end.kind !== EndKind.Fixed) copyDesign(optimizer.road, splicer.half);
  else join(optimizer.road, splicer.half, joint, host, to);
  sampleRoad(optimizer);
  if (to < planLength(host.plan)) sweep(optimizer, joint, joint, i32(tuning.jointPoints), i32(tuning.jointIterations));
  if (from > 0) sweep(optimizer, from, from, i32(tuning.jointPoints), i32(tuning.jointIterations));
}

/** On finer samples than a window's, since two roads are sampled at different places all along. */
function fineMerit(optimizer: Optimizer): f64 {
  const spacing = optimizer.objective.spacing;
  optimizer.objective.spacing = tuning.spliceSpacing * spacing;
  const merit = meritOfWhole(optimizer.whole, optimizer.road);
  optimizer.objective.spacing = spacing;
  return merit - (1 - tuning.splicePenalty) * optimizer.whole.sampledPenalty;
}

// @inline
function gainBetween(first: Meeting, last: Meeting): f64 {
  return last.lead - last.joint - first.lead - first.joint;
}

/** Takes over the stretches in which `splicer.donor` is the cheaper, in up to so many tries. */
export function recombine(optimizer: Optimizer, splicer: Splicer, tries: i32): void {
  const random = optimizer.random;
  const noise = tuning.spliceNoise * optimizer.objective.unitCost * featureLength(optimizer.site);
  meritOfWhole(splicer.donorTrial, splicer.donor);
  const donorCost = addUpCosts(splicer.donorTrial);
  let merit = fineMerit(optimizer);
  let isCurrent = false;
  for (let left = tries; left > 0 && !isSpent(optimizer.objective); left--) {
    if (!isCurrent) {
      sampleRoad(optimizer);
      findMeetings(optimizer, splicer, donorCost);
    }
    // The best run of the host's lead, as in the maximum subarray problem.
    let start = meetingOf(splicer, 0);
    let first = start;
    let last = start;
    let most = noise;
    for (let index = 1; index < splicer.count; index++) {
      const end = meetingOf(splicer, index);
      const gain = gainBetween(start, end) + noise * random.bell();
      if (gain > most && end.donorStation > start.donorStation) {
        most = gain;
        first = start;
        last = end;
      }
      if (end.lead + end.joint < start.lead + start.joint) start = end;
    }
    if (last === first) break;
    replaceStretch(optimizer, splicer, first.station, last.station, first.donorStation, last.donorStation);
    const reached = fineMerit(optimizer);
    isCurrent = !(reached < merit);
    if (!isCurrent) {
      if (merit < Infinity) optimizer.gain += merit - reached;
      merit = reached;
    } else {
      copyDesign(optimizer.road, splicer.host);
      // Other joints may do better.
      first.joint += 0.5 * most;
      last.joint += 0.5 * most;
    }
  }
  sampleRoad(optimizer);
}
