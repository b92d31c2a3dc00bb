import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { StandardDesign } from '../../../shared/design.js';
import type { Point2 } from '../../../shared/problem.js';
import type { RoadModel } from '../../../shared/road/road-model.js';
import type { StoredRun } from '../../workbench-api.js';
import { type Choice, useStation } from '../choice.js';
import { Downloads, fileStem, obstacleToCad, saveAs } from '../downloads.js';
import { Headlines } from '../headlines.js';
import { Limits } from '../limits.js';
import { LongViews } from '../long-views.js';
import { PlanView } from '../plan-view.js';
import { Quantities } from '../quantities.js';
import type { Report } from '../report.js';
import type { Road } from '../road.js';
import { SectionView } from '../section-view.js';
import type { Units } from '../units.js';
import type { Scale } from '../zoom.js';
import { Handle, isInFrame } from './handle.js';
import { useHistory } from './history.js';
import { focusInspector, Inspector, nameOfSelection, PointList, type Selection } from './inspector.js';
import { withPointAdded, withPviAdded } from './road-additions.js';
import { type EditedRoad, withoutPoint, withPointAt, withPointTyped, withProfile, withPviAt } from './road-edits.js';
import { UndoButtons } from './undo-buttons.js';
import { type Original, usePricing } from './use-editing.js';
import { Verdict } from './verdict.js';

export interface EditorProps {
  original: Original;
  model: RoadModel;
  units: Units;
  isShown: boolean;
  runs: StoredRun[];
  /** Gives the new run's id, unless it is refused. */
  onImprove?(design: StandardDesign): Promise<string | undefined>;
  /** Tells whether there are edits that no run has taken up. */
  onPending(isPending: boolean): void;
}

/** The report with the exact ground, and with the view on this road and its intersection points. */
function reportForEditing({ report, road }: Original, model: RoadModel): Report {
  const places = [...road.outline, ...(road.record.shape as StandardDesign).points];
  const [xs, ys] = [places.map(({ x }) => x), places.map(({ y }) => y)];
  return {
    ...report,
    extent: { west: Math.min(...xs), east: Math.max(...xs), south: Math.min(...ys), north: Math.max(...ys) },
    designs: [],
    alternatives: [],
    otherPlans: [],
    exactGround: true,
    groundAt: (x, y) => model.groundAt(x, y),
    pricingOf: ({ shape }) => ({ problem: model.problem, bill: (stations) => model.bill(shape, stations) }),
  };
}

const ignore = (): void => {};

export function Editor({
  original,
  model: first,
  units,
  isShown,
  runs,
  onImprove,
  onPending,
}: EditorProps): JSX.Element | null {
  const history = useHistory((): EditedRoad => {
    const design = original.road.record.shape as StandardDesign;
    return { design, stationedOn: design.points };
  });
  const edited = history.present;
  const { design } = edited;
  const priced = usePricing(original, first, design);
  const { model, road } = priced;
  const report = useMemo(() => reportForEditing(original, model), [original, model]);
  const [station, setStation] = useState<number | null>(null);
  const [chosen, setSelection] = useState<Selection>();
  const selection = chosen && chosen.index in design[chosen.list] ? chosen : undefined;
  /** The road as it was when a drag began. */
  const [grabbed, setGrabbed] = useState<Road>();
  const choice: Choice = {
    report,
    road,
    other: original.road,
    units,
    ...useStation(road, units, station, setStation),
    ...{ showFeet: ignore, pick: ignore, compare: ignore, stepDesign: ignore },
  };
  // The tables are long to draw, and wait for the end of a drag.
  const settled = grabbed ?? road;
  const tables = useMemo(
    () => (
      <>
        <Limits {...choice} road={settled} />
        <Quantities {...choice} road={settled} />
      </>
    ),
    [settled, units],
  );
  const [improved, setImproved] = useState<{ design: StandardDesign; runId?: string }>();
  const isTakenUp =
    design === improved?.design && runs.some(({ id, phase }) => id === improved.runId && phase !== 'failed');
  const isPending = history.undo !== undefined && !isTakenUp;
  useEffect(() => onPending(isPending), [isPending]);
  if (!isShown) return null;

  const typed = ({ list, index }: Selection, key: string, meters: number): EditedRoad =>
    list === 'points'
      ? withPointTyped(model, edited, index, key, meters)
      : withProfile(edited, design.profile.with(index, { ...design.profile[index], [key]: meters }));
  const without = ({ list, index }: Selection): EditedRoad =>
    list === 'points' ? withoutPoint(model, edited, index) : withProfile(edited, design.profile.toSpliced(index, 1));
  const isCountFixed = model.problem.intersectionPoints !== null;
  const removerOf = (which: Selection): (() => void) | undefined =>
    isCountFixed && which.list === 'points' ? undefined : () => history.change(() => without(which));
  const handles = (list: Selection['list'], places: Point2[], moved: typeof withPointAt) => (x: Scale, y: Scale) =>
    places.map((place, index) => {
      const [which, at] = [{ list, index }, [x(place[0]), y(place[1])] as Point2];
      const isSelected = selection?.list === list && selection.index === index;
      const stationOf = (to: Point2): number => (list === 'points' ? road.stationNearest(to) : to[0]);
      const grab = (gesture: object) => {
        setGrabbed(road);
        return ([right, down]: Point2): void => {
          const to: Point2 = [x.invert(at[0] + right), y.invert(at[1] + down)];
          history.change(() => moved(model, edited, index, to), gesture);
          setStation(units.length.round(stationOf(to)));
        };
      };
      return (
        (isSelected || isInFrame(at, [x.range()[1], y.range()[0]])) && (
          <Handle
            key={index}
            at={at}
            label={nameOfSelection(which)}
            mark={list}
            isSelected={isSelected}
            onSelect={() => setSelection(which)}
            onEnter={focusInspector}
            onGrab={grab}
            onRelease={() => setGrabbed(undefined)}
            onDelete={removerOf(which)}
          />
        )
      );
    });
  const adder = (list: Selection['list'], added: typeof withPointAdded) => (): void => {
    const { road: longer, index } = added(model, edited, choice.here.station);
    history.change(() => longer);
    setSelection({ list, index });
  };

  return (
    <div class="sheet editor">
      <div class="sticky">
        <div class="bar">
          <UndoButtons {...history} />
          <button
            type="button"
            class="primary"
            disabled={!onImprove || !priced.hasPrice}
            title="Starts a run from this road, within its corridor"
            onClick={() => onImprove?.(design).then((runId) => setImproved({ design, runId }))}
          >
            Improve from here
          </button>
          <Downloads {...choice} obstacle={priced.hasPrice ? undefined : 'This road has no price. Undo, or mend it.'} />
          <button
            type="button"
            aria-label="Design as JSON"
            title="The design as “roadfront evaluate” reads it"
            onClick={() =>
              saveAs(`${fileStem(report.name)}-edited.json`, JSON.stringify({ designs: [design] }), 'application/json')
            }
          >
            JSON
          </button>
        </div>
        <Headlines {...choice} other={null} />
        <Verdict priced={priced} original={original.road} units={units} goTo={choice.goTo} />
        <div class="bar">
          <PointList design={design} selection={selection} onSelect={setSelection} />
          {selection ? (
            <Inspector
              key={nameOfSelection(selection)}
              selection={selection}
              values={design[selection.list][selection.index] as object as Record<string, number>}
              stations={[
                design.profile[selection.index - 1]?.station ?? 0,
                design.profile[selection.index + 1]?.station ?? road.planLength,
              ]}
              units={units}
              onChange={(key, meters) => history.change(() => typed(selection, key, meters))}
              onRemove={removerOf(selection)}
            />
          ) : (
            <span class="grow">
              Drag a point in the plan or the profile, or select it to type its numbers. Arrow keys move it too.
            </span>
          )}
          <span class="buttons">
            <button
              type="button"
              title="At the cross-section"
              disabled={isCountFixed || !priced.hasPrice}
              onClick={adder('points', withPointAdded)}
            >
              Add point
            </button>
            <button
              type="button"
              title="At the cross-section"
              disabled={!priced.hasPrice || obstacleToCad(choice) !== undefined}
              onClick={adder('profile', withPviAdded)}
            >
              Add PVI
            </button>
          </span>
        </div>
      </div>
      <div class="panels">
        <PlanView
          {...choice}
          over={handles(
            'points',
            design.points.map(({ x, y }) => [x, y]),
            withPointAt,
          )}
        />
        <SectionView {...choice} />
        <LongViews
          {...choice}
          scaledTo={settled}
          over={handles(
            'profile',
            design.profile.map((pvi) => [pvi.station, pvi.elevation]),
            withPviAt,
          )}
        />
        {tables}
      </div>
    </div>
  );
}
