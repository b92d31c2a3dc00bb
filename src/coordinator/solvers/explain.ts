/** Says why no road was feasible under a standard: which limit, where, by how much, and what value would do. */
import type { LimitName, StandardDesign, Violation } from '../../shared/design.js';
import { pow } from '../../shared/portable-math.js';
import { boxesOf, type Limits, type Problem } from '../../shared/problem.js';
import { Figure } from '../../shared/road/kernel-enums.js';
import { designOf, recordOf } from '../../shared/road/record.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import { LIMIT_NAMES, LIMITS } from '../../shared/road/tables.js';
import { placeText } from './place-text.js';
import { shortfallOf } from './pool.js';
import type { Reconnaissance } from './reconnaissance.js';

/** Settings that may be in the way, with the limits that they show in, and what eases them. */
const EASINGS: { key: keyof Limits; limits: LimitName[]; factor: number }[] = [
  // A road that lacks the length to climb may go off the terrain for it.
  {
    key: 'maxGradePercent',
    limits: ['grade', 'offset', 'via', 'structure', 'clearance', 'crossing', 'terrain'],
    factor: 1.2,
  },
  { key: 'maxClimbPercent', limits: ['grade', 'offset'], factor: 1.2 },
  { key: 'maxDescentPercent', limits: ['grade', 'offset'], factor: 1.2 },
  { key: 'maxOffset', limits: ['grade', 'offset', 'via', 'verticalCurve', 'crossing'], factor: 1.35 },
  {
    key: 'minRadius',
    limits: ['overlap', 'tangent', 'tieIn', 'via', 'zone', 'box', 'terrain', 'baseline'],
    factor: 0.75,
  },
  { key: 'minCurve', limits: ['curveLength'], factor: 0.6 },
  { key: 'minTangentReverse', limits: ['tangent'], factor: 0.5 },
  { key: 'minTangentSame', limits: ['tangent'], factor: 0.5 },
  { key: 'minGradeLength', limits: ['gradeLength', 'verticalCurve'], factor: 0.6 },
];
const TRIALS = 8;
/** Each trial takes a longer step than the last, so that a value that is far out is reached too. */
const STEP_GROWTH = 1.3;
const TRIAL_EVALUATIONS = 400;
const TRIAL_STRICTNESS = 16;

const ADVICE: Partial<Record<LimitName, string>> = {
  terrain: 'Use terrain that covers the gap, or move the ends away from its edge.',
  zone: 'Leave a gap wider than the road between the avoided zones, or give one a costPerMeter or a crossBy.',
  via: "Raise that point's `within`, or move it.",
  tieIn: 'Change the tie-in, or move that end to where a road can leave it so.',
  offset: 'With `structures`, a bridge or a tunnel can take the road further from the ground.',
  structure: "Raise the bridge's maxHeight, or lower the tunnel's minCover.",
  crossing: "Lower that crossing's clearance.",
  baseline: 'Raise baseline.within.',
  box: 'Widen the boxes.',
};

/** The first of a series of round values with which a short search makes the road feasible. */
function valueThatWorks(
  { kernel, problem }: RoadModel,
  design: StandardDesign,
  key: keyof Limits,
  factor: number,
): number | null {
  const { call } = kernel;
  let value = problem.limits[key] ?? 0;
  kernel.writeRecord(recordOf(problem, design));
  try {
    for (let trial = 0; trial < TRIALS && value > 0; trial++) {
      value = Number((value * pow(factor, pow(STEP_GROWTH, trial))).toPrecision(2));
      kernel.apply({ [key]: value });
      call.beginSearch(trial, 1, 0, TRIAL_STRICTNESS, problem.intersectionPoints !== null, false);
      call.hopRoad(0, 0, TRIAL_EVALUATIONS);
      call.finishRoad();
      if (kernel.figures[Figure.Violation] === 0) return value;
    }
    return null;
  } finally {
    kernel.apply({});
  }
}

function describe(road: RoadModel, design: StandardDesign, limit: LimitName, violations: Violation[]): string {
  const { station, amount } = violations
    .filter((own) => own.limit === limit)
    .reduce((a, b) => (b.amount > a.amount ? b : a));
  const [{ x, y }] = road.draw(design).stationsAt([station]);
  const { fault, unit } = LIMITS[limit];
  const missed = `${amount < 0.1 ? amount.toPrecision(1) : amount.toFixed(1)}${unit === 'm' ? ' m' : unit}`;
  return `  ${limit}: ${fault}; missed by up to ${missed}, at station ${station.toFixed(0)} m (${placeText(road, x, y)}).`;
}

function freedomOf(problem: Problem): string {
  if (problem.intersectionPoints === null) return 'A larger corridorWidth lets the search look further afield.';
  return `Or ${boxesOf(problem) ? 'widen the boxes, or ' : ''}leave intersectionPoints out, so that the search chooses them.`;
}

export function explainMisses(road: RoadModel, reconnaissance: Reconnaissance, misses: StandardDesign[]): string {
  const totalOf = (violations: Violation[]): number => violations.reduce((sum, { amount }) => sum + amount, 0);
  const [{ design, violations }] = [...misses, designOf(reconnaissance.roads[0].road.record)]
    .map((miss) => {
      const { violations, totalCost } = road.evaluate(miss);
      return { design: miss, violations, shortfall: shortfallOf(totalOf(violations), totalCost !== null) };
    })
    .sort((a, b) => a.shortfall - b.shortfall);
  // A search that cannot succeed leaves small misses of other limits behind, which are beside the point.
  const broken = LIMIT_NAMES.filter(
    (name) => totalOf(violations.filter(({ limit }) => limit === name)) > 0.01 * totalOf(violations),
  );
  if (broken.length === 0) return 'This solver found no feasible design, though there is one. Use --solver bilevel.';
  const { limits: given } = road.problem;
  const easings = EASINGS.filter(({ key, limits }) => given[key] && limits.some((limit) => broken.includes(limit)));
  const values = easings.flatMap(({ key, factor }) => {
    const value = valueThatWorks(road, design, key, factor);
    return value === null ? [] : `  limits.${key}: ${value} (now ${given[key]})`;
  });
  const bearing = easings.map(({ key }) => `limits.${key} (now ${given[key]})`).join(', ');
  return [
    'No feasible design was found. The nearest breaks:',
    ...broken.map((limit) => describe(road, design, limit, violations)),
    ...(values.length > 0 ? ['Any one of these would work:', ...values] : []),
    ...(values.length === 0 && bearing ? [`Ease ${bearing}; no single value that was tried is enough.`] : []),
    ...broken.flatMap((limit) => ADVICE[limit] ?? []),
    freedomOf(road.problem),
  ].join('\n');
}
