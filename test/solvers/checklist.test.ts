/** What every solver must do. */
import { Packr } from 'msgpackr';
import { describe, expect, it } from 'vitest';
import { SOLVER_NAMES } from '../../src/coordinator/solvers/solver.js';
import { evaluate } from '../reference/model.mjs';
import { finishedProfile } from '../support/finished-profile.js';
import { CENTERLINE, drive, ENDS, expectClose, hills, makeRoad, rectangle, zone } from '../support/roads.js';
import { boxesAcross, designsOf, reconnoitered, reconnoiteredFast } from '../support/solve.js';

const packr = new Packr({ moreTypes: true, useRecords: false });
const ground = { surface: hills(5) };
const plain = makeRoad(ground, { ...ENDS, ...CENTERLINE, intersectionPoints: boxesAcross(3) });
const { solve, start, run } = reconnoiteredFast(plain);

const demanding = makeRoad(ground, {
  ...ENDS,
  limits: { crestK: 2, sagK: 4 },
  section: { model: 'ground' },
  costs: { haul: 2, shrinkage: 0.85 },
  zones: [zone([rectangle(300, 301, 0, 260)], { avoid: true })],
  via: [{ at: [440, 150, ground.surface(440, 150) + 1], within: 5 }],
});

const solveDemanding = reconnoitered(demanding).solve;

const ODD_PROBLEMS = [
  ['no intersection point', { intersectionPoints: [] }],
  ['nothing left to choose', { intersectionPoints: 0, segmentsPerTangent: 1 }],
  ['a count of points', { intersectionPoints: 2 }],
  ['boxes of no size', { intersectionPoints: [{ x: [300, 300], y: [250, 250] }] }],
  ['free earthwork', { costs: { cut: 0, fill: 0, waste: 0, borrow: 0 } }],
  ['free length', { costs: { length: 0 } }],
  ['one radius', { limits: { minRadius: 40, maxRadius: 40 } }],
].map(([what, wishes]) => {
  const road = makeRoad(ground, { ...ENDS, ...wishes });
  return [what, road, reconnoitered(road).solve];
});

const VARIANTS = [
  ...SOLVER_NAMES.map((name) => [name, {}]),
  ...['bilevel', 'ga', 'dms'].map((name) => [name, { islands: 3 }]),
];

describe.each(VARIANTS)('%s %j', (name, variant) => {
  const settings = { evaluations: 3000, weights: 5, ...variant };

  it('gives a front of designs that brute force finds feasible and prices the same', () => {
    const solver = solve(name, settings);
    const front = solver.front();
    expect(front.length).toBeGreaterThan(2);
    front.forEach((member, i) => {
      expect(member.utilityCost).toBeGreaterThan(front[i - 1]?.utilityCost ?? 0);
      expect(member.earthworkCost).toBeLessThan(front[i - 1]?.earthworkCost ?? Infinity);
      expect(plain.model.evaluate(member.design()).earthworkCost).toBe(member.earthworkCost);
      const truth = evaluate(plain.reference, member.design(), 0.05);
      expect(truth.feasible).toBe(true);
      expectClose(member.earthworkCost, truth.earthworkCost, 10, 1e-3);
    });
    expectClose(solver.evaluations, 3000, 130);
  });

  it('repeats itself for one seed, and not for another', () => {
    const designs = designsOf(plain, solve(name, settings));
    expect(designsOf(plain, solve(name, settings))).toEqual(designs);
    expect(designsOf(plain, solve(name, { ...settings, seed: 2 }))).not.toEqual(designs);
  });

  it('goes on exactly from a saved state, whatever the thread did in between', () => {
    const expected = designsOf(plain, solve(name, settings));
    let solver = start(name, settings);
    for (let outstanding = drive(solver, run, 0); outstanding.length > 0; ) {
      solver = start(name, settings, packr.unpack(Buffer.from(packr.pack(solver.save()))));
      for (const tasks of outstanding.slice(-2)) run(tasks);
      outstanding = drive(solver, run, 3, outstanding);
    }
    expect(designsOf(plain, solver)).toEqual(expected);
  });

  it('meets vertical curves, a thin avoided strip and a control point, with no boxes given', () => {
    const designs = designsOf(demanding, solveDemanding(name, { evaluations: 900, weights: 3, ...variant }));
    expect(designs.length).toBeGreaterThan(0);
    for (const design of designs) {
      expect(design.violations).toEqual([]);
      const { segments, worstOverlap } = finishedProfile(demanding.reference, design);
      expect(worstOverlap).toBeLessThan(1e-6);
      const centerline = segments.flatMap(({ at }) => Array.from({ length: 200 }, (_, i) => at(i / 200)));
      expect(centerline.filter(([x, y]) => Math.hypot(x - 300.5, Math.max(y - 260, 0)) < 2.5)).toEqual([]);
      expect(Math.min(...centerline.map(([x, y]) => Math.hypot(x - 440, y - 150)))).toBeLessThan(5.1);
    }
  });

  it.each(ODD_PROBLEMS)('solves a problem with %s', (_, road, solveOdd) => {
    const designs = designsOf(road, solveOdd(name, { evaluations: 400, weights: 2, ...variant }));
    expect(designs.length).toBeGreaterThan(0);
    expect(designs.filter(({ feasible }) => !feasible)).toEqual([]);
  });
});
