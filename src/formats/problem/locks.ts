/** A baseline's locks, from the stations on its drawings to meters from its start. */
import { ROUNDING } from '../../shared/alignment/stationing.js';
import { planLengthOf } from '../../shared/plan-element.js';
import type { Baseline, Lock } from '../../shared/problem.js';
import type { Frame } from '../../shared/site.js';
import { rangeText, stationOf } from '../alignment/range.js';
import type { Reading } from '../alignment/reading.js';
import { endsOf } from './baseline.js';
import { type Fail, failIn } from './fields.js';
import type { SettledBaseline } from './imported-roads.js';
import { pointInFrame } from './places.js';
import type { ProblemFile } from './schema.js';
import { ENDS } from './tie-ins.js';

/** Meters by which an end of the problem may miss the baseline's, where that is locked. */
const SAME_END = 0.05;

/** Results of a problem without locks do not say how the stations run. */
function stationsOf(
  { stations, geometry, from = 0, to }: SettledBaseline,
  fail: Fail,
): NonNullable<SettledBaseline['stations']> {
  if (stations) return stations;
  if (to !== undefined && Math.abs(to - from - planLengthOf(geometry.elements)) > ROUNDING)
    fail('baseline.locks needs the stations of the LandXML file. Give baseline.path in place of geometry and hash.');
  return { unit: 1, scale: 1, regions: [{ internal: 0, ahead: from, direction: 1 }] };
}

export function locksOf(baseline: SettledBaseline, fail: Fail = failIn('')): Pick<Baseline, 'locks' | 'stationing'> {
  if (!baseline.locks?.length) return {};
  const { unit, scale, regions } = stationsOf(baseline, fail);
  const reading: Reading = { unit, heightUnit: unit, stationing: regions, notes: [], fail };
  const whole = [0, planLengthOf(baseline.geometry.elements) / scale];
  const spans = `the baseline runs from station ${rangeText(whole, reading)}`;
  const locks = baseline.locks.map((lock, i) => {
    const field = `baseline.locks[${i}]`;
    const range = (['from', 'to'] as const).map((key, end) => {
      const [given, region] = [lock[key], lock[`${key}Region`]];
      if (given === undefined && region !== undefined) fail(`${field}.${key}Region needs ${field}.${key}.`);
      return given === undefined ? whole[end] : stationOf(`${field}.${key}`, given, region, whole, spans, reading);
    });
    const text = `stations ${rangeText(range, reading)}`;
    if (range[1] - range[0] < ROUNDING) fail(`${field} has ${text}, but from must come before to along the road.`);
    return { field, text, range, only: lock.only };
  });
  locks.sort((a, b) => a.range[0] - b.range[0]);
  locks.forEach(({ field, text, range }, i) => {
    const last = locks[i - 1];
    if (last && range[0] < last.range[1] - ROUNDING)
      fail(`${field}, ${text}, overlaps ${last.field}, ${last.text}. Begin one where the other ends.`);
  });
  return {
    locks: locks.map(
      ({ range, only }): Lock => ({ from: scale * range[0], to: scale * range[1], ...(only && { only }) }),
    ),
    stationing: regions.map((region) => ({ ...region, internal: scale * region.internal })),
  };
}

/** Refuses locks that make no sense, alone or with the rest of the problem. */
export function checkLocks(baseline: SettledBaseline, spec: ProblemFile, frame: Frame, fail: Fail): void {
  const { locks } = locksOf(baseline, fail);
  if (!locks) return;
  if (spec.intersectionPoints !== undefined)
    fail('intersectionPoints cannot go with baseline.locks, since the locked curves have their own. Leave it out.');
  const ends = endsOf(baseline.geometry);
  const length = planLengthOf(baseline.geometry.elements);
  for (const name of ENDS) {
    const lock = locks.find(({ from, to }) => (name === 'start' ? from : length - to) < ROUNDING);
    const [own, wanted] = [pointInFrame(spec[name], frame), ends[name].at];
    const gap = Math.hypot(own[0] - wanted[0], own[1] - wanted[1], lock?.only ? 0 : (own[2] ?? wanted[2]) - wanted[2]);
    if (lock && gap > SAME_END)
      fail(
        `${name} is ${gap.toFixed(2)} m from the baseline's, which is locked. Leave it out, or free that end in baseline.locks.`,
      );
  }
}
