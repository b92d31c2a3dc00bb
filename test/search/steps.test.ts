/** Single steps of the search under a standard. */
import { describe, expect, it } from 'vitest';
import { createReconnaissance } from '../../src/coordinator/solvers/index.js';
import { Steps } from '../../src/coordinator/solvers/steps.js';
import { Random } from '../../src/shared/random.js';
import { PVI_SIZE, partsOf } from '../../src/shared/road/record.js';
import { RecordWriter } from '../../src/shared/tasks/records.js';
import { readStepResults, writeStep } from '../../src/shared/tasks/step.js';
import { hills } from '../support/roads.js';
import { reconnoiteredFast } from '../support/solve.js';
import { underStandard } from '../support/standard-search.js';

const road = underStandard({ surface: hills(5, 12, 0.1) }, {});

describe('under a standard', () => {
  it.each([
    [undefined, 2],
    [8, 2],
    [48, 16],
    [3000, 32],
  ])('the reconnaissance for %s islands makes %i different roads at once', (islands, count) => {
    const search = createReconnaissance(road.model, undefined, undefined, islands);
    const texts = [];
    for (let task = search.ask(); task; task = search.ask()) texts.push(task.join());
    expect([texts.length, new Set(texts).size]).toEqual([count, count]);
  });

  it('a dearer length makes a corridor search cross a ridge far from its pass', () => {
    const notch = (y: number) => Math.exp(-(((y - 340) / 35) ** 2));
    const surface = (x: number, y: number) => 100 + 18 * Math.exp(-(((x - 300) / 40) ** 2)) * (1 - notch(y));
    const ridge = underStandard({ surface });
    const { run } = reconnoiteredFast(ridge);
    const utilityCost = (lengthFactor: number) => {
      const tasks = new RecordWriter();
      writeStep(tasks, { ...new Steps(ridge.model.problem, new Random(1)).start(false), evaluations: 0, lengthFactor });
      return readStepResults(run(tasks.take()))[0].utilityCost;
    };
    expect(utilityCost(1)).toBeGreaterThan(1.1 * utilityCost(10));
  });

  it('finishing a road that is out of balance leaves its price of surplus alone', () => {
    const { reconnaissance, run } = reconnoiteredFast(road);
    const record = reconnaissance.roads[0].road.record.slice();
    const [, pvis, end] = partsOf(record);
    expect(record[1]).toBeGreaterThan(0);
    for (let at = pvis + PVI_SIZE; at < end - PVI_SIZE; at += PVI_SIZE) record[at + 1] -= 1;
    const tasks = new RecordWriter();
    writeStep(tasks, new Steps(road.model.problem, new Random(1)).finish({ record, surplusPrice: 0.25 }));
    const [finished] = readStepResults(run(tasks.take()));
    expect([finished.violation, finished.road.surplusPrice]).toEqual([0, 0.25]);
  });
});
