import { describe, expect, it } from 'vitest';
import { findCorridor } from '../../src/worker/paper/corridor.js';
import { ENDS, expectClose, hills, makeRoad } from '../support/roads.js';

const GROUND = { model: 'ground' };
const FREE = { cut: 0, fill: 0, waste: 0, borrow: 0, wall: 0 };

describe('clearing', () => {
  const inFill = (costs, section = GROUND) =>
    makeRoad({ surface: () => 100 }, { start: [60, 200, 102], end: [540, 200, 102], section, costs }).model.evaluate({
      points: [],
      elevations: [102, 102],
    });

  it('charges for the ground between the toes, and for nothing unless it has a price', () => {
    const [free, priced] = [inFill({}), inFill({ clearing: 3 })];
    expectClose(priced.footprint, 480 * (5 + 2 * 2 * 1.5), 1e-6);
    expectClose(priced.costs.clearing, 3 * 5280, 1e-6);
    expectClose(priced.earthworkCost - free.earthworkCost, 3 * 5280, 1e-6);
    expect(free.costs.clearing).toBe(0);
    expect(inFill({}, { model: 'centerline' })).not.toHaveProperty('footprint');
  });

  it('moves the fitted profile to the side that has the narrower slopes', () => {
    const fitted = (clearing) => {
      const section = { ...GROUND, cutSlope: 0.25, fillSlope: 3 };
      const costs = { ...FREE, cut: 4, fill: 1, clearing };
      const { model } = makeRoad({ surface: hills(3) }, { ...ENDS, section, costs });
      model.kernel.loadPlan(0, [], 0);
      expect(model.kernel.call.preparePlan(0)).toBe(0);
      model.kernel.call.fitProfile(0, Infinity);
      model.kernel.call.finishProfile(0);
      return model.evaluate(model.kernel.design(0));
    };
    const [blind, seeing] = [fitted(0), fitted(40)];
    expect(seeing.cut).toBeGreaterThan(1.2 * blind.cut);
    expect(seeing.earthworkCost).toBeLessThan(0.97 * (blind.earthworkCost + 40 * blind.footprint));
  });

  it('sends the corridor round a knoll that would widen the road', () => {
    const knoll = (x, y) => 25 * Math.exp(-((x - 300) ** 2 + (y - 200) ** 2) / 1200);
    const detour = (clearing) => {
      const { model } = makeRoad(
        { surface: knoll },
        { ...ENDS, section: GROUND, limits: { maxOffset: 30 }, costs: { ...FREE, clearing } },
      );
      const corridor = findCorridor(
        model.kernel,
        model.grid,
        { seed: 0, lengthAsDepth: 0.1, noise: 0, limitShare: 1 },
        4000,
      );
      return Math.max(...corridor.map(([, y]) => Math.abs(y - 200)));
    };
    expect(detour(0)).toBeLessThan(10);
    expect(detour(5)).toBeGreaterThan(35);
  });
});
