/** Changes of the draft's points and drawn zones, with what follows from them. */
import { isObject, type Keys, listAt, valueAt } from './keys.js';
import { type PageDraft, withNotice, withValues } from './notices.js';

export const LEAST_CORNERS: number = 3;

/** A tie-in is that of the road at an end's place, and means nothing elsewhere. */
function withoutTieIn(draft: PageDraft, end: string | number): PageDraft {
  const keys = ['tieIns', end];
  const tieIn = valueAt(draft.problem, keys);
  if (!isObject(tieIn)) return draft;
  const line = `The tie-in belonged to the old ${end}, and is removed.`;
  return withNotice(withValues(draft, [keys, undefined]), line, [[keys, tieIn]]);
}

/** `point` is as it was typed, or undefined to remove it. */
export function withPoint(draft: PageDraft, keys: Keys, point: unknown): PageDraft {
  const old = valueAt(draft.problem, keys) ?? draft.problem.baseline;
  const staysInPlan = Array.isArray(old) && Array.isArray(point) && old[0] === point[0] && old[1] === point[1];
  const changed = withValues(draft, [keys, point]);
  return old === undefined || staysInPlan || keys.length > 1 ? changed : withoutTieIn(changed, keys[0]);
}

/** The map gives no height, and that of the old place, `height`, may be far from the ground at the new one. */
export function withPointOnMap(draft: PageDraft, keys: Keys, point: number[], height?: number): PageDraft {
  const changed = withPoint(draft, keys, point);
  if (height === undefined) return changed;
  const line = `The height of ${Number(height.toFixed(2))} m belonged to the old place, and is removed.`;
  return withNotice(changed, line, [[[...keys, 2], height]]);
}

/** Ends the drawing of a zone, so that nothing is solved or saved without it. */
export function withZoneClosed(draft: PageDraft): PageDraft {
  const { corners, ...rest } = draft;
  if (!corners) return draft;
  if (corners.length < LEAST_CORNERS)
    return withNotice(rest, `The zone that you began has fewer than ${LEAST_CORNERS} corners, and is left out.`);
  return withValues(rest, [['zones', listAt(draft.problem, ['zones']).length], { polygons: corners, avoid: true }]);
}
