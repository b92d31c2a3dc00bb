// The benchmark problems, which live beside the repository because their terrain is not ours to distribute.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT } from '../../scripts/support/processes.mjs';

const FOLDER = join(ROOT, '../shared/problems');
export const SHORT_ROADS = ['case-study', 'steep', 'lidar'];
export const NAMES = [...SHORT_ROADS, 'highway'];

export const fileOf = (name, kind = '') => join(FOLDER, `${name}${kind}.json`);
export const read = (path) => JSON.parse(readFileSync(path, 'utf8'));

export function stopWithoutProblems() {
  if (existsSync(FOLDER)) return;
  console.log('Skipped: this benchmark needs ../shared/problems.');
  process.exit(0);
}

/** A problem with some keys replaced, or with `undefined` taken out. */
export function variantOf(name, changes) {
  const problem = read(fileOf(name));
  const terrain = resolve(FOLDER, problem.terrain);
  return { ...problem, terrain, ...changes, section: { ...problem.section, ...changes.section } };
}

export function saved(rig, content) {
  const path = `${rig.newPath('problem')}.json`;
  writeFileSync(path, JSON.stringify(content));
  return path;
}
