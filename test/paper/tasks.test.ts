import { describe, expect, it } from 'vitest';
import { nondominated } from '../../src/coordinator/front/pareto.js';
import { paperSpace } from '../../src/coordinator/solvers/paper/road-space.js';
import { tasksFor } from '../../src/coordinator/solvers/space.js';
import { Random } from '../../src/shared/random.js';
import { Archive } from '../../src/shared/search/archive.js';
import { TaskKind } from '../../src/shared/tasks/kinds.js';
import { CENTERLINE, ENDS, forSeeds, hills, makeRoad, rectangle, zone } from '../support/roads.js';
import { boxesAcross, reconnoitered } from '../support/solve.js';

const rock = zone([rectangle(200, 330)], { cutCost: 30, costPerMeter: 2 });

describe('tasks', () => {
  it.each([
    {},
    CENTERLINE,
    { ...CENTERLINE, zones: [rock] },
    { limits: { maxOffset: 2 } },
    { zones: [rock] },
    { limits: { crestK: 1, sagK: 1 } },
    { costs: { haul: 1 } },
  ])('price a variation from kept pieces exactly as in full, with %j', (wishes) => {
    const road = makeRoad({ surface: hills(1) }, { ...ENDS, intersectionPoints: boxesAcross(4), ...wishes });
    const { reconnaissance, run } = reconnoitered(road);
    const space = paperSpace(road.model, reconnaissance);
    forSeeds(5, (seed) => {
      const random = new Random(seed);
      const center = space.draw(() => random.uniform());
      const variations = center.flatMap((_, index) => [index, random.uniform()]);
      const inFull = center.flatMap((_, index) => [
        ...run(tasksFor(space, [center.with(index, variations[2 * index + 1])])).subarray(2),
      ]);
      expect([...run(tasksFor(space, [center], variations)).subarray(2)]).toEqual(inFull);
    });
  });

  it('are refused when malformed, and leave the thread fit for more', () => {
    const road = makeRoad({ surface: hills(1) }, { ...ENDS, intersectionPoints: boxesAcross(2) });
    const { start, run } = reconnoitered(road);
    const good = ['bilevel', 'dms'].map((name) => start(name, {}).ask());
    const expected = good.map(run);
    expect(() => run(Float64Array.of(3, 99, 1))).toThrow(/no kind 99/);
    expect(() => run(Float64Array.of(4, TaskKind.Price, 1, 1e9))).toThrow(/Malformed/);
    expect(() => run(Float64Array.of(9, TaskKind.Price, 1))).toThrow(/Malformed/);
    forSeeds(300, (seed) => {
      const random = new Random(seed);
      const tasks = good[seed % 2].slice(0, good[seed % 2][0]);
      tasks[random.below(tasks.length)] = [Number.NaN, Infinity, -1, 0, 1e300, 2.5, -1e9][random.below(7)];
      try {
        run(tasks);
      } catch (error) {
        expect(error.message).toMatch(/^Malformed/);
      }
    });
    expect(good.map(run)).toEqual(expected);
  });
});

describe('the archive', () => {
  it('holds exactly the nondominated', () => {
    forSeeds(30, (seed) => {
      const random = new Random(seed);
      const offered = Array.from({ length: 80 }, () => ({
        earthworkCost: random.below(20),
        utilityCost: random.below(20),
      }));
      const archive = new Archive([]);
      for (const member of offered) if (archive.admits(member.earthworkCost, member.utilityCost)) archive.add(member);
      expect(archive.members).toEqual(nondominated(offered));
    });
  });

  it('stays within its capacity, and keeps both ends', () => {
    const archive = new Archive([], 40);
    for (let i = 0; i < 1000; i++)
      archive.add({ earthworkCost: 1000 - ((i * 37) % 1000), utilityCost: (i * 37) % 1000 });
    expect(archive.members.length).toBeLessThanOrEqual(40);
    expect([archive.members[0].utilityCost, archive.members.at(-1).utilityCost]).toEqual([0, 999]);
  });
});
