import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Optimization } from '../../src/coordinator/run/optimization.js';
import { resolveSettings } from '../../src/coordinator/run/settings.js';
import {
  CHECKPOINT_FORMAT,
  encodeCheckpoint,
  MODEL_VERSIONS,
  readCheckpoint,
  requireSameRun,
} from '../../src/coordinator/store/checkpoint.js';
import { solveAndSave } from '../../src/coordinator/store/checkpoint-loop.js';
import { holdsRun, OutFolder } from '../../src/coordinator/store/out-folder.js';
import { InputError } from '../../src/shared/errors.js';
import { MODEL_VERSION } from '../../src/shared/tasks/records.js';
import { tempFolder } from '../support/cli.js';
import { KINDS, toyEvaluator, toySearches } from '../support/toy-searches.js';

const checkpoint = {
  name: 'road',
  problem: { start: [1, 2] },
  fingerprint: { terrain: 'a', limits: 'b' },
  settings: resolveSettings({ weights: [0.25, 0.5], seed: 7 }),
  optimization: {
    seconds: 1.5,
    runs: [{ state: Float64Array.of(1, 2) }, { state: Float64Array.of(3) }],
    surveying: {
      state: { numbers: [Number.NaN, Infinity, 0.1, 2 ** 40], random: Uint32Array.of(1, 2 ** 32 - 1), none: null },
      outstanding: [Float64Array.of(9, -0, Math.PI, 9).subarray(1, 3)],
    },
  },
};
const encode = (content) => Buffer.concat(Array.from(encodeCheckpoint(content), (part) => Buffer.from(part)));
const bytes = encode(checkpoint);

describe('a checkpoint', () => {
  it("of today's format has today's model version; a new version needs a new format, and a migration", () => {
    expect(MODEL_VERSIONS[CHECKPOINT_FORMAT]).toBe(MODEL_VERSION);
  });

  function read(content: Buffer | string, folder = tempFolder()) {
    writeFileSync(join(folder, 'checkpoint.bin'), content);
    return readCheckpoint(join(folder, 'checkpoint.bin'));
  }

  it('comes back as it was', () => expect(read(bytes)).toEqual(checkpoint));

  it('is refused when it is cut short or any bit is changed', () => {
    const folder = tempFolder();
    fc.assert(
      fc.property(fc.nat(bytes.length - 1), fc.nat(7), (at, bit) => {
        const changed = Buffer.from(bytes);
        changed[at] ^= 1 << bit;
        expect(() => read(changed, folder)).toThrow(InputError);
        expect(() => read(bytes.subarray(0, at), folder)).toThrow(/damaged/);
      }),
      { seed: 1 },
    );
  });

  it('of another format or model is refused as such', () => {
    expect(() => read('roadfront checkpoint 99\n')).toThrow(/has format 99/);
    expect(() => read(encode({ ...checkpoint, modelVersion: 0 }))).toThrow(/has model version 0/);
  });

  it('names what has changed', () => {
    const { fingerprint } = checkpoint;
    requireSameRun(checkpoint, fingerprint, { seed: 7, weights: [0.25, 0.5], solver: 'bilevel' });
    const stored = { ...checkpoint, problem: { terrain: { hash: 'then' } } };
    const refusalOf = (changes, hash) => () =>
      requireSameRun(stored, { ...fingerprint, ...changes }, {}, { stored: () => ({ terrain: { hash } }) });
    expect(refusalOf({ terrain: 'x' }, 'now')).toThrow(
      'the terrain has changed since the checkpoint was written. Start',
    );
    expect(refusalOf({ limits: 'x' }, 'then')).toThrow(/problem \(limits\) has changed.*leave out the problem file/);
    expect(() => requireSameRun(checkpoint, fingerprint, { seed: 8 })).toThrow('begun with --seed 7');
    expect(() => requireSameRun(checkpoint, fingerprint, { seconds: 8 })).toThrow('begun without --seconds');
  });
});

describe('saving while solving', () => {
  const never = new AbortController().signal;

  it('comes at intervals, and stops the optimization when it fails', async () => {
    const optimization = new Optimization(toySearches(), resolveSettings({ evaluations: 1e15 }));
    let saves = 0;
    const save = async () => {
      if (++saves > 1) throw new Error('disk full');
    };
    const slow = toyEvaluator(() => new Promise((resolve) => setTimeout(resolve, 20)));
    await expect(solveAndSave(optimization, slow, never, save)).rejects.toThrow('disk full');
    expect([saves, optimization.evaluations > 0]).toEqual([2, true]);
  });

  it('keeps the work done before the evaluator failed', async () => {
    const optimization = new Optimization(toySearches(), resolveSettings({}));
    let rounds = 0;
    const failing = toyEvaluator(async (kind) => {
      await nextTurn();
      if (kind !== KINDS.reconnaissance && ++rounds > 5) throw new Error('no worker');
    });
    const saved: number[] = [];
    const save = async () => void saved.push(optimization.evaluations);
    await expect(solveAndSave(optimization, failing, never, save)).rejects.toThrow('no worker');
    expect(saved).toEqual([0, 20]);
  });
});

describe('the output folder', () => {
  it('is held by one run at a time, under any name', async () => {
    const parent = tempFolder();
    const first = await OutFolder.open(join(parent, 'a/b'), 'road');
    symlinkSync(join(parent, 'a'), join(parent, 'link'));
    await expect(OutFolder.open(join(parent, 'link/b'), 'road')).rejects.toThrow('Another run is using');
    first.close();
    expect(existsSync(join(parent, 'a/b'))).toBe(false);
    (await OutFolder.open(join(parent, 'link/b'), 'road')).close();
  });

  it("loses only the run's own files", async () => {
    const path = tempFolder();
    for (const name of ['front.json', 'report.html.partial', 'notes.txt']) writeFileSync(join(path, name), '');
    mkdirSync(join(path, 'drawings'));
    const folder = await OutFolder.open(path, 'road');
    expect(holdsRun(path)).toBe(true);
    folder.removeRun();
    folder.close();
    expect([holdsRun(path), readdirSync(path)]).toEqual([false, ['drawings', 'notes.txt']]);
  });

  it.skipIf(!existsSync('/dev/full'))('keeps the last checkpoint when the disk is full', async () => {
    const folder = await OutFolder.open(tempFolder(), 'road');
    await folder.write('checkpoint.bin', ['the ', 'last']);
    symlinkSync('/dev/full', join(folder.path, 'checkpoint.bin.partial'));
    await expect(folder.write('checkpoint.bin', ['the next'])).rejects.toThrow(/checkpoint.bin: the disk is full/);
    expect(readdirSync(folder.path)).toEqual(['checkpoint.bin']);
    expect(readFileSync(folder.pathOf('checkpoint.bin'), 'utf8')).toBe('the last');
    folder.close();
  });

  it('is refused at once where a file is in the way', async () => {
    const file = join(tempFolder(), 'file');
    writeFileSync(file, 'mine');
    for (const path of [file, join(file, 'a/b')])
      await expect(OutFolder.open(path, 'road')).rejects.toThrow(/Cannot write to .*a part of the path is a file/);
    expect(readFileSync(file, 'utf8')).toBe('mine');
  });
});
