/** Puts the draft on another terrain. Whatever lies on that stays. */
import { fileNameOf, stemOf } from '../../../formats/text/file-names.js';
import type { Check, Draft, TerrainOutline, WrittenProblem } from '../../workbench-api.js';
import { isOfExample } from './example.js';
import { nameOfKeys } from './form-words.js';
import { isObject, type Keys, listAt, pathOf, valueAt, withoutKeys } from './keys.js';
import { inWords, type PageDraft, withNotice, withRemoved, withValues } from './notices.js';
import { postJson } from './requests.js';

/** Applied to the draft as it is once the files are read, since it may be edited meanwhile. */
export type Change = (draft: PageDraft) => PageDraft;

export interface TerrainTerms {
  example?: WrittenProblem;
  /** Takes it even if it cannot be read, so that the user can say how to. */
  isForced?: boolean;
}

/** It may yet be read with a setting of the form. */
export class UnreadTerrain extends Error {}

const MOST_NAMED = 8;

export function isOn({ extent }: TerrainOutline, point: number[]): boolean {
  return (['x', 'y'] as const).every((axis, i) => point[i] >= extent[axis][0] && point[i] <= extent[axis][1]);
}

function checkOn(draft: Draft, terrain: unknown): Promise<Check> {
  return postJson<Check>('check', { ...draft, problem: { ...draft.problem, terrain } });
}

function settingsOf(terrain: unknown): Record<string, unknown> {
  return isObject(terrain) && !Array.isArray(terrain) ? withoutKeys(terrain, ['path']) : {};
}

/** The way to read one file says nothing of another, unless that is the one which a problem file came without. */
async function readingOf(draft: Draft, path: string | string[]): Promise<{ terrain: unknown; check: Check }> {
  const old = draft.problem.terrain;
  const settings = settingsOf(old);
  const isNamesake = fileNameOf(String(pathOf(old))) === fileNameOf(String(path));
  if (Object.keys(settings).length > 0 && isNamesake && !(await checkOn(draft, old)).terrain) {
    const terrain = { path, ...settings };
    const check = await checkOn(draft, terrain);
    if (check.terrain && !check.faults.some((fault) => fault.startsWith('terrain.hash'))) return { terrain, check };
  }
  return { terrain: path, check: await checkOn(draft, path) };
}

function keysOffTerrain(problem: WrittenProblem, check: Check): Keys[] {
  const { terrain, offTerrain } = check;
  if (!terrain) return [];
  const isOff = (point?: number[]): boolean => Array.isArray(point) && !isOn(terrain, point);
  const ends = (['start', 'end'] as const).filter(
    (end) => problem[end] !== undefined && (isOff(check[end]) || offTerrain.some(([key]) => key === end)),
  );
  const isElsewhere = ends.length > 0 || offTerrain.some(([key]) => key === 'baseline' || key === 'network');
  const via = check.via.flatMap((point, i) => (isOff(point?.at) ? [['via', i]] : []));
  return [
    ...ends.flatMap((end) => [[end], ['tieIns', end]]),
    ...(isElsewhere ? [['intersectionPoints'], ['corridorWidth']] : []),
    ...via,
    ...offTerrain.filter(([key]) => key !== 'start' && key !== 'end'),
    // An exit may lie off the terrain, but not off the roads.
    ...(offTerrain.some(([, key]) => key === 'existing')
      ? [
          ['network', 'exit'],
          ['network', 'baseline'],
        ]
      : []),
  ].filter((keys) => valueAt(problem, keys) !== undefined);
}

/** Where the value that `keys` had in `then` is in `now`. Nowhere, if the user has changed it meanwhile. */
function keysNow(keys: Keys, then: WrittenProblem, now: WrittenProblem): Keys[] {
  const value = valueAt(then, keys);
  const list = keys.slice(0, -1);
  const found = typeof keys.at(-1) === 'number' ? [...list, listAt(now, list).indexOf(value)] : keys;
  return valueAt(now, found) === value ? [found] : [];
}

function withSettingsTold(draft: PageDraft, old: unknown, path: string | string[]): PageDraft {
  const settings = withoutKeys(settingsOf(old), ['hash']);
  const told = inWords(Object.entries(settings).map(([key, value]) => `${key} ${JSON.stringify(value)}`));
  if (told === '') return draft;
  return draft.problem.terrain === path
    ? withNotice(draft, `The old terrain was read with ${told}. This one is not.`, [
        [['terrain'], { path, ...settings }],
      ])
    : withNotice(draft, `The terrain is read as the problem says, with ${told}.`);
}

export async function terrainChange(
  draft: Draft,
  paths: string[],
  { example, isForced }: TerrainTerms,
): Promise<Change> {
  const path = paths.length === 1 ? paths[0] : paths;
  const { terrain, check } = await readingOf(draft, path);
  if (!check.terrain && !isForced) {
    const { faults } = await checkOn({ name: draft.name, problem: {} }, path);
    throw new UnreadTerrain(`Not opened as the terrain. ${faults.join('\n')}`);
  }
  const off = keysOffTerrain(draft.problem, check);
  return (latest) => {
    const gone = off.flatMap((keys) => keysNow(keys, draft.problem, latest.problem));
    const isExamples = (keys: Keys): boolean => isOfExample(latest, example, keys);
    // The example's own limits would override whatever standard the user goes on to choose.
    const removed = [...gone, ...[['limits']].filter(isExamples)];
    let changed = withValues(withRemoved(latest, removed), [['terrain'], terrain]);
    // It is another road now, which must not be saved over the file of the old one.
    const isElsewhere = gone.some(([key]) => ['start', 'end', 'baseline', 'network'].includes(key as string));
    if (isElsewhere || latest.source === undefined)
      changed = { ...changed, name: stemOf(paths[0]), source: undefined, sourceHash: undefined };
    const names = gone.filter((keys) => !isExamples(keys)).map((keys) => nameOfKeys(keys, latest.problem));
    const told = [
      ...names.slice(0, MOST_NAMED),
      ...(names.length > MOST_NAMED ? [`${names.length - MOST_NAMED} more`] : []),
    ];
    if (told.length > 0) changed = withNotice(changed, `Not on this terrain, and so removed: ${inWords(told)}.`);
    return withSettingsTold(changed, latest.problem.terrain, path);
  };
}
