import type { JSX } from 'preact';
import type { ReportRun } from '../contents.js';

/** Each solver has a shape and a dash as well as a color, for print and for the color-blind. */
export interface SolverMark {
  color: string;
  /** Path data, relative to the point. */
  shape: string;
  dash: string;
}

const MARKS: SolverMark[] = [
  { color: '#0b7a75', shape: 'm-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0', dash: 'none' },
  { color: '#d98a00', shape: 'm0-3.6 3.4 6h-6.8z', dash: '7 3' },
  { color: '#3f78c9', shape: 'm-2.6-2.6h5.2v5.2h-5.2z', dash: '2 2' },
  { color: '#c2528b', shape: 'm0-3.8 3.4 3.8-3.4 3.8-3.4-3.8z', dash: '8 2 2 2' },
];

export interface SolverRuns extends SolverMark {
  name: string;
  runs: ReportRun[];
}

export function bySolver(runs: ReportRun[]): SolverRuns[] {
  return [...new Set(runs.map(({ solver }) => solver))].map((name, i) => ({
    name,
    runs: runs.filter(({ solver }) => solver === name),
    ...MARKS[i % MARKS.length],
  }));
}

export function SolverSymbol({ mark, line }: { mark: SolverMark; line?: boolean }): JSX.Element {
  return (
    <svg width={line ? 26 : 12} height="12" aria-hidden="true">
      <path
        d={line ? 'M0 6H26' : `M6 6${mark.shape}`}
        fill="none"
        stroke={mark.color}
        stroke-width={line ? 2 : 1.4}
        stroke-dasharray={line ? mark.dash : 'none'}
      />
    </svg>
  );
}
