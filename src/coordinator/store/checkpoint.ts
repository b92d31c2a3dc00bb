/**
 * checkpoint.bin is one line of text, "roadfront checkpoint FORMAT SHA256", and then MessagePack with that hash.
 * It holds nothing about threads or brokers, and so no secret.
 */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { Packr } from 'msgpackr';
import { InputError } from '../../shared/errors.js';
import { MODEL_VERSION } from '../../shared/tasks/records.js';
import { SETTING_NAMES, type Settings, type SolveSettings } from '../run/settings.js';
import type { SavedStudy } from '../run/study.js';
import { causeOf } from './atomic-file.js';
import type { Fingerprint } from './fingerprint.js';

/** Raised whenever the layout changes, that of any search's saved state included. */
const CHECKPOINT_FORMAT = 1;

export interface Checkpoint {
  name: string;
  /** As in front.json. */
  problem: Record<string, unknown>;
  fingerprint: Fingerprint;
  settings: Settings;
  study: SavedStudy;
}

const START_AGAIN = 'Start again with --force, or name another folder with --out.';

const packr = new Packr({ moreTypes: true, useRecords: false, variableMapSize: true });

function sha256(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function encodeCheckpoint(checkpoint: Checkpoint): [heading: string, body: Uint8Array] {
  const body = packr.pack({ modelVersion: MODEL_VERSION, ...checkpoint });
  return [`roadfront checkpoint ${CHECKPOINT_FORMAT} ${sha256(body)}\n`, body];
}

export function readCheckpoint(path: string): Checkpoint {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    const missing = (cause as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError(`Cannot resume from ${path}: ${missing ? 'there is no such file' : causeOf(cause)}.`, {
      cause,
    });
  }
  const refusal = (reason: string): InputError =>
    new InputError(`Cannot resume from ${path}: ${reason}. ${START_AGAIN}`);
  const otherRelease = (what: string, found: unknown, own: number): InputError =>
    refusal(`it has ${what} ${found}, and this roadfront has ${own}, so only the release that wrote it can go on`);

  const [heading, format, hash] = /^roadfront checkpoint (\d+) (\S*)\n/.exec(bytes.toString('latin1', 0, 200)) ?? [];
  if (!heading) throw refusal('it is damaged, or is not a checkpoint');
  if (Number(format) !== CHECKPOINT_FORMAT) throw otherRelease('format', format, CHECKPOINT_FORMAT);
  const body = bytes.subarray(heading.length);
  if (sha256(body) !== hash) throw refusal('it is damaged: its content does not match its checksum');
  const { modelVersion, ...checkpoint } = packr.unpack(body);
  if (modelVersion !== MODEL_VERSION) throw otherRelease('model version', modelVersion, MODEL_VERSION);
  return checkpoint;
}

/** Refuses to go on with anything but the run that was begun. Settings that are not given are the checkpoint's. */
export function requireSameRun(checkpoint: Checkpoint, fingerprint: Fingerprint, given: SolveSettings): void {
  const changed = Object.keys(fingerprint).filter((key) => fingerprint[key] !== checkpoint.fingerprint[key]);
  if (changed.length > 0) {
    const what = changed.join() === 'terrain' ? 'terrain' : `problem (${changed.join(', ')})`;
    throw new InputError(`Cannot resume: the ${what} has changed since the checkpoint was written. ${START_AGAIN}`);
  }
  for (const name of SETTING_NAMES) {
    const [then, now] = [checkpoint.settings[name], given[name]];
    if (now === undefined || isDeepStrictEqual(then, now)) continue;
    const begun = then === undefined ? `without --${name}` : `with --${name} ${then}`;
    throw new InputError(
      `Cannot resume with --${name} ${now}: the run was begun ${begun}. Leave the flag out, or start again with --force.`,
    );
  }
}
