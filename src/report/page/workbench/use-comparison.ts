/** The best road of another run, as it was solved or priced anew under this run's problem. */
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { StandardDesign } from '../../../shared/design.js';
import { LIMITS } from '../../../shared/road/tables.js';
import type { RoadRecord } from '../../contents.js';
import type { Difference } from '../../workbench-api.js';
import type { OtherFront } from '../front-view.js';
import type { Report } from '../report.js';
import type { Road } from '../road.js';
import { getJson, runRoute } from './requests.js';
import { modelAbout, priced } from './use-editing.js';

export interface OtherRun {
  id: string;
  name?: string;
  report: Report;
}

export interface Comparison {
  road: Road;
  /** Only at its own prices, at which alone it is a front. */
  front?: OtherFront;
  differences: Difference[];
  /** Those of the two ends that are not the same in both runs, and the meters between them. */
  endsApart: [end: 'start' | 'end', meters: number][];
  /** A free end has other terms in the two runs. */
  hasOtherEnds: boolean;
  isRepriced: boolean;
  /** Undefined if the other road is no answer to this problem. */
  reprice?(isWanted: boolean): void;
  fault?: string;
}

/** What `load` gave for these very `inputs`, once it has. */
function useLoaded<Value>(
  load: () => Promise<Value> | undefined,
  inputs: unknown[],
): { value?: Value; fault?: string } {
  const loading = useMemo(load, inputs);
  const [settled, settle] = useState<{ loading: unknown; value?: Value; fault?: string }>();
  useEffect(() => {
    let isLatest = true;
    loading
      ?.then(
        (value) => ({ value }),
        ({ message }: Error) => ({ fault: message }),
      )
      .then((outcome) => isLatest && settle({ loading, ...outcome }));
    return () => {
      isLatest = false;
    };
  }, [loading]);
  return settled && settled.loading === loading ? settled : {};
}

async function pricedUnder(runId: string, road: Road): Promise<Road> {
  const { shape, role, index, name } = road.record;
  const design = shape as StandardDesign;
  const result = priced(await modelAbout({ runId }, design), design, { role, index, name }, road);
  if (result.hasPrice) return result.road;
  const reason = result.fault ?? `${result.violations.map(({ limit }) => LIMITS[limit].fault).join('; ')}.`;
  throw new Error(`The other road has no price under this run's problem: ${reason}`);
}

export function useComparison(id: string, report: Report, other?: OtherRun): Comparison | undefined {
  const { id: otherId, name, report: theirs } = other ?? {};
  const solved = useMemo(
    () => theirs?.draw({ ...(theirs.records.get(theirs.lead) as RoadRecord), role: 'otherRun', name }),
    [theirs, name],
  );
  const differences = useLoaded(
    () =>
      otherId === undefined
        ? undefined
        : getJson<Difference[]>(runRoute(id, `/against/${encodeURIComponent(otherId)}`)),
    [id, otherId],
  );
  const [repricedId, setRepricedId] = useState<string>();
  const repriced = useLoaded(
    () => (solved && repricedId === otherId ? pricedUnder(id, solved) : undefined),
    [id, solved, repricedId],
  );
  if (!theirs || !solved) return undefined;
  // A free end's place is the road's own choice. Whether the two runs gave it the same room is among the differences.
  const isFree = (end: 'start' | 'end'): boolean => [report, theirs].some(({ problem }) => problem.freeEnds?.[end]);
  const endsApart = (['start', 'end'] as const)
    .filter((end) => !isFree(end))
    .map((end): Comparison['endsApart'][number] => [
      end,
      Math.hypot(...report.problem[end].map((at, i) => at - theirs.problem[end][i])),
    ])
    .filter(([, meters]) => meters > LIMITS.overlap.tolerance);
  const hasOtherEnds = (differences.value ?? []).some(
    ({ keys: [end] }) => (end === 'start' || end === 'end') && isFree(end),
  );
  const mayReprice = report.hasStandard && theirs.hasStandard && endsApart.length === 0 && !hasOtherEnds;
  return {
    road: repriced.value ?? solved,
    front: repriced.value ? undefined : { name: solved.name, figures: theirs.figures },
    differences: differences.value ?? [],
    endsApart,
    hasOtherEnds,
    isRepriced: repriced.value !== undefined,
    reprice: mayReprice ? (isWanted) => setRepricedId(isWanted ? otherId : undefined) : undefined,
    fault: repriced.fault ?? differences.fault,
  };
}
