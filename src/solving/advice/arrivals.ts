/** What free ends and via points ask of the road that reaches them. */
import { ENDS } from '../../formats/problem/tie-ins.js';
import { fieldName } from '../../formats/text/phrases.js';
import type { KeyPath } from '../../shared/errors.js';
import type { FreeEnd } from '../../shared/problem.js';
import { distanceBetween, type Evidence, type Suspect, shareNear } from './suspect.js';

/** How far a circle may be widened, in shares of the way between the ends. */
const WIDENINGS = [0.03, 0.06, 0.12, 0.25];
const MOST_SUSPECTS = 4;

function suspectsAt(evidence: Evidence, path: KeyPath, place: FreeEnd, at: number[]): Suspect[] {
  const { start, end, limits } = evidence.road.problem;
  const nearness = shareNear(evidence, at);
  const suspect = (key: string, values: (number | null)[], weight: number, now?: number): Suspect => {
    const finding = `No road was found that meets ${fieldName([...path, key])}.`;
    const remedies = values.map((value) => ({ changes: [{ path: [...path, key], value }], finding, now }));
    return { weight, remedies, first: Math.max(remedies.length - 2, 0) };
  };
  const suspects: Suspect[] = [];
  const isEnd = path[0] !== 'via';
  if (place.platform)
    suspects.push(suspect('platform', [null], 2 + 2 * nearness + 5 * shareNear(evidence, at, ['platform'])));
  const { withinHeight = isEnd ? 0 : limits.maxOffset } = place;
  const heights = [1, 2, 5, limits.maxOffset].filter((height) => height > withinHeight && height <= limits.maxOffset);
  if (!('along' in place))
    suspects.push(suspect('withinHeight', [...new Set(heights)], 0.7 + 2 * nearness, withinHeight));
  if (isEnd && 'at' in place) {
    const radii = WIDENINGS.map((share) => Math.ceil(place.within + share * distanceBetween(start, end)));
    suspects.push(suspect('within', radii, 0.8 + 3 * nearness, place.within));
  }
  return suspects;
}

export function arrivalSuspects(evidence: Evidence): Suspect[] {
  const { problem } = evidence.road;
  const ends = ENDS.flatMap((key) => {
    const end = problem.freeEnds?.[key];
    return end ? suspectsAt(evidence, [key], end, problem[key]) : [];
  });
  const vias = problem.via.flatMap((via, i) => suspectsAt(evidence, ['via', i], via, via.at));
  return [...ends, ...vias]
    .filter(({ remedies }) => remedies.length > 0)
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MOST_SUSPECTS);
}
