/** The heat map, and a long road's search in pieces. */
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { calibrated } from '../../src/coordinator/front/calibrate-heat-map.js';
import { networkSettingsOf } from '../../src/coordinator/run/network-optimization.js';
import { createOptimization } from '../../src/coordinator/run/road-optimization.js';
import { resolveSettings } from '../../src/coordinator/run/settings.js';
import { foundDesignOf } from '../../src/coordinator/solvers/given-roads.js';
import { MemeticSearch } from '../../src/coordinator/solvers/memetic.js';
import { ReconnaissanceSearch } from '../../src/coordinator/solvers/reconnaissance.js';
import { writeHeatMap, writeHeatMapSidecar } from '../../src/formats/export/heat-map.js';
import { overrideTuning } from '../../src/shared/search/tuning.js';
import { heatMapTask, readHeatMap } from '../../src/shared/tasks/heat-map.js';
import { TaskKind } from '../../src/shared/tasks/kinds.js';
import { TASK_KIND } from '../../src/shared/tasks/records.js';
import { createTaskRunner } from '../../src/worker/tasks/runner.js';
import { tempFolder } from '../support/cli.js';
import { drive, hills } from '../support/roads.js';
import { boxesAcross } from '../support/solve.js';
import { expectAudited, underStandard } from '../support/standard-search.js';

const QUICK = { heatMapCells: 1500, coarseCells: 400, beamWidth: 40, draftEvaluations: 100, guideCells: 400 };
const level = { surface: () => 500 };

afterEach(() => overrideTuning({}));

function mapOf(ground, wishes = {}) {
  overrideTuning(QUICK);
  const { west, north, cellSize, columns, rows, ratios } = readHeatMap(
    createTaskRunner(underStandard(ground, wishes).job).run(heatMapTask()),
  );
  expect(ratios).toHaveLength(columns * rows);
  expect(Math.min(...ratios.filter((ratio) => !Number.isNaN(ratio)))).toBe(1);
  return (x, y) => ratios[Math.floor((north - y) / cellSize) * columns + Math.floor((x - west) / cellSize)];
}

describe('the heat map', () => {
  it('is the detour on level ground', () => {
    const at = mapOf(level);
    for (const aside of [0, 100, -170])
      expect(Math.abs(at(300, 200 + aside) - Math.hypot(240, aside) / 240), `${aside} m aside`).toBeLessThan(0.06);
  });

  it('ranks two valleys as solves through each do', () => {
    const ridge = (x, y) =>
      60 * Math.exp(-(((x - 300) / 60) ** 2)) * Math.min(Math.abs(y - 290) / 80, Math.abs(y - 40) / 80, 1) ** 2;
    const ground = { surface: (x, y) => 500 + ridge(x, y) };
    const at = mapOf(ground);
    const [north, south] = [290, 40].map((y) => {
      const road = underStandard(ground, { via: [{ at: [300, y], within: 10 }] });
      const search = new ReconnaissanceSearch(road.model);
      drive(search, createTaskRunner(road.job).run);
      const [best] = search.result().roads;
      return best.earthworkCost + best.utilityCost;
    });
    expect(south / north).toBeGreaterThan(1.05);
    expect(at(300, 290)).toBeLessThan(1.04);
    expect(Math.abs(at(300, 40) / at(300, 290) - south / north)).toBeLessThan(0.08);
    expect(at(300, 170)).toBeGreaterThan(at(300, 40));
  });

  it('is held to the roads that were found', () => {
    // Rows from the north. The grid's least is a fluke, and it overrates a pass in the middle of each road.
    const [columns, rows] = [21, 21];
    const estimates = Float32Array.from({ length: columns * rows }, (_, at) => {
      const [column, row] = [at % columns, Math.floor(at / columns)];
      return at === 0
        ? 1
        : at === 1
          ? Number.NaN
          : 1.05 * (1 + 0.02 * Math.abs(row - 5) + (Math.abs(column - 10) < 4 ? 0.2 : 0));
    });
    const along = (row, totalCost) => ({
      totalCost,
      outline: Float64Array.from({ length: 400 }, (_, i) => (i % 2 ? 205 - 10 * row : i * 0.525)),
    });
    const map = { west: 0, north: 210, cellSize: 10, columns, rows, ratios: estimates };
    const { ratios } = calibrated(map, [along(5, 200), along(15, 250)]);
    const at = (column, row) => ratios[row * columns + column];
    expect([at(0, 0), at(1, 0), at(2, 5), at(10, 5), at(10, 15)]).toEqual([1, Number.NaN, 1, 1, 1.25]);
    // The correction fades, and makes no cell dearer.
    expect([6, 7, 8].map((row) => at(10, row))).toEqual(
      [1.0867, 1.1733, 1.26].map((ratio) => expect.closeTo(ratio, 3)),
    );
    expect(at(2, 15)).toBeCloseTo(1.2, 5);
    expect(calibrated(map, [])).toBe(map);
  });

  it('counts via points, free ends and avoided zones', () => {
    const byVia = mapOf(level, { via: [{ at: [300, 350], within: 5 }] });
    expect([byVia(300, 350) < 1.04, byVia(300, 200) > 1.12]).toEqual([true, true]);
    const along = [
      [
        [60, 20],
        [60, 380],
      ],
    ];
    const byLine = mapOf(level, { start: [60, 30], freeEnds: { start: { along } } });
    expect([byLine(100, 200) < 1.02, byLine(100, 40) > 1.03]).toEqual([true, true]);
    const polygons = [
      [
        [
          [260, 100],
          [340, 100],
          [340, 260],
          [260, 260],
        ],
      ],
    ];
    const byZone = mapOf(level, { zones: [{ polygons, avoid: true }] });
    expect([byZone(300, 200), byZone(300, 280) < 1.03, byZone(240, 180) > 1.05]).toEqual([Number.NaN, true, true]);
  });

  it('is made once, though the run is stopped and resumed, and whatever the clock says', async () => {
    overrideTuning(QUICK);
    const road = underStandard(level);
    const settings = resolveSettings({ seconds: 0.001, heatMap: true });
    const { run } = createTaskRunner(road.job);
    let maps = 0;
    const evaluate = async (tasks) => {
      maps += Number(tasks[TASK_KIND] === TaskKind.HeatMap);
      return run(tasks);
    };
    const stop = new AbortController();
    const stopped = createOptimization(road.model, settings);
    const solving = stopped.solve({ evaluate: () => new Promise(() => {}) }, stop.signal);
    stop.abort();
    await solving;
    const resumed = createOptimization(road.model, settings, { ...stopped.save(), seconds: 1 });
    expect(resumed.finished).toBe(false);
    await resumed.solve({ evaluate });
    const again = createOptimization(road.model, settings, resumed.save());
    await again.solve({ evaluate });
    expect([maps, again.finished, again.heatMap]).toEqual([1, true, run(heatMapTask())]);
  });

  it('is refused where it would mislead', () => {
    const boxed = underStandard(level, { intersectionPoints: boxesAcross(2) });
    expect(() => createOptimization(boxed.model, resolveSettings({ heatMap: true }))).toThrow('intersectionPoints');
    expect(() => networkSettingsOf({ heatMap: true }, 'study')).toThrow('so a study has none');
  });

  const hasGdal = !spawnSync('gdallocationinfo', ['--version']).error;
  it.runIf(hasGdal).each(['EPSG:32611', '+proj=tmerc +lon_0=-117 +k=0.9996 +x_0=500000 +datum=WGS84 +units=m'])(
    'opens in GDAL in the right place: %s',
    (crs) => {
      const path = join(tempFolder(), 'heat-map.tif');
      const ratios = Float32Array.of(1, 1.5, 2, 2.5, Number.NaN, 3.5);
      writeFileSync(path, writeHeatMap({ west: 499_750, north: 200, cellSize: 100, columns: 3, rows: 2, ratios }, crs));
      const sidecar = writeHeatMapSidecar(crs);
      if (sidecar) writeFileSync(`${path}.aux.xml`, sidecar);
      // On the zone's meridian, 150 and 50 m north of the equator.
      const input = '-117 0.00136\n-117 0.00045\n';
      expect(`${execFileSync('gdallocationinfo', ['-valonly', '-wgs84', path], { input })}`).toBe('2\n3.5\n');
    },
  );
});

it('a long road is searched in pieces, keeps its via points and tie-ins, and resumes to the same road', () => {
  overrideTuning({ ...QUICK, longRoad: 1000, guides: 1, pieceRadii: 20, pieceEvaluations: 50 });
  const road = underStandard(
    { surface: hills(3, 8, 0), columns: 161 },
    {
      end: [1540, 200],
      via: [
        { at: [500, 300], within: 10 },
        { at: [1100, 120], within: 10 },
      ],
      tieIns: { start: { azimuth: 60 }, end: { gradePercent: 0 } },
    },
  );
  const runner = createTaskRunner(road.job);
  const known = new Map();
  const run = (task) => known.get(`${task}`) ?? known.set(`${task}`, runner.run(task)).get(`${task}`);
  const whole = new ReconnaissanceSearch(road.model);
  drive(whole, run);
  const kinds = [...known.keys()].map((task) => TaskKind[task.split(',')[TASK_KIND]]);
  expect(kinds.join(' ')).toMatch(/^Guide( Piece){3,} Join$/);
  const [{ road: found }] = whole.result().roads;
  expectAudited(road, road.model.evaluate(foundDesignOf(found.record, road.problem)));

  const stopped = new ReconnaissanceSearch(road.model);
  const outstanding = drive(stopped, run, 3);
  expect(stopped.soFar([...known.values()].slice(0, 3))).toBeNull();
  const resumed = new ReconnaissanceSearch(road.model, structuredClone(stopped.save()));
  drive(resumed, run, Infinity, outstanding);
  expect(resumed.result()).toEqual(whole.result());
  // A piece leaves nothing of its own ends behind, and takes nothing from the task before.
  const piece = Float64Array.from([...known.keys()][2].split(','), Number);
  expect(createTaskRunner(road.job).run(piece)).toEqual(run(piece));
});

it("on one thread, a long road's first pieces are joined before the last are searched", async () => {
  overrideTuning({ ...QUICK, longRoad: 1000, guides: 3, pieceRadii: 15, pieceEvaluations: 1 });
  const road = underStandard({ ...level, columns: 161 }, { end: [1540, 200] });
  const { run } = createTaskRunner(road.job);
  const optimization = createOptimization(road.model, resolveSettings({}));
  const [stop, kinds] = [new AbortController(), [] as string[]];
  const evaluate = async (tasks) => {
    kinds.push(TaskKind[tasks[TASK_KIND]]);
    if (kinds.at(-2) === 'Join') stop.abort();
    return run(tasks);
  };
  await optimization.solve({ evaluate }, stop.signal);
  expect(kinds.slice(-2)).toEqual(['Join', 'Piece']);
});

it('a long road has few whole new roads under way at once', () => {
  overrideTuning(QUICK);
  const road = underStandard(level);
  const reconnaissance = new ReconnaissanceSearch(road.model);
  drive(reconnaissance, createTaskRunner(road.job).run);
  const routesFrom = (longRoad) => {
    overrideTuning({ longRoad, alternativeShare: 0 });
    const search = new MemeticSearch(road.problem, reconnaissance.result(), {
      seed: 1,
      evaluations: 1e9,
      islands: 128,
      goal: 'best',
    });
    return Array.from({ length: 128 }, () => search.ask()).filter((task) => task[TASK_KIND] === TaskKind.Route).length;
  };
  expect(routesFrom(100)).toBe(2);
  expect(routesFrom(10_000)).toBeGreaterThan(4);
});
