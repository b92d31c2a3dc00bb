// The `centerline` model's quantities: cut, fill and length. It is the paper's, and takes no new ones.
import { Mode } from '../../../shared/road/kernel-enums';
import { Quantity } from '../../generated/tables';
import { noteMissingGround } from '../../limits/depths';
import { firstOf, GAUSS, greater, lesser, norm, pair, secondOf } from '../../numbers';
import { addKnot } from '../../pricing/mass-curve';
import { termsEnd, termsIndexAt, termsOf } from '../../zones/passage';
import { Terms } from '../../zones/terms';
import { isKept, keepPiece, quantitiesAt } from '../kept-pieces';
import { reusesPieces } from '../limits';
import { NodeRoad } from '../node-road';
import { alongLink, gradeAt, hasVerticalCurves, roadAt } from '../profile';
import { meanAreas, meanAreasOfPiece } from './areas';

/** Meters. Parabolas are measured as chords that stray no further from them. */
const MAX_SAGITTA: f64 = 0.001;
const MAX_CHORDS: f64 = 1e6;

/** Gives the cut and the fill. While the mass curve is traced, it also adds them to the road's. */
function measureChords(nodes: NodeRoad, piece: i32, from: f64, to: f64, terms: Terms): v128 {
  const road = nodes.road;
  const totals = road.quantities;
  const gradeChange = gradeAt(nodes, piece, to) - gradeAt(nodes, piece, from);
  let chords = greater(ceil(sqrt((abs(gradeChange) * (to - from)) / (8 * MAX_SAGITTA))), 1);
  if (road.mass.isTracing) chords = greater(chords, ceil((to - from) / road.sections.spacing));
  chords = lesser(chords, MAX_CHORDS);
  const run = (to - from) / chords;
  const slopes = pair(terms.cutSlope, terms.fillSlope);
  // Shifted by two thirds of its sagitta, a chord has the parabola's mean height.
  const shift = (gradeChange * run) / (12 * chords);
  let z0 = roadAt(nodes, piece, from) - shift;
  let sum = f64x2.splat(0);
  for (let chord: f64 = 1; chord <= chords; chord++) {
    const end = chord === chords ? to : from + chord * run;
    const z1 = roadAt(nodes, piece, end) - shift;
    const areas = meanAreas(road, nodes.spans, piece, from + (chord - 1) * run, end, z0, z1, slopes);
    const volumes = f64x2.mul(areas, f64x2.splat(norm(run, z1 - z0)));
    sum = f64x2.add(sum, volumes);
    z0 = z1;
    if (!road.mass.isTracing) continue;
    totals[Quantity.Cut] += firstOf(volumes);
    totals[Quantity.Fill] += secondOf(volumes);
    totals[Quantity.CutSurcharge] += terms.cutSurcharge * firstOf(volumes);
    addKnot(road.mass, road.plan.station[piece] + end, totals);
  }
  return sum;
}

/** The next place in a piece, past `along`, where a parabola begins or ends; at most `last`. */
function nextCurveEnd(nodes: NodeRoad, piece: i32, along: f64, last: f64): f64 {
  const profile = nodes.road.profile;
  const link = nodes.breaks.linkOfPiece[piece];
  const ends = profile.after[link] - alongLink(nodes, piece, 0);
  const begins = profile.run[link] - profile.before[link + 1] - alongLink(nodes, piece, 0);
  return lesser(last, lesser(ends > along ? ends : last, begins > along ? begins : last));
}

/** Splits the piece where its terms change and where parabolas begin or end. Fills `nodes.piece`, and gives the length. */
function measureInParts(nodes: NodeRoad, piece: i32): f64 {
  const road = nodes.road;
  const own = nodes.piece;
  const run = road.plan.run[piece];
  const isCurved = hasVerticalCurves(road.site.settings);
  let length = isCurved ? 0 : norm(run, nodes.elevations[piece + 1] - nodes.elevations[piece]);
  own[Quantity.Cut] = own[Quantity.Fill] = own[Quantity.CutSurcharge] = 0;
  for (let from: f64 = 0; from < run; ) {
    const index = termsIndexAt(road.zones, piece, from);
    const terms = termsOf(road.zones, index);
    let to = lesser(run, termsEnd(road.zones, piece, index));
    if (isCurved) {
      to = nextCurveEnd(nodes, piece, from, to);
      const middle = 0.5 * (from + to);
      const spread = GAUSS * (to - from);
      const first = norm(1, gradeAt(nodes, piece, middle - spread));
      length += 0.5 * (to - from) * (first + norm(1, gradeAt(nodes, piece, middle + spread)));
    }
    const volumes = measureChords(nodes, piece, from, to, terms);
    own[Quantity.Cut] += firstOf(volumes);
    own[Quantity.Fill] += secondOf(volumes);
    own[Quantity.CutSurcharge] += terms.cutSurcharge * firstOf(volumes);
    from = to;
  }
  return length;
}

export function measureCenterline(nodes: NodeRoad, mode: Mode): void {
  const road = nodes.road;
  const plan = road.plan;
  const elevations = nodes.elevations;
  const kept = nodes.kept.values;
  const reuses = reusesPieces(road, mode);
  const isPlain = !road.mass.isTracing && !hasVerticalCurves(road.site.settings);
  // Lanes of cut and fill, and of surcharge and length.
  let volumes = f64x2.splat(0);
  let others = f64x2.splat(0);
  for (let piece = 0, last = plan.count; piece < last; piece++) {
    const at = quantitiesAt(piece);
    if (reuses && isKept(nodes.kept, plan, elevations, piece, mode === Mode.ReusePlan)) {
      volumes = f64x2.add(volumes, pair(kept[at], kept[at + 1]));
      others = f64x2.add(others, pair(kept[at + 2], kept[at + 3]));
      continue;
    }
    const index = termsIndexAt(road.zones, piece, 0);
    let ownVolumes = f64x2.splat(0);
    let ownOthers = f64x2.splat(0);
    if (isPlain && termsEnd(road.zones, piece, index) === Infinity) {
      const terms = termsOf(road.zones, index);
      const z0 = elevations[piece];
      const z1 = elevations[piece + 1];
      const length = norm(plan.run[piece], z1 - z0);
      const areas = meanAreasOfPiece(road, nodes.spans, piece, z0, z1, pair(terms.cutSlope, terms.fillSlope));
      ownVolumes = f64x2.mul(areas, f64x2.splat(length));
      ownOthers = pair(terms.cutSurcharge * firstOf(ownVolumes), length);
    } else {
      const length = measureInParts(nodes, piece);
      ownVolumes = pair(nodes.piece[Quantity.Cut], nodes.piece[Quantity.Fill]);
      ownOthers = pair(nodes.piece[Quantity.CutSurcharge], length);
    }
    volumes = f64x2.add(volumes, ownVolumes);
    others = f64x2.add(others, ownOthers);
    if (isNaN(firstOf(ownVolumes))) noteMissingGround(road, piece);
    else if (mode === Mode.Keep) {
      keepPiece(nodes.kept, plan, elevations, piece);
      kept[at] = firstOf(ownVolumes);
      kept[at + 1] = secondOf(ownVolumes);
      kept[at + 2] = firstOf(ownOthers);
      kept[at + 3] = secondOf(ownOthers);
    }
  }
  road.quantities[Quantity.Cut] = firstOf(volumes);
  road.quantities[Quantity.Fill] = secondOf(volumes);
  road.quantities[Quantity.CutSurcharge] = firstOf(others);
  road.quantities[Quantity.Length] = secondOf(others);
}
