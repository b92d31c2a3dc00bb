/** A study's report, ready to draw. */
import { group, least } from 'd3-array';
import type { Point2 } from '../../../shared/problem.js';
import { LINE_STEP, type ReportCase, type StudyContents, type StudyRecord } from '../../study-contents.js';
import { plain } from '../format.js';
import { openSite, type SiteReport } from '../site-report.js';
import type { Units } from '../units.js';
import { unpackJson } from '../unpack.js';

/** Those after share one gray. */
export const CORRIDOR_COLORS: number = 6;

export interface DrawnCase extends ReportCase {
  index: number;
  plans: Point2[][];
}

export interface Corridor {
  number: number;
  cases: DrawnCase[];
  /** The cheapest that is drawn, which stands for it. */
  lead: DrawnCase;
}

export interface StudyReport extends SiteReport, Omit<StudyRecord, 'cases'> {
  seed: number;
  cases: DrawnCase[];
  corridors: Corridor[];
}

/** What every view of a study gets. */
export interface CasePicking {
  report: StudyReport;
  units: Units;
  picked: number;
  pick(index: number): void;
}

export function colorOf(corridor: number | null): string {
  return `corridor-${corridor !== null && corridor < CORRIDOR_COLORS ? corridor : 'other'}`;
}

export function valueText(value: ReportCase['values'][number]): string {
  if (typeof value !== 'number') return value ?? 'unchanged';
  return Math.abs(value) < 1 ? String(Number(value.toPrecision(3))) : plain(value);
}

function planOf(steps: number[]): Point2[] {
  let [x, y] = [0, 0];
  return Array.from({ length: steps.length / 2 }, (_, i) => {
    [x, y] = [x + steps[2 * i], y + steps[2 * i + 1]];
    return [x * LINE_STEP, y * LINE_STEP];
  });
}

export async function openStudyReport(contents: StudyContents): Promise<StudyReport> {
  const [{ site }, record] = await Promise.all([openSite(contents), unpackJson<StudyRecord>(contents.study)]);
  const cases = record.cases.map((own, index) => ({ ...own, index, plans: own.lines?.map(planOf) ?? [] }));
  const byCorridor = group(
    cases.filter(({ feasible }) => feasible),
    ({ corridor }) => corridor as number,
  );
  const corridors = [...byCorridor]
    .sort(([a], [b]) => a - b)
    .map(([number, own]) => {
      const lead = least(own, ({ plans, totalCost }) => (plans.length > 0 ? totalCost : Infinity)) as DrawnCase;
      return { number, cases: own, lead };
    });
  return { ...site, ...record, seed: contents.seed, cases, corridors };
}
