// Rows that take the sampled road through its via points, and draw it toward the roads that branch from it.
import { Target } from '../ends/end';
import { tuning } from '../generated/tables';
import { elementAt, locateStation, nearestOnElement } from '../geometry/plan';
import { elevationAt, slopeAt } from '../geometry/profile';
import { Doubles } from '../memory';
import { greater, lesser, norm } from '../numbers';
import { Road } from '../road';
import { viaOf } from '../site';
import { groundAt } from '../terrain';
import { heightPenalty, Objective, planPenalty, rulingGrade } from './objective';
import { addSampleRow } from './sample-rows';
import { Sampler } from './sampler';
import { Samples, sampleNear, sampleOf } from './samples';

/** `guess` is any sample. A near one lets most of the others be skipped, since the road comes no nearer than it runs. */
function nearestSample(samples: Samples, x: f64, y: f64, guess: i32): i32 {
  let nearest = guess;
  let least = norm(sampleOf(samples, guess).x - x, sampleOf(samples, guess).y - y);
  for (let index = 0; index < samples.count; index++) {
    const distance = norm(sampleOf(samples, index).x - x, sampleOf(samples, index).y - y);
    if (distance < least) {
      least = distance;
      nearest = index;
    } else index += i32(lesser((distance - least) / greater(samples.spacing, 1e-3), 1e6));
  }
  return nearest;
}

/** Where the road comes nearest to a point. Leaves that place in `road.place`. */
function nearestStation(road: Road, samples: Samples, x: f64, y: f64, guess: i32): f64 {
  const place = road.place;
  let station = sampleOf(samples, nearestSample(samples, x, y, guess)).station;
  for (let round = 0; round < 2; round++) {
    locateStation(road.plan, station, place);
    const element = elementAt(road.plan, station + (x - place.x) * place.headingX + (y - place.y) * place.headingY);
    station = road.plan.station[element] + nearestOnElement(road.plan, element, x, y, place);
  }
  return station;
}

/** The point is `ahead` of the road's nearest place, which is so only past an end, and to its `left`. */
function addViaRows(
  road: Road,
  sampler: Sampler,
  objective: Objective,
  via: Target,
  station: f64,
  ahead: f64,
  left: f64,
  distance: f64,
): void {
  const site = road.site;
  const index = sampleNear(sampler.samples, station);
  const sample = sampleOf(sampler.samples, index);
  const toLeft = copysign(distance, left);
  const isPastEnd = abs(ahead) > 1e-3 + 1e-3 * distance;
  const margin = lesser(0.5 * via.radius, tuning.planMargin * objective.spacing);
  const isToGround = isNaN(via.z);
  const wanted = isToGround ? groundAt(site.terrain, road.place.x, road.place.y) : via.z;
  const above = via.withinHeight < Infinity ? elevationAt(road.profile, station) - wanted : NaN;
  const heightMargin = lesser(0.4 * greater(via.withinHeight, 0.02), 0.04);
  for (let way: f64 = -1; way <= 1; way += 2) {
    const inPlan = addSampleRow(sampler.rows, index, way * toLeft - via.radius, margin, planPenalty(objective));
    inPlan.left = isPastEnd ? (-way * left) / toLeft : -way;
    inPlan.ahead = isPastEnd ? (-way * ahead) / toLeft : 0;
    if (isNaN(above)) continue;
    const excess = way * above - via.withinHeight;
    const row = addSampleRow(sampler.rows, index, excess, heightMargin, heightPenalty(objective, site));
    row.up = way;
    row.left = isToGround ? -way * sample.groundLeft : 0;
    row.ahead = -way * (isPastEnd ? (isToGround ? sample.groundAhead : 0) : slopeAt(road.profile, station));
  }
}

/**
 * A pull is a place on a branch, `radius` meters from its junction, and stands for what the branch would cost from
 * wherever the road went: its price for each meter to there, and more where the grades could not make up the height.
 */
function addPullRows(
  road: Road,
  sampler: Sampler,
  pull: Target,
  station: f64,
  ahead: f64,
  left: f64,
  distance: f64,
): void {
  const index = sampleNear(sampler.samples, station);
  const toward = 1 / greater(distance, 1e-6);
  const row = addSampleRow(sampler.rows, index, distance - pull.radius, pull.radius, pull.price);
  row.isCost = true;
  row.left = -left * toward;
  row.ahead = -ahead * toward;
  const grade = tuning.pullGrade * rulingGrade(road.site);
  const above = elevationAt(road.profile, station) - pull.z;
  const margin = tuning.pullHeightMargin * grade * pull.radius;
  // The branch leaves where it does now, or further along if that suits its grade.
  const run = norm(distance, sqrt(greater(pull.radius * pull.radius - distance * distance, 0)) * tuning.pullSlide);
  const height = addSampleRow(sampler.rows, index, abs(above) - grade * run, margin, pull.price / grade);
  const lengthening = distance < pull.radius ? (1 - tuning.pullSlide * tuning.pullSlide) / run : toward;
  height.isCost = true;
  height.up = copysign(1.0, above);
  height.left = grade * left * lengthening;
  height.ahead = grade * ahead * lengthening - height.up * slopeAt(road.profile, station);
}

/** `owns` is 1 for each via point and pull that belongs to this part of the road. */
export function listVias(road: Road, sampler: Sampler, objective: Objective, owns: Doubles): void {
  const site = road.site;
  const place = road.place;
  for (let index = 0, near = 0; index < site.viaCount + site.pullCount; index++) {
    if (owns[index] === 0) continue;
    const via = viaOf(site, index);
    const x = via.x - site.terrain.west;
    const y = via.y - site.terrain.south;
    const station = nearestStation(road, sampler.samples, x, y, near);
    const ahead = (x - place.x) * place.headingX + (y - place.y) * place.headingY;
    const left = (y - place.y) * place.headingX - (x - place.x) * place.headingY;
    const distance = norm(x - place.x, y - place.y);
    if (index < site.viaCount) addViaRows(road, sampler, objective, via, station, ahead, left, distance);
    else addPullRows(road, sampler, via, station, ahead, left, distance);
    near = sampleNear(sampler.samples, station);
  }
}
