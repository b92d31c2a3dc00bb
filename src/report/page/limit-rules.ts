/** Each limit of a problem in words. */
import { drawnStation, UNBROKEN } from '../../shared/alignment/stationing.js';
import { boxesOf, type Problem } from '../../shared/problem.js';
import type { LimitName } from '../../shared/road/tables.js';
import { capitalized, plain, plural, signed } from './format.js';
import type { Units } from './units.js';

/** Whatever is not text is a part that the problem does not set. */
type Parts = unknown[];

/** Empty for a limit that the problem does not set, or that only says the road is a road. */
export function rulesOf(problem: Problem, { length, station }: Units): Record<LimitName, string> {
  const { limits, structures, tieIns, baseline, crossings = [], zones, via } = problem;
  const meters = (value: number): string => length.amount(value);
  const { maxClimbPercent: climb, maxDescentPercent: descent, tightRadius, tightGradePercent: tight } = limits;
  const clearances = [...new Set(crossings.flatMap(({ clearance }) => clearance ?? []))].sort((a, b) => a - b);
  const boxes = boxesOf(problem)?.length;
  const rules: Record<LimitName, Parts> = {
    radius: [`${meters(limits.minRadius)} to ${meters(limits.maxRadius)}`],
    curveLength: [limits.minCurve && `at least ${meters(limits.minCurve)}, with its spirals`],
    spiral: [
      limits.spiralBelow &&
        `at least ${meters(limits.minSpiral ?? 0)} where the radius is under ${meters(limits.spiralBelow)}`,
    ],
    tangent: [
      limits.minTangentReverse && `${meters(limits.minTangentReverse)} between reverse curves`,
      limits.minTangentSame && `${meters(limits.minTangentSame)} between curves that turn the same way`,
    ],
    overlap: [problem.standard && "curves overlap neither each other nor the road's ends"],
    grade: [
      `at most ${plain(limits.maxGradePercent)}%`,
      climb !== undefined && `${plain(climb)}% up toward the end`,
      descent !== undefined && `${plain(descent)}% down toward the end`,
      tightRadius && tight !== undefined && `${plain(tight)}% where the radius is under ${meters(tightRadius)}`,
    ],
    verticalCurve: [
      (limits.crestK || limits.sagK) && `K ${meters(limits.crestK)} per % on crests and ${meters(limits.sagK)} in sags`,
      limits.minVerticalCurve && `at least ${meters(limits.minVerticalCurve)} long`,
      problem.standard && 'no overlap',
    ],
    gradeLength: [limits.minGradeLength && `at least ${meters(limits.minGradeLength)} between PVIs`],
    offset: [
      `at most ${meters(limits.maxOffset)} ${problem.section.model === 'ground' ? 'on the centerline' : 'at each grade break'}`,
    ],
    tieIn: Object.entries(tieIns ?? {}).map(([end, { azimuth, gradePercent }]) => {
      const heading = azimuth === undefined ? [] : `azimuth ${plain(Number(azimuth.toFixed(2)))}°`;
      const grade = gradePercent === undefined ? [] : `grade ${signed(gradePercent, 2)}%`;
      const terms = [heading, grade].flat();
      return terms.length > 0 && `${end}: ${terms.join(', ')}`;
    }),
    structure: [
      structures?.bridge && `a bridge 0 to ${meters(structures.bridge.maxHeight)} above the ground`,
      structures?.tunnel && `a tunnel at least ${meters(structures.tunnel.minCover)} below it`,
    ],
    crossing: [clearances.length > 0 && `at least ${clearances.map(meters).join(' or ')} above the ground`],
    clearance: [problem.standard && 'room for the slope between the legs of a switchback'],
    baseline: [baseline?.within && `within ${meters(baseline.within)} of it in plan`],
    zone: [zones.some(({ avoid }) => avoid) && 'the roadbed stays out'],
    via: [via.length > 0 && `passes ${plural(via.length, 'point')}`],
    box: [boxes && 'one for each intersection point'],
    terrain: [],
    end: [],
    junction: [],
    parent: [],
    platform: [],
    lock: (baseline?.locks ?? []).map(({ from, to, only }) => {
      const stationing = baseline?.stationing ?? UNBROKEN;
      const range = `${station(drawnStation(stationing, from))} to ${station(drawnStation(stationing, to, 'back'))}`;
      return `the baseline's ${range}${only ? ', in plan only' : ''}`;
    }),
  };
  const texts = Object.entries(rules).map(([name, parts]) => {
    const text = parts.filter((part) => typeof part === 'string').join('; ');
    return [name, capitalized(text)];
  });
  return Object.fromEntries(texts);
}
