// The ground along a line across the road, as the estimate sees it: four cases to a vector, in meters above the profile.
import { Place } from '../geometry/plan';
import { firstOf, greater, lesser, pair, plusTimes, secondOf, splat } from '../numbers';
import { cellAt, cellIndex, groundAt, ROW_BYTES, Terrain, toGrid } from '../terrain';
import { Layer, NO_SURFACE, readSurface } from './strata';

/** On the terrain, the cases are the road as it is, and this many meters higher, to the left and ahead. */
export const SHIFT: f64 = 0.004;
/** A side slope's steps grow by this factor. */
const STEP_GROWTH: f64 = 1.6;

/** Meters. It stands for no blend, which would divide by 0. */
const NO_BLEND: f64 = 1e-9;

@unmanaged
export class Transect {
  /** The ground at the centerline. */
  center: v128 = f32x4(0, 0, 0, 0);
  // The centerline in grid coordinates, and cells for each meter to the left. Lanes are x and y.
  origin: v128 = f64x2(0, 0);
  leftward: v128 = f64x2(0, 0);
  // How many cells east and north each case is moved.
  eastShifts: v128 = f32x4(0, 0, 0, 0);
  northShifts: v128 = f32x4(0, 0, 0, 0);
  // The road's elevation in two parts, since 32 bits would not tell the cases apart on a mountain.
  elevation: v128 = f32x4(0, 0, 0, 0);
  remainders: v128 = f32x4(0, 0, 0, 0);
  /** Of a plane: its rise for each meter to the left. */
  tilt: f64 = 0;
  curvature: f64 = 0;
  /** The size of the ground's detail. A plane has none, and is crossed in one step. */
  cellSize: f64 = 0;
  /** Within this depth at the hinge, a side is partly in cut and partly in fill. */
  blend: f64 = 0;
  /** Within this gap from the ground, a side slope partly stops and partly goes on. */
  grazeBlend: f64 = NO_BLEND;
  terrain: Terrain = changetype<Terrain>(0);
  isPlane: bool = false;
  /** Whether any place that was read has no ground. */
  lacksGround: bool = false;
}

/** Of the road as it is. */
// @inline
export function valueOf(lanes: v128): f64 {
  return f64(f32x4.extract_lane(lanes, 0));
}

// @inline
export function derivativesOf(lanes: v128): v128 {
  return f32x4.mul(f32x4.sub(lanes, v128.shuffle<f32>(lanes, lanes, 0, 0, 0, 0)), splat(1 / SHIFT));
}

/** The ground `left` meters to the left of the centerline, or `fallback` where there is none. */
// @inline
export function groundBeside(transect: Transect, left: f64, fallback: v128): v128 {
  if (transect.isPlane) return f32x4.add(transect.center, splat(transect.tilt * left));
  const grid = plusTimes(transect.origin, transect.leftward, f64x2.splat(left));
  const corner = f64x2.floor(grid);
  const cell = cellAt(transect.terrain, cellIndex(firstOf(corner)), cellIndex(secondOf(corner)));
  const within = f32x4.demote_f64x2_zero(f64x2.sub(grid, corner));
  const a = f32x4.add(v128.shuffle<f32>(within, within, 0, 0, 0, 0), transect.eastShifts);
  const b = f32x4.add(v128.shuffle<f32>(within, within, 1, 1, 1, 1), transect.northShifts);
  const southWest = v128.load32_splat(cell);
  const northWest = v128.load32_splat(cell, ROW_BYTES);
  const east = f32x4.sub(v128.load32_splat(cell, 4), southWest);
  const twist = f32x4.sub(f32x4.sub(v128.load32_splat(cell, ROW_BYTES + 4), northWest), east);
  if (isNaN(f32x4.extract_lane(twist, 0))) {
    transect.lacksGround = true;
    return fallback;
  }
  const north = f32x4.add(f32x4.sub(northWest, southWest), f32x4.mul(a, twist));
  const base = f32x4.sub(f32x4.sub(southWest, transect.elevation), transect.remainders);
  return f32x4.add(f32x4.add(base, f32x4.mul(a, east)), f32x4.mul(b, north));
}

/** Lays the transect across a road whose profile is at z. */
// @inline
export function crossTerrain(transect: Transect, terrain: Terrain, place: Place, z: f64, blend: f64): void {
  const leftward = f64x2.mul(pair(-place.headingY, place.headingX), terrain.cellsPerMeter);
  const forward = f64x2.mul(pair(place.headingX, place.headingY), terrain.cellsPerMeter);
  const toLeft = f32x4.mul(f32x4.demote_f64x2_zero(leftward), splat(SHIFT));
  const ahead = f32x4.mul(f32x4.demote_f64x2_zero(forward), splat(SHIFT));
  transect.isPlane = transect.lacksGround = false;
  transect.terrain = terrain;
  transect.origin = toGrid(terrain, pair(place.x, place.y));
  transect.leftward = leftward;
  // The upper lanes of both are 0.
  transect.eastShifts = v128.shuffle<f32>(toLeft, ahead, 2, 3, 0, 4);
  transect.northShifts = v128.shuffle<f32>(toLeft, ahead, 2, 3, 1, 5);
  transect.elevation = splat(z);
  transect.remainders = f32x4.add(splat(z - f64(f32(z))), f32x4(0, f32(SHIFT), 0, 0));
  transect.curvature = place.curvature;
  transect.cellSize = terrain.cellSize;
  transect.blend = blend;
  transect.center = groundBeside(transect, 0, splat(0));
}

/** Lays it across a road at four heights, which are `rises` above z. It reads the ground no finer than `detail`. */
// @inline
export function crossAtHeights(
  transect: Transect,
  terrain: Terrain,
  place: Place,
  z: f64,
  rises: v128,
  detail: f64,
  blend: f64,
): void {
  transect.isPlane = transect.lacksGround = false;
  transect.terrain = terrain;
  transect.origin = toGrid(terrain, pair(place.x, place.y));
  transect.leftward = f64x2.mul(pair(-place.headingY, place.headingX), terrain.cellsPerMeter);
  transect.eastShifts = transect.northShifts = splat(0);
  transect.elevation = splat(z);
  transect.remainders = rises;
  transect.curvature = place.curvature;
  transect.cellSize = greater(terrain.cellSize, detail);
  transect.blend = blend;
  transect.grazeBlend = NO_BLEND;
  transect.center = groundBeside(transect, 0, splat(NaN));
}

/** Lays it across a straight road on four planes, which are so high above the profile at the centerline. */
// @inline
export function crossPlanes(transect: Transect, depths: v128, tilt: f64): void {
  transect.isPlane = true;
  transect.origin = f64x2.splat(NaN);
  transect.center = depths;
  transect.tilt = tilt;
  transect.curvature = 0;
  transect.cellSize = Infinity;
  transect.blend = transect.grazeBlend = NO_BLEND;
}

/** After `crossPlanes`: has the strata lie as deep as they do at this place, and not at their mean depths. */
// @inline
export function placePlanes(transect: Transect, terrain: Terrain, x: f64, y: f64): void {
  transect.terrain = terrain;
  transect.origin = toGrid(terrain, pair(x, y));
}

/** From the ground, which is at `ground`, down to a layer's surface. */
function bottomBeside(transect: Transect, layer: Layer, left: f64, ground: v128): v128 {
  const surface = layer.surface;
  if (transect.isPlane) {
    const u = firstOf(transect.origin);
    const v = secondOf(transect.origin);
    if (isNaN(u)) return splat(layer.depth);
    const terrain = transect.terrain;
    readSurface(surface, u, v);
    const depth = groundAt(terrain, u / terrain.cellsPerMeterX, v / terrain.cellsPerMeterY) - surface.height;
    return splat(isNaN(depth) ? layer.depth : depth);
  }
  const grid = plusTimes(transect.origin, transect.leftward, f64x2.splat(left));
  readSurface(surface, firstOf(grid), secondOf(grid));
  const base = f32x4.sub(splat(surface.height - f64(f32x4.extract_lane(transect.elevation, 0))), transect.remainders);
  const shift = f32x4.add(
    f32x4.mul(transect.eastShifts, splat(surface.east)),
    f32x4.mul(transect.northShifts, splat(surface.north)),
  );
  return f32x4.sub(ground, f32x4.add(base, shift));
}

/** For a strip between two offsets to the left, with the ground at each. Its width counts as `width`. */
// @inline
export function readBottomsBetween(
  transect: Transect,
  top: Layer,
  from: f64,
  to: f64,
  nearer: v128,
  further: v128,
  width: f64,
): void {
  for (let layer = top; layer.followsSurface; layer = layer.next) {
    if (layer.surface === NO_SURFACE) continue;
    layer.d0 = bottomBeside(transect, layer, from, nearer);
    layer.d1 = f32x4.div(f32x4.sub(bottomBeside(transect, layer, to, further), layer.d0), splat(width));
    layer.d2 = splat(0);
  }
}

/** Meters from the foot of a side slope to where the ground is first read, beside a roadbed this wide. */
// @inline
export function firstStep(transect: Transect, width: f64): f64 {
  return transect.isPlane ? Infinity : lesser(greater(0.25 * transect.cellSize, 1), 0.6 * width + 1);
}

/** The step after one that ended `at` meters out. */
// @inline
export function nextStep(transect: Transect, step: f64, at: f64): f64 {
  return lesser(STEP_GROWTH * step, greater(0.5 * transect.cellSize, 0.3 * at));
}
