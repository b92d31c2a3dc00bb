import { readFileSync } from 'node:fs';
import { markupText } from '../formats/export/markup-text.js';
import { type AnyFrontFile, isStandardFront } from '../shared/front-file.js';
import { RoadModel } from '../shared/road/road-model.js';
import type { Site } from '../shared/site.js';
import { CONTENTS_ID, type ReportContents, type RoadFigures, type RoadRecord } from './contents.js';
import { footprintOf } from './footprint.js';
import { firstThatFits, scriptJson, sizeOf } from './pack.js';
import { recordVersions } from './pack-records.js';
import { designVersions, runVersions } from './pack-results.js';
import { backdropVersions, groundVersions, mapAround } from './pack-terrain.js';
import { zoneVersions } from './pack-zones.js';

/** Under 5 MB, which any mail server takes, with room for the markup around the contents. */
const MAX_BYTES = 4_950_000;
/** The page may run its own code and nothing else, and may not reach the network at all. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data:";
const CONTENTS_TAG = `<script type="application/json" id="${CONTENTS_ID}">`;

/** Built by scripts/build-report.mjs. The path holds from src/report and from dist/report alike. */
function built(file: `${'page' | 'workbench'}.${'js' | 'css'}`): string {
  return readFileSync(new URL(`../../dist/report/${file}`, import.meta.url), 'utf8');
}

/** What grows with the road's length, and so is packed with the designs. */
const LISTS = ['points', 'elevations', 'profile', 'structures', 'geometry', 'crossings', 'violations'];

function figuresOf(design: RoadFigures): RoadFigures {
  return Object.fromEntries(Object.entries(design).filter(([key]) => !LISTS.includes(key))) as RoadFigures;
}

function shapesOf(front: AnyFrontFile, { problem: { baseline } }: Site): RoadRecord['shape'][] {
  if (!isStandardFront(front)) return front.designs;
  return [...front.designs, ...front.alternatives, ...(baseline ? [baseline.geometry] : [])];
}

/** Each part takes its best version that fits in its share of the room that is left. The ground gets the rest. */
export function packContents(front: AnyFrontFile, site: Site, bytes: number): ReportContents {
  const { terrain } = site;
  const { crs, cadUnit, metersPerCadUnit, cadCrs, projDefinition } = site.frame;
  const { extent, blocks } = footprintOf(site, shapesOf(front, site));
  const map = mapAround(extent);
  const facts = {
    name: site.name,
    frame: { crs, cadUnit, metersPerCadUnit, cadCrs, projDefinition },
    cellSize: [terrain.grid.dx, terrain.grid.dy] as [number, number],
    notes: site.notes,
    problem: { ...site.problem, zones: [], crossings: undefined },
    finished: front.finished,
    fromGivenRoad: front.fromGivenRoad,
    evaluations: front.evaluations,
    seconds: front.seconds,
    figures: front.designs.map(figuresOf),
    extent,
  };

  let left = bytes - sizeOf(facts);
  const take = <Version>(share: number, versions: (room: number) => Iterable<Version>): Version => {
    const version = firstThatFits(share * left, versions(share * left));
    left -= sizeOf(version);
    return version;
  };
  return {
    ...facts,
    runs: take(0.05, () => runVersions(front.runs)),
    zones: take(0.14, () => zoneVersions(site.problem, map)),
    designs: isStandardFront(front)
      ? take(0.5, () => recordVersions(front, new RoadModel(site)))
      : take(0.88, (room) => designVersions(front.designs, room)),
    backdrop: take(0.35, () => backdropVersions(terrain, map)),
    ground: take(1, (room) => groundVersions(terrain, blocks, room)),
  };
}

/** `title` and `body` are markup. */
function pageOf(title: string, policy: string, style: string, body: string, script: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
${body}
<script type="module">${script}</script>
</body>
</html>
`;
}

/** report.html: one file that draws every design of the front, offline. The front must not be empty. */
export function renderReport(front: AnyFrontFile, site: Site): string {
  const [script, style] = [built('page.js'), built('page.css')];
  const contents = packContents(front, site, MAX_BYTES - Buffer.byteLength(script) - Buffer.byteLength(style));
  const name = markupText(site.name);
  const body = `<div id="page">
<h1>${name}</h1>
<p>This report draws its designs with JavaScript. If this text stays, save the file and open it in a web browser.</p>
</div>
${CONTENTS_TAG}${scriptJson(contents)}</script>`;
  return pageOf(`${name}: road alignment study`, POLICY, style, body, script);
}

/** What `renderReport` packed into this page; undefined if it is not there whole. */
export function contentsOfReport(html: string): ReportContents | undefined {
  try {
    return JSON.parse(html.split(CONTENTS_TAG)[1].split('</script>')[0]);
  } catch {
    return undefined;
  }
}

/** The same page, live. It may reach its own server. */
export function renderWorkbench(): string {
  const body = '<div id="workbench"><noscript>The workbench needs JavaScript.</noscript></div>';
  return pageOf('roadfront', `${POLICY}; connect-src 'self'`, built('workbench.css'), body, built('workbench.js'));
}
