import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { boxesOf } from '../../shared/problem.js';
import type { Choice } from './choice.js';
import { mapViewOf, mostZoom } from './map-view.js';
import { Key, Panel, useMapHeight, useWidth } from './panel.js';
import { centerlinePath, crossLine, RoadPlan, ScaleBar, Setting, Zones } from './plan-layers.js';
import { CorridorLines, CorridorNumbers, CrossedLines, corridorsOf } from './plan-routes.js';
import { Contours, contourInterval, Hillshade } from './plan-terrain.js';
import { frameWidth, Plot } from './plot.js';
import { StructureKeys } from './structure-keys.js';
import { type Scale, WHOLE } from './zoom.js';

interface Props extends Choice {
  /** Lies over the plan, and may take the pointer. */
  over?(x: Scale, y: Scale): ComponentChildren;
}

export function PlanView({ report, road, other, here, units, goTo, stepStation, over }: Props): JSX.Element {
  const [box, fullWidth] = useWidth();
  const [view, onView] = useState(WHOLE);
  const [width, height] = [frameWidth(fullWidth, 'map'), useMapHeight(fullWidth, 300)];
  const { length } = units;

  const corridors = useMemo(() => corridorsOf(report), [report]);

  const { x, y, map, samples, ground } = useMemo(() => {
    const { x, y, map, samples } = mapViewOf(report.extent, report.relief, [width, height], view, units);
    const ground = (
      <>
        <Contours samples={samples} unit={length} width={width} height={height} />
        <Zones zones={report.problem.zones} map={map} />
        <CrossedLines crossings={report.problem.crossings} map={map} />
        <Setting report={report} map={map} />
        <CorridorLines corridors={corridors} map={map} />
      </>
    );
    return { x, y, map, samples, ground };
  }, [report, units, width, height, view]);
  const roadPlan = useMemo(
    () => <RoadPlan road={road} map={map} labels={corridors.map(({ apart }) => map.place(apart))} />,
    [road, map],
  );
  const otherPlan = useMemo(() => other && <path class="road other" d={centerlinePath(other, map)} />, [other, map]);

  const { problem } = report;
  const { zones, crossings } = problem;
  return (
    <Panel
      id="plan"
      title="Plan"
      caption={`Contours every ${length.amount(contourInterval(samples, length))}. Stations in ${units.stationForm}.`}
      hint="Click the road to move the cross-section. Scroll to zoom, drag to pan."
    >
      <div ref={box}>
        <Plot
          layout="map"
          label="Plan"
          x={{ title: `Easting (${length.symbol})`, scale: x, unit: length }}
          y={{ title: `Northing (${length.symbol})`, scale: y, unit: length }}
          zoomable={{ view, onView, most: mostZoom(report.extent, [width, height]) }}
          focus={map.place([here.x, here.y])}
          onStep={stepStation}
          onPick={([px, py]) => goTo(length.round(road.stationNearest([x.invert(px), y.invert(py)])))}
          over={over?.(x, y)}
          under={<Hillshade samples={samples} />}
        >
          {ground}
          {roadPlan}
          {otherPlan}
          <CorridorNumbers corridors={corridors} map={map} />
          <path class="marker bold" d={crossLine(map, here, 15)} />
          <ScaleBar ends={[problem.start, problem.end]} map={map} />
        </Plot>
      </div>
      <ul class="legend">
        <Key mark="road">{road.name}</Key>
        {other && <Key mark="road other">{other.name}</Key>}
        <Key mark="works cut" shape="area">
          Cut
        </Key>
        <Key mark="works fill" shape="area">
          Fill
        </Key>
        <StructureKeys road={road} />
        <Key mark="marker bold">Section</Key>
        {corridors.length > 0 && <Key mark="corridor">Alternatives</Key>}
        {report.designs.length > 1 && <Key mark="other-plan">Other designs</Key>}
        {crossings?.some(({ lines }) => lines.length > 0) && <Key mark="stream">Lines to cross</Key>}
        {boxesOf(problem)?.length ? (
          <Key mark="box" shape="area">
            Intersection point boxes
          </Key>
        ) : null}
        {zones.some(({ avoid }) => avoid) && (
          <Key mark="zone avoid" shape="area">
            Avoided
          </Key>
        )}
        {zones.some(({ avoid }) => !avoid) && (
          <Key mark="zone" shape="area">
            Own costs or slopes
          </Key>
        )}
        {problem.via.length > 0 && (
          <Key mark="via" shape="area">
            Via point
          </Key>
        )}
      </ul>
    </Panel>
  );
}
