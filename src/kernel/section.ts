// One cross-section of the `ground` model. Along a straight line the bilinear surface is a quadratic in each cell,
// so the areas, and the point where a slope meets the ground, come out exactly.
import { clamp, firstOf, greater, lesser, secondOf } from './numbers';
import { maxReach, width } from './settings';
import { cellAt, cellIndex, cellsPerMeterX, cellsPerMeterY, gridX, gridY, northSide, southSide } from './terrain';

/** Meters of a section that may lie over a cell without ground: it only touches that cell. */
const TOUCH: f64 = 1e-6;

// What the sides measured since `clearSection` add up to. The cut is NaN where ground is missing.
export let cutArea: f64 = 0;
export let fillArea: f64 = 0;
export let wallHeight: f64 = 0;
/** Of the last side: how far from the centerline its slope ends, and how far above the road. */
export let toeOffset: f64 = 0;
export let toeRise: f64 = 0;

// @inline
export function clearSection(): void {
  cutArea = 0;
  fillArea = 0;
  wallHeight = 0;
  toeOffset = 0;
}

// @inline
function integral(h0: f64, h1: f64, h2: f64, d: f64): f64 {
  return d * (h0 + d * (0.5 * h1 + d * (1.0 / 3) * h2));
}

// @inline
function book(area: f64): void {
  cutArea += greater(area, 0);
  fillArea += greater(-area, 0);
}

/** Books the roadbed where depth h0 + h1·d + h2·d² may change sign. */
function bookMixed(h0: f64, h1: f64, h2: f64, span: f64): void {
  const discriminant = h1 * h1 - 4 * h0 * h2;
  let done: f64 = 0;
  if (discriminant > 0) {
    const q = -0.5 * (h1 + copysign(sqrt(discriminant), h1));
    const a = clamp(h0 / q, 0, span);
    const b = clamp(q / h2, 0, span);
    const first = integral(h0, h1, h2, lesser(a, b));
    done = integral(h0, h1, h2, greater(a, b));
    book(first);
    book(done - first);
  }
  book(integral(h0, h1, h2, span) - done);
}

/** Measures from grid position (u, v) outward, at (du, dv) cells a meter, with the roadbed at z. */
function measureSide(u: f64, v: f64, du: f64, dv: f64, z: f64, cutSlope: f64, fillSlope: f64): void {
  let column = cellIndex(u);
  let row = cellIndex(v);
  const strideU = 1 / greater(abs(du), 1e-200);
  const strideV = 1 / greater(abs(dv), 1e-200);
  let exitU = (du < 0 ? u - f64(column) : f64(column) + 1 - u) * strideU;
  let exitV = (dv < 0 ? v - f64(row) : f64(row) + 1 - v) * strideV;
  const edge = 0.5 * width;
  let at: f64 = 0;
  // 0 on the roadbed, then 1 on a cut slope or −1 on a fill slope.
  let side: f64 = 0;
  let rise: f64 = 0;
  while (true) {
    const exit = lesser(exitU, exitV);
    const cell = cellAt(column, row);
    const southWest = firstOf(southSide(cell));
    const east = secondOf(southSide(cell)) - southWest;
    const north = firstOf(northSide(cell)) - southWest;
    const twist = secondOf(northSide(cell)) - southWest - east - north;
    const a = u + du * at - f64(column);
    const b = v + dv * at - f64(row);
    let h0 = southWest - z + east * a + (north + twist * a) * b;
    let h1 = (east + twist * b) * du + (north + twist * a) * dv;
    const h2 = twist * du * dv;
    if (isNaN(h0)) {
      if (lesser(exit, side === 0 ? edge : edge + maxReach) - at > TOUCH) {
        cutArea = NaN;
        return;
      }
      if (exit > edge + maxReach) return;
    } else {
      if (side === 0) {
        const span = greater(lesser(exit, edge) - at, 0);
        const atEnd = h0 + span * (h1 + span * h2);
        if (h0 * atEnd > 0 && lesser(abs(h0), abs(atEnd)) > 0.25 * abs(h2) * span * span)
          book(integral(h0, h1, h2, span));
        else bookMixed(h0, h1, h2, span);
        if (exit >= edge) {
          const slope = atEnd > 0 ? cutSlope : -fillSlope;
          toeOffset = edge;
          toeRise = atEnd;
          if (slope === 0 || atEnd === 0) return;
          side = copysign(1.0, slope);
          rise = 1 / slope;
          h0 = atEnd;
          h1 += 2 * h2 * span;
          at = edge;
        }
      }
      if (side !== 0) {
        // The gap between ground and slope, made positive; the slope ends at its first root.
        const gap0 = greater(side * (h0 - rise * (at - edge)), 0);
        const gap1 = side * (h1 - rise);
        const gap2 = side * h2;
        const room = lesser(exit, edge + maxReach) - at;
        const divisor = sqrt(gap1 * gap1 - 4 * gap0 * gap2) - gap1;
        const meets = divisor > 0 && 2 * gap0 <= room * divisor;
        const span = meets ? (2 * gap0) / divisor : room;
        book(side * integral(gap0, gap1, gap2, span));
        if (meets || exit >= edge + maxReach) {
          if (!meets) wallHeight += gap0 + span * (gap1 + span * gap2);
          toeOffset = at + span;
          toeRise = rise * (toeOffset - edge);
          return;
        }
      }
    }
    at = exit;
    if (exitU < exitV) {
      column += du < 0 ? -1 : 1;
      exitU += strideU;
    } else {
      row += dv < 0 ? -1 : 1;
      exitV += strideV;
    }
  }
}

/** Adds the side of the section at (x, y) that lies toward the unit vector (outX, outY). */
// @inline
export function addSide(x: f64, y: f64, outX: f64, outY: f64, z: f64, cutSlope: f64, fillSlope: f64): void {
  const u = gridX(x);
  const v = gridY(y);
  if (isNaN(u + v)) cutArea = NaN;
  else measureSide(u, v, outX * cellsPerMeterX, outY * cellsPerMeterY, z, cutSlope, fillSlope);
}
