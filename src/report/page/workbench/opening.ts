/** Takes files into the draft. */
import { fileNameOf, stemOf } from '../../../formats/text/file-names.js';
import {
  type Check,
  type Draft,
  type FileKind,
  MAX_UPLOAD_BYTES,
  type TerrainOutline,
  tooLargeToUpload,
  type WrittenProblem,
} from '../../workbench-api.js';
import { listAt, valueAt, withoutKeys, withValue } from './keys.js';
import { postJson, upload } from './requests.js';

export const PURPOSES = {
  terrain: 'Terrain',
  zones: 'Zones to avoid',
  crossings: 'Lines to cross',
  design: 'Your design, in LandXML',
  problem: 'A problem file',
};
export type Purpose = keyof typeof PURPOSES;

/** These mean nothing on another terrain. */
const PLACE_KEYS = [
  'start',
  'end',
  'via',
  'zones',
  'crossings',
  'tieIns',
  'baseline',
  'intersectionPoints',
  'corridorWidth',
];
const USUAL_CULVERT_COST = 2000;
/** For a design, which needs one. */
const USUAL_STANDARD = 'rural';

/** Each drop gets a folder that is named for its moment. */
export async function uploadAll(files: File[], onProgress: (text: string) => void): Promise<string[]> {
  const large = files.find(({ size }) => size > MAX_UPLOAD_BYTES);
  if (large) throw new Error(tooLargeToUpload(large.name));
  const drop = new Date().toISOString().replace(/[-:Z]/g, '').replace(/[T.]/g, '-');
  const paths: string[] = [];
  for (const file of files.filter(({ name }) => !name.startsWith('.'))) {
    // The browser gives a folder as a file, and fails to send it just as if the server were gone.
    await (file.size > 0 ? file.slice(0, 1) : file).arrayBuffer().catch(() => {
      throw new Error(`${file.name}: this is a folder, or cannot be read. Drop the files in it, or a zip of it.`);
    });
    onProgress(`Copying ${file.name}…`);
    paths.push(await upload(drop, file));
  }
  return paths;
}

/** Applied to the draft as it is once the files are read, since it may be edited meanwhile. */
type Change = (draft: Draft) => Draft;

function isOn({ extent }: TerrainOutline, point: number[]): boolean {
  return (['x', 'y'] as const).every((axis, i) => point[i] >= extent[axis][0] && point[i] <= extent[axis][1]);
}

/** The example's own limits would override whatever standard the user goes on to choose. */
function withoutExample(draft: Draft, example: WrittenProblem | undefined, name: string): Draft {
  if (!example || draft.source !== undefined || draft.problem.terrain !== example.terrain) return draft;
  const isUntouched = JSON.stringify(draft.problem.limits) === JSON.stringify(example.limits);
  return { ...draft, name, problem: withoutKeys(draft.problem, isUntouched ? ['limits'] : []) };
}

async function terrainChange(draft: Draft, paths: string[], example?: WrittenProblem): Promise<Change> {
  const [path, name] = [paths.length === 1 ? paths[0] : paths, stemOf(paths[0])];
  // A problem file that came without its terrain may say how to read it.
  const written = draft.problem.terrain;
  const isSameFile = typeof path === 'string' && fileNameOf(String(valueAt(written, ['path']))) === fileNameOf(path);
  const terrain = isSameFile ? withValue(written, ['path'], path) : path;
  const problem = { ...draft.problem, terrain };
  const { terrain: outline, start } = await postJson<Check>('check', { ...draft, problem });
  // A file that cannot be read says nothing against the places.
  const isElsewhere = outline !== undefined && !(start && isOn(outline, start));
  return (latest) => {
    const own = withoutExample(latest, example, name);
    const changed = { ...own.problem, terrain };
    return isElsewhere
      ? { name, settings: own.settings, problem: withoutKeys(changed, PLACE_KEYS) }
      : { ...own, problem: changed };
  };
}

async function changeFor(draft: Draft, purpose: Purpose, paths: string[], example?: WrittenProblem): Promise<Change> {
  const ofProblem =
    (change: (problem: WrittenProblem) => WrittenProblem): Change =>
    (latest) => ({ ...latest, problem: change(latest.problem) });
  const appended = (list: string, entry: (path: string) => object): Change =>
    ofProblem((problem) => ({ ...problem, [list]: [...listAt(problem, [list]), ...paths.map(entry)] }));
  if (purpose === 'problem') {
    const opened = await postJson<Draft>('open', { path: paths[0] });
    return ({ settings }) => ({ ...opened, settings });
  }
  if (purpose === 'terrain') return terrainChange(draft, paths, example);
  if (purpose === 'zones') return appended('zones', (polygons) => ({ polygons, avoid: true }));
  if (purpose === 'crossings') return appended('crossings', (lines) => ({ lines, cost: USUAL_CULVERT_COST }));
  // A design brings its own ends, and its headings there.
  return ofProblem((problem) => ({
    standard: USUAL_STANDARD,
    ...withoutKeys(problem, ['start', 'end', 'tieIns', 'via']),
    baseline: paths[0],
  }));
}

/** A design's own surface does not replace a terrain that the design lies on, which is likely wider. */
async function groundOfDesign(draft: Draft, path: string, example?: WrittenProblem): Promise<Change[]> {
  const problem = { standard: USUAL_STANDARD, terrain: draft.problem.terrain, baseline: path };
  const { terrain, baseline } = await postJson<Check>('check', { ...draft, problem });
  const hasGround = terrain && baseline?.some((point) => isOn(terrain, point));
  return hasGround ? [] : [await terrainChange(draft, [path], example)];
}

/** Without a purpose, each file goes where its kind belongs. It is one change, so one undo takes them all back. */
export async function openFiles(
  draft: Draft,
  paths: string[],
  purpose?: Purpose,
  example?: WrittenProblem,
): Promise<Change> {
  const kinds = await Promise.all(paths.map((path) => postJson<FileKind>('kind', { path })));
  const ofKind = (kind: FileKind): string[] => paths.filter((_, i) => kinds[i] === kind);
  const main = paths.filter((_, i) => kinds[i] !== 'companion');
  if (main.length === 0)
    throw new Error(`${fileNameOf(paths[0] ?? '')}: this only goes with another file. Give them together.`);
  if (purpose) return changeFor(draft, purpose, main, example);
  if (ofKind('problem').length > 0) return changeFor(draft, 'problem', ofKind('problem'), example);
  const withGround = ofKind('designWithGround');
  const needsGround = withGround.length > 0 && ofKind('terrain').length === 0;
  const changes = needsGround ? await groundOfDesign(draft, withGround[0], example) : [];
  const sorted: [Purpose, string[]][] = [
    ['terrain', ofKind('terrain')],
    ['zones', ofKind('zones')],
    ['crossings', ofKind('crossings')],
    ['design', [...withGround, ...ofKind('design')]],
  ];
  for (const [use, files] of sorted) if (files.length > 0) changes.push(await changeFor(draft, use, files, example));
  return (latest) => changes.reduce((changed, change) => change(changed), latest);
}
