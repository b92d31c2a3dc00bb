import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { clamp } from '../../../shared/numbers.js';
import type { Point2 } from '../../../shared/problem.js';
import { lineNear } from '../nearest.js';
import { Key, Panel } from '../panel.js';
import { ScaleBar } from '../plan-layers.js';
import { ProblemKeys, usePlanMap } from '../plan-map.js';
import { Plot } from '../plot.js';
import type { SiteReport } from '../site-report.js';
import type { RoadPicking } from './network-choice.js';
import { NetworkKeys, NetworkMarks, NetworkRoads } from './network-layers.js';

/** Pixels within which a click picks a road. */
const REACH = 30;

interface Props extends RoadPicking {
  report: SiteReport;
  /** Stands under the legend. */
  children?: ComponentChildren;
}

export function NetworkPlan({ report, network, units, picked, pick, children }: Props): JSX.Element {
  const { box, map, plot, ground, caption } = usePlanMap(report, units, 620);
  const { roads, plans } = network;
  const layers = useMemo(
    () => (
      <>
        <NetworkRoads network={network} map={map} picked={picked} />
        <NetworkMarks network={network} map={map} picked={picked} />
      </>
    ),
    [network, map, picked],
  );
  const onPick = ([px, py]: Point2): void => {
    const index = lineNear(plans, [plot.x.scale.invert(px), plot.y.scale.invert(py)], REACH * map.metersPerPixel);
    if (index !== undefined) pick(index);
  };
  return (
    <Panel
      id="network"
      title="Network"
      caption={caption}
      hint="Click a road or use the arrow keys to pick it. Scroll to zoom, drag to pan; more names show as you close in."
    >
      <div ref={box}>
        <Plot
          {...plot}
          label="Network"
          focus={plans[picked] && map.place(plans[picked][plans[picked].length >> 1])}
          onStep={(steps) => roads.length > 0 && pick(clamp(picked + steps, 0, roads.length - 1))}
          onPick={onPick}
        >
          {ground}
          {layers}
          <ScaleBar map={map} />
        </Plot>
      </div>
      <ul class="legend">
        {picked >= 0 && <Key mark="picked-road">{roads[picked].name}</Key>}
        <NetworkKeys network={network} standard={report.problem.standard} />
        <ProblemKeys problem={report.problem} />
      </ul>
      {children}
    </Panel>
  );
}
