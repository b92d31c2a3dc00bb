import type { ExportedRoad } from '../../formats/export/exported-road.js';
import { bestOf } from '../../shared/front-file.js';
import { kneeOf } from '../../shared/knee.js';
import type { Point2 } from '../../shared/problem.js';
import { RoadModel } from '../../shared/road/road-model.js';
import type { ReportContents, ReportRun, RoadRecord } from '../contents.js';
import { drawShape, planPath } from '../plan-path.js';
import { Road } from './road.js';
import { idOf } from './road-names.js';
import { openSite, type SiteReport } from './site-report.js';
import { unpackJson, unpackRecords } from './unpack.js';

/** The report of one road's designs, ready to draw. */
export interface Report extends SiteReport, Pick<ReportContents, 'figures' | 'fromGivenRoad'> {
  runs: ReportRun[];
  /** The roads that can be picked, by their ids. */
  records: Map<string, RoadRecord>;
  /** Those of them that are on the front, in order. */
  designs: RoadRecord[];
  alternatives: RoadRecord[];
  baseline?: RoadRecord;
  landmarks: { name: string; id: string }[];
  /** The id of the design that the page opens on. */
  lead: string;
  draw(record: RoadRecord): Road;
  planOf(shape: RoadRecord['shape']): Point2[];
  /** The plans of some designs from all over the front. */
  otherPlans: Point2[][];
  /** Undefined if the report lacks what it takes to price a road exactly. */
  pricingOf(record: RoadRecord): ExportedRoad['pricing'];
}

const OTHER_PLANS = 40;

function caveatsOf({ designs, figures }: ReportContents, drawn: number): string[] {
  const caveats = [
    'exact' in designs && !designs.exact && 'Road elevations are rounded to 0.001 mm.',
    drawn < figures.length && `Only ${drawn} of the ${figures.length} designs can be picked.`,
  ];
  return caveats.filter((caveat) => caveat !== false);
}

function landmarksOf({ figures, problem }: ReportContents, designs: RoadRecord[]): Report['landmarks'] {
  if (figures.length < 2) return [];
  const last = figures.length - 1;
  // With a standard the front is in order of utility cost, which is more than length.
  const shortest = designs.reduce((a, b) => (b.figures.length < a.figures.length ? b : a)).index;
  const places =
    problem.standard === undefined
      ? { Shortest: 0, ...(last > 1 && { Knee: kneeOf(figures) }), Cheapest: last }
      : { Best: bestOf(figures), Shortest: shortest, 'Least earthwork': last };
  return Object.entries(places).map(([name, index]) => ({ name, id: idOf({ index }) }));
}

export async function openReport(contents: ReportContents): Promise<Report> {
  const { figures, fromGivenRoad, extent } = contents;
  const [{ site, toDraw, toPrice }, runs, records] = await Promise.all([
    openSite(contents),
    unpackJson<ReportRun[]>(contents.runs),
    unpackRecords(contents),
  ]);
  const { problem, hasStandard } = site;
  const model = new RoadModel(toDraw);
  let wholeModel: RoadModel | undefined;
  const planOf: Report['planOf'] = (shape) =>
    planPath(drawShape(model, shape).alignment, (extent.east - extent.west + extent.north - extent.south) / 60, 0.1);
  const designs = records.filter(({ role }) => role === undefined);
  const every = Math.ceil(designs.length / OTHER_PLANS);
  return {
    ...site,
    figures,
    fromGivenRoad,
    runs,
    records: new Map(records.map((record) => [idOf(record), record])),
    designs,
    alternatives: records.filter(({ role }) => role === 'alternative'),
    baseline: records.find(({ role }) => role === 'baseline'),
    landmarks: landmarksOf(contents, designs),
    lead: idOf({ index: hasStandard ? bestOf(figures) : figures.length === 2 ? 1 : kneeOf(figures) }),
    draw: (record) => new Road(record, drawShape(model, record.shape), problem),
    planOf,
    otherPlans: designs.filter((_, i) => i % every === 0).map(({ shape }) => planOf(shape)),
    pricingOf: ({ shape }) =>
      toPrice && {
        problem,
        bill(stations) {
          wholeModel ??= new RoadModel(toPrice);
          return wholeModel.bill(shape, stations);
        },
      },
    caveats: [...site.caveats, ...caveatsOf(contents, designs.length)],
  };
}
