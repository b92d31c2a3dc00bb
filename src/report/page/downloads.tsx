import type { JSX } from 'preact';
import proj4 from 'proj4';
import { DEFAULT_INTERVAL } from '../../formats/export/exported-road.js';
import { EXPORT_FORMATS, type FormatName } from '../../formats/export/formats.js';
import { verticalOverlap } from '../../formats/export/profile-points.js';
import type { StandardFigures } from '../../shared/design.js';
import type { Point2 } from '../../shared/problem.js';
import type { Choice } from './choice.js';

/** Long enough for the browser to have read the file. */
const KEEP_MS = 60_000;

const CONTENTS: Partial<Record<FormatName, string>> = {
  csv: 'The station table',
  bill: 'The bill of quantities, by item and station range, as CSV',
};

export function fileStem(name: string): string {
  return name.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '') || 'road';
}

export function saveAs(name: string, text: string, mediaType: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: mediaType }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
}

function download({ report, road }: Choice, name: FormatName): void {
  const { extension, mediaType, write } = EXPORT_FORMATS[name];
  const { index, role, crossings } = road.record;
  const { projDefinition } = report.frame;
  const toLonLat =
    projDefinition === null ? null : (proj4(projDefinition, 'WGS84').forward as (point: Point2) => Point2);
  const text = write({
    project: report.name,
    index,
    role,
    figures: report.hasStandard ? ({ ...road.figures, crossings } as StandardFigures) : road.figures,
    pricing: report.pricingOf(road.record),
    drawing: road.drawing,
    frame: { ...report.frame, toLonLat },
    interval: DEFAULT_INTERVAL,
    exactGround: report.exactGround,
  });
  saveAs(`${fileStem(report.name)}-${role ? '' : 'design-'}${road.id}.${extension}`, text, mediaType);
}

/** Why the formats that state vertical curves cannot hold this road. */
export function obstacleToCad({ road, units }: Pick<Choice, 'road' | 'units'>): string | undefined {
  const overlap = verticalOverlap(road.drawing.alignment.profile);
  return (
    overlap &&
    `LandXML and IFC cannot hold vertical curves that overlap. Shorten one at ${units.station(overlap.station, 0)}.`
  );
}

function obstacle({ report, road, units }: Choice, name: FormatName): string | undefined {
  if (name === 'landxml' || name === 'ifc') return obstacleToCad({ road, units });
  if (name === 'geojson' && report.frame.projDefinition === null) return 'The terrain has no known coordinate system.';
  const command = `roadfront export front.json --design ${road.id} --format ${name}`;
  if (name === 'csv' && !report.exactGround) return `The station table needs the exact ground: ${command}`;
  if (name === 'bill' && !report.pricingOf(road.record)) return `The bill needs the exact ground and zones: ${command}`;
  return undefined;
}

/** `obstacle` stands in the way of every format. */
export function Downloads({ obstacle: toAll, ...choice }: Choice & { obstacle?: string }): JSX.Element {
  return (
    <div id="downloads">
      Download
      <span class="buttons">
        {(Object.keys(EXPORT_FORMATS) as FormatName[]).map((name) => (
          <button
            key={name}
            type="button"
            disabled={(toAll ?? obstacle(choice, name)) !== undefined}
            title={toAll ?? obstacle(choice, name) ?? CONTENTS[name]}
            onClick={() => download(choice, name)}
          >
            {EXPORT_FORMATS[name].title}
          </button>
        ))}
      </span>
    </div>
  );
}
