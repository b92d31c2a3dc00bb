// Rows that keep the sampled road clear of other roads.
import { END, START } from '../ends/end';
import { roomLacking, vertexOf } from '../ends/lines';
import { tuning } from '../generated/tables';
import { locateStation, Place } from '../geometry/plan';
import { elevationAt } from '../geometry/profile';
import { junctionReach, ROOM_MARGIN } from '../limits/room';
import { greater, norm } from '../numbers';
import { Road } from '../road';
import { Objective, planPenalty } from './objective';
import { addSampleRow } from './sample-rows';
import { Sampler } from './sampler';
import { sampleNear, sampleOf } from './samples';

/** For a place that moves as this sample does. */
function addRoomRow(
  road: Road,
  sampler: Sampler,
  objective: Objective,
  index: i32,
  place: Place,
  z: f64,
  isInJunction: bool,
): void {
  const lines = road.site.lines;
  const margin = tuning.clearanceMargin * objective.spacing * objective.caution;
  const floor = -tuning.clearanceSight * objective.spacing - 2 * margin;
  const lack = roomLacking(lines, place.x, place.y, z, road.site.typical.width, isInJunction, floor);
  if (!(lack > floor)) return;
  const other = vertexOf(lines, lines.found);
  const sample = sampleOf(sampler.samples, index);
  const apart = greater(norm(other.x - place.x, other.y - place.y), 1e-6);
  const row = addSampleRow(sampler.rows, index, lack + ROOM_MARGIN, margin, 0.25 * planPenalty(objective));
  row.up = copysign(lines.slope, z - other.z);
  row.left = ((other.y - place.y) * sample.headingX - (other.x - place.x) * sample.headingY) / apart;
  row.ahead = ((other.x - place.x) * sample.headingX + (other.y - place.y) * sample.headingY) / apart;
}

/** For a part of a road that runs from station `first` to `last` of the part's own. */
export function listRoom(road: Road, sampler: Sampler, objective: Objective, first: f64, last: f64): void {
  const site = road.site;
  if (site.lines.count === 0) return;
  const samples = sampler.samples;
  const leaves = first + junctionReach(site, START);
  const enters = last - junctionReach(site, END);
  for (let index = 0; index < samples.count; index++) {
    const sample = sampleOf(samples, index);
    addRoomRow(road, sampler, objective, index, sample, sample.z, sample.station < leaves || sample.station > enters);
  }
  // A road comes nearest to the one that it leaves just where the junction ends, which is between samples.
  for (let which = START; which <= END; which++) {
    const station = which === START ? leaves : enters;
    if (!(station > samples.from && station < samples.to && leaves < enters)) continue;
    locateStation(road.plan, station, road.place);
    const z = elevationAt(road.profile, station);
    addRoomRow(road, sampler, objective, sampleNear(samples, station), road.place, z, false);
  }
}
