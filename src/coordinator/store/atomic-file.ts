import { closeSync, fsync, openSync, writeFileSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { promisify } from 'node:util';
import { RunError } from '../../shared/errors.js';

export type Parts = Iterable<string | Uint8Array>;

export const PARTIAL_SUFFIX: string = '.partial';

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than is allowed',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOTDIR: 'a part of the path is a file',
  EISDIR: 'a folder is in the way',
  ENOENT: 'the folder is gone or takes no files',
};

export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return code && code in CAUSES ? `${CAUSES[code]} (${code})` : message;
}

/**
 * Whatever fails, even the power, `path` holds either all of the old content or all of the new. The parts are taken
 * and written before it first waits, so they show one moment.
 */
export async function writeAtomically(path: string, parts: Parts): Promise<void> {
  const partial = path + PARTIAL_SUFFIX;
  try {
    const file = openSync(partial, 'w');
    try {
      for (const part of parts) writeFileSync(file, part);
      await promisify(fsync)(file);
    } finally {
      closeSync(file);
    }
    await rename(partial, path);
  } catch (cause) {
    await rm(partial, { force: true }).catch(() => {});
    throw new RunError(`Cannot write ${path}: ${causeOf(cause)}.`, { cause });
  }
}
