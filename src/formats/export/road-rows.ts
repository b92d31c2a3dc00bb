import { type CsvCell, csvText } from './csv-text.js';
import { type Exported, type ExportedRoad, roadName } from './exported-road.js';

/** `tableOf` gives one road's headings and rows. A network's tables are joined, with the road's name first. */
export function csvByRoad(exported: Exported, tableOf: (road: ExportedRoad) => CsvCell[][]): string {
  if (!('roads' in exported)) return csvText(tableOf(exported));
  const tables = exported.roads.map((road, i) => {
    const [headings, ...rows] = tableOf(road);
    return csvText([...(i === 0 ? [['road', ...headings]] : []), ...rows.map((row) => [roadName(road), ...row])]);
  });
  return tables.join('');
}
