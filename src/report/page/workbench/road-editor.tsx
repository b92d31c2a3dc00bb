/** The views of a road that is being edited, with the handles and the fields that change it. */
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { StandardDesign } from '../../../shared/design.js';
import type { Point2 } from '../../../shared/problem.js';
import type { RoadModel } from '../../../shared/road/road-model.js';
import { type RoadChoice, useStation } from '../choice.js';
import { obstacleToCad } from '../downloads.js';
import { capitalized } from '../format.js';
import { Limits } from '../limits.js';
import { LongViews } from '../long-views.js';
import { type OtherRoads, PlanView } from '../plan-view.js';
import { Quantities } from '../quantities.js';
import { extentOf, type Road } from '../road.js';
import { SectionView } from '../section-view.js';
import type { SiteReport } from '../site-report.js';
import type { Units } from '../units.js';
import type { Scale } from '../zoom.js';
import type { EndPlacers } from './end-places.js';
import { Handle, isInFrame } from './handle.js';
import type { History } from './history.js';
import { focusInspector, Inspector, nameOfSelection, PointList, type Selection } from './inspector.js';
import { ENDS } from './place-edits.js';
import { withPointAdded, withPviAdded } from './road-additions.js';
import {
  type EditedRoad,
  withEndAt,
  withoutPoint,
  withPointAt,
  withPointTyped,
  withProfile,
  withPviAt,
} from './road-edits.js';
import type { Priced } from './use-editing.js';

interface Props {
  /** That of the run. */
  report: SiteReport;
  /** The road before any edit. */
  original: Road;
  model: RoadModel;
  edited: EditedRoad;
  priced: Priced;
  change: History<EditedRoad>['change'];
  placers: EndPlacers;
  units: Units;
  /** While it is not, it keeps what is selected. */
  isShown: boolean;
  others?: OtherRoads;
  /** The buttons and the figures, which stay in sight. */
  top(choice: RoadChoice): ComponentChildren;
  /** Panels that come before the road's tables. */
  children?: ComponentChildren;
}

/** The report with the exact ground, and with the view on this road and its intersection points. */
function reportForEditing(report: SiteReport, road: Road, model: RoadModel): SiteReport {
  return {
    ...report,
    extent: extentOf([...road.outline, ...(road.record.shape as StandardDesign).points]),
    exactGround: true,
    groundAt: (x, y) => model.groundAt(x, y),
  };
}

function EndHandles({
  x,
  y,
  model,
  edited,
  priced,
  change,
  placers,
  onGrab,
}: Props & { x: Scale; y: Scale; onGrab(road?: Road): void }): JSX.Element {
  return (
    <>
      {ENDS.map((end) => {
        const [placer, [east, north]] = [placers[end], edited.design[end] ?? model.problem[end]];
        const at: Point2 = [x(east), y(north)];
        const grab = (gesture: object) => {
          onGrab(priced.road);
          return ([right, down]: Point2): void => {
            const place = placer?.([x.invert(at[0] + right), y.invert(at[1] + down)]);
            const moved = place ? withEndAt(model, edited, end, place) : edited;
            if (moved !== edited) change(() => moved, gesture);
          };
        };
        return (
          placer &&
          isInFrame(at, [x.range()[1], y.range()[0]]) && (
            <Handle
              key={end}
              at={at}
              label={`Move: ${capitalized(end)}`}
              mark="place"
              onGrab={grab}
              onRelease={() => onGrab()}
            />
          )
        );
      })}
    </>
  );
}

export function RoadEditor(props: Props): JSX.Element | null {
  const { original, model, edited, priced, change, units, isShown, others, top, children } = props;
  const { design } = edited;
  const { road } = priced;
  const report = useMemo(() => reportForEditing(props.report, original, model), [original, model]);
  const [station, setStation] = useState<number | null>(null);
  const [chosen, setSelection] = useState<Selection>();
  useLayoutEffect(() => {
    setStation(null);
    setSelection(undefined);
  }, [original]);
  const selection = chosen && chosen.index in design[chosen.list] ? chosen : undefined;
  /** The road as it was when a drag began. */
  const [grabbed, setGrabbed] = useState<Road>();
  const choice: RoadChoice = { report, road, other: original, units, ...useStation(road, units, station, setStation) };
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
  if (!isShown) return null;

  // Where the road has left a lock, its points are needed to bring it back.
  const isLocked = ({ list, index }: Selection): boolean => {
    if (settled.locks.length === 0) return false;
    const { x, y } = design.points[index] ?? {};
    const at = list === 'points' ? settled.stationNearest([x, y]) : design.profile[index].station;
    return settled.locks.some(({ from, to, only }) => at > from && at < to && (list === 'points' || !only));
  };
  const typed = ({ list, index }: Selection, key: string, meters: number): EditedRoad =>
    list === 'points'
      ? withPointTyped(model, edited, index, key, meters)
      : withProfile(edited, design.profile.with(index, { ...design.profile[index], [key]: meters }));
  const without = ({ list, index }: Selection): EditedRoad =>
    list === 'points' ? withoutPoint(model, edited, index) : withProfile(edited, design.profile.toSpliced(index, 1));
  const isCountFixed = model.problem.intersectionPoints !== null;
  const removerOf = (which: Selection): (() => void) | undefined =>
    isCountFixed && which.list === 'points' ? undefined : () => change(() => without(which));
  const handles = (list: Selection['list'], places: Point2[], moved: typeof withPointAt) => (x: Scale, y: Scale) =>
    places.map((place, index) => {
      const [which, at] = [{ list, index }, [x(place[0]), y(place[1])] as Point2];
      const isSelected = selection?.list === list && selection.index === index;
      const stationOf = (to: Point2): number => (list === 'points' ? road.stationNearest(to) : to[0]);
      const grab = (gesture: object) => {
        setGrabbed(road);
        return ([right, down]: Point2): void => {
          const to: Point2 = [x.invert(at[0] + right), y.invert(at[1] + down)];
          change(() => moved(model, edited, index, to), gesture);
          setStation(units.length.round(stationOf(to)));
        };
      };
      return (
        !isLocked(which) &&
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
    change(() => longer);
    setSelection({ list, index });
  };

  const lockHere = road.locks.find(({ from, to }) => choice.here.station >= from && choice.here.station <= to);
  const pointHandles = handles(
    'points',
    design.points.map(({ x, y }) => [x, y]),
    withPointAt,
  );

  return (
    <div class="sheet editor">
      <div class="sticky">
        {top(choice)}
        <div class="bar">
          <PointList design={design} isLocked={isLocked} selection={selection} onSelect={setSelection} />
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
              onChange={(key, meters) => change(() => typed(selection, key, meters))}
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
              disabled={isCountFixed || !priced.hasPrice || lockHere !== undefined}
              onClick={adder('points', withPointAdded)}
            >
              Add point
            </button>
            <button
              type="button"
              title="At the cross-section"
              disabled={!priced.hasPrice || (lockHere && !lockHere.only) || obstacleToCad(choice) !== undefined}
              onClick={adder('profile', withPviAdded)}
            >
              Add PVI
            </button>
          </span>
        </div>
      </div>
      <div class="panels">
        <PlanView
          key={`plan ${original.id}`}
          {...choice}
          others={others}
          over={(x, y) => [pointHandles(x, y), <EndHandles key="ends" x={x} y={y} {...props} onGrab={setGrabbed} />]}
        />
        <SectionView {...choice} />
        <LongViews
          key={`profile ${original.id}`}
          {...choice}
          scaledTo={settled}
          over={handles(
            'profile',
            design.profile.map((pvi) => [pvi.station, pvi.elevation]),
            withPviAt,
          )}
        />
        {children}
        {tables}
      </div>
    </div>
  );
}
