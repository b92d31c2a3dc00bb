/** From a problem file to a draft, and back. */
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { HTTPException } from 'hono/http-exception';
import { Document, isMap, isScalar, parseDocument, visit } from 'yaml';
import { PARTIAL_SUFFIX, writeAtomically } from '../coordinator/store/atomic-file.js';
import { mayRead, requireReadable } from '../formats/file-scope.js';
import { InputFile } from '../formats/input-file.js';
import { pathFor, pathFrom } from '../formats/problem/paths.js';
import { problemIn } from '../formats/site.js';
import { isPattern } from '../formats/terrain/tiles/find.js';
import { readText } from '../formats/text/decode.js';
import { stemOf } from '../formats/text/file-names.js';
import { shown } from '../formats/text/phrases.js';
import { isRecord, readJsonOrYaml } from '../formats/text/structured.js';
import type { Draft, SavedFile, WrittenProblem } from '../report/workbench-api.js';
import { InputError } from '../shared/errors.js';
import { withPaths } from './problem-paths.js';
import { UPLOADS } from './uploads.js';
import type { Workspace } from './workspace.js';

const YAML_NAME = /\.ya?ml$/i;
const MAX_SOURCE_MEGABYTES = 10;

/** None for what saving could not replace, such as a pipe. */
function hashOf(path: string): string | undefined {
  if (!YAML_NAME.test(path) || !statSync(requireReadable(path), { throwIfNoEntry: false })?.isFile()) return undefined;
  const file = new InputFile(path);
  try {
    return file.hash();
  } finally {
    file.close();
  }
}

export async function openDraft(workspace: Workspace, path: string): Promise<Draft> {
  const sourceHash = hashOf(path);
  const problem = problemIn(await readJsonOrYaml(path));
  if (!isRecord(problem))
    throw new InputError(`${path}: a problem file must be keys and values, with at least terrain, start and end.`);
  const isUpload = workspace.nameOf(path).startsWith(`${UPLOADS}/`);
  const found = (written: string): string => {
    const plain = isAbsolute(written) ? written : join(dirname(path), written);
    // One that is out of reach is refused beside its field, so that the rest still opens.
    if (!mayRead(plain)) return workspace.nameOf(plain);
    const beside = pathFrom(dirname(path), written);
    if (existsSync(beside) || !isUpload || !mayRead(written)) return workspace.nameOf(beside);
    // A dropped file has left its neighbors behind, most likely in the workbench's own folder.
    const left = pathFrom('.', written);
    return workspace.nameOf(existsSync(left) || isPattern(left) ? left : beside);
  };
  return { name: stemOf(path), problem: withPaths(problem, found), source: workspace.nameOf(path), sourceHash };
}

function nodeOf(document: Document, value: unknown): ReturnType<Document['createNode']> {
  const node = document.createNode(value);
  visit(node, {
    Seq(_, list) {
      list.flow = list.items.every((item) => isScalar(item) && typeof item.value === 'number');
    },
  });
  return node;
}

/** Changes only what differs, so that comments stay. */
function update(document: Document, at: string[], old: Record<string, unknown>, now: Record<string, unknown>): void {
  for (const key of Object.keys(old)) if (!Object.hasOwn(now, key)) document.deleteIn([...at, key]);
  for (const [key, value] of Object.entries(now)) {
    const [path, before] = [[...at, key], old[key]];
    const node = document.getIn(path, true);
    if (isDeepStrictEqual(before, value)) continue;
    if (isRecord(before) && isRecord(value) && isMap(node)) update(document, path, before, value);
    else
      document.setIn(
        path,
        Object.assign(nodeOf(document, value), { comment: (node as { comment?: string })?.comment }),
      );
  }
}

function yamlOf(problem: WrittenProblem, source: string | undefined): string {
  const textOf = (document: Document, old: Record<string, unknown>): string => {
    update(document, [], old, problem);
    return document.toString({ flowCollectionPadding: false, lineWidth: 0 });
  };
  try {
    if (source && YAML_NAME.test(source)) {
      const document = parseDocument(readText(source, MAX_SOURCE_MEGABYTES), { merge: true });
      const text = textOf(document, document.toJS());
      // A change to what an alias shares would reach further than was meant.
      if (isDeepStrictEqual(parseDocument(text, { merge: true }).toJS(), problem)) return text;
    }
  } catch {
    // The source is gone, or no longer YAML. Only its comments were wanted.
  }
  return textOf(new Document({}), {});
}

/** Unless told to, it replaces only the draft's own file, and only as the draft knows it. */
export async function saveDraft(
  workspace: Workspace,
  draft: Draft,
  path: string,
  replace: boolean,
): Promise<SavedFile> {
  const name = workspace.nameOf(workspace.writable(path));
  if (!YAML_NAME.test(name) || /(^|\/)\./.test(name))
    throw new InputError(`The file's name is ${shown(path)}, but must end in .yaml, and no part may start with a dot.`);
  if (existsSync(name) && !replace) {
    if (name !== draft.source) throw new HTTPException(409, { message: `${name} is there already.` });
    if (hashOf(name) !== draft.sourceHash)
      throw new HTTPException(409, {
        message: `${name} has changed since it was opened or saved here. To keep those changes, give another name.`,
      });
  }
  const problem = withPaths(draft.problem, (written) =>
    isAbsolute(written) ? written : pathFor(dirname(name), written),
  );
  for (const written of [name, name + PARTIAL_SUFFIX]) workspace.writable(written);
  mkdirSync(dirname(name), { recursive: true });
  await writeAtomically(name, [yamlOf(problem, draft.source)]);
  return { source: name, sourceHash: hashOf(name) };
}
