// Moves a free end to where a coarse estimate of the cost to go is least.
import { EndKind } from '../../shared/road/kernel-enums';
import { End, maskOf, outsideArea } from '../ends/end';
import { isJoinable, vertexOf } from '../ends/lines';
import { tuning } from '../generated/tables';
import { heightInArea } from '../limits/ends';
import { greater, norm, splat } from '../numbers';
import { Random } from '../random';
import { endOf, viaOf } from '../site';
import { groundAt } from '../terrain';
import { BeamSearch } from './beam-state';
import { CostGrid, HEADINGS } from './cost-grid';
import { costToGo } from './cost-to-go';
import { frameWhole } from './guide';
import { fillGrids, findCostsToGo } from './leg-grids';
import { layOutLegs, legOf, setWaypoints, Tier } from './legs';
import { drawField, Query } from './query';

/** Places in an area that are tried along each side of a cell. */
const TRIES_PER_CELL: f64 = 2;

/** Makes the place the query's start if a road from there seems cheaper than `least`, and gives the lesser of the two. */
function tryPlace(grid: CostGrid, query: Query, x: f64, y: f64, z: f64, onward: f64, least: f64, random: Random): f64 {
  let cost = Infinity;
  for (let heading = 0; heading < HEADINGS; heading += 2)
    cost = min(cost, f64(f32x4.extract_lane(costToGo(grid, x, y, z, splat(0), heading), 0)));
  cost = cost * (1 + tuning.endNoise * query.noise * random.uniform()) + onward;
  if (!(cost < least)) return least;
  query.start.x = x;
  query.start.y = y;
  query.start.z = z;
  return cost;
}

function tryLines(grid: CostGrid, query: Query, which: i32, random: Random): f64 {
  const lines = query.site.lines;
  const price = endOf(query.site, which).price;
  let least = Infinity;
  for (let index = 0; index < lines.count; index++) {
    const vertex = vertexOf(lines, index);
    if (isJoinable(lines, index, maskOf(which)) || isJoinable(lines, index - 1, maskOf(which)))
      least = tryPlace(grid, query, vertex.x, vertex.y, vertex.z, price * vertex.toExit, least, random);
  }
  return least;
}

function tryArea(grid: CostGrid, query: Query, end: End, random: Random): f64 {
  const site = query.site;
  const terrain = site.terrain;
  const step = grid.size / TRIES_PER_CELL;
  let least = Infinity;
  for (let y = grid.south; y < grid.south + f64(grid.rows) * grid.size; y += step)
    for (let x = grid.west; x < grid.west + f64(grid.columns) * grid.size; x += step) {
      if (outsideArea(end, terrain.west + x, terrain.south + y) > 0) continue;
      const z = heightInArea(site, end, terrain.west + x, terrain.south + y);
      if (!isNaN(z)) least = tryPlace(grid, query, x, y, z, 0, least, random);
    }
  return least;
}

/**
 * For a query that starts at this end of the road. The way leads to a via point, or with −1 to the query's goal. False if
 * the end stays where it is.
 */
export function chooseEnd(search: BeamSearch, query: Query, which: i32, via: i32, random: Random): bool {
  const site = query.site;
  const end = endOf(site, which);
  if (end.kind === EndKind.Fixed || (end.kind === EndKind.Area && !(end.radius > 0 && end.radius < Infinity)))
    return false;
  const goal = query.goal;
  if (via >= 0) {
    const target = viaOf(site, via);
    goal.x = target.x - site.terrain.west;
    goal.y = target.y - site.terrain.south;
    goal.z = isNaN(target.z) ? groundAt(site.terrain, goal.x, goal.y) : target.z;
    goal.headingX = goal.headingY = NaN;
    if (isNaN(goal.z)) return false;
  }
  setWaypoints(search.legs, site, 0, 0, 1);
  layOutLegs(search.legs, query);
  const leg = legOf(search.legs, 0);
  leg.reach = greater(leg.reach, norm(goal.x - query.start.x, goal.y - query.start.y));
  drawField(query, random);
  frameWhole(search.legs, Tier.Coarse, query, 1);
  fillGrids(search.guide.coarse, search.legs, Tier.Coarse, query);
  findCostsToGo(search.legs, Tier.Coarse, query, search.columns, tuning.guideRadius, false);
  const least =
    end.kind === EndKind.Line ? tryLines(leg.coarse, query, which, random) : tryArea(leg.coarse, query, end, random);
  return least < Infinity;
}
