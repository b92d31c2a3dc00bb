/** The search's records of a problem with locks, which have the held corners and PVIs among the free ones. */
import { Centerline, stationsOf } from '../alignment/centerline.js';
import { type Corner, cornerOf, hasPlace, simpleCurvesOf } from '../alignment/points.js';
import { ROUNDING } from '../alignment/stationing.js';
import type { StandardDesign } from '../design.js';
import type { Geometry } from '../geometry.js';
import { endOf, planLengthOf, wrapped } from '../plan-element.js';
import { cos, sin } from '../portable-math.js';
import type { Problem } from '../problem.js';
import { Held } from '../road/kernel-enums.js';
import { CORNER_SIZE, PVI_SIZE, partsOf } from '../road/record.js';
import type { Span } from './cut-curves.js';
import { type HeldCorner, type HeldPvi, holdsOf } from './holds.js';
import { keptOf, planStretchAt } from './kept.js';

type Pvi = StandardDesign['profile'][number];

/** The ends are in both lists. */
export interface HeldRoad {
  corners: (Corner & { held?: HeldCorner })[];
  pvis: (Pvi & { held?: HeldPvi })[];
}

/** Radians. A free road that turns more without a curve gets a corner there. */
const LEAST_KINK = 0.001;

export function readHeldRecord(problem: Problem, record: Float64Array): HeldRoad {
  const holds = holdsOf(problem);
  const [cornersAt, pvisAt, end] = partsOf(record);
  const road: HeldRoad = { corners: [], pvis: [] };
  for (let at = cornersAt, row = 0; at < pvisAt; at += CORNER_SIZE) {
    const [x, y, radius, spiral] = record.subarray(at, at + CORNER_SIZE);
    const held = radius < 0 ? holds.corners[row++] : undefined;
    road.corners.push({ x, y, radius: held?.radius ?? radius, spiral, held });
  }
  for (let at = pvisAt, row = 0; at < end; at += PVI_SIZE) {
    const [station, elevation, curve] = record.subarray(at, at + PVI_SIZE);
    const held = curve < 0 ? holds.pvis[row++] : undefined;
    road.pvis.push({ station, elevation, curve: held ? -1 - curve : curve, held });
  }
  return road;
}

function recordOfHeld({ corners, pvis }: HeldRoad): Float64Array {
  return Float64Array.from([
    ...[corners.length - 2, pvis.length - 2, 0],
    ...corners.flatMap(({ x, y, radius, spiral, held }) => [x, y, held ? -1 : radius, spiral]),
    ...pvis.flatMap(({ station, elevation, curve, held }) => [station, elevation, held ? -1 - curve : curve]),
  ]);
}

/** A kink is a corner with no radius. */
function curvesOf({ elements }: Geometry): (Span & { corner: Corner })[] {
  const stations = new Map(stationsOf(elements).map((station, i) => [elements[i], station]));
  const curves = simpleCurvesOf(elements).map((parts) => {
    const from = stations.get(parts[0]) as number;
    return { from, to: from + planLengthOf(parts), corner: cornerOf(parts) };
  });
  const kinks = elements
    .filter(({ heading }, i) => i > 0 && Math.abs(wrapped(heading - endOf(elements[i - 1]).heading)) > LEAST_KINK)
    .map((element) => {
      const station = stations.get(element) as number;
      return { from: station, to: station, corner: { x: element.x, y: element.y, radius: ROUNDING, spiral: 0 } };
    });
  return [...kinks, ...curves].filter(({ corner }) => hasPlace(corner)).sort((a, b) => a.from - b.from);
}

/** The curves that lie in a free stretch, and those that reach into it from before and from after. */
function curvesBetween<Curve extends Span>(curves: Curve[], from: number, to: number) {
  return {
    free: curves.filter((curve) => curve.from >= from - ROUNDING && curve.to <= to + ROUNDING),
    leaving: curves.find((curve) => curve.from < from + ROUNDING && curve.to > from + ROUNDING),
    entering: curves.findLast((curve) => curve.from < to - ROUNDING && curve.to > to - ROUNDING),
  };
}

/** A cut curve's corner lies on the tangent of its locked end, as near as can be to the road's own. */
function cutCorner(held: HeldCorner, own: Corner | undefined): HeldRoad['corners'][number] {
  const heading = held.joint?.heading ?? 0;
  const ahead = own ? (own.x - held.x) * cos(heading) + (own.y - held.y) * sin(heading) : 0;
  const setback = ahead > 0 ? ahead : (held.joint?.cut?.least ?? 0) / 2 + held.spiral;
  return { ...held, x: held.x + setback * cos(heading), y: held.y + setback * sin(heading), held };
}

/** A road's free stretches between the held corners and PVIs. `adjust` may change each free corner. */
export function heldRecordOf(
  problem: Problem,
  road: Geometry,
  adjust = (corner: Corner): Corner => corner,
): Float64Array {
  const kept = keptOf(problem);
  const holds = holdsOf(problem);
  const length = planLengthOf(road.elements);
  const [own, baseline] = [new Centerline(road), new Centerline(kept.baseline)];
  const shifts = kept.plan.map(({ from }) =>
    road === kept.baseline ? 0 : own.stationNearest(baseline.placeAt(from)) - from,
  );
  const onRoad = (station: number): number => station + shifts[planStretchAt(kept, station)];
  /** Puts the road's curves before each entry, and after the last exit. */
  const weave = <Row extends HeldCorner | HeldPvi, Curve extends Span, Entry>(
    rows: Row[],
    curves: Curve[],
    ends: Entry[],
    ofRow: (row: Row, cut?: Curve) => Entry,
    ofCurve: (curve: Curve) => Entry,
  ): Entry[] => {
    const keptAt = (row: Row | undefined, end: number): number => (row?.joint ? onRoad(row.joint.kept) : end);
    const before = (i: number) => curvesBetween(curves, keptAt(rows[i - 1], 0), keptAt(rows[i], length));
    const freeBefore = (i: number): Entry[] => {
      const { free, leaving, entering } = before(i);
      const cut = [rows[i - 1]?.joint?.cut && leaving, rows[i]?.joint?.cut && entering];
      return free.filter((curve) => !cut.includes(curve)).map(ofCurve);
    };
    const inner = rows.flatMap((row, i) => {
      if (row.flags & Held.Entry) return [...freeBefore(i), ofRow(row, before(i).entering)];
      return ofRow(row, row.flags & Held.Exit ? before(i + 1).leaving : undefined);
    });
    const hasFreeStart = rows.length === 0 || rows[0].flags & Held.Entry;
    const hasFreeEnd = rows.length === 0 || rows[rows.length - 1].flags & Held.Exit;
    return [...(hasFreeStart ? [ends[0]] : []), ...inner, ...(hasFreeEnd ? [...freeBefore(rows.length), ends[1]] : [])];
  };
  const ends = [problem.start, problem.end];
  const corners = weave<HeldCorner, Span & { corner: Corner }, HeldRoad['corners'][number]>(
    holds.corners,
    curvesOf(road),
    ends.map(([x, y]) => ({ x, y, radius: 0, spiral: 0 })),
    (held, cut) => (held.flags & Held.Cut ? cutCorner(held, cut?.corner) : { ...held, held }),
    ({ corner }) => adjust(corner),
  );
  const pvis = weave<HeldPvi, Span & Pvi, HeldRoad['pvis'][number]>(
    holds.pvis,
    road.profile.slice(1, -1).map(({ station, elevation, before, after }) => ({
      from: station - before,
      to: station + after,
      station,
      elevation,
      curve: before + after,
    })),
    ends.map(([, , elevation], i) => ({ station: i * length, elevation, curve: 0 })),
    (held, own) => {
      const cut = held.joint?.cut;
      const curve = cut ? Math.max(own?.curve ?? 0, cut.least) : held.before + held.after;
      const { station, elevation } = placedPvi(held, curve);
      return { station: station + onRoad(held.station) - held.station, elevation, curve, held };
    },
    ({ station, elevation, curve }) => ({ station, elevation, curve }),
  );
  return recordOfHeld({ corners, pvis });
}

/** In the baseline's stations. `curve` is the length of one that is cut. */
export function placedPvi(
  { flags, station, elevation, before, after, joint }: HeldPvi,
  curve: number,
): Geometry['profile'][number] {
  if (!joint?.cut) return { station, elevation, before, after };
  const half = flags & Held.Exit ? curve / 2 : -curve / 2;
  return { station: station + half, elevation: elevation + joint.grade * half, before: curve / 2, after: curve / 2 };
}

/** The legs along which the search can change anything. */
export function openLegsOf(problem: Problem, record: Float64Array): number[] {
  const { profile } = keptOf(problem);
  const { corners } = readHeldRecord(problem, record);
  return corners.slice(1).flatMap((next, leg) => {
    const [first, last] = [corners[leg].held, next.held];
    if (!first || !last || first.stretch !== last.stretch) return leg;
    return profile.some(({ from, to }) => from <= first.station + ROUNDING && to >= last.station - ROUNDING) ? [] : leg;
  });
}
