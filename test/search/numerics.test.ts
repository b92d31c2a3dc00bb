/** The descent's gradient against finite differences, and its quadratic program against HiGHS. */
import loadHighs from 'highs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/shared/random.js';
import { beginSearch } from '../support/estimates.js';
import { expectClose, forSeeds, hills } from '../support/roads.js';
import { underStandard } from '../support/standard-search.js';

describe("the model's gradient is the merit's", () => {
  const STEP = 2e-4;
  const corner = (x, y, radius, spiral = 0) => ({ x, y, radius, spiral });
  const wavy = [corner(140, 230, 70), corner(230, 170, 40, 8), corner(330, 225, 90), corner(450, 180, 120)];
  // The first two arcs touch.
  const compound = [corner(200, 260, 300), corner(330, 260, 300), corner(460, 180, 100)];
  const doubledBack = [
    corner(400, 200, 21, 8),
    corner(400, 275, 21, 8),
    corner(300, 208, 21, 8),
    corner(300, 330, 21, 8),
  ];

  it.each([
    ['a winding road', wavy, {}, [1, 4]],
    ['a window inside it', wavy, {}, [2, 2]],
    ['tie-ins', wavy, { tieIns: { start: { azimuth: 70, gradePercent: 2 }, end: { azimuth: 80 } } }, [1, 4]],
    ['a compound curve', compound, {}, [1, 3]],
    ['prices of turning, climbing and haul', wavy, { costs: { turning: 20, riseAndFall: 50, haul: 2 } }, [1, 4]],
    ['broken limits on grade and offset', wavy, { limits: { maxGradePercent: 1, maxOffset: 1.5 } }, [1, 4]],
    ['a missed via point', wavy, { via: [{ at: [280, 230, 103], within: 3 }] }, [1, 4]],
    ['legs too near each other', doubledBack, {}, [1, 4]],
  ])('with %s', (_, points, wishes, window) => {
    const road = underStandard({ surface: hills(3, 8, 0), cell: 5, columns: 121, rows: 81 }, wishes);
    const { start } = road.problem;
    const profile = [130, 250, 390].map((station, i) => ({ station, elevation: start[2] + 2 * i - 1, curve: 50 }));
    const { call } = road.model.kernel;
    beginSearch(road, { points, profile, structures: [] });
    const given = Array.from({ length: call.modelWindow(...window) }, (_, i) => call.modelSlope(i));
    const differences = given.map((_, i) => (call.meritAfter(i, STEP) - call.meritAfter(i, -STEP)) / (2 * STEP));
    const length = Math.hypot(...differences);
    expect(given.length).toBeGreaterThan(8);
    // The model leaves out how curvature weights a section.
    given.forEach((slope, i) => {
      expectClose(slope, differences[i], 0.01 * length, 0.05, `variable ${i}`);
    });
  });
});

it('the quadratic program has the optimum that HiGHS finds', async () => {
  const highs = await loadHighs();
  const { kernel } = underStandard({ surface: () => 100 }).model;
  const { call } = kernel;
  const DAMPING = 0.5;
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const term = (factor, name) => `${factor < 0 ? '-' : '+'} ${Math.abs(factor)} ${name}`;
  let binding = 0;
  forSeeds(25, (seed) => {
    const random = new Random(seed);
    const size = 2 + random.below(10);
    const vector = () => Array.from({ length: size }, () => random.bell());
    const [gradient, roots] = [vector().map((value) => 5 * value), Array.from({ length: size }, vector)];
    const hessian = roots.map((a) => roots.map((b) => dot(a, b)));
    const rows = Array.from({ length: 1 + random.below(20) }, (_, i) => ({
      coefficients: vector(),
      value: random.bell() - 0.5,
      // As the balance, the first has a price on both sides.
      low: i === 0 ? -2 : 0,
      high: random.scaleBetween(1, 100),
      softness: random.scaleBetween(0.01, 1),
    }));

    kernel.write(call.programGradient(size, rows.length), gradient);
    kernel.write(call.programHessian(), hessian.flat());
    for (const { coefficients, value, low, high, softness } of rows)
      kernel.write(call.programRow(value, low, high, softness), coefficients);
    const step = [...kernel.doubles(call.programStep(DAMPING, 1e-9), size)];

    // A row is the least that its three parts cost: one on the parabola, and one on the line at either side.
    const linear = [
      ...gradient.map((factor, i) => term(factor, `d${i}`)),
      ...rows.flatMap(({ low, high }, r) => [term(high, `p${r}`), term(-low, `n${r}`)]),
    ];
    const squares = [
      ...hessian.flatMap((row, i) =>
        row.slice(0, i + 1).map((h, j) => (i === j ? term(h + DAMPING, `d${i}^2`) : term(2 * h, `d${j} * d${i}`))),
      ),
      ...rows.map(({ softness }, r) => term(1 / softness, `s${r}^2`)),
    ];
    const equations = rows.map(
      ({ coefficients, value }, r) =>
        `${coefficients.map((factor, i) => term(factor, `d${i}`)).join(' ')} - s${r} - p${r} + n${r} = ${-value}`,
    );
    const free = [...gradient.map((_, i) => `d${i} free`), ...rows.map((_, r) => `s${r} free`)];
    const objective = `cost: ${linear.join(' ')} + [ ${squares.join(' ')} ]/2`;
    const { Status, Columns } = highs.solve(
      ['Minimize', objective, 'Subject To', ...equations, 'Bounds', ...free, 'End'].join('\n'),
    );
    expect(Status).toBe('Optimal');
    step.forEach((value, i) => {
      expectClose(value, Columns[`d${i}`].Primal, 1e-4, 1e-4);
    });
    binding += rows.filter(({ coefficients, value }) => value < 0 && value + dot(coefficients, step) > 0).length;
  });
  expect(binding, 'rows that only the step runs into').toBeGreaterThan(20);
});
