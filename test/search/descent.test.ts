/** Descents alone, where the merit has leaps and kinks. */
import { afterEach, describe, expect, it } from 'vitest';
import { RoadModel } from '../../dist/shared/road/road-model.js';
import { overrideTuning } from '../../dist/shared/search/tuning.js';
import { Random } from '../../src/shared/random.js';
import { designOf } from '../../src/shared/road/record.js';
import { beginSearch } from '../support/estimates.js';
import { forSeeds } from '../support/roads.js';
import { underStandard } from '../support/standard-search.js';

afterEach(() => overrideTuning({}));

const corners = (...rows) => rows.map(([x, y, radius]) => ({ x, y, radius, spiral: 0 }));

function descended(road, design, values) {
  overrideTuning(values);
  const model = new RoadModel(road.job);
  const { kernel } = model;
  beginSearch({ ...road, model }, { structures: [], ...design });
  kernel.call.descendRoad(2);
  kernel.call.giveRoad();
  return model.evaluate(designOf(kernel.readRecord()));
}

describe('along a hillside that is steeper than the fill slope,', () => {
  const roads = [1, 2, 3, 4, 5, 6].map((phase) => {
    const surface = (x, y) => 100 + 0.78 * (y - 200) + 2.5 * Math.sin(x / 23 + phase) + Math.sin(x / 9 + y / 14);
    return underStandard(
      { surface, cell: 4, columns: 151, rows: 101 },
      {
        start: [60, 200, surface(60, 200) - 2],
        end: [540, 200, surface(540, 200) - 2],
        limits: { spiralBelow: 0, minSpiral: 0 },
      },
    );
  });
  const design = {
    points: corners(...[120, 190, 260, 330, 400, 470].map((x, i) => [x, 196 + 6 * (i % 2), 120])),
    profile: [80, 160, 240, 320, 400].map((station) => ({ station, elevation: 100, curve: 30 })),
  };
  const costWith = (values) => roads.reduce((sum, road) => sum + descended(road, design, values).totalCost, 0);
  const [NO_GRAZES, NO_SAMPLE_DAMPING] = [{ leastLeap: Infinity }, { leastSurprise: Infinity }];

  it.each([
    ['rows for the slopes that graze it', NO_SAMPLE_DAMPING],
    ['damping of single samples', NO_GRAZES],
  ])('a descent gets further with %s', (_, values) => {
    expect(costWith(values)).toBeLessThan(0.96 * costWith({ ...NO_GRAZES, ...NO_SAMPLE_DAMPING }));
  });
});

it.each([
  ['a tight curve', { tightRadius: 200, tightGradePercent: 3 }],
  ['grade compensation', { tightRadius: 0, maxGradePercent: 8, gradeCompensation: 750 }],
])("the descent's rows for the grades in %s are broken just where the limit is", (_, own) => {
  const limits = { ...own, maxOffset: 50, minGradeLength: 10, minVerticalCurve: 5, crestK: 0, sagK: 0, spiralBelow: 0 };
  const road = underStandard({ surface: () => 100 }, { start: [60, 100, 100], end: [540, 100, 100], limits });
  const stations = [170, 210, 250, 290, 330, 370, 410];
  const designWith = (grades, shift) => {
    let elevation = 100;
    const profile = stations.map((station, i) => {
      elevation += grades[i] * (station - (stations[i - 1] ?? 130));
      return { station: station + shift, elevation, curve: 24 };
    });
    return { points: corners([300, 280, 150]), profile, structures: [] };
  };
  const penaltyOf = (design) => {
    beginSearch(road, design).fill(0);
    return road.model.kernel.call.sampledMerit();
  };
  const fees = penaltyOf(designWith(Array(7).fill(0), 0));
  const counts = [0, 0];
  forSeeds(200, (seed) => {
    const random = new Random(seed);
    const grades = stations.map(() => random.between(-0.038, 0.038));
    const design = designWith(grades, random.between(-20, 20));
    const worst = Math.max(0, ...road.model.evaluate(design).violations.map(({ amount }) => amount));
    const penalty = penaltyOf(design) - fees;
    // The descent keeps a slight margin, within which it pays a little.
    if (worst > 0.01) expect(penalty).toBeGreaterThan(20);
    if (worst === 0) expect(penalty).toBeLessThan(20);
    counts[Number(worst > 0)]++;
  });
  expect(Math.min(...counts)).toBeGreaterThan(30);
});
