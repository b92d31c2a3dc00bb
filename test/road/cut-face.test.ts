import { describe, expect, it } from 'vitest';
import { writeFrontTable } from '../../src/formats/export/front-table.js';
import { designOf } from '../../src/shared/road/record.js';
import { beginSearch, STRAIGHT } from '../support/estimates.js';
import { expectClose, hills } from '../support/roads.js';
import { makeStandardRoad } from '../support/standard-roads.js';
import { underStandard } from '../support/standard-search.js';

describe('the cut face of a level road, 480 m long, whose ditches lie 1 m below it', () => {
  const priced = (surface, section = {}, wishes = { costs: { cutFace: 7 } }) =>
    makeStandardRoad(
      { surface },
      {
        ...{ start: [60, 200, 100], end: [540, 200, 100], ...wishes },
        section: { width: 6, pavementDepth: 0.5, ditchDepth: 0.5, ditchWidth: 1, fillSlope: 2, ...section },
      },
    ).model.evaluate(STRAIGHT);

  it.each([
    ['two slopes 3 m high and 4 m wide', () => 102, { cutSlope: 4 / 3 }, 2 * 5],
    ['two vertical faces', () => 102, { cutSlope: 0 }, 2 * 3],
    ['the slopes up to their walls', () => 102, { cutSlope: 4 / 3, maxReach: 2 }, 2 * 2.5],
    ['nothing in fill', () => 97, {}, 0],
    // 3.5 m under the ground at its foot, the slope closes by half a meter for each meter.
    ['the upper side alone on a hillside', (_x, y) => 100 + (y - 200) / 2, { cutSlope: 1 }, 7 * Math.SQRT2],
  ])('is %s', (_name, surface, section, perMeter) => {
    const { cutFace, costs } = priced(surface, section);
    expectClose(cutFace, 480 * perMeter, 1e-4);
    expectClose(costs.cutFace, 7 * 480 * perMeter, 1e-3);
  });

  it('is in the results only if it has a price, in money or in carbon', () => {
    const [without, inMoney, inCarbon] = [{}, { costs: { cutFace: 7 } }, { carbon: { cutFace: 2 } }].map((wishes) =>
      priced(() => 102, { cutSlope: 4 / 3 }, wishes),
    );
    const tableOf = (design) => writeFrontTable({ format: 2, problem: { standard: 'test' }, designs: [design] });
    expect(JSON.stringify(without) + tableOf(without)).not.toContain('cutFace');
    expect(tableOf(inMoney)).toMatch(/,cutFace,.*,cutFaceCost,/);
    expectClose(inMoney.earthworkCost - without.earthworkCost, 7 * 4800, 1e-3);
    expectClose(inCarbon.carbon, 2 * 4800, 1e-3);
  });
});

describe('a price on the cut face', () => {
  it('makes the descent lower it', () => {
    const rolling = hills(3, 8, 0.1);
    const [blind, seeing] = [0, 200].map((cutFace) => {
      const road = underStandard({ surface: (x, y) => rolling(x, y) + 0.25 * y }, { costs: { cutFace } });
      const { kernel } = road.model;
      beginSearch(road);
      kernel.call.drapeRoad(3);
      kernel.call.descendRoad(4);
      kernel.call.giveRoad();
      return road.model.evaluate(designOf(kernel.readRecord()));
    });
    expect(seeing.cutFace).toBeLessThan(0.7 * blind.cutFace);
    expect(seeing.totalCost).toBeLessThan(0.9 * (blind.totalCost + 200 * blind.cutFace));
  });

  it('sends the corridor search to a far pass, where digging is free', () => {
    const pass = (y) => Math.exp(-(((y - 340) / 35) ** 2));
    const surface = (x, y) => 100 + 18 * Math.exp(-(((x - 300) / 40) ** 2)) * (1 - pass(y));
    const detour = (cutFace) => {
      const costs = { cut: 0, fill: 0, waste: 0, borrow: 0, wall: 0, clearing: 0, cutFace };
      const road = underStandard({ surface }, { costs, limits: { maxOffset: 25, maxGradePercent: 2 } });
      const { kernel } = road.model;
      beginSearch(road);
      kernel.call.setCorridorSearch(200, 1500, 0, 40, 0, 0, 1);
      kernel.call.routeRoad(0, -1);
      kernel.call.giveRoad();
      return Math.max(0, ...designOf(kernel.readRecord()).points.map(({ y }) => y - 200));
    };
    expect(detour(0)).toBeLessThan(40);
    expect(detour(40)).toBeGreaterThan(100);
  });
});
