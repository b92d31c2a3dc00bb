// Makes a first plan fit for the optimizer, where the problem or an engineer's own road has a say in it.
import { tuning } from '../generated/tables';
import { measureLegs } from '../geometry/corners';
import { locateStation, planLength } from '../geometry/plan';
import { steepestClimb, steepestDescent } from '../limits/grades';
import { clamp, greater } from '../numbers';
import { layOutDesign } from '../pricing/evaluate';
import { Road } from '../road';
import { groundAt } from '../terrain';
import { copyCorners, doubleCorner, removeCorner, setPvi, setRadius } from './edit';
import { featureLength } from './objective';
import { slide } from './plan-moves';
import { refitCurves } from './profile-moves';

/** Gives the road evenly spaced PVIs, as near the ground as the grades allow. */
export function drapeProfile(road: Road): void {
  const settings = road.site.settings;
  const profile = road.profile;
  const startZ = profile.elevation[0];
  const endZ = profile.elevation[profile.count];
  layOutDesign(road);
  const length = planLength(road.plan);
  profile.count = i32(greater(length / (tuning.draftGradeLength * featureLength(road.site)), 3));
  profile.reserve(profile.count);
  const run = length / f64(profile.count);
  const needed = (endZ - startZ) / length;
  const climb = greater(steepestClimb(settings), needed);
  const descent = greater(steepestDescent(settings), -needed);
  setPvi(profile, 0, 0, startZ, 0);
  for (let k = 1; k < profile.count; k++) {
    const left = length - f64(k) * run;
    const z = profile.elevation[k - 1];
    locateStation(road.plan, f64(k) * run, road.place);
    const ground = groundAt(road.site.terrain, road.place.x, road.place.y);
    const near = clamp(isNaN(ground) ? z : ground, z - descent * run, z + climb * run);
    setPvi(profile, k, f64(k) * run, clamp(near, endZ - climb * left, endZ + descent * left), 0.7 * run);
  }
  setPvi(profile, profile.count, length, endZ, 0);
  layOutDesign(road);
  refitCurves(road, 1, profile.count - 1);
}

/** Takes out the corners that matter least, or splits the longest legs, until there are so many. `spare` is for room. */
export function setCornerCount(road: Road, spare: Road, count: i32): void {
  const corners = road.corners;
  if (corners.points === count) return;
  spare.corners.reserve(corners.points);
  copyCorners(spare.corners, 0, corners, 0, corners.points + 2);
  corners.reserve(count);
  copyCorners(corners, 0, spare.corners, 0, corners.points + 2);
  while (corners.points !== count) {
    measureLegs(corners);
    let flattest = 1;
    let least = Infinity;
    let longest = 0;
    for (let corner = 1; corner <= corners.points; corner++) {
      const area = abs(corners.turn[corner]) * corners.legLength[corner - 1] * corners.legLength[corner];
      if (area < least) flattest = corner;
      least = min(least, area);
      if (corners.legLength[corner] > corners.legLength[longest]) longest = corner;
    }
    if (corners.points > count) removeCorner(corners, flattest);
    else {
      doubleCorner(corners, longest);
      slide(corners, longest + 1, longest + 2, 0.5);
      // A curve must turn, or it has no length.
      corners.values[3 * longest + 3] -= 0.03 * corners.legLength[longest] * corners.legY[longest];
      corners.values[3 * longest + 4] += 0.03 * corners.legLength[longest] * corners.legX[longest];
      setRadius(corners, longest + 1, corners.legLength[longest], road.site.settings);
    }
  }
  drapeProfile(road);
}
