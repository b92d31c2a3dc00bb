/** Looks for changes of a problem that give it a road: the likeliest causes first, and of each the mildest remedy. */
import { isDeepStrictEqual } from 'node:util';
import { type Miss, totalViolation } from '../../coordinator/solvers/explain.js';
import { type Findings, withChanges } from '../../shared/advice.js';
import type { KeyChange } from '../../shared/errors.js';
import type { Problem } from '../../shared/problem.js';
import { RoadModel } from '../../shared/road/road-model.js';
import { tuning } from '../../shared/search/tuning.js';
import type { Site } from '../../shared/site.js';
import { arrivalSuspects } from './arrivals.js';
import { endSuspects } from './ends.js';
import { heightSuspects, impossibleHeights } from './heights.js';
import { limitSuspects } from './limits.js';
import { faultsOf, type Reading, type Remedy, type Suspect } from './suspect.js';
import { type OpenEvaluator, type Outcome, runTrial } from './trial.js';
import { viaSuspects } from './via-points.js';
import { findingsOf } from './wording.js';
import { zoneSuspects } from './zones.js';

const KINDS_OF_SUSPECT = [heightSuspects, endSuspects, arrivalSuspects, viaSuspects, zoneSuspects, limitSuspects];
const MOST_ADVICE = 3;
const MOST_COMBINED = 5;
/** Once there is advice, a suspect is tried only if its weight is at least this share of that advice's. */
const RIVAL_WEIGHT = 0.55;

/** How far the search has got with one suspect. */
interface Inquiry extends Suspect {
  /** The index of the boldest remedy that has failed, and of the mildest that has worked. */
  failed: number;
  worked?: number;
}

/** One change of each key. List entries are removed after the rest and the last first, so that each index holds. */
function combined(remedies: Remedy[]): Remedy {
  const all = remedies.flatMap(({ changes }) => changes);
  const changes = all.filter(({ path }, i) => all.findIndex((other) => isDeepStrictEqual(other.path, path)) === i);
  const removed = ({ path, value }: KeyChange): number =>
    value === null && path.length === 2 && path[0] === 'via' ? -1 - Number(path[1]) : Number.MIN_SAFE_INTEGER;
  return {
    changes: changes.sort((a, b) => removed(a) - removed(b)),
    finding: remedies.flatMap(({ finding }) => finding ?? []).join(' ') || undefined,
    now: remedies.length === 1 ? remedies[0].now : undefined,
  };
}

export class Adviser {
  /** For heights that rule out any road. It is part of all advice. */
  readonly certain?: Remedy;
  private reading: Reading;
  private inquiries: Inquiry[] = [];
  private certainSuffices: boolean = false;
  private readonly tried: { problem: Problem; outcome: Outcome }[] = [];
  private nearMiss: number = tuning.nearMiss;

  constructor(
    private readonly site: Site,
    road: RoadModel,
    private readonly open: OpenEvaluator,
    private readonly signal: AbortSignal,
  ) {
    this.reading = this.readingOf(road, []);
    this.certain = impossibleHeights(this.reading);
  }

  /** As they stand. */
  findings(): Findings {
    const certain = this.certain ? [this.certain] : [];
    if (this.certainSuffices) return findingsOf(certain);
    const remedies = this.solved().map(({ remedies, worked }) => combined([...certain, remedies[worked as number]]));
    const untried = this.inquiries.filter(({ failed }) => failed < 0).map(({ remedies, first }) => remedies[first]);
    return findingsOf(remedies, remedies.length > 0 ? [] : [...certain, ...untried].slice(0, MOST_ADVICE));
  }

  /** `miss` is the nearest road so far, which is not needed with a certain fault. The signal ends it early. */
  async advise(miss?: Miss | null): Promise<void> {
    const nearest = this.certain ? await this.mendCertain(this.certain) : miss;
    if (!nearest || this.certainSuffices) return;
    this.nearMiss = Math.max(tuning.nearMiss, tuning.nearMissShare * totalViolation(nearest.violations));
    const evidence = { ...this.reading, miss: nearest, faults: faultsOf(this.reading.road, nearest) };
    this.inquiries = KINDS_OF_SUSPECT.flatMap((suspectsIn) => suspectsIn(evidence))
      .filter(({ remedies }) => remedies.length > 0)
      .map((suspect) => ({ ...suspect, failed: -1 }))
      .sort((a, b) => b.weight - a.weight);
    for (const inquiry of this.inquiries.slice(0, tuning.mostSuspects)) await this.examine(inquiry);
    if (this.solved().length === 0) await this.combine();
  }

  private solved(): Inquiry[] {
    return this.inquiries.filter(({ worked }) => worked !== undefined);
  }

  private readingOf(road: RoadModel, before: KeyChange[]): Reading {
    const { written, frame, revised } = this.site;
    return { written: withChanges(written, before), road, frame, revised: (more) => revised([...before, ...more]) };
  }

  private async mendCertain(remedy: Remedy): Promise<Miss | null> {
    const outcome = await this.attempt(remedy);
    const problem = this.reading.revised(remedy.changes);
    if (!outcome || !problem) return null;
    this.certainSuffices = outcome.violations.length === 0;
    this.reading = this.readingOf(new RoadModel({ ...this.site, problem }), remedy.changes);
    return outcome;
  }

  private get mayGoOn(): boolean {
    const most = this.solved().length > 0 ? tuning.trialTasksWithAdvice : tuning.mostTrialTasks;
    return !this.signal.aborted && this.tried.reduce((sum, { outcome }) => sum + outcome.tasks, 0) < most;
  }

  /** Null if the changes are refused or change nothing, or there is no time for them. */
  private async attempt({ changes }: Remedy): Promise<Miss | null> {
    const problem = this.mayGoOn ? this.reading.revised(changes) : null;
    if (!problem || isDeepStrictEqual(problem, this.reading.road.problem)) return null;
    const known = this.tried.find((other) => isDeepStrictEqual(other.problem, problem));
    if (known) return known.outcome;
    const outcome = await runTrial({ problem, terrain: this.site.terrain }, this.nearMiss, this.open, this.signal);
    if (outcome) this.tried.push({ problem, outcome });
    return outcome;
  }

  private async tryRemedy(inquiry: Inquiry, index: number): Promise<void> {
    const outcome = await this.attempt(inquiry.remedies[index]);
    if (outcome?.violations.length !== 0) {
      if (outcome || this.mayGoOn) inquiry.failed = index;
      return;
    }
    inquiry.worked = index;
    if (!inquiry.narrow || index < inquiry.remedies.length - 1) return;
    const narrower = inquiry.narrow(outcome.design);
    // A road that needs none of the remedy was found by luck, and says nothing about the suspect.
    if (!narrower) inquiry.worked = undefined;
    else if ((await this.attempt(narrower))?.violations.length === 0) inquiry.remedies[index] = narrower;
  }

  /** Tries the likely remedy, then the boldest, and then halves the range between what fails and what works. */
  private async examine(inquiry: Inquiry): Promise<void> {
    const solved = this.solved();
    if (solved.length >= MOST_ADVICE || inquiry.weight < RIVAL_WEIGHT * (solved[0]?.weight ?? 0)) return;
    await this.tryRemedy(inquiry, inquiry.first);
    const boldest = inquiry.remedies.length - 1;
    if (inquiry.worked === undefined && inquiry.first < boldest && solved.length === 0)
      await this.tryRemedy(inquiry, boldest);
    while (inquiry.worked !== undefined && inquiry.worked - inquiry.failed > 1 && this.mayGoOn)
      await this.tryRemedy(inquiry, (inquiry.failed + inquiry.worked + 1) >> 1);
  }

  /** For a problem with several faults: remedies them all, and then takes back what is not needed. */
  private async combine(): Promise<void> {
    const works = async (remedies: Remedy[]): Promise<boolean> =>
      (await this.attempt(combined(remedies)))?.violations.length === 0;
    let kept = this.inquiries.slice(0, MOST_COMBINED).map(({ remedies, first }) => remedies[first]);
    if (kept.length < 2 || !(await works(kept))) return;
    for (const remedy of kept.toReversed()) {
      const fewer = kept.filter((other) => other !== remedy);
      if (fewer.length > 1 && (await works(fewer))) kept = fewer;
    }
    this.inquiries.push({ weight: 0, remedies: [combined(kept)], first: 0, failed: -1, worked: 0 });
  }
}
