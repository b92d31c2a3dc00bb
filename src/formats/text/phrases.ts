/** Pieces of messages. */
import type { Point2 } from '../../shared/problem.js';

const MAX_SHOWN = 60;
const MAX_LISTED = 12;

/** Without the characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '?');
}

/** A user's value, short enough for a message and free of control characters. */
export function shown(value: unknown): string {
  if (typeof value === 'number' || typeof value === 'bigint' || value === undefined) return String(value);
  let visited = 0;
  // Stopping early keeps a huge value cheap, and copying lets a circular one through.
  const text = JSON.stringify(value, (_, item) => {
    if (++visited > MAX_SHOWN) return undefined;
    if (typeof item === 'object' && item !== null) return Array.isArray(item) ? item.slice(0, MAX_SHOWN) : { ...item };
    return typeof item === 'bigint' || (typeof item === 'number' && !Number.isFinite(item)) ? String(item) : item;
  });
  const whole = printable(text ?? typeof value);
  return whole.length > MAX_SHOWN ? `${whole.slice(0, MAX_SHOWN)}…` : whole;
}

/** The first few of a user's names or values. */
export function listed(values: Iterable<unknown>): string {
  const all = [...values];
  const more = all.length > MAX_LISTED ? ` and ${all.length - MAX_LISTED} more` : '';
  return all.length === 0 ? 'none' : all.slice(0, MAX_LISTED).map(shown).join(', ') + more;
}

/** Ten digits keep a centimeter, in meters or in degrees, and drop the noise of arithmetic. */
export function tidy(value: number): number {
  return Number(value.toPrecision(10));
}

export function shownPoint([x, y]: Point2 | number[]): string {
  return `[${tidy(x)}, ${tidy(y)}]`;
}

/** A path as one word of a command that the user may paste. */
export function shellWord(path: string): string {
  return /^[\w./:+=@-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

/** From the keys that lead to it: zones[2].avoid. */
export function fieldName(path: readonly PropertyKey[]): string {
  return path
    .map((step, i) => (typeof step === 'number' ? `[${step}]` : `${i > 0 ? '.' : ''}${String(step)}`))
    .join('');
}
