// The profile solver's objective on the samples: earthwork, with surplus at a price, plus length at a price.
// |h| is smoothed to √(h² + ε²). Its curvature uses a running estimate of each sample's sign, as in Chan, Golub and
// Mulet's primal-dual method (1999), with which Newton steps need no line search.
import { addPair } from '../../memory';
import { firstOf, pair, secondOf, sumOfLanes } from '../../numbers';
import { addParabolas, liftSamples } from './parabolas';
import {
  BEND,
  CUT_GROWTH,
  CUT_RATE,
  CUT_SQUARE,
  DEPTH,
  FILL_GROWTH,
  FILL_RATE,
  FILL_SQUARE,
  firstRecord,
  GAIN,
  LIFT,
  RECORD_BYTES,
  raisedAt,
  SHARE,
  SIGN_AT_ZERO,
  SIGN_SLOPE,
  SLOPE,
  WEIGHT,
} from './samples';
import { Fit } from './state';

/** The sums of the lanes of a, b, c and d, in that order. */
// @inline
function fourSums(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  return f32x4.add(v128.shuffle<f32>(ab, cd, 0, 1, 4, 5), v128.shuffle<f32>(ab, cd, 2, 3, 6, 7));
}

// @inline
function highPair(lanes: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f32>(lanes, lanes, 2, 3, 2, 3));
}

/** Adds the objective's derivatives to the system. */
export function addObjective(fit: Fit, lengthWeight: f64): void {
  const site = fit.nodes.road.site;
  const samples = fit.samples;
  const system = fit.system;
  const heights = system.heights;
  const matrix = system.matrix;
  const sides = system.sides;
  const linkRun = fit.nodes.breaks.run;
  const isCurved = fit.isCurved;
  const measuresAcross = site.measuresAcross;
  const shrinkage = site.settings.shrinkage;
  const surplusPrice = fit.surplusPrice;
  if (isCurved) liftSamples(samples, system);
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const half = f32x4.splat(0.5);
  const epsilonSquared = f32x4.splat(f32(fit.smoothing * fit.smoothing));
  const perFill = f32x4.splat(f32(1 / shrinkage));
  const haulPrices = fit.haulPrices;
  let onCut = f32x4.splat(f32(surplusPrice));
  let onFill = f32x4.splat(f32(-surplusPrice / shrinkage));
  let surplus = zero;
  let record = samples.records;
  let sampledCost: f64 = 0;
  let sampledLength: f64 = 0;
  for (let link = 0; link < system.count; link++) {
    if (haulPrices.isSet) {
      onCut = f32x4.splat(f32(surplusPrice + haulPrices.ofLink[link]));
      onFill = f32x4.neg(f32x4.mul(onCut, perFill));
    }
    const rise = heights[link + 1] - heights[link];
    const length = sqrt(linkRun[link] * linkRun[link] + rise * rise);
    const atStart = f32x4.splat(f32(raisedAt(samples, system, link)));
    const tilt = f32x4.splat(f32(raisedAt(samples, system, link + 1) - raisedAt(samples, system, link)));
    let cost = zero;
    let linkSurplus = zero;
    // Sums over the link; those ending in 1 and 2 are weighted by the share and by its square.
    let slope0 = zero;
    let slope1 = zero;
    let yield0 = zero;
    let yield1 = zero;
    let bend0 = zero;
    let bend1 = zero;
    let bend2 = zero;
    for (const end = firstRecord(samples, link + 1); record < end; record += RECORD_BYTES) {
      const share = v128.load(record, SHARE);
      let h = f32x4.sub(v128.load(record, DEPTH), f32x4.add(atStart, f32x4.mul(tilt, share)));
      if (isCurved) h = f32x4.sub(h, v128.load(record, LIFT));
      const inverse = f32x4.div(one, f32x4.sqrt(f32x4.add(f32x4.mul(h, h), epsilonSquared)));
      const sign = f32x4.mul(h, inverse);
      const guess = f32x4.add(v128.load(record, SIGN_AT_ZERO), f32x4.mul(v128.load(record, SIGN_SLOPE), h));
      const agreement = f32x4.mul(f32x4.pmin(f32x4.pmax(guess, f32x4.neg(one)), one), sign);
      const signSlope = f32x4.mul(f32x4.sub(one, agreement), inverse);
      v128.store(record, signSlope, SIGN_SLOPE);
      v128.store(record, f32x4.sub(sign, f32x4.mul(signSlope, h)), SIGN_AT_ZERO);

      const cut = f32x4.pmax(h, zero);
      const fill = f32x4.sub(cut, h);
      const inCut = f32x4.add(half, f32x4.mul(half, sign));
      const inFill = f32x4.sub(one, inCut);
      const weight = v128.load(record, WEIGHT);
      const cutSide = f32x4.mul(v128.load(record, CUT_SQUARE), cut);
      const fillSide = f32x4.mul(v128.load(record, FILL_SQUARE), fill);
      const cutWidth = f32x4.add(weight, cutSide);
      const fillWidth = f32x4.mul(f32x4.add(weight, fillSide), perFill);
      linkSurplus = f32x4.add(linkSurplus, f32x4.sub(f32x4.mul(cutWidth, cut), f32x4.mul(fillWidth, fill)));
      const cutYield = f32x4.add(f32x4.mul(cutWidth, inCut), cutSide);
      const gain = f32x4.add(cutYield, f32x4.add(f32x4.mul(fillWidth, inFill), f32x4.mul(fillSide, perFill)));
      yield0 = f32x4.add(yield0, gain);
      yield1 = f32x4.add(yield1, f32x4.mul(gain, share));

      const cutLinear = f32x4.add(f32x4.mul(weight, onCut), v128.load(record, CUT_RATE));
      const fillLinear = f32x4.add(f32x4.mul(weight, onFill), v128.load(record, FILL_RATE));
      const cutGrowth = f32x4.add(f32x4.mul(cutSide, onCut), f32x4.mul(v128.load(record, CUT_GROWTH), cut));
      const fillGrowth = f32x4.add(f32x4.mul(fillSide, onFill), f32x4.mul(v128.load(record, FILL_GROWTH), fill));
      cost = f32x4.add(cost, f32x4.mul(f32x4.add(cutLinear, cutGrowth), cut));
      cost = f32x4.add(cost, f32x4.mul(f32x4.add(fillLinear, fillGrowth), fill));
      const growth = f32x4.sub(cutGrowth, fillGrowth);
      const linear = f32x4.sub(f32x4.mul(cutLinear, inCut), f32x4.mul(fillLinear, inFill));
      const slope = f32x4.add(linear, f32x4.add(growth, growth));
      slope0 = f32x4.add(slope0, slope);
      slope1 = f32x4.add(slope1, f32x4.mul(slope, share));

      // Where the price of surplus makes cut or fill pay, the cost is concave; the magnitudes keep steps modest.
      const kink = f32x4.mul(f32x4.mul(f32x4.abs(f32x4.add(cutLinear, fillLinear)), half), signSlope);
      const square = f32x4.mul(f32x4.abs(growth), inverse);
      const bend = f32x4.add(kink, f32x4.add(square, square));
      if (isCurved) {
        v128.store(record, slope, SLOPE);
        v128.store(record, gain, GAIN);
        v128.store(record, bend, BEND);
      }
      const bendShare = f32x4.mul(bend, share);
      bend0 = f32x4.add(bend0, bend);
      bend1 = f32x4.add(bend1, bendShare);
      bend2 = f32x4.add(bend2, f32x4.mul(bendShare, share));
    }
    // The `centerline` model measures volumes over the 3D length.
    const slant = f32x4.splat(measuresAcross ? 1 : f32(length / linkRun[link]));
    surplus = f32x4.add(surplus, f32x4.mul(linkSurplus, slant));
    const firsts = f32x4.mul(fourSums(slope0, f32x4.neg(yield0), slope1, f32x4.neg(yield1)), slant);
    const seconds = f32x4.mul(fourSums(bend0, bend1, bend2, cost), slant);
    const bends = f64x2.promote_low_f32x4(seconds);
    const farBend = firstOf(highPair(seconds));
    const linkCost = secondOf(highPair(seconds));
    const inverseLength = 1 / length;
    const sine = rise * inverseLength;
    const pull = (lengthWeight + (measuresAcross ? 0 : linkCost * inverseLength)) * sine;
    const stiffness = lengthWeight * (1 - sine * sine) * inverseLength;
    const atEnd = f64x2.sub(highPair(firsts), pair(pull, 0));
    addPair(sides, link, f64x2.sub(f64x2.promote_low_f32x4(firsts), atEnd));
    addPair(sides, link + 1, atEnd);
    matrix[4 * link] += firstOf(bends) - 2 * secondOf(bends) + farBend + stiffness;
    matrix[4 * link + 1] += secondOf(bends) - farBend - stiffness;
    matrix[4 * link + 4] += farBend + stiffness;
    sampledCost += linkCost;
    sampledLength += length;
  }
  fit.sampledCost = sampledCost;
  fit.sampledLength = sampledLength;
  fit.sampledSurplus = sumOfLanes(surplus);
  if (isCurved) addParabolas(samples, system, site, fit.nodes.road.profile);
}
