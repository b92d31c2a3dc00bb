/** The places in a problem file that name other files. */
import { isBuiltIn } from '../formats/problem/standard.js';
import { isRecord } from '../formats/text/structured.js';
import type { WrittenProblem } from '../report/workbench-api.js';

type Change = (value: unknown) => unknown;

function atKeys(changes: Record<string, Change>, otherwise: Change = (value) => value): Change {
  const changed = ([key, value]: [string, unknown]): [string, unknown] => [
    key,
    Object.hasOwn(changes, key) ? changes[key](value) : value,
  ];
  return (value) => (isRecord(value) ? Object.fromEntries(Object.entries(value).map(changed)) : otherwise(value));
}

function inList(change: Change): Change {
  return (value) => (Array.isArray(value) ? value.map(change) : change(value));
}

/** The problem with each of its paths changed. It need not be valid. */
export function withPaths(problem: WrittenProblem, change: (path: string) => string): WrittenProblem {
  const path: Change = (value) => (typeof value === 'string' && value !== '' ? change(value) : value);
  const isName = (standard: unknown): boolean => problem.standardApplied === true || isBuiltIn(String(standard));
  const standard: Change = (value) => (isName(value) ? value : path(value));
  const end = atKeys({ along: path, inside: path });
  return atKeys({
    standard,
    start: end,
    end,
    network: atKeys({
      existing: atKeys({ lines: path }, path),
      destinations: atKeys({ path }, (value) => (Array.isArray(value) ? value.map(end) : path(value))),
      classes: inList(atKeys({ standard })),
      baseline: atKeys({ path }, path),
    }),
    terrain: atKeys({ path: inList(path), datumShift: path }, inList(path)),
    zones: inList(atKeys({ polygons: path })),
    crossings: inList(atKeys({ lines: path })),
    baseline: atKeys({ path }, path),
  })(problem) as WrittenProblem;
}
