/** The step Edit, for a network: one road at a time is edited, and any are locked. */
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { NetworkRoad } from '../../../shared/design.js';
import type { NetworkModel } from '../../../shared/network/model.js';
import type { Network, Point2 } from '../../../shared/problem.js';
import type { RoadChoice } from '../choice.js';
import { plural } from '../format.js';
import { Headlines } from '../headlines.js';
import type { Column } from '../list-table.js';
import { drawRoadOf } from '../network/drawn-network.js';
import type { RoadPicking } from '../network/network-choice.js';
import { NetworkDownloads } from '../network/network-downloads.js';
import { restOf } from '../network/network-layers.js';
import { NetworkPlan } from '../network/network-plan.js';
import { RoadsTable } from '../network/network-tables.js';
import { RoadList } from '../network/network-view.js';
import { Road } from '../road.js';
import { JsonButton } from './editor.js';
import { type EndPlacers, onLines, overGround } from './end-places.js';
import { type History, useHistory } from './history.js';
import { NetworkVerdict } from './network-verdict.js';
import { RoadEditor } from './road-editor.js';
import { type EditedRoad, withEndAt } from './road-edits.js';
import { UndoButtons } from './undo-buttons.js';
import type { Priced } from './use-editing.js';
import { type EditorProps, useImproving } from './use-improving.js';
import { designOf, type OriginalNetwork, type PricedNetwork, useNetworkPricing } from './use-network-pricing.js';
import { Verdict } from './verdict.js';

export type NetworkStart = NonNullable<Network['baseline']>;

interface EditedNetwork {
  /** Each design is a `NetworkRoad`. */
  roads: EditedRoad[];
  locks: string[];
}

function placersOf({ model, network }: PricedNetwork, index: number): Required<EndPlacers> {
  const road = network.roads[index];
  const own = model.modelOf(road);
  const parentIndex = network.roads.findIndex(({ name }) => name === road.joins?.road);
  let parent: Road | undefined;
  const onParent = (to: Point2): ReturnType<typeof onLines> => {
    parent ??= drawRoadOf(model, network, parentIndex, () => []);
    const there = parent?.at(parent.stationNearest(to));
    return there && [there.x, there.y, there.road];
  };
  return {
    start: road.joins ? onParent : (to) => onLines(own, model.problem.network?.existing ?? [], to),
    end: (to) => overGround(own, road.end, to),
  };
}

function usePricedRoad({ model, network, fault, isPending }: PricedNetwork, index: number, original: Road): Priced {
  const last = useRef(new Map<number, Road>()).current;
  const road = useMemo(
    () => drawRoadOf(model, network, index, () => model.margins(network, index)),
    [model, network, index],
  );
  if (road) last.set(index, road);
  return {
    road: last.get(index) ?? original,
    hasPrice: road !== undefined && !fault && !isPending,
    violations: fault ? [] : network.roads[index].violations,
    fault,
    isPending,
  };
}

/** Undo and Redo show the road that they change. */
function usePickedRoad(roads: EditedRoad[], first: number): [number, (index: number) => void] {
  const [picked, pick] = useState(first);
  const before = useRef<EditedRoad[]>(undefined);
  useLayoutEffect(() => {
    const changed = roads.findIndex((road, i) => before.current && road !== before.current[i]);
    if (changed >= 0) pick(changed);
    before.current = roads;
  }, [roads]);
  return [picked, pick];
}

function LockBox({
  name,
  history,
  label,
}: {
  name: string;
  history: History<EditedNetwork>;
  label?: string;
}): JSX.Element {
  const toggled = (old: EditedNetwork): EditedNetwork => ({
    ...old,
    locks: old.locks.includes(name) ? old.locks.filter((each) => each !== name) : [...old.locks, name],
  });
  return (
    <label title="A search leaves it as it is, and the roads that it hangs from too" data-repeats>
      <input
        type="checkbox"
        aria-label={label ? undefined : `Lock ${name}`}
        checked={history.present.locks.includes(name)}
        onChange={() => history.change(toggled)}
      />
      {label}
    </label>
  );
}

export function NetworkEditor(
  props: EditorProps<NetworkStart> & { original: OriginalNetwork; model: NetworkModel },
): JSX.Element {
  const { original, units, isShown } = props;
  const { report } = original;
  const history = useHistory((): EditedNetwork => {
    const roads = report.network.roads.map((road) => ({ design: designOf(road), stationedOn: road.points }));
    return { roads, locks: report.network.locks };
  });
  const { roads, locks } = history.present;
  const designs = useMemo(() => roads.map(({ design }) => design as NetworkRoad), [roads]);
  const whole = useNetworkPricing(original, props.model, designs);
  const { model } = whole;
  const network = useMemo(() => ({ ...whole.network, locks }), [whole.network, locks]);
  const [picked, pick] = usePickedRoad(roads, original.picked);
  const before = useMemo(() => {
    const { record, drawing, problem } = report.draw(picked) as Road;
    return new Road({ ...record, name: `${designs[picked].name} as solved` }, drawing, problem);
  }, [picked]);
  const priced = usePricedRoad(whole, picked, before);
  const improve = useImproving(history, props);
  const others = useMemo(() => restOf(network, picked, report.problem.standard), [network, picked]);
  const lockColumn = useMemo(
    (): Column => ({
      heading: 'Locked',
      value: (i) => (locks.includes(designs[i].name) ? 'Locked' : null),
      cell: (i) => <LockBox name={designs[i].name} history={history} />,
    }),
    [locks],
  );

  const changerOf =
    (index: number): History<EditedRoad>['change'] =>
    (update, step) =>
      history.change((old) => ({ ...old, roads: old.roads.with(index, update(old.roads[index])) }), step);
  const rejoin = (index: number): void => {
    const [x, y] = designs[index].start;
    const place = placersOf(whole, index).start([x, y]);
    const moved = place && withEndAt(model.modelOf(network.roads[index]), roads[index], 'start', place);
    if (moved && moved !== roads[index]) changerOf(index)(() => moved);
    else pick(index);
  };
  const picking: RoadPicking = { network, units, picked, pick };
  const isStale = whole.isPending || whole.fault !== undefined;
  const top = (choice: RoadChoice): JSX.Element => (
    <>
      <div class="bar">
        <UndoButtons {...history} />
        <RoadList {...picking} />
        <LockBox name={designs[picked].name} history={history} label="Locked" />
        <button
          type="button"
          class="primary"
          disabled={!improve || isStale || network.totalCost === null}
          title={`Starts a run that keeps ${plural(locks.length, 'locked road')}, may change any other, and replaces one that breaks a limit`}
          onClick={() => improve?.({ roads: designs, locks })}
        >
          Solve from this network
        </button>
        <span class="grow" />
        <NetworkDownloads
          report={choice.report}
          network={network}
          model={() => model}
          hasBill
          obstacle={isStale ? 'This network has no price yet.' : undefined}
        />
        <JsonButton name={report.name} content={{ roads: designs }} />
      </div>
      <Headlines {...choice} other={null} />
      <div class="verdicts">
        <Verdict priced={priced} original={before} units={units} goTo={choice.goTo} />
        <NetworkVerdict {...picking} original={report.network} isStale={isStale} onRejoin={rejoin} />
      </div>
    </>
  );
  return (
    <RoadEditor
      report={report}
      original={before}
      model={model.modelOf(network.roads[picked])}
      edited={roads[picked]}
      priced={priced}
      change={changerOf(picked)}
      placers={placersOf(whole, picked)}
      units={units}
      isShown={isShown}
      others={others}
      top={top}
    >
      <NetworkPlan report={report} {...picking} />
      <RoadsTable {...picking} extra={lockColumn} />
    </RoadEditor>
  );
}
