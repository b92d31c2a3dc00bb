/** The lines, areas and destinations that are drawn on the map, as they go into the draft. */
import { fileNameOf } from '../../../formats/text/file-names.js';
import type { Point2 } from '../../../shared/problem.js';
import type { Check, Drawing, WrittenProblem } from '../../workbench-api.js';
import { withLockBetween } from './baseline-locks.js';
import { isShortForm, type Keys, listAt, mainKeys, valueAt } from './keys.js';
import { type PageDraft, withNotice, withValues } from './notices.js';
import { withEnd } from './place-edits.js';

export const EXISTING: Keys = ['network', 'existing'];
export const DESTINATIONS: Keys = ['network', 'destinations'];
export const EXIT: Keys = ['network', 'exit'];

/** What the server has made of a problem, which may lag behind the draft. */
export interface Checked {
  check: Check;
  checked?: WrittenProblem;
}

export interface DrawnLine {
  keys: Keys;
  corners: number[][];
}

const NOUNS: Record<Drawing | 'zone', string> = {
  zone: 'zone',
  existing: 'road',
  destinationArea: 'area',
  startLine: 'line',
  endLine: 'line',
  startArea: 'area',
  endArea: 'area',
  lock: 'lock',
};

export function nounOf(drawing: Drawing | 'zone' = 'zone'): string {
  return NOUNS[drawing];
}

export function isLine(drawing?: Drawing | 'zone'): boolean {
  return drawing === 'existing' || drawing === 'lock' || nounOf(drawing) === 'line';
}

export function leastCorners(isOpen: boolean): number {
  return isOpen ? 2 : 3;
}

function isCorners(value: unknown): value is number[][] {
  const isCorner = (corner: unknown): boolean => [0, 1].every((axis) => typeof valueAt(corner, [axis]) === 'number');
  return Array.isArray(value) && value.length > 0 && value.every(isCorner);
}

/** One line or a list of them, if they are written out there in the terrain's coordinates. */
export function drawnLines(problem: WrittenProblem, keys: Keys): DrawnLine[] | undefined {
  const written = valueAt(problem, keys);
  if (!Array.isArray(written) || valueAt(problem, [...keys.slice(0, -1), 'crs']) !== undefined) return undefined;
  if (isCorners(written)) return [{ keys, corners: written }];
  return written.every(isCorners) ? written.map((corners, i) => ({ keys: [...keys, i], corners })) : undefined;
}

export function drawnRoads(problem: WrittenProblem): DrawnLine[] | undefined {
  return drawnLines(problem, mainKeys(problem, EXISTING, 'lines'));
}

/** Writes out what a file holds, so that it can be changed. Undefined while that is not known. */
function withFileCopied(
  draft: PageDraft,
  keys: Keys,
  main: string,
  { check, checked }: Checked,
): PageDraft | undefined {
  const written = valueAt(draft.problem, keys);
  const read = keys === EXISTING ? check.existing : check.destinations;
  if (valueAt(checked, keys) !== written || read.length === 0) return undefined;
  const path = isShortForm(written) ? written : valueAt(written, [main]);
  const changed = withValues(draft, [keys, read]);
  if (typeof path !== 'string') return changed;
  return withNotice(
    changed,
    `The problem now holds its own copy of ${fileNameOf(path)}, and no longer reads the file.`,
  );
}

function stillUnread(draft: PageDraft, what: string): PageDraft {
  return withNotice(draft, `The ${what} are not yet read, so none can be added or changed. Mend or remove them first.`);
}

export function withDestinationsListed(draft: PageDraft, checked: Checked): PageDraft {
  const written = valueAt(draft.problem, DESTINATIONS);
  if (written === undefined || Array.isArray(written)) return draft;
  return withFileCopied(draft, DESTINATIONS, 'path', checked) ?? stillUnread(draft, 'destinations');
}

/** It is named at once, since a name by its number would change as others are removed. */
export function withDestination(
  draft: PageDraft,
  place: { at: Point2 } | { inside: Point2[] },
  checked: Checked,
): PageDraft {
  const listed = withDestinationsListed(draft, checked);
  const list = valueAt(listed.problem, DESTINATIONS) ?? [];
  if (!Array.isArray(list)) return listed;
  const names = new Set(list.map((each, i) => String(valueAt(each, ['name']) ?? `D${i + 1}`)));
  let number = list.length + 1;
  while (names.has(`D${number}`)) number++;
  return withValues(listed, [[...DESTINATIONS, list.length], { name: `D${number}`, ...place }]);
}

function withRoad(draft: PageDraft, corners: Point2[], checked: Checked): PageDraft {
  const isWrittenOut = valueAt(draft.problem, EXISTING) === undefined || drawnRoads(draft.problem);
  const own = isWrittenOut ? draft : withFileCopied(draft, EXISTING, 'lines', checked);
  if (!own) return stillUnread(draft, 'existing roads');
  const lines = (drawnRoads(own.problem) ?? []).map((line) => line.corners);
  return withValues(own, [mainKeys(own.problem, EXISTING, 'lines'), [...lines, corners]]);
}

/** Ends the drawing of a shape, so that nothing is solved or saved without it. */
export function withShapeClosed(draft: PageDraft, checked: Checked): PageDraft {
  const { corners, drawing, ...rest } = draft;
  if (!corners) return draft;
  if (corners.length === 0) return rest;
  const least = leastCorners(isLine(drawing));
  if (corners.length < least)
    return withNotice(
      rest,
      `The ${nounOf(drawing)} that you began has fewer than ${least} ${isLine(drawing) ? 'points' : 'corners'}, and is left out.`,
    );
  if (!drawing)
    return withValues(rest, [['zones', listAt(draft.problem, ['zones']).length], { polygons: corners, avoid: true }]);
  if (drawing === 'lock') return withLockBetween(rest, corners, checked.check);
  if (drawing === 'existing') return withRoad(rest, corners, checked);
  if (drawing === 'destinationArea') return withDestination(rest, { inside: corners }, checked);
  return withEnd(
    rest,
    drawing.startsWith('start') ? 'start' : 'end',
    isLine(drawing) ? { along: [corners] } : { inside: corners },
  );
}
