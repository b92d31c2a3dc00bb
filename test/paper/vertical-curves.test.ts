import { describe, expect, it } from 'vitest';
import { groundAt } from '../reference/model.mjs';
import { finishedProfile } from '../support/finished-profile.js';
import { CENTERLINE, ENDS, expectClose, forSeeds, hills, makeRoad, windingDesign } from '../support/roads.js';

describe('vertical curves', () => {
  // Up at 2.5% and down again, on level ground, with vertical sides.
  const crest = (model, limits) => {
    const wishes = { ...ENDS, segmentsPerTangent: 2, limits, section: { model, fillSlope: 0 } };
    const road = makeRoad({ surface: () => 100 }, wishes).model;
    const design = { points: [], elevations: [106] };
    return { ...road.evaluate(design), drawing: road.draw(design) };
  };

  it.each(['centerline', 'ground'])('take L²·Δg/24 off the side view of a crest, under %s', (model) => {
    const { fill, highestFill, drawing } = crest(model, { crestK: 20, sagK: 1 });
    expectClose(fill, 5 * ((480 * 6) / 2 - (100 ** 2 * 0.05) / 24), 1e-6, model === 'ground' ? 0 : 4e-4);
    expectClose(highestFill, 6 - (100 * 0.05) / 8, 1e-9);
    expect(drawing.alignment.profile[1]).toEqual({ station: 240, elevation: 106, curveLength: expect.closeTo(100, 9) });
  });

  it('hold the offset limit to the finished profile', () => {
    expect(crest('ground', { crestK: 20, maxOffset: 5.5 }).feasible).toBe(true);
    expect(crest('ground', { sagK: 20, maxOffset: 5.5 }).violations).toEqual([
      { limit: 'offset', station: 240, amount: 0.5 },
    ]);
  });

  it("may reach the road's ends, but not pass them", () => {
    expect(crest('ground', { crestK: 96 }).feasible).toBe(true);
    const { violations, fill } = crest('ground', { crestK: 100 });
    expect(violations[0]).toEqual({ limit: 'verticalCurve', station: 0, amount: expect.closeTo(10, 6) });
    expect(fill).toBeGreaterThan(0);
  });

  it('leave out a node that stands on another', () => {
    const wishes = { ...ENDS, segmentsPerTangent: 1, limits: { crestK: 20, sagK: 20 } };
    const { model } = makeRoad({ surface: () => 100 }, wishes);
    const design = { points: [{ x: 300, y: 200, radius: 50 }], elevations: [106, 106] };
    expect(model.evaluate(design).feasible).toBe(true);
    expect(model.draw(design).alignment.profile.map(({ curveLength }) => Math.round(curveLength))).toEqual([0, 100, 0]);
  });

  it('agree with brute force', () => {
    const verdicts = new Set();
    forSeeds(40, (seed) => {
      const wishes = { ...ENDS, ...CENTERLINE, limits: { crestK: 1, sagK: 2.5 } };
      const road = makeRoad({ surface: hills(seed, 5, 0.1) }, wishes);
      const design = windingDesign(road, seed, 0.5);
      const priced = road.model.evaluate(design);
      const { segments, stations, heightAt, worstOverlap } = finishedProfile(road.reference, design);
      const overlaps = priced.violations.filter(({ limit }) => limit === 'verticalCurve').map(({ amount }) => amount);
      expectClose(Math.max(0, ...overlaps), Math.max(worstOverlap, 0), 1e-6);
      verdicts.add(worstOverlap > 0);
      if (worstOverlap > 0) return;
      const truth = { cut: 0, fill: 0, length: 0 };
      segments.forEach(({ run, at }, piece) => {
        const steps = Math.ceil(run / 0.02);
        for (let k = 0; k < steps; k++) {
          const [from, middle, to] = [k, k + 0.5, k + 1].map((step) =>
            heightAt(stations[piece] + (run * step) / steps),
          );
          const length = Math.hypot(run / steps, to - from);
          const depth = groundAt(road.reference.grid, ...at((k + 0.5) / steps)) - middle;
          truth[depth > 0 ? 'cut' : 'fill'] += length * Math.abs(depth) * (5 + (depth > 0 ? 1 : 1.5) * Math.abs(depth));
          truth.length += length;
        }
      });
      for (const key of ['cut', 'fill']) expectClose(priced[key], truth[key], 0.05, 1e-4, key);
      expectClose(priced.length, truth.length, 1e-4);
    });
    expect(verdicts.size).toBe(2);
  });
});
