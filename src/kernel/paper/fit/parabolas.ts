// Vertical curves in the objective. When a break's grade change grows, its parabola rises by that times half the
// distance to the parabola's nearer end; so a sample under one depends on four breaks, not two.
import { Quantity } from '../../generated/tables';
import { Profile } from '../../geometry/profile';
import { splat, sumOfLanes } from '../../numbers';
import { Site } from '../../site';
import { BEND, firstRecord, GAIN, LIFT, PULLS, RECORD_BYTES, raisedAt, Samples, SHARE, SLOPE } from './samples';
import { System } from './system';

/** A share of the most that the lengthening can cost. With a tenth, successive fits still swing. */
const CAUTION: f64 = 0.2;

// @inline
function isFree(linkCount: i32, k: i32): bool {
  return k > 0 && k < linkCount;
}

/** Notes how the parabolas pull each sample along with the breaks from one before its link to one after. */
export function notePulls(samples: Samples, profile: Profile): void {
  const linkCount = profile.count;
  const linkRun = profile.run;
  const halfCurve = profile.after;
  for (let link = 0; link < linkCount; link++) {
    const run = splat(linkRun[link]);
    for (
      let record = firstRecord(samples, link), end = firstRecord(samples, link + 1);
      record < end;
      record += RECORD_BYTES
    ) {
      const along = f32x4.mul(run, v128.load(record, SHARE));
      const behind = f32x4.pmax(f32x4.sub(splat(halfCurve[link]), along), splat(0));
      const ahead = f32x4.pmax(f32x4.sub(splat(halfCurve[link + 1]), f32x4.sub(run, along)), splat(0));
      const before = f32x4.mul(behind, splat(isFree(linkCount, link) ? 0.5 / linkRun[link - 1] : 0));
      const after = f32x4.mul(ahead, splat(isFree(linkCount, link + 1) ? 0.5 / linkRun[link + 1] : 0));
      const within = f32x4.mul(f32x4.sub(ahead, behind), splat(0.5 / linkRun[link]));
      v128.store(record, before, PULLS);
      v128.store(record, f32x4.sub(within, before), PULLS + 16);
      v128.store(record, f32x4.neg(f32x4.add(within, after)), PULLS + 32);
      v128.store(record, after, PULLS + 48);
    }
  }
}

/** Works out how far the parabolas have risen since the samples were taken. */
export function liftSamples(samples: Samples, system: System): void {
  const linkCount = system.count;
  for (let link = 0; link < linkCount; link++)
    for (
      let record = firstRecord(samples, link), end = firstRecord(samples, link + 1);
      record < end;
      record += RECORD_BYTES
    ) {
      let lift = splat(0);
      for (let j = 0; j < 4; j++) {
        const k = link - 1 + j;
        if (isFree(linkCount, k))
          lift = f32x4.add(lift, f32x4.mul(v128.load(record + 16 * j, PULLS), splat(raisedAt(samples, system, k))));
      }
      v128.store(record, lift, LIFT);
    }
}

/** A sample's share in break `link − 1 + j` if there were no parabolas. */
// @inline
function straightShare(record: usize, j: i32): v128 {
  if (j === 1) return f32x4.sub(splat(1), v128.load(record, SHARE));
  return j === 2 ? v128.load(record, SHARE) : splat(0);
}

// @inline
function addBreak(samples: Samples, system: System, link: i32, j: i32): void {
  const linkCount = system.count;
  const matrix = system.matrix;
  const sides = system.sides;
  const k = link - 1 + j;
  if (!isFree(linkCount, k)) return;
  let slope = splat(0);
  let gain = splat(0);
  for (
    let record = firstRecord(samples, link), end = firstRecord(samples, link + 1);
    record < end;
    record += RECORD_BYTES
  ) {
    slope = f32x4.add(slope, f32x4.mul(v128.load(record + 16 * j, PULLS), v128.load(record, SLOPE)));
    gain = f32x4.add(gain, f32x4.mul(v128.load(record + 16 * j, PULLS), v128.load(record, GAIN)));
  }
  sides[2 * k] += sumOfLanes(slope);
  sides[2 * k + 1] -= sumOfLanes(gain);
  for (let i = j; i < 4; i++) {
    let bend = splat(0);
    for (
      let record = firstRecord(samples, link), end = firstRecord(samples, link + 1);
      record < end;
      record += RECORD_BYTES
    ) {
      const own = v128.load(record + 16 * j, PULLS);
      const other = v128.load(record + 16 * i, PULLS);
      const crossed = f32x4.mul(other, f32x4.add(own, straightShare(record, j)));
      const product = f32x4.add(crossed, f32x4.mul(own, straightShare(record, i)));
      bend = f32x4.add(bend, f32x4.mul(product, v128.load(record, BEND)));
    }
    matrix[4 * k + i - j] += sumOfLanes(bend);
  }
}

/** A parabola also lengthens as it rises, which the pulls leave out. So large changes are held back, at a price. */
function holdBack(samples: Samples, system: System, profile: Profile, rate: f64, k: i32): void {
  const linkRun = profile.run;
  const matrix = system.matrix;
  const sides = system.sides;
  const weight = rate * (profile.after[k] + 0.1 * (linkRun[k - 1] + linkRun[k]));
  const before = 1 / linkRun[k - 1];
  const after = 1 / linkRun[k];
  const own = -before - after;
  const force =
    weight *
    (before * raisedAt(samples, system, k - 1) +
      own * raisedAt(samples, system, k) +
      after * raisedAt(samples, system, k + 1));
  sides[2 * k - 2] -= force * before;
  sides[2 * k] -= force * own;
  sides[2 * k + 2] -= force * after;
  matrix[4 * k - 4] += weight * before * before;
  matrix[4 * k - 3] += weight * before * own;
  matrix[4 * k - 2] += weight * before * after;
  matrix[4 * k] += weight * own * own;
  matrix[4 * k + 1] += weight * own * after;
  matrix[4 * k + 4] += weight * after * after;
}

/** Adds to the system what the objective, which sees straight grades, has left out. */
export function addParabolas(samples: Samples, system: System, site: Site, profile: Profile): void {
  const settings = site.settings;
  const price = site.earthworkPrices[Quantity.Cut] + site.earthworkPrices[Quantity.Fill];
  const rate = CAUTION * price * settings.width * 0.5 * (settings.crestK + settings.sagK);
  for (let link = 0; link < system.count; link++) {
    addBreak(samples, system, link, 0);
    addBreak(samples, system, link, 1);
    addBreak(samples, system, link, 2);
    addBreak(samples, system, link, 3);
    if (link > 0) holdBack(samples, system, profile, rate, link);
  }
}
