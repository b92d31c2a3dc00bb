/** Refuses what is no road for a problem, with a message that begins with the key at fault. */
import { designFrom } from '../alignment/points.js';
import type { Design, StandardDesign } from '../design.js';
import { InputError } from '../errors.js';
import { type Geometry, STRUCTURE_KINDS, type Structure } from '../geometry.js';
import { greatestCurvature, planLengthOf } from '../plan-element.js';
import { boxesOf, MAX_NODES, MAX_POINTS, type Problem } from '../problem.js';
import { LIMITS } from './tables.js';

/** Beyond any coordinate or height on Earth, and small enough to square. */
const LARGEST_NUMBER = 1e10;
/** Meters by which an imported profile may end short of its plan, or past it. */
const PROFILE_SLACK = 0.1;
/** Radians, for one imported element: ten full turns. */
const MAX_TURN = 63;
const STATION_SLACK = LIMITS.overlap.tolerance;

export function checkNumbers(key: string, numbers: unknown[]): void {
  const wild = numbers.findIndex((value) => !(typeof value === 'number' && Math.abs(value) < LARGEST_NUMBER));
  if (wild >= 0) throw new InputError(`${key}: ${numbers[wild]} is no number of meters.`);
}

function checkCount(key: string, count: number, most: number): void {
  if (count > most) throw new InputError(`${key}: a road may have ${most} at most, and this has ${count}.`);
}

export function checkPoints(problem: Problem, points: Design['points']): void {
  const wanted = boxesOf(problem)?.length ?? problem.intersectionPoints ?? points.length;
  if (points.length !== wanted)
    throw new InputError(`points: the design has ${points.length} intersection points, but the problem has ${wanted}.`);
  checkNumbers(
    'points',
    points.flatMap(({ x, y, radius }) => [x, y, radius]),
  );
  const inverted = points.find(({ radius }) => radius < 0 || (radius === 0 && problem.standard !== undefined));
  if (inverted) throw new InputError(`points: a radius is ${inverted.radius}; it is positive for either turn.`);
}

function checkStructures(structures: Structure[]): void {
  checkCount('structures', structures.length, MAX_POINTS);
  for (const [i, { kind, from, to }] of structures.entries()) {
    const key = `structures[${i}]`;
    checkNumbers(key, [from, to]);
    if (!STRUCTURE_KINDS.includes(kind)) throw new InputError(`${key}: the kind is ${kind}, not bridge or tunnel.`);
    if (!(to > from))
      throw new InputError(`${key}: the ${kind} runs from ${from} to ${to}; \`to\` must be the greater.`);
    if (from < -STATION_SLACK) throw new InputError(`${key}: the ${kind} begins at ${from}, before the road's start.`);
    if (i > 0 && from < structures[i - 1].to - STATION_SLACK)
      throw new InputError(
        `${key}: the ${kind} begins at ${from}, but the one before it ends at ${structures[i - 1].to}. ` +
          'List structures in order of station, without overlap.',
      );
  }
}

function checkPviOrder(pvis: { station: number }[], first: number): void {
  for (let i = first; i < pvis.length; i++) {
    const before = pvis[i - 1]?.station ?? 0;
    if (pvis[i].station > before) continue;
    const other = i > 0 ? `the one before it, at ${before}. List PVIs in order of station` : "the road's start";
    throw new InputError(`profile[${i}]: the PVI at station ${pvis[i].station} is not after ${other}.`);
  }
}

function checkOwnEnds(problem: Problem, design: StandardDesign): void {
  for (const key of ['start', 'end'] as const) {
    const own = design[key];
    const isFree = problem.network !== undefined || problem.freeEnds?.[key] !== undefined;
    if (isFree && own?.length !== 3)
      throw new InputError(`${key}: the problem leaves it free, so each design needs its own, as [x, y, z].`);
    if (own) checkNumbers(key, own);
    if (own && !isFree && problem[key].some((value, axis) => !(Math.abs(own[axis] - value) <= STATION_SLACK)))
      throw new InputError(`${key}: the design has ${own.join(', ')}, but the problem has ${problem[key].join(', ')}.`);
  }
}

/** All but what `checkEnd` needs the plan's length for. */
export function checkStandardDesign(problem: Problem, design: StandardDesign): void {
  const { points, profile, structures } = design;
  if (problem.standard === undefined)
    throw new InputError('profile: the problem has no standard, so its designs have `elevations` instead.');
  checkOwnEnds(problem, design);
  checkCount('points', points.length, MAX_POINTS);
  checkCount('profile', profile.length, MAX_NODES);
  checkPoints(problem, points);
  for (const [i, { spiral }] of points.entries()) {
    checkNumbers(`points[${i}].spiral`, [spiral]);
    if (spiral < 0) throw new InputError(`points[${i}].spiral: a length cannot be ${spiral}.`);
  }
  for (const [i, { station, elevation, curve }] of profile.entries()) {
    checkNumbers(`profile[${i}]`, [station, elevation, curve]);
    if (curve < 0) throw new InputError(`profile[${i}].curve: a length cannot be ${curve}.`);
  }
  checkPviOrder(profile, 0);
  checkStructures(structures);
}

export function checkEnd(pvis: { station: number }[], structures: Structure[], planLength: number): void {
  const end = `the road's end, at ${planLength.toFixed(3)}`;
  const pvi = pvis.findIndex(({ station }) => station >= planLength);
  if (pvi >= 0) throw new InputError(`profile[${pvi}]: the PVI at station ${pvis[pvi].station} is not before ${end}.`);
  const late = structures.findIndex(({ to }) => to > planLength + STATION_SLACK);
  if (late >= 0)
    throw new InputError(
      `structures[${late}]: the ${structures[late].kind} ends at ${structures[late].to}, past ${end}.`,
    );
}

export function checkGeometry(problem: Problem, { elements, profile, structures }: Geometry): void {
  if (problem.standard === undefined)
    throw new InputError('standard: a road from a CAD file is priced under a standard, and the problem names none.');
  checkCount('elements', elements.length, MAX_NODES);
  checkCount('profile', profile.length, MAX_NODES);
  for (const [i, element] of elements.entries()) {
    const { x, y, heading, length, startCurvature, endCurvature } = element;
    checkNumbers(`elements[${i}]`, [x, y, heading, length, startCurvature, endCurvature]);
    if (length < 0) throw new InputError(`elements[${i}]: a length cannot be ${length}.`);
    if (length * greatestCurvature(element) > MAX_TURN)
      throw new InputError(`elements[${i}]: it turns through more than ten circles.`);
  }
  const planLength = planLengthOf(elements);
  if (planLength === 0) throw new InputError('elements: the road has no length.');
  checkNumbers(
    'profile',
    profile.flatMap(({ station, elevation, before, after }) => [station, elevation, before, after]),
  );
  const [first, last] = [profile[0]?.station, profile.at(-1)?.station];
  if (profile.length < 2 || Math.abs(first) > PROFILE_SLACK || Math.abs(Number(last) - planLength) > PROFILE_SLACK)
    throw new InputError(`profile: it must run from station 0 to the plan's end, at ${planLength.toFixed(3)}.`);
  checkPviOrder(profile, 1);
  checkStructures(structures);
  checkEnd(profile.slice(0, -1), structures, planLength);
}

/** An edit of one form of a design alone would be lost without a word. */
export function checkCarriedGeometry(design: StandardDesign, geometry: Geometry): void {
  const nearest = designFrom(geometry);
  const differs = (own: object[], wanted: object[]): boolean =>
    own.length !== wanted.length ||
    wanted.some((entry, i) =>
      Object.entries(entry).some(([name, value]) => {
        const given = (own[i] as Record<string, number>)[name];
        return given !== value && !(Math.abs(given - value) <= STATION_SLACK);
      }),
    );
  for (const key of ['points', 'profile', 'structures'] as const)
    if (differs(design[key], nearest[key]))
      throw new InputError(
        `${key}: this differs from the design's geometry, which is the road. To price it, leave out geometry.`,
      );
}
