import { fieldName } from '../../formats/text/phrases.js';
import type { Findings } from '../../shared/advice.js';
import type { Advice, KeyChange } from '../../shared/errors.js';
import type { Remedy } from './suspect.js';

const MOST_SHOWN = 8;

function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const entries = Object.entries(value).map(([key, inner]) => `${key}: ${valueText(inner)}`);
  return `{ ${entries.join(', ')} }`;
}

/** `setting` words a change that gives a value. */
function changesText({ changes, now }: Remedy, setting: (key: string, value: string) => string): string {
  const textOf = ({ path, value }: KeyChange, i: number): string =>
    value === null
      ? `remove ${fieldName(path)}`
      : `${setting(fieldName(path), valueText(value))}${i === 0 && now !== undefined ? ` (now ${now})` : ''}`;
  const more = changes.length > MOST_SHOWN ? [`${changes.length - MOST_SHOWN} more such changes`] : [];
  return [...changes.slice(0, MOST_SHOWN).map(textOf), ...more].join(', and ');
}

function adviceOf(remedy: Remedy): Advice {
  const [change, ...also] = remedy.changes;
  const order = changesText(remedy, (key, value) => `set ${key} to ${value}`);
  const text = [remedy.finding ?? [], `${order[0].toUpperCase()}${order.slice(1)}.`].flat().join(' ');
  return { ...change, text, ...(also.length > 0 && { also }) };
}

/** `remedies` have each been found to work, the best first. `doubts` have not been tried. */
export function findingsOf(remedies: Remedy[], doubts: Remedy[] = []): Findings {
  const lineOf = (remedy: Remedy): string => changesText(remedy, (key, value) => `${key}: ${value}`);
  const lineWithFinding = (remedy: Remedy): string => [lineOf(remedy), remedy.finding ?? []].flat().join('. ');
  return {
    advice: remedies.map(adviceOf),
    cause: remedies[0]?.finding,
    lines: remedies.map((remedy, i) => (i === 0 ? lineOf(remedy) : lineWithFinding(remedy))),
    untried: doubts.map(lineWithFinding),
  };
}
