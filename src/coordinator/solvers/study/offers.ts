/** Which of the other cases' roads a case works on. */
import { shareApart } from '../../../shared/corridors.js';
import { tuning } from '../../../shared/search/tuning.js';
import { type Finished, totalOf } from '../pool.js';

export interface Choice<Road> {
  refits: Road[];
  /** The most promising last. */
  donors: Road[];
}

/**
 * `offers` have their figures under the case's own terms, and are from the nearest case first. The cheapest are those that
 * break its limits most, so it also takes the cheapest that keeps them, or else the nearest case's; and then another corridor.
 */
export function chooseOffers<Road extends Finished>(
  offers: Road[],
  best: Finished | undefined,
  count: number,
  separation: number,
): Choice<Road> {
  const priced = offers.filter((road) => Number.isFinite(totalOf(road))).sort((a, b) => totalOf(a) - totalOf(b));
  const feasible = priced.find(({ violation }) => violation === 0);
  const own = best?.violation === 0 ? totalOf(best) : Number.POSITIVE_INFINITY;
  const isBetter = (road: Road | undefined): road is Road => road !== undefined && totalOf(road) < own;
  const nearest = offers.find(isBetter);
  const refits = [...new Set([feasible, nearest].filter(isBetter))];
  const rivals = priced.filter(
    (road) => totalOf(road) < tuning.rivalRatio * Math.min(own, refits[0] ? totalOf(refits[0]) : own),
  );
  for (const road of rivals) {
    const isLike = ({ outline }: Finished): boolean =>
      shareApart(road.outline, outline, separation / 2) < tuning.unlikeShare;
    if (refits.length < count && !refits.some(isLike) && !(best && isLike(best))) refits.push(road);
  }
  refits.length = Math.min(refits.length, count);
  const others = [...new Set([...rivals.filter(({ violation }) => violation === 0).slice(0, 1), ...rivals])];
  const donors = others.filter((road) => !refits.includes(road)).slice(0, tuning.studyDonors);
  return { refits, donors: donors.reverse() };
}
