/** The optimizer's profile for a given plan and given PVI stations, against a linear program on tabulated sections. */
import loadHighs from 'highs';
import { describe, expect, it } from 'vitest';
import { designOf, recordOf } from '../../src/shared/road/record.js';
import { fromDesign, planLength, profileAt } from '../reference/alignment.mjs';
import { placesOf } from '../reference/audit.mjs';
import { groundAt } from '../reference/model.mjs';
import { addSection } from '../reference/sections.mjs';
import { hills } from '../support/roads.js';
import { underStandard } from '../support/standard-search.js';

const highs = await loadHighs();
const POINTS = [{ x: 290, y: 260, radius: 150, spiral: 0 }];
/** Closest together where the subgrade meets the ground. */
const DEPTHS = Array.from({ length: 81 }, (_, i) => i / 40 - 1).map((t) => -0.3 + t * (0.4 + 7.2 * t * t));

const sum = (terms) =>
  terms.map(([factor, name]) => `${factor < 0 ? '-' : '+'} ${Math.abs(factor).toFixed(9)} ${name}`).join(' ');

/** Each station is a mixture of its tabulated depths. `way` is 1 if the net surplus is wasted and −1 if it is borrowed. */
function leastCost(reference, road, sections, way) {
  const { costs, limits } = reference;
  const { pvis } = road;
  const rows = [];
  const objective = [];
  const heightsAt = (station) =>
    pvis.map((_, k) => [
      profileAt({ pvis: pvis.map((pvi, i) => ({ ...pvi, elevation: Number(i === k) })) }, station).z,
      `z${k}`,
    ]);
  sections.forEach(({ station, run, ground, table }, i) => {
    const mixed = (read) => table.map((entry, j) => [read(entry), `p${i}_${j}`]);
    rows.push(
      `${sum(mixed(() => 1))} = 1`,
      `${sum([...heightsAt(station), ...mixed(({ depth }) => depth)])} = ${ground}`,
    );
    objective.push(...mixed(({ cut, fill }) => costs.cut * cut + costs.fill * fill), [
      (costs.haul * run) / 1000,
      `h${i}`,
    ]);
    // m is the mass that is hauled on from the station, and w what is wasted or borrowed there.
    const before = i > 0 ? [[1, `m${i - 1}`]] : [];
    rows.push(
      `${sum([...before, ...mixed(({ cut, fill }) => cut - fill / costs.shrinkage), [-way, `w${i}`], [-1, `m${i}`]])} = 0`,
    );
    rows.push(`h${i} - m${i} >= 0`, `h${i} + m${i} >= 0`);
    objective.push([way > 0 ? costs.waste : costs.borrow, `w${i}`]);
  });
  rows.push(
    `m${sections.length - 1} = 0`,
    `z0 = ${pvis[0].elevation}`,
    `z${pvis.length - 1} = ${pvis.at(-1).elevation}`,
  );
  for (let k = 1; k < pvis.length; k++) {
    const run = pvis[k].station - pvis[k - 1].station;
    rows.push(
      `${sum([
        [100 / run, `z${k}`],
        [-100 / run, `z${k - 1}`],
        [-1, `g${k}`],
      ])} = 0`,
    );
    rows.push(`g${k} <= ${limits.maxGradePercent}`, `g${k} >= ${-limits.maxGradePercent}`);
    if (k > 1)
      rows.push(
        `g${k} - g${k - 1} <= ${pvis[k - 1].curve / limits.sagK}`,
        `g${k - 1} - g${k} <= ${pvis[k - 1].curve / limits.crestK}`,
      );
  }
  const free = [...sections.map((_, i) => `m${i}`), ...pvis.slice(1).map((_, k) => `g${k + 1}`)].map(
    (name) => `${name} free`,
  );
  const solved = highs.solve(['Minimize', sum(objective), 'Subject To', ...rows, 'Bounds', ...free, 'End'].join('\n'));
  return solved.Status === 'Optimal' ? solved.ObjectiveValue : Infinity;
}

describe.each([0, 15])('at a haul price of %d', (haul) => {
  it.each([1, 2, 3])('the fitted profile is within a hundredth of the least cost, on hills %d', (seed) => {
    const section = { ditchDepth: 0, ditchWidth: 0 };
    const { model, problem, reference } = underStandard(
      { surface: hills(seed, 9, 0.1) },
      { section, costs: { haul, clearing: 0 } },
    );
    const length = planLength(fromDesign(reference, { points: POINTS, profile: [] }));
    const profile = [1, 2, 3, 4, 5, 6].map((k) => ({
      station: (length * k) / 7,
      elevation: problem.start[2] + ((problem.end[2] - problem.start[2]) * k) / 7,
      curve: 40,
    }));
    const { kernel } = model;
    kernel.writeRecord(recordOf(problem, { points: POINTS, profile, structures: [] }));
    kernel.call.beginSearch(1, 0, 0, 1, true, false);
    kernel.call.holdStations();
    kernel.call.descendRoad(4);
    kernel.call.finishRoad();
    const fitted = model.evaluate(designOf(kernel.readRecord()));
    expect(fitted.violations).toEqual([]);
    expect([fitted.points, fitted.profile.map(({ station, curve }) => [station, curve])]).toEqual([
      POINTS,
      profile.map(({ station, curve }) => [station, curve]),
    ]);

    const road = fromDesign(reference, { points: POINTS, profile });
    const sections = placesOf(road, 3).map((place) => {
      const ground = groundAt(reference.grid, place.x, place.y);
      const table = DEPTHS.map((depth) => {
        const entry = { depth, cut: 0, fill: 0 };
        addSection(entry, reference, { ...place, z: ground - depth }, place.run);
        return entry;
      });
      return { ...place, ground, table };
    });
    const least = Math.min(...[1, -1].map((way) => leastCost(reference, road, sections, way)));
    expect(Math.abs(fitted.earthworkCost / least - 1)).toBeLessThan(0.01);
  });
});
