/** Says why no design was feasible: which limit, where, by how much, and what value would do. */
import { type Design, flatten, type LimitName, type Violation } from '../../../shared/design.js';
import { boxesOf, type Limits, type Problem } from '../../../shared/problem.js';
import { Figure, Mode } from '../../../shared/road/kernel-enums.js';
import { LIMIT_NAMES, LIMITS, SETTINGS } from '../../../shared/road/tables.js';
import { placeText } from '../place-text.js';
import { designAlong, type PaperReconnaissance } from './reconnaissance.js';
import type { PaperRoad } from './road.js';

interface Relaxation {
  key: string;
  limits: LimitName[];
  /** NaN if the problem does not have the key. */
  value(problem: Problem): number;
  /** What each trial multiplies the value by. */
  factor: number;
  settings(value: number): Partial<Limits>;
}

const TRIALS = 200;
const GRADE_KEYS = Object.keys(SETTINGS.limits).filter((key) => key.endsWith('Percent')) as (keyof Limits)[];
const RELAXATIONS: Relaxation[] = [
  ...GRADE_KEYS.map(
    (key): Relaxation => ({
      key: `limits.${key}`,
      limits: ['grade', 'offset', 'via'],
      value: ({ limits }) => limits[key] ?? Number.NaN,
      factor: 1.03,
      settings: (value) => ({ [key]: value }),
    }),
  ),
  {
    key: 'limits.maxOffset',
    limits: ['grade', 'offset', 'via', 'verticalCurve'],
    value: ({ limits }) => limits.maxOffset,
    factor: 1.03,
    settings: (maxOffset) => ({ maxOffset }),
  },
  {
    key: 'limits.minRadius',
    limits: ['overlap'],
    value: ({ limits }) => limits.minRadius,
    factor: 0.97,
    settings: (minRadius) => ({ minRadius }),
  },
  {
    key: 'limits.crestK and limits.sagK',
    limits: ['verticalCurve', 'offset', 'grade'],
    value: ({ limits }) => Math.max(limits.crestK, limits.sagK),
    factor: 0.95,
    settings: (value) => ({ crestK: value, sagK: value }),
  },
];

function gradesOf({ kernel }: PaperRoad): string {
  const [up, down] = [kernel.call.climbLimit(), kernel.call.descentLimit()].map((grade) =>
    Number((100 * grade).toPrecision(12)),
  );
  return up === down ? `${up}%` : `${up}% up and ${down}% down`;
}

/** Where the problem's own numbers say more than the table's words. */
const MEANINGS: Partial<Record<LimitName, (limits: Limits, road: PaperRoad) => string>> = {
  overlap: (limits) => `two arcs of the least radius, ${limits.minRadius} m, overlap`,
  grade: (limits, road) => `the road cannot keep to ${gradesOf(road)} within ${limits.maxOffset} m of the ground`,
  offset: (limits) => `the road is more than ${limits.maxOffset} m from the ground`,
  verticalCurve: () => 'the vertical curves do not fit between the nodes',
};

const ADVICE: Partial<Record<LimitName, string>> = {
  terrain: 'Use terrain that covers the gap, or move the ends away from its edge.',
  zone: 'Leave a gap wider than the road between the avoided zones, or give one a costPerMeter instead.',
  via: "Raise that point's `within`, or move it.",
  verticalCurve: 'Fewer segmentsPerTangent leave each vertical curve more room.',
};

/** What rules the plan out, whatever its profile; failing that, what its fitted profile misses. */
function violationsOf({ kernel }: PaperRoad, plan: Float64Array): Violation[] {
  const points = plan.length / 3;
  kernel.loadPlan(points, plan, 0);
  const ofPlan = kernel.listViolations(() => kernel.call.preparePlan(points));
  if (ofPlan.length > 0) return ofPlan;
  kernel.call.fitProfile(0, Number.POSITIVE_INFINITY);
  return kernel.listViolations(() => kernel.call.evaluate(points, Mode.Fresh));
}

function isFeasible({ kernel }: PaperRoad, plan: Float64Array, radius: number): boolean {
  kernel.loadPlan(
    plan.length / 3,
    plan.map((value, i) => (i % 3 === 2 ? Math.min(value, radius) : value)),
    0,
  );
  if (kernel.call.preparePlan(plan.length / 3) > 0) return false;
  kernel.call.fitProfile(0, Number.POSITIVE_INFINITY);
  return kernel.figures[Figure.Violation] === 0;
}

/** The first of a series of round values with which one of the plans really is feasible, and the next for a margin. */
function valueThatWorks(road: PaperRoad, plans: Float64Array[], relaxation: Relaxation): number | null {
  const { kernel, problem } = road;
  if (Number.isNaN(relaxation.value(problem))) return null;
  const rounded = (value: number): number => Number(value.toPrecision(value < 20 ? 2 : 3));
  let value = relaxation.value(problem) || (relaxation.factor > 1 ? 0.5 : 0);
  try {
    for (let trial = 0; trial < TRIALS && value > 0; trial++) {
      value *= relaxation.factor;
      const settings = relaxation.settings(rounded(value));
      kernel.apply(settings);
      if (plans.some((plan) => isFeasible(road, plan, settings.minRadius ?? Number.POSITIVE_INFINITY)))
        return rounded(
          relaxation.factor > 1 ? Math.max(value * relaxation.factor, rounded(value)) : value * relaxation.factor,
        );
    }
    return null;
  } finally {
    kernel.apply({});
  }
}

function describe(road: PaperRoad, plan: Float64Array, limit: LimitName, violations: Violation[]): string {
  const worst = violations.reduce((a, b) => (b.amount > a.amount ? b : a));
  const total = violations.reduce((sum, { amount }) => sum + amount, 0);
  const [{ x, y }] = road.draw(designAlong(road, plan)).stationsAt([worst.station]);
  const where = `station ${worst.station.toFixed(0)} m (${placeText(road, x, y)})`;
  const amount = total < 0.1 ? total.toPrecision(1) : total.toFixed(1);
  return `  ${limit}: ${MEANINGS[limit]?.(road.problem.limits, road) ?? LIMITS[limit].fault}; missed by ${amount} m in all, most at ${where}.`;
}

export function explainPaperMisses(road: PaperRoad, reconnaissance: PaperReconnaissance, misses: Design[]): string {
  const totalOf = (violations: Violation[]): number => violations.reduce((sum, { amount }) => sum + amount, 0);
  const nearest = reconnaissance.plans
    .concat(misses.map(({ points }) => Float64Array.from(flatten({ points, elevations: [] }))))
    .map((plan) => ({ plan, violations: violationsOf(road, plan) }))
    .sort((a, b) => totalOf(a.violations) - totalOf(b.violations))
    .slice(0, 4);
  const [{ plan, violations }] = nearest;
  // A search that cannot succeed leaves small misses of other limits behind, which are beside the point.
  const broken = LIMIT_NAMES.filter(
    (name) => totalOf(violations.filter(({ limit }) => limit === name)) > 0.01 * totalOf(violations),
  );
  if (broken.length === 0) return 'This solver found no feasible design, though there is one. Use --solver bilevel.';
  const values = RELAXATIONS.filter(({ limits }) => limits.some((limit) => broken.includes(limit))).flatMap(
    (relaxation) => {
      const value = valueThatWorks(
        road,
        nearest.map((miss) => miss.plan),
        relaxation,
      );
      return value === null ? [] : `  ${relaxation.key}: ${value} (now ${relaxation.value(road.problem)})`;
    },
  );
  const freedom =
    road.problem.intersectionPoints === null
      ? 'A larger corridorWidth lets the search look further afield.'
      : `Or ${boxesOf(road.problem) ? 'widen the boxes, or ' : ''}leave intersectionPoints out, so that the corridor is searched, with switchbacks if need be.`;
  return [
    'No feasible design was found. The nearest breaks:',
    ...broken.map((name) =>
      describe(
        road,
        plan,
        name,
        violations.filter(({ limit }) => limit === name),
      ),
    ),
    ...(values.length > 0 ? ['Any one of these would work:', ...values] : []),
    ...broken.flatMap((limit) => ADVICE[limit] ?? []),
    freedom,
  ].join('\n');
}
