/** What a study's report carries to its page. */
import type { StudyCase, WorstRegret } from '../shared/study-file.js';
import type { Packed, SiteContents } from './contents.js';

export interface ReportCase extends Omit<StudyCase, 'set' | 'evaluations'> {
  /** For each of the study's keys: a number, another value as short text, or null if the case leaves it. */
  values: (number | string | null)[];
  worst?: WorstRegret;
  /** Its row of the regrets, if there is room. */
  regrets?: (number | null)[];
  /** Its roads in plan, if there is room: x and y in turn, in decimeters, each from the point before. */
  lines?: number[][];
}

export interface StudyRecord {
  keys: string[];
  cases: ReportCase[];
  leastRegret: number | null;
  isOfNetworks: boolean;
  /** Whether each case's folder has a report.html. */
  hasReports: boolean;
}

export interface StudyContents extends SiteContents {
  seed: number;
  /** `StudyRecord` as JSON. */
  study: Packed;
}

export const LINE_STEP: number = 0.1;
