import type { JSX } from 'preact';
import { number, plain, plural } from './format.js';
import { Panel } from './panel.js';
import type { Study } from './study.js';

function crsName(crs: string | null): string {
  if (crs === null) return "The terrain file's own; it names no system";
  return /^\w+\s*\[\s*"([^"]+)"/.exec(crs)?.[1] ?? crs;
}

/** What the designs rest on, so that the report can be read without the problem file. */
export function Basis({ study }: { study: Study }): JSX.Element {
  const { start, end, limits, section, costs } = study.problem;
  const position = ([x, y, z]: number[]): string => `E ${number(x, 1)}, N ${number(y, 1)}, at ${number(z, 1)} m`;
  const solvers = [...new Set(study.runs.map(({ solver }) => solver))].join(', ');
  const facts = {
    Start: position(start),
    End: position(end),
    Coordinates: `${crsName(study.frame.crs)}, in meters`,
    Terrain: `${study.cellSize.map(plain).join(' × ')} m grid`,
    Grade: `At most ${plain(limits.maxGradePercent)}%`,
    Radius: `${plain(limits.minRadius)} to ${plain(limits.maxRadius)} m`,
    'Cut and fill': `At most ${plain(limits.maxOffset)} m at each grade break`,
    'Vertical curves':
      limits.crestK || limits.sagK
        ? `K ${plain(limits.crestK)} on crests, ${plain(limits.sagK)} in sags (m per %)`
        : 'None',
    Roadbed: `${plain(section.width)} m wide, level`,
    'Side slopes': `Cut ${plain(section.cutSlope)}:1, fill ${plain(section.fillSlope)}:1 (horizontal to vertical)`,
    Sections:
      section.model === 'ground'
        ? `Across the real ground; walls beyond ${plain(section.maxReach)} m`
        : 'From centerline depth alone, which understates hillside work',
    Shrinkage: `1 m³ of cut makes ${plain(costs.shrinkage)} m³ of fill`,
    Search: `${solvers}: ${plural(study.runs.length, 'run')}, ${plural(study.evaluations, 'evaluation')}, ${number(study.seconds, 1)} s`,
  };
  return (
    <Panel id="basis" title="Basis of the study">
      <dl class="facts">
        {Object.entries(facts).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <ul class="note">
        <li>
          This is a route study. It leaves out spirals, superelevation, ditches, bridges, tunnels and soil layers.
        </li>
        {study.notes.map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
    </Panel>
  );
}
