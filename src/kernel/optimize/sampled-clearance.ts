// Rows that keep the sampled road clear of itself, and of the rest of the road that it is a part of.
import { tuning } from '../generated/tables';
import { roomNeeded } from '../limits/clearance';
import { greater, lesser, norm } from '../numbers';
import { Site } from '../site';
import { Objective, planPenalty, rulingGrade } from './objective';
import { addSampleRow, SampleRows } from './sample-rows';
import { Sample, Samples, sampleOf } from './samples';

/** Radians. A stretch that turns less than this in all is nowhere near itself. */
const HARMLESS_TURN: f64 = 1;

/** The nearest that one sample comes to breaking the limit with any other. */
@unmanaged
export class Encounter {
  excess: f64 = 0;
  /** Of the other sample; −1 for none. */
  index: i32 = 0;
  isOwn: bool = false;
}

/** On the way to the next sample. A short curve may lie between the two. */
// @inline
function turnAt(samples: Samples, index: i32): f64 {
  const sample = sampleOf(samples, index);
  const next = sampleOf(samples, min(index + 1, samples.count - 1));
  return norm(next.headingX - sample.headingX, next.headingY - sample.headingY);
}

/** Looks from a sample at `others`, from index `first` on by `way` up to `end`. `shift` is added to their stations. */
function lookAlong(
  site: Site,
  sample: Sample,
  others: Samples,
  first: i32,
  end: i32,
  way: i32,
  shift: f64,
  isOwn: bool,
  encounter: Encounter,
): void {
  const settings = site.settings;
  const closing = 1 + 2 * rulingGrade(site) * lesser(settings.cutSlope, settings.fillSlope);
  for (let index = first; (end - index) * way > 0; ) {
    const other = sampleOf(others, index);
    const apart = norm(other.x - sample.x, other.y - sample.y);
    const half = 0.5 * abs(other.station + shift - sample.station);
    const needed = roomNeeded(site, other.z - sample.z);
    // Nearer along the road than this, nothing can double back.
    const excess = half < 1.5 * settings.minRadius ? -Infinity : lesser(needed, half) - apart;
    if (excess > encounter.excess) {
      encounter.excess = excess;
      encounter.index = index;
      encounter.isOwn = isOwn;
    }
    const free = greater((apart - needed + encounter.excess) / closing, (apart - half + encounter.excess) / 1.5);
    index += way * max(i32(greater(free, 3 * settings.minRadius - 2 * half) / others.spacing), 1);
  }
}

/**
 * `whole` is the road that the samples replace a part of: its samples from `wholeFirst` up to `wholeEnd`. The shifts
 * turn its stations before and after that part into those of the samples.
 */
export function listClearances(
  site: Site,
  objective: Objective,
  samples: Samples,
  whole: Samples,
  wholeFirst: i32,
  wholeEnd: i32,
  shiftBefore: f64,
  shiftAfter: f64,
  encounter: Encounter,
  rows: SampleRows,
): void {
  const settings = site.settings;
  const margin = tuning.clearanceMargin * objective.spacing * objective.caution;
  const sight = tuning.clearanceSight * objective.spacing + 2 * margin;
  // It looks further than it needs to, and passes over the samples that cannot have come much nearer.
  const farSight = sight + 12 * samples.spacing;
  // The road from the sample `from` up to `bent` turns by so many radians, left and right together.
  let from = 0;
  let bent = 0;
  let turning: f64 = 0;
  for (let index = 0; index < samples.count; index++) {
    const sample = sampleOf(samples, index);
    for (; from < index; from++) turning -= turnAt(samples, from);
    for (; bent < samples.count && (bent <= index || turning < HARMLESS_TURN); bent++) turning += turnAt(samples, bent);
    encounter.excess = -farSight;
    encounter.index = -1;
    lookAlong(site, sample, samples, bent, samples.count, 1, 0, true, encounter);
    lookAlong(site, sample, whole, wholeFirst - 1, -1, -1, shiftBefore, false, encounter);
    lookAlong(site, sample, whole, wholeEnd, whole.count, 1, shiftAfter, false, encounter);
    if (encounter.excess < -sight) {
      index += i32((-sight - encounter.excess) / (2 * samples.spacing));
      continue;
    }
    const other = sampleOf(encounter.isOwn ? samples : whole, encounter.index);
    const apart = greater(norm(other.x - sample.x, other.y - sample.y), 1e-6);
    const towardX = (other.x - sample.x) / apart;
    const towardY = (other.y - sample.y) / apart;
    const row = addSampleRow(rows, index, encounter.excess + margin, margin, 0.25 * planPenalty(objective));
    const isByHeight = encounter.excess + apart >= roomNeeded(site, other.z - sample.z) - 1e-9;
    row.up = isByHeight ? copysign(lesser(settings.cutSlope, settings.fillSlope), sample.z - other.z) : 0;
    row.left = towardY * sample.headingX - towardX * sample.headingY;
    row.ahead = towardX * sample.headingX + towardY * sample.headingY;
    if (!encounter.isOwn) continue;
    row.other = encounter.index;
    row.otherUp = -row.up;
    row.otherLeft = towardX * other.headingY - towardY * other.headingX;
    row.otherAhead = -towardX * other.headingX - towardY * other.headingY;
  }
}
