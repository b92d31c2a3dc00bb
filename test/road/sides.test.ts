/** A section's figures for each side are those of its drawing. */
import { expect, it } from 'vitest';
import { writeStationTable } from '../../src/formats/export/station-table.js';
import { sectionReach } from '../../src/shared/road/section-reach.js';
import { reshaped } from '../support/estimates.js';
import { expectClose, forSeeds, hills } from '../support/roads.js';
import { makeStandardRoad, randomStandardDesign } from '../support/standard-roads.js';

it('a curve changes neither the areas nor the walls of a side', () => {
  // 12 m above level ground: each 1:1 slope falls 4 m within its reach, and ends on a wall of 8 m.
  const wishes = { start: [60, 200, 112], end: [300, 380, 112], section: { width: 6, fillSlope: 1, maxReach: 4 } };
  const { model } = makeStandardRoad({ surface: () => 100 }, wishes);
  const design = { points: [{ x: 300, y: 200, radius: 5, spiral: 0 }], profile: [], structures: [] };
  const drawing = model.draw(design);
  const side = { cutArea: 0, fillArea: expect.closeTo(3 * 12 + 4 * 10, 6), wallHeight: expect.closeTo(8, 6) };
  const [onTangent, onCurve] = drawing.stationsAt([100, 239]);
  expect(onTangent).toMatchObject({ left: side, right: side, wallHeight: expect.closeTo(16, 6) });
  // The inner wall lies past the curve's center, and the outer one is 12 m from it.
  expect(onCurve).toMatchObject({ left: side, right: side, wallHeight: expect.closeTo((8 * 12) / 5, 6) });
});

it('the station table tells left from right', () => {
  // Heading east on ground that rises to the north, with slopes that have no room at all.
  const wishes = { start: [60, 200, 101], end: [540, 200, 101], section: { width: 8, maxReach: 0 } };
  const { model } = makeStandardRoad({ surface: (_x, y) => 100 + (y - 200) / 2 }, wishes);
  const design = { points: [], profile: [], structures: [] };
  const road = { drawing: model.draw(design), figures: model.evaluate(design), frame: { cadUnit: 'm' }, interval: 480 };
  const [headings, first] = writeStationTable(road)
    .split(/\r?\n/)
    .map((line) => line.split(','));
  expect(Object.fromEntries(headings.map((heading, i) => [heading, Number(first[i])]))).toMatchObject({
    ...{ left_cut_area_m2: 1, left_fill_area_m2: 1, left_wall_height_m: 1 },
    ...{ right_cut_area_m2: 0, right_fill_area_m2: 8, right_wall_height_m: 3 },
    ...{ cut_area_m2: 1, fill_area_m2: 9, wall_height_m: 4 },
  });
});

function heightOn(line, offset) {
  const next = line.findIndex(([x]) => x > offset);
  const [[x0, z0], [x1, z1]] = [line[next - 1], line[next]];
  return z0 + ((z1 - z0) * (offset - x0)) / (x1 - x0);
}

it.each(['typical', 'reshaped'])('on any ground, they are what a %s section is drawn to enclose', (kind) => {
  const section = { pavementDepth: 0.4, ditchDepth: 0.5, ditchWidth: 0.8, rockDepth: 2, maxReach: 5 };
  let walls = 0;
  forSeeds(8, (seed) => {
    const road = makeStandardRoad({ surface: hills(seed, 25) }, { section });
    if (kind === 'reshaped') reshaped(road);
    const drawing = road.model.draw({ ...randomStandardDesign(road, seed), structures: [] });
    for (const here of drawing.stationsAt([0.2, 0.4, 0.6, 0.8].map((share) => share * drawing.alignment.planLength))) {
      const { template } = drawing.crossSectionAt(here.station);
      const groundAt = (offset) =>
        road.model.kernel.call.groundHeight(
          here.x + offset * Math.sin(here.heading),
          here.y - offset * Math.cos(here.heading),
        );
      for (const [figures, [foot, toe]] of [
        [here.left, template],
        [here.right, template.toReversed()],
      ]) {
        const offsets = Array.from({ length: 400 }, (_, i) => (toe[0] * (i + 0.5)) / 400);
        const depths = offsets.map((offset) => groundAt(offset) - heightOn(template, offset));
        const area = (sign) => (Math.abs(toe[0]) * depths.reduce((sum, h) => sum + Math.max(sign * h, 0), 0)) / 400;
        expectClose(figures.cutArea, area(1), 0.002, 0.001);
        expectClose(figures.fillArea, area(-1), 0.002, 0.001);
        expectClose(figures.wallHeight, Math.abs(foot[1] - toe[1]), 1e-6);
        if (kind === 'typical') expect(Math.abs(toe[0])).toBeLessThan(sectionReach(road.problem.section) + 1e-9);
        if (figures.wallHeight > 0) walls++;
      }
    }
  });
  expect(walls).toBeGreaterThan(5);
});
