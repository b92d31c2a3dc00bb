import type { Advice, KeyChange } from './errors.js';

/** What was learned about a problem with no road. */
export interface Findings {
  advice: Advice[];
  /** What the first advice mends, as a sentence. */
  cause?: string;
  /** For a message: a line for each advice, and for each likely change that was not tried. */
  lines: string[];
  untried: string[];
}

type Container = Record<string | number, unknown>;

function changed(content: unknown, { path: [key, ...rest], value }: KeyChange): unknown {
  if (key === undefined) return value;
  // Nothing is removed from what is not there.
  if (value === null && (content === null || typeof content !== 'object')) return content;
  const copy = (Array.isArray(content) ? [...content] : { ...(content as object) }) as Container;
  const inner = changed(copy[key], { path: rest, value });
  if (inner !== null && inner !== undefined) copy[key] = inner;
  else if (Array.isArray(copy)) copy.splice(key as number, 1);
  else delete copy[key];
  return copy;
}

/** A copy of a problem file's content, with the changes made in their order. */
export function withChanges<Content>(content: Content, changes: KeyChange[]): Content {
  return changes.reduce<unknown>(changed, content) as Content;
}

export function withAdvice<Content>(content: Content, advice: Advice): Content {
  return withChanges(content, [advice, ...(advice.also ?? [])]);
}
