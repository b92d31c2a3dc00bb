import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { siteOfJob } from '../../dist/formats/study/site.js';
import { TaskKind } from '../../dist/shared/tasks/kinds.js';
import { MODEL_VERSION } from '../../dist/shared/tasks/records.js';
import { createTaskRunner } from '../../dist/worker/tasks/runner.js';
import { digestOf, FOLDER, fileOf, readVersion, unpackTasks } from '../../scripts/support/digests.mjs';
import { ROOT, tempFolder } from '../support/cli.js';

const FIRST_RECORDED = 2;
const today = readVersion(MODEL_VERSION);
const problemsOf = (version) => Object.entries(readVersion(version)?.problems ?? {});

async function changedKinds({ problem, kinds }) {
  const { run } = createTaskRunner(await siteOfJob(JSON.parse(problem), FOLDER));
  return Object.keys(kinds).filter((kind) => digestOf(run(unpackTasks(kinds[kind].tasks))) !== kinds[kind].digest);
}

describe(`model version ${MODEL_VERSION}`, () => {
  it('has digests of every kind of task', () => {
    const recorded = problemsOf(MODEL_VERSION).flatMap(([, { kinds }]) => Object.keys(kinds));
    const missing = Object.values(TaskKind).filter((kind) => typeof kind === 'string' && !recorded.includes(kind));
    expect(missing, 'Run `npm run digests`').toEqual([]);
  });

  it.each(problemsOf(MODEL_VERSION))('gives the results that it was recorded with: %s', async (_, recorded) => {
    const advice = `If the change is meant, ${today.released ? 'raise MODEL_VERSION and ' : ''}run \`npm run digests\``;
    expect(await changedKinds(recorded), advice).toEqual([]);
  });
});

it("the paper's road gives the results of every earlier version", async () => {
  const versions = Array.from({ length: MODEL_VERSION - FIRST_RECORDED }, (_, i) => FIRST_RECORDED + i);
  for (const version of versions) {
    expect(readVersion(version).released, `version ${version} is marked as released`).toBe(true);
    for (const [name, recorded] of problemsOf(version).filter(([, { problem }]) => !JSON.parse(problem).standard))
      expect(await changedKinds(recorded), `${name}, of version ${version}`).toEqual([]);
  }
});

it('the digests of a released version are not replaced', () => {
  const folder = tempFolder();
  const file = fileOf(MODEL_VERSION, folder);
  writeFileSync(file, '{"released":true}');
  const script = join(ROOT, 'scripts/write-digests.mjs');
  const { status, stderr } = spawnSync(process.execPath, [script, '--folder', folder], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('raise MODEL_VERSION')]);
  expect(readFileSync(file, 'utf8')).toBe('{"released":true}');
});
