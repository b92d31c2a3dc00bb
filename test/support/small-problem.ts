import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ROOT, tempFolder } from './cli.js';

export const STORED = join(ROOT, 'test/fixtures/stored');
/** Half a kilometer through two boxes. */
export const SMALL_PROBLEM = join(STORED, 'road.yaml');

/** Three destinations, and one road with free ends. */
export const PLANNING = join(STORED, 'planning');

/** A folder with a copy of the small problem as road.json, and of its terrain as hills.asc. */
export function smallProblemFolder(changes: object = {}): string {
  const folder = tempFolder();
  const problem = parse(readFileSync(SMALL_PROBLEM, 'utf8'));
  copyFileSync(join(STORED, problem.terrain.path), join(folder, 'hills.asc'));
  const terrain = { ...problem.terrain, path: 'hills.asc' };
  writeFileSync(join(folder, 'road.json'), JSON.stringify({ ...problem, terrain, ...changes }));
  return folder;
}

export function readFront(...folder: string[]) {
  return JSON.parse(readFileSync(join(...folder, 'front.json'), 'utf8'));
}
