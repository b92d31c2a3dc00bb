import type { JSX } from 'preact';
import { stationLabel } from '../../formats/export/stations.js';
import { number } from './format.js';
import { Panel } from './panel.js';
import type { Road } from './road.js';
import { Table } from './table.js';

const HEADINGS = [
  'Curve',
  'Begins (km+m)',
  'Ends (km+m)',
  'Radius (m)',
  'Turn',
  'Length (m)',
  'PI easting (m)',
  'PI northing (m)',
];

export function Curves({ road }: { road: Road }): JSX.Element | null {
  const arcs = road.drawing.alignment.elements.flatMap((arc) =>
    arc.kind === 'arc' && arc.length >= 0.005 ? [arc] : [],
  );
  if (arcs.length === 0) return null;
  const rows = arcs.map(({ station, length, radius, turn, intersection }, i) => ({
    cells: [
      i + 1,
      stationLabel(station, 2),
      stationLabel(station + length, 2),
      number(radius, 2),
      `${number((Math.abs(turn) * 180) / Math.PI, 1)}° ${turn > 0 ? 'L' : 'R'}`,
      number(length, 2),
      ...intersection.map((coordinate) => number(coordinate, 2)),
    ],
  }));
  return (
    <Panel id="curves" title="Horizontal curves" caption="Circular arcs, each with its point of intersection (PI).">
      <Table headings={HEADINGS} rows={rows} />
    </Panel>
  );
}
