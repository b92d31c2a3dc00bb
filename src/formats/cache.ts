/** Work on input files that is slow to repeat, kept on disk between runs. An entry is a folder. */
import { createHash } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
} from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { RunError } from '../shared/errors.js';
import { fileScope } from './file-scope.js';
import { filesUnder } from './input-file.js';

const MAX_BYTES = 20e9;
const DAY_MS = 86_400_000;
const MAX_IDLE_MS = 30 * DAY_MS;
/** Another run may still be reading an entry that was used this lately. */
const IN_USE_MS = DAY_MS / 24;

let temporary: string | undefined;
let pruned: string | undefined;

function writable(folder: string, mode?: number): string {
  mkdirSync(folder, { recursive: true, mode });
  accessSync(folder, constants.W_OK);
  return resolve(folder);
}

/** Where there is no home to write to, as in many containers, entries last as long as the process. */
function ownFolder(): string {
  try {
    const base = process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || join(homedir(), '.cache');
    return writable(join(base, 'roadfront', 'inputs'), 0o700);
  } catch {
    if (temporary) return temporary;
    const folder = mkdtempSync(join(tmpdir(), 'roadfront-'));
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    temporary = folder;
    return folder;
  }
}

const howToMove = (): string => (fileScope() ? 'Start the workbench in' : 'Set XDG_CACHE_HOME to');

function cacheFolder(): string {
  const confined = fileScope()?.cacheFolder;
  try {
    return confined ? writable(confined) : ownFolder();
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new RunError(
      `Archives, lidar and converted terrain are read through a cache, which cannot be written (${code}). ` +
        `${howToMove()} a folder that can be.`,
      { cause },
    );
  }
}

/** Removes the entries that were used longest ago. */
function prune(folder: string): void {
  const entries = readdirSync(folder).map((name) => {
    const path = join(folder, name);
    return { path, idle: Date.now() - statSync(path).mtimeMs };
  });
  let kept = 0;
  for (const { path, idle } of entries.sort((a, b) => a.idle - b.idle)) {
    for (const file of filesUnder(path)) kept += statSync(file).size;
    if (idle > MAX_IDLE_MS || (kept > MAX_BYTES && idle > IN_USE_MS)) rmSync(path, { recursive: true, force: true });
  }
}

/** `key` holds all that the entry's content depends on. */
function entryFor(kind: string, key: unknown): { path: string; ready: boolean } {
  const path = join(
    cacheFolder(),
    `${kind}-${createHash('sha256').update(JSON.stringify(key)).digest('hex').slice(0, 32)}`,
  );
  const ready = existsSync(path);
  if (ready) utimesSync(path, new Date(), new Date());
  return { path, ready };
}

function startDraft(path: string): string {
  const folder = cacheFolder();
  try {
    if (pruned !== folder) prune(folder);
  } catch {
    // Another run is pruning too.
  }
  pruned = folder;
  return mkdtempSync(`${path}-draft-`);
}

/** An entry appears whole or not at all. Of two runs that made it at once, the first is kept. */
function discardDraft(draft: string, path: string, cause: unknown): void {
  rmSync(draft, { recursive: true, force: true });
  const { code, syscall } = Object(cause) as NodeJS.ErrnoException;
  if (syscall === 'rename' && existsSync(path)) return;
  if (code !== 'ENOSPC' && code !== 'EDQUOT') throw cause;
  throw new RunError(`There is no room left in ${cacheFolder()}. ${howToMove()} a folder on a larger disk.`, { cause });
}

/** The entry's folder, which `fill` writes if it is not there yet. */
export function cached(kind: string, key: unknown, fill: (folder: string) => void): string {
  const { path, ready } = entryFor(kind, key);
  if (ready) return path;
  const draft = startDraft(path);
  try {
    fill(draft);
    renameSync(draft, path);
  } catch (cause) {
    discardDraft(draft, path, cause);
  }
  return path;
}

export async function cachedAsync(
  kind: string,
  key: unknown,
  fill: (folder: string) => Promise<void>,
): Promise<string> {
  const { path, ready } = entryFor(kind, key);
  if (ready) return path;
  const draft = startDraft(path);
  try {
    await fill(draft);
    renameSync(draft, path);
  } catch (cause) {
    discardDraft(draft, path, cause);
  }
  return path;
}
