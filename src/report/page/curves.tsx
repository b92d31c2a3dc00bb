import type { JSX } from 'preact';

import { number, plural } from './format.js';
import { Panel } from './panel.js';
import type { Road } from './road.js';
import { Table } from './table.js';
import type { Units } from './units.js';

export function Curves({ road, units }: { road: Road; units: Units }): JSX.Element | null {
  const arcs = road.drawing.alignment.elements.flatMap((arc) =>
    arc.kind === 'arc' && arc.length >= 0.005 ? [arc] : [],
  );
  if (arcs.length === 0) return null;
  const rows = arcs.map(({ station, length, radius, turn, intersection }, i) => ({
    cells: [
      i + 1,
      units.station(station, 2),
      units.station(station + length, 2),
      units.length.figure(radius, 2),
      `${number((Math.abs(turn) * 180) / Math.PI, 1)}° ${turn > 0 ? 'L' : 'R'}`,
      units.length.figure(length, 2),
      ...intersection.map((coordinate) => units.length.figure(coordinate, 2)),
    ],
  }));
  const [form, unit] = [units.stationForm, units.length.symbol];
  const headings = [
    'Curve',
    `Begins (${form})`,
    `Ends (${form})`,
    `Radius (${unit})`,
    'Turn',
    `Length (${unit})`,
    `PI easting (${unit})`,
    `PI northing (${unit})`,
  ];
  return (
    <Panel
      id="curves"
      title="Horizontal curves"
      caption={`${plural(arcs.length, 'circular arc')}. PI is the point of intersection.`}
    >
      <Table headings={headings} rows={rows} />
    </Panel>
  );
}
