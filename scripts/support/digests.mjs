// The files in test/fixtures/model. Each holds, for one MODEL_VERSION, some problems, tasks of every kind that the
// solvers asked for on them, and a digest of each kind's results.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deflateSync, inflateSync } from 'node:zlib';

export const FOLDER = fileURLToPath(new URL('../../test/fixtures/model', import.meta.url));

export const fileOf = (version, folder = FOLDER) => join(folder, `version-${version}.json`);

export function readVersion(version, folder = FOLDER) {
  const file = fileOf(version, folder);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : null;
}

export const packTasks = (tasks) => deflateSync(Buffer.from(tasks.buffer)).toString('base64');

export const unpackTasks = (text) => new Float64Array(Uint8Array.from(inflateSync(Buffer.from(text, 'base64'))).buffer);

/** Of the numbers as text, which is exact, since the bits of a NaN differ between machines. */
export const digestOf = (results) => createHash('sha256').update(results.join()).digest('hex').slice(0, 16);
