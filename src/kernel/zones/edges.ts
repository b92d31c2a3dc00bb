// The zones' edges, in a uniform grid of buckets. shared/road/zone-index.ts fills the arrays.
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from '../memory';
import { clamp } from '../numbers';

export let edgeCount: i32 = 0;
/** x0, y0, x1, y1 of each edge, in meters from the terrain's south-west sample. Its zone is on its left. */
export let edges: Doubles = NO_DOUBLES;
export let edgePolygon: Integers = NO_INTEGERS;
export let polygonZone: Integers = NO_INTEGERS;
/** Of each zone: avoid (0 or 1), costPerMeter, cutCost, cutSlope, fillSlope; NaN for what it leaves alone. */
export let zoneProperties: Doubles = NO_DOUBLES;
export const ZONE_SIZE: i32 = 5;

/** Bucket b lists bucketEdges[bucketStart[b]] up to bucketEdges[bucketStart[b + 1]]; buckets go row by row. */
export let bucketStart: Integers = NO_INTEGERS;
export let bucketEdges: Integers = NO_INTEGERS;
let bucketsPerMeter: f64 = 0;
let bucketWest: f64 = 0;
let bucketSouth: f64 = 0;
let bucketColumns: i32 = 0;
let bucketRows: i32 = 0;

/** What `gatherEdges` found. */
export let nearbyEdges: Integers = NO_INTEGERS;
let lastQuery: Integers = NO_INTEGERS;
let query: i32 = 0;

export function reserveEdges(count: i32, polygons: i32, zones: i32): void {
  edgeCount = count;
  edges = doubles(4 * count);
  edgePolygon = integers(count);
  nearbyEdges = integers(count + 1);
  lastQuery = integers(count);
  polygonZone = integers(polygons);
  zoneProperties = doubles(ZONE_SIZE * zones);
}

export function reserveBuckets(west: f64, south: f64, size: f64, columns: i32, rows: i32, entries: i32): void {
  bucketWest = west;
  bucketSouth = south;
  bucketsPerMeter = 1 / size;
  bucketColumns = columns;
  bucketRows = rows;
  bucketStart = integers(columns * rows + 1);
  bucketEdges = integers(entries);
}

// @inline
export function isAvoided(polygon: i32): bool {
  return zoneProperties[ZONE_SIZE * polygonZone[polygon]] !== 0;
}

// @inline
function bucketOf(meters: f64, count: i32): i32 {
  return i32(clamp(meters * bucketsPerMeter, 0, f64(count - 1)));
}

/** Lists in `nearbyEdges`, once each, the edges that may enter a rectangle, and gives their number. */
export function gatherEdges(west: f64, south: f64, east: f64, north: f64): i32 {
  if (++query === i32.MAX_VALUE) {
    memory.fill(changetype<usize>(lastQuery), 0, usize(edgeCount) << 2);
    query = 1;
  }
  const firstColumn = bucketOf(west - bucketWest, bucketColumns);
  const lastColumn = bucketOf(east - bucketWest, bucketColumns);
  const lastRow = bucketOf(north - bucketSouth, bucketRows);
  let count = 0;
  for (let row = bucketOf(south - bucketSouth, bucketRows); row <= lastRow; row++) {
    const end = bucketStart[row * bucketColumns + lastColumn + 1];
    for (let entry = bucketStart[row * bucketColumns + firstColumn]; entry < end; entry++) {
      const edge = bucketEdges[entry];
      nearbyEdges[count] = edge;
      count += i32(lastQuery[edge] !== query);
      lastQuery[edge] = query;
    }
  }
  return count;
}
