import type { OutFolder, RunFile } from '../coordinator/store/out-folder.js';
import { csvText } from '../formats/export/csv-text.js';
import { renderReport } from '../report/report.js';
import type { CostItems, Figures } from '../shared/design.js';
import type { FrontFile } from '../shared/front-file.js';
import type { Site } from '../shared/site.js';
import { jsonText } from './json-text.js';

const COLUMNS: Exclude<keyof Figures, 'costs'>[] = [
  'length',
  'earthworkCost',
  'utilityCost',
  'cut',
  'fill',
  'waste',
  'borrow',
  'haul',
  'wall',
  'steepestGradePercent',
  'smallestRadius',
  'deepestCut',
  'highestFill',
];
const COST_ITEMS: (keyof CostItems)[] = ['cut', 'fill', 'waste', 'borrow', 'haul', 'wall', 'zones'];

function frontCsv({ designs }: FrontFile): string {
  return csvText([
    ['design', ...COLUMNS, ...COST_ITEMS.map((item) => `${item}Cost`)],
    ...designs.map((design, number) => [
      number,
      ...COLUMNS.map((column) => design[column]),
      ...COST_ITEMS.map((item) => design.costs[item]),
    ]),
  ]);
}

/** Returns the paths written. A front with no design yet has no report. */
export async function writeResults(folder: OutFolder, front: FrontFile, site: Site): Promise<string[]> {
  const files: [RunFile, () => string][] = [
    ['front.json', () => jsonText(front)],
    ['front.csv', () => frontCsv(front)],
  ];
  if (front.designs.length > 0) files.push(['report.html', () => renderReport(front, site)]);
  for (const [file, render] of files) await folder.write(file, [render()]);
  return files.map(([file]) => folder.pathOf(file));
}
