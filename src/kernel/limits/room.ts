// A road keeps the room of the limit on clearance from other roads too, but for those that share its junctions.
import { EndKind, JUNCTION_WIDTHS } from '../../shared/road/kernel-enums';
import { END, START } from '../ends/end';
import { roomLacking } from '../ends/lines';
import { Limit } from '../generated/tables';
import { locateStation, planLength } from '../geometry/plan';
import { elevationAt } from '../geometry/profile';
import { greater, lesser } from '../numbers';
import { Road } from '../road';
import { endOf, Site } from '../site';
import { check } from './violations';

/** Meters. Both roads are seen only at places, so a search leaves itself no part of the limit's tolerance. */
export const ROOM_MARGIN: f64 = 0.2;
/** Meters: of the shortest step along the road, and of the most room that is measured. */
const STEP: f64 = 0.5;
const SIGHT: f64 = 30;

/** How far from that end of the road its junction reaches; −1 if it has none. */
export function junctionReach(site: Site, which: i32): f64 {
  return endOf(site, which).kind === EndKind.Line ? f64(JUNCTION_WIDTHS) * site.typical.width : -1;
}

function worstRoomBetween(road: Road, from: f64, to: f64, isInJunction: bool, known: f64): f64 {
  const site = road.site;
  const place = road.place;
  const closing = 1 + site.lines.slope * lesser(site.settings.maxGrade, 1);
  let worst = known;
  for (let station = from; station <= to; ) {
    locateStation(road.plan, station, place);
    const z = elevationAt(road.profile, station);
    const lack = roomLacking(site.lines, place.x, place.y, z, site.typical.width, isInJunction, -SIGHT);
    if (lack > worst) {
      worst = lack;
      road.depths.greatestStation = station;
    }
    if (station === to) break;
    station = lesser(station + greater((lesser(worst, 0) - lack) / closing, STEP), to);
  }
  return worst;
}

export function checkRoom(road: Road): void {
  const site = road.site;
  if (site.lines.count === 0) return;
  const length = planLength(road.plan);
  const first = lesser(junctionReach(site, START), length);
  const last = greater(length - junctionReach(site, END), 0);
  let worst = worstRoomBetween(road, 0, first, true, -SIGHT);
  worst = worstRoomBetween(road, last, length, true, worst);
  if (first < length && last > 0) worst = worstRoomBetween(road, greater(first, 0), lesser(last, length), false, worst);
  if (worst > -SIGHT)
    check(road.violations, Limit.Clearance, road.depths.greatestStation, worst + (road.isFound ? ROOM_MARGIN : 0));
}
