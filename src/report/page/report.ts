import type { ExportedRoad } from '../../formats/export/exported-road.js';
import { bestOf } from '../../shared/front-file.js';
import { kneeOf } from '../../shared/knee.js';
import type { CrossingLines, Point2, Zone } from '../../shared/problem.js';
import { groundHeight } from '../../shared/road/ground.js';
import { RoadModel } from '../../shared/road/road-model.js';
import type { ReportContents, ReportRun, RoadRecord } from '../contents.js';
import { decodeHeights } from '../height-code.js';
import { drawShape, planPath } from '../plan-path.js';
import { Relief } from './relief.js';
import { Road } from './road.js';
import { idOf } from './road-names.js';
import { unpackBytes, unpackGround, unpackJson, unpackRecords } from './unpack.js';

/** A report's contents, ready to draw. Its problem has its zones and its crossings again. */
export interface Report extends Omit<ReportContents, 'runs' | 'zones' | 'designs' | 'backdrop' | 'ground'> {
  hasStandard: boolean;
  runs: ReportRun[];
  relief: Relief;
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
  /** NaN far from the designs. */
  groundAt(x: number, y: number): number;
  /** The plans of some designs from all over the front. */
  otherPlans: Point2[][];
  exactGround: boolean;
  /** Undefined if the report lacks what it takes to price a road exactly. */
  pricingOf(record: RoadRecord): ExportedRoad['pricing'];
  /** What was given up to keep the file small, a sentence each. */
  caveats: string[];
}

const OTHER_PLANS = 40;

function caveatsOf({ ground, designs, zones, cellSize, figures }: ReportContents, drawn: number): string[] {
  const spacing = (meters: number): string => `${Number(meters.toPrecision(3))} m`;
  const caveats = [
    ground.grid.dx > cellSize[0] &&
      `The ground is drawn from a ${spacing(ground.grid.dx)} grid, coarsened from the ${spacing(cellSize[0])} one that the run used.`,
    ground.step > 0 && `Ground heights are rounded to ${spacing(ground.step)}.`,
    zones.step > 0 &&
      `The corners of zones and crossed lines are rounded to ${spacing(zones.step)}, and smaller ones are not drawn.`,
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
  const { backdrop, figures, extent } = contents;
  const [runs, zones, crossings, records, terrain, backdropCode] = await Promise.all([
    unpackJson<ReportRun[]>(contents.runs),
    unpackJson<Zone[]>(contents.zones.zones),
    unpackJson<CrossingLines[]>(contents.zones.crossings),
    unpackRecords(contents),
    unpackGround(contents.ground),
    unpackBytes(backdrop.code),
  ]);
  const problem = { ...contents.problem, zones, crossings };
  const hasStandard = problem.standard !== undefined;
  // Only slopes change a drawing, and thousands of other zones are slow to load.
  const slopeZones = zones.filter(({ cutSlope, fillSlope }) => (cutSlope ?? fillSlope) !== undefined);
  const model = new RoadModel({ problem: { ...contents.problem, zones: slopeZones }, terrain });
  let wholeModel: RoadModel | undefined;
  const billOf = ({ shape }: RoadRecord, stations: number[]): ReturnType<RoadModel['bill']> => {
    wholeModel ??= new RoadModel({ problem, terrain });
    return wholeModel.bill(shape, stations);
  };
  const planOf: Report['planOf'] = (shape) =>
    planPath(drawShape(model, shape).alignment, (extent.east - extent.west + extent.north - extent.south) / 60, 0.1);
  const designs = records.filter(({ role }) => role === undefined);
  const every = Math.ceil(designs.length / OTHER_PLANS);
  const [exactHeights, exactZones] = [contents.ground.step === 0, contents.zones.step === 0];
  return {
    ...contents,
    problem,
    hasStandard,
    runs,
    relief: new Relief(backdrop.grid, decodeHeights(backdropCode, backdrop.grid.columns, backdrop.step), {
      cell: terrain.grid.dx,
      heightAt: (x, y) => groundHeight(terrain, 'ground', x, y),
    }),
    records: new Map(records.map((record) => [idOf(record), record])),
    designs,
    alternatives: records.filter(({ role }) => role === 'alternative'),
    baseline: records.find(({ role }) => role === 'baseline'),
    landmarks: landmarksOf(contents, designs),
    lead: idOf({ index: hasStandard ? bestOf(figures) : figures.length === 2 ? 1 : kneeOf(figures) }),
    draw: (record) => new Road(record, drawShape(model, record.shape), problem),
    planOf,
    groundAt: (x, y) => model.groundAt(x, y),
    otherPlans: designs.filter((_, i) => i % every === 0).map(({ shape }) => planOf(shape)),
    exactGround: exactHeights && (exactZones || slopeZones.length === 0),
    pricingOf: (record) =>
      exactHeights && exactZones ? { problem, bill: (stations) => billOf(record, stations) } : undefined,
    caveats: caveatsOf(contents, designs.length),
  };
}
