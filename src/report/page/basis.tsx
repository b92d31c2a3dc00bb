import type { JSX } from 'preact';
import type { Choice } from './choice.js';
import { number, plain, plural } from './format.js';
import { Panel } from './panel.js';

function crsName(crs: string | null): string {
  if (crs === null) return "The terrain file's own; it names no system";
  return /^\w+\s*\[\s*"([^"]+)"/.exec(crs)?.[1] ?? crs;
}

/** What the designs rest on, so that the report can be read without the problem file. */
export function Basis({ study, units: { length, volume } }: Choice): JSX.Element {
  const { start, end, limits, section, costs } = study.problem;
  const position = ([x, y, z]: number[]): string =>
    `E ${length.figure(x, 1)}, N ${length.figure(y, 1)}, at ${length.amount(z, 1)}`;
  const solvers = [...new Set(study.runs.map(({ solver }) => solver))].join(', ');
  const facts = {
    Start: position(start),
    End: position(end),
    Coordinates: `${crsName(study.frame.cadCrs)}, shown in ${length.size === 1 ? 'meters' : 'feet'}`,
    Terrain: `${study.cellSize.map((side) => length.amount(side)).join(' × ')} grid`,
    Grade: `At most ${plain(limits.maxGradePercent)}%`,
    Radius: `${length.amount(limits.minRadius)} to ${length.amount(limits.maxRadius)}`,
    'Cut and fill': `At most ${length.amount(limits.maxOffset)} at each grade break`,
    'Vertical curves':
      limits.crestK || limits.sagK
        ? `K ${length.amount(limits.crestK)} per % on crests, ${length.amount(limits.sagK)} in sags`
        : 'None',
    Roadbed: `${length.amount(section.width)} wide, level`,
    'Side slopes': `Cut ${plain(section.cutSlope)}:1, fill ${plain(section.fillSlope)}:1 (horizontal to vertical)`,
    Sections:
      section.model === 'ground'
        ? `Across the real ground; walls beyond ${length.amount(section.maxReach)}`
        : 'From centerline depth alone, which understates hillside work',
    Shrinkage: `1 ${volume.symbol} of cut makes ${plain(costs.shrinkage)} ${volume.symbol} of fill`,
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
