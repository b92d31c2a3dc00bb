/** From a record of the search to a design: the free stretches as found, between the baseline's own elements. */
import { Centerline } from '../alignment/centerline.js';
import { SLIVER } from '../alignment/parabolas.js';
import { designFrom, elementsThrough, geometryOf } from '../alignment/points.js';
import { ROUNDING } from '../alignment/stationing.js';
import { planBetween } from '../alignment/stretch.js';
import type { StandardDesign } from '../design.js';
import type { Geometry, PlanElement, ProfilePoint, Structure } from '../geometry.js';
import { clamp, norm } from '../numbers.js';
import { endOf, greatestCurvature, planLengthOf } from '../plan-element.js';
import type { Problem } from '../problem.js';
import { Held } from '../road/kernel-enums.js';
import { designOf } from '../road/record.js';
import { type HeldRoad, placedPvi, readHeldRecord } from './held-record.js';
import { type KeptStretches, keptOf, planStretchAt } from './kept.js';

/** Meters: within which two lines are one, and within which points and PVIs describe a road. */
const SAME_LINE = 1e-5;
const DESCRIBED = 3e-4;

/** From the corner before a free stretch to the one after. Of a cut curve it has the arc, and the spiral on its side. */
function freeElementsOf(corners: HeldRoad['corners']): PlanElement[] {
  const [first, last] = [corners[0], corners[corners.length - 1]];
  const [leavesCurve, entersCurve] = [first, last].map(({ held }) => Number(held?.joint?.cut !== undefined));
  const points = corners.slice(1 - leavesCurve, corners.length - 1 + entersCurve);
  const elements = elementsThrough(first.held ?? first, points, last.held ?? last);
  return elements.slice(2 * leavesCurve, elements.length - 2 * entersCurve).filter(({ length }) => length >= SLIVER);
}

/** A tangent that runs on across a joint stays one element. */
function append(elements: PlanElement[], more: PlanElement[]): void {
  const [last, next] = [elements.at(-1), more[0]];
  if (last && next && greatestCurvature(last) + greatestCurvature(next) === 0) {
    const line = { ...last, length: last.length + next.length };
    const [a, b] = [endOf(line), endOf(next)];
    if (norm(a.x - b.x, a.y - b.y) < SAME_LINE) elements.splice(-1, 1, line);
    else elements.push(next);
  } else if (next) elements.push(next);
  for (const element of more.slice(1)) elements.push(element);
}

/** `shifts` has, for each kept stretch, its stations less the baseline's. */
function planOf(kept: KeptStretches, corners: HeldRoad['corners']): { elements: PlanElement[]; shifts: number[] } {
  const elements: PlanElement[] = [];
  let first = 0;
  const shifts = kept.plan.map(({ entry, exit }, stretch) => {
    const last = corners.findIndex(({ held }) => held?.stretch === stretch);
    if (entry) append(elements, freeElementsOf(corners.slice(first, last + 1)));
    const from = entry ? entry.station - (entry.cut?.spiral ?? 0) : 0;
    const to = exit ? exit.station + (exit.cut?.spiral ?? 0) : kept.length;
    const shift = planLengthOf(elements) - from;
    append(elements, planBetween(kept.baseline.elements, from, to));
    first = corners.findLastIndex(({ held }) => held?.stretch === stretch);
    return shift;
  });
  if (first < corners.length - 1) append(elements, freeElementsOf(corners.slice(first)));
  return { elements, shifts };
}

/**
 * What to add to each PVI's station, since held corners are not quite as long as what they stand for. That is known
 * for the ends and the held PVIs. A free one beside such a PVI moves with it, to stay on its grade.
 */
function correctionsOf(pvis: HeldRoad['pvis'], known: (number | undefined)[]): number[] {
  const beside = (k: number, other: number): number | undefined => (pvis[other]?.held ? known[other] : known[k]);
  const pinned = known.map((own, k) => own ?? beside(k, k - 1) ?? beside(k, k + 1) ?? known[k - 1] ?? known[k + 1]);
  let last = 0;
  return pinned.map((own, k) => {
    if (own !== undefined) last = k;
    let next = k;
    while (pinned[next] === undefined) next++;
    const share = (pvis[k].station - pvis[last].station) / (pvis[next].station - pvis[last].station) || 0;
    return Number(pinned[last]) + share * (Number(pinned[next]) - Number(pinned[last]));
  });
}

function geometryOfRecord(record: Float64Array, problem: Problem): Geometry {
  const kept = keptOf(problem);
  const { corners, pvis } = readHeldRecord(problem, record);
  const { elements, shifts } = planOf(kept, corners);
  const length = planLengthOf(elements);
  const onRoad = (station: number): number => station + shifts[planStretchAt(kept, station)];
  const points = pvis.map(({ station, elevation, curve, held }): ProfilePoint => {
    if (!held) return { station, elevation, before: curve / 2, after: curve / 2 };
    const point = placedPvi(held, curve);
    return { ...point, station: point.station + onRoad(held.station) - held.station };
  });
  const known = pvis.map(({ station, held }, k) => {
    if (k === 0 || k === pvis.length - 1) return k === 0 ? 0 : length - station;
    return held && points[k].station - station;
  });
  const corrections = correctionsOf(pvis, known);
  const profile = [points[0]];
  points.slice(1, -1).forEach((point, i) => {
    const station = pvis[i + 1].station + corrections[i + 1];
    const isMark = (pvis[i + 1].held?.flags ?? 0) & Held.Plain;
    if (!isMark && station > profile[profile.length - 1].station && station < length)
      profile.push({ ...point, station });
  });
  profile.push({ ...points[points.length - 1], station: length });

  const corrected = (station: number): number =>
    clamp(
      station +
        corrections[
          Math.max(
            pvis.findLastIndex((pvi) => pvi.station <= station),
            0,
          )
        ],
      0,
      length,
    );
  const found = designOf(record).structures.map(({ kind, from, to }) => ({
    kind,
    from: corrected(from),
    to: corrected(to),
  }));
  return { elements, profile, structures: structuresOf(kept, found, onRoad, length) };
}

/** The baseline's in its locked stretches, and those found in between. */
function structuresOf(
  kept: KeptStretches,
  found: Structure[],
  onRoad: (station: number) => number,
  length: number,
): Structure[] {
  const between = (all: Structure[], first: number, last: number): Structure[] =>
    all
      .map(({ kind, from, to }) => ({ kind, from: Math.max(from, first), to: Math.min(to, last) }))
      .filter(({ from, to }) => to - from > ROUNDING);
  const pieces = kept.profile.flatMap((span, i) => [
    ...between(found, i > 0 ? onRoad(kept.profile[i - 1].to) : 0, onRoad(span.from)),
    ...between(kept.baseline.structures, span.from, span.to).map(({ kind, from, to }) => ({
      kind,
      from: onRoad(from),
      to: Math.min(onRoad(to), length),
    })),
  ]);
  const last = kept.profile.at(-1);
  const structures: Structure[] = [];
  for (const next of [...pieces, ...between(found, last ? onRoad(last.to) : 0, length)]) {
    const before = structures.at(-1);
    if (before?.kind === next.kind && next.from - before.to < ROUNDING) before.to = next.to;
    else structures.push({ ...next, from: Math.max(next.from, before?.to ?? 0) });
  }
  return structures;
}

/** It carries its geometry unless its points and PVIs say the same. A road that is all locked is the baseline. */
export function lockedDesignOf(record: Float64Array, problem: Problem): StandardDesign {
  const { baseline, profile } = keptOf(problem);
  if (profile.some(({ entry, exit }) => !entry && !exit)) return { ...designFrom(baseline), geometry: baseline };
  const geometry = geometryOfRecord(record, problem);
  const design = designFrom(geometry);
  const described = geometryOf(problem, design);
  const length = planLengthOf(geometry.elements);
  const isSame =
    Math.abs(planLengthOf(described.elements) - length) <= DESCRIBED &&
    new Centerline(described).departureFrom(new Centerline(geometry), 0, length, 0).amount <= DESCRIBED;
  return isSame ? design : { ...design, geometry };
}
