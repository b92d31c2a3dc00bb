import { writeBill } from './bill.js';
import { writeDxf } from './dxf.js';
import type { Exported } from './exported-road.js';
import { writeGeoJson } from './geojson.js';
import { writeIfc } from './ifc/alignment.js';
import { writeLandXml } from './landxml.js';
import { writeStationTable } from './station-table.js';

export type FormatName = 'landxml' | 'geojson' | 'csv' | 'dxf' | 'ifc' | 'bill';

export interface ExportFormat {
  title: string;
  extension: string;
  mediaType: string;
  write(exported: Exported): string;
}

export const EXPORT_FORMATS: Record<FormatName, ExportFormat> = {
  landxml: { title: 'LandXML', extension: 'xml', mediaType: 'application/xml', write: writeLandXml },
  ifc: { title: 'IFC', extension: 'ifc', mediaType: 'application/x-step', write: writeIfc },
  dxf: { title: 'DXF', extension: 'dxf', mediaType: 'image/vnd.dxf', write: writeDxf },
  geojson: { title: 'GeoJSON', extension: 'geojson', mediaType: 'application/geo+json', write: writeGeoJson },
  csv: { title: 'CSV', extension: 'csv', mediaType: 'text/csv', write: writeStationTable },
  bill: { title: 'Bill', extension: 'bill.csv', mediaType: 'text/csv', write: writeBill },
};
