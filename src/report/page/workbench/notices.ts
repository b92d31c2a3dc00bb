/** What a change did besides what was asked. It is part of the draft, so it comes and goes with Undo. */
import type { Draft, WrittenProblem } from '../../workbench-api.js';
import { type Keys, withValue } from './keys.js';

export type KeyValue = [keys: Keys, value: unknown];

export interface PageDraft extends Draft {
  notice?: {
    lines: string[];
    /** What may be put back without undoing the change. */
    removed: KeyValue[];
  };
}

export function isNetwork(draft: Draft): boolean {
  return draft.isNetwork === true || draft.problem.network !== undefined;
}

export function withValues(draft: PageDraft, ...values: KeyValue[]): PageDraft {
  const problem = values.reduce<unknown>((changed, [keys, value]) => withValue(changed, keys, value), draft.problem);
  const changed = { ...draft, problem: (problem ?? {}) as WrittenProblem };
  // A network whose last part is taken out is still a network.
  return isNetwork(draft) && !isNetwork(changed) ? { ...changed, isNetwork: true } : changed;
}

/** The last goes first, so that the items of a list keep their numbers. */
export function withRemoved(draft: PageDraft, removed: Keys[]): PageDraft {
  return withValues(draft, ...removed.toReversed().map((keys): KeyValue => [keys, undefined]));
}

export function withNotice(draft: PageDraft, line: string, removed: KeyValue[] = []): PageDraft {
  const { notice = { lines: [], removed: [] } } = draft;
  return { ...draft, notice: { lines: [...notice.lines, line], removed: [...notice.removed, ...removed] } };
}

export function inWords(names: string[]): string {
  return new Intl.ListFormat('en-US').format(names);
}
