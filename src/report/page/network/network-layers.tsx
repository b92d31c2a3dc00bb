/** What a plan draws of a network. */
import { range } from 'd3-array';
import type { JSX } from 'preact';
import { centerOf } from '../../../shared/network/areas.js';
import { clamp } from '../../../shared/numbers.js';
import type { Point2 } from '../../../shared/problem.js';
import { linePath, shortened } from '../format.js';
import { wordsFor } from '../limit-rules.js';
import type { MapView } from '../map-view.js';
import { Key } from '../panel.js';
import { endLabelsOf, shows } from '../plan-layers.js';
import { Areas, ExitMark, linesPath } from '../plan-places.js';
import type { OtherRoads } from '../plan-view.js';
import { ifFew, labelsThatFit, type PointLabel } from '../point-labels.js';
import { classOf, type DrawnNetwork, nameOfClass } from './drawn-network.js';

interface Props {
  network: DrawnNetwork;
  map: MapView;
  /** The index of a road that is marked, and named before the others. */
  picked?: number;
  /** That of one which is left out, since it is drawn in full. */
  without?: number;
}

/** In pixels. */
const [LIGHTEST_WIDTH, WIDTH_PER_CLASS, SHORTEST_NAMED] = [2, 2, 24];
const LONGEST_NAME = 24;
/** Where more destinations show, full marks would hide the roads. */
const MOST_MARKED = 300;

function widthOfClass(rank: number): number {
  return LIGHTEST_WIDTH + WIDTH_PER_CLASS * rank;
}

function unreachedMark({ isUnfinished }: DrawnNetwork): string {
  return isUnfinished ? 'waiting' : 'unreached';
}

export function NetworkRoads({ network, map, picked, without }: Props): JSX.Element {
  const { roads, plans, terms, destinations, locks } = network;
  const pathOf = (isWanted: (index: number) => boolean): string =>
    linesPath(
      map,
      plans.filter((_, i) => i !== without && isWanted(i)),
    );
  const locked = new Set(locks);
  return (
    <g>
      <Areas areas={terms.destinations.filter((_, i) => destinations[i].reached)} map={map} />
      <Areas
        areas={terms.destinations.filter((_, i) => !destinations[i].reached)}
        map={map}
        mark={unreachedMark(network)}
      />
      <path class="planned" d={linesPath(map, network.planned)} />
      <path class="locked" d={pathOf((i) => locked.has(roads[i].name))} />
      <path class="picked-road" d={pathOf((i) => i === picked)} />
      {range(terms.classes.length + 1).flatMap((rank) =>
        [true, false].map((feasible) => (
          <path
            key={`${rank} ${feasible}`}
            class={feasible ? 'new-road' : 'new-road faulty'}
            stroke-width={widthOfClass(rank)}
            d={pathOf((i) => roads[i].feasible === feasible && classOf(terms, roads[i]) === rank)}
          />
        )),
      )}
    </g>
  );
}

/** The middle of what shows of a plan; undefined if too little does. */
function middleShown(map: MapView, plan: Point2[]): Point2 | undefined {
  const corners = plan.map(map.place);
  const steps = corners.slice(1).flatMap(([x, y], i) => {
    const [fromX, fromY] = corners[i];
    const count = clamp(Math.ceil(Math.hypot(x - fromX, y - fromY) / 4), 1, 200);
    const length = Math.hypot(x - fromX, y - fromY) / count;
    return range(count)
      .map((k) => ({ at: [fromX + ((x - fromX) * k) / count, fromY + ((y - fromY) * k) / count] as Point2, length }))
      .filter(({ at }) => shows(map, at));
  });
  let left = steps.reduce((sum, { length }) => sum + length, 0) / 2;
  if (2 * left < SHORTEST_NAMED) return undefined;
  for (const { at, length } of steps) {
    left -= length;
    if (left <= 0) return at;
  }
  return undefined;
}

/** What matters most comes first, and so has room. */
function labelsOf({ network, map, picked, without }: Props): (PointLabel & { mark: string })[] {
  const { roads, plans, terms, destinations, isUnfinished } = network;
  const ofRoads = roads.flatMap(({ name }, i) => {
    const at = i !== without && middleShown(map, plans[i]);
    return at ? { at, text: shortened(name, LONGEST_NAME), mark: 'strong', rank: i === picked ? 0 : 3 } : [];
  });
  const ofDestinations = destinations.map(({ name, reached, limit }, i) => {
    const at = map.place(centerOf(terms.destinations[i]));
    const text = shortened(name, LONGEST_NAME);
    if (reached || isUnfinished) return { at, text, mark: 'of-destination', rank: 2 };
    const why = limit ? ` (${wordsFor(limit, true).label.toLowerCase()})` : '';
    return { at, text: `${text}: not reached${why}`, mark: 'strong unreached', rank: 1 };
  });
  const shown = [...ofRoads, ...ofDestinations].filter(({ at }) => shows(map, at));
  return range(4).flatMap((rank) => ifFew(shown.filter((label) => label.rank === rank)));
}

export function NetworkMarks(props: Props): JSX.Element {
  const { network, map, without } = props;
  const { roads, terms, destinations } = network;
  const symbols = (places: number[][], symbol: string): string =>
    places
      .map(map.place)
      .filter((at) => shows(map, at))
      .map((at) => linePath([at]) + symbol)
      .join('');
  const middles = (reached: boolean): Point2[] =>
    terms.destinations.filter((_, i) => destinations[i].reached === reached).map(centerOf);
  const isCrowded = middles(true).filter((at) => shows(map, map.place(at))).length > MOST_MARKED;
  const starts = roads.map(({ start }) => start);
  const own = without === undefined ? undefined : roads[without];
  const junctions = (isCrowded ? [] : starts).map(map.place).filter((at) => shows(map, at));
  const reserved = [
    ...junctions.map(([x, y]) => ({ x: x - 3, y: y + 4, width: 6 })),
    ...(own ? endLabelsOf([own.start, own.end].map(map.place)) : []),
  ];
  const { exit } = terms;
  return (
    <g>
      <path class="junction" d={symbols(isCrowded ? [] : starts, 'm-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0')} />
      <path class="destination" d={symbols(middles(true), isCrowded ? 'm-2-2h4v4h-4z' : 'm-3-3h6v6h-6z')} />
      <path class={`destination ${unreachedMark(network)}`} d={symbols(middles(false), 'm0-6 6 6-6 6-6-6z')} />
      {labelsThatFit(labelsOf(props), [map.width, map.height], reserved).map(({ x, y, text, mark }) => (
        <text key={`${x} ${y}`} class={`label ${mark}`} x={x} y={y}>
          {text}
        </text>
      ))}
      {exit && (!own || shows(map, map.place(exit))) && <ExitMark at={exit} map={map} />}
    </g>
  );
}

export function NetworkKeys({ network, standard }: { network: DrawnNetwork; standard?: string }): JSX.Element {
  const { terms, roads, destinations, planned, locks, isUnfinished } = network;
  const classes = terms.classes.map(nameOfClass);
  return (
    <>
      {[classes.length > 0 ? `New road: ${standard}` : 'New road', ...classes].map((text, rank) => (
        <Key key={text} mark="new-road" width={widthOfClass(rank)}>
          {text}
        </Key>
      ))}
      {roads.some(({ feasible }) => !feasible) && (
        <Key mark="new-road faulty" width={LIGHTEST_WIDTH}>
          Breaks a limit
        </Key>
      )}
      {locks.length > 0 && <Key mark="locked">Locked</Key>}
      {planned.length > 0 && <Key mark="planned">Planned</Key>}
      <Key mark="junction" shape="ring">
        Junction
      </Key>
      <Key mark="destination" shape="square">
        Destination
      </Key>
      {destinations.some(({ reached }) => !reached) && (
        <Key mark={`destination ${unreachedMark(network)}`} shape="diamond">
          {isUnfinished ? 'Not yet reached' : 'Not reached'}
        </Key>
      )}
      {terms.exit && (
        <Key mark="exit" shape="triangle">
          Exit
        </Key>
      )}
    </>
  );
}

/** For the plan of one of its roads. */
export function restOf(network: DrawnNetwork, without: number, standard?: string): OtherRoads {
  return {
    below: (map) => <NetworkRoads network={network} map={map} without={without} />,
    above: (map) => <NetworkMarks network={network} map={map} without={without} />,
    labeled: [],
    keys: <NetworkKeys network={network} standard={standard} />,
  };
}
