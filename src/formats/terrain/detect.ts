/** Tells a terrain file's format from its content, and refuses by name what is not read. */
import { extname } from 'node:path';
import type { InputFile } from '../input-file.js';
import { textChunks } from '../text/decode.js';
import { shellWord } from '../text/phrases.js';
import { FORMATS_READ, type TerrainReader } from './source.js';

type Advice = (path: string) => string;

const translate: Advice = (path) => `Convert it with: gdal_translate -co TILED=YES ${path} terrain.tif`;
const unpack =
  (command: string): Advice =>
  (path) =>
    `Unpack it with: ${command} ${path}`;
const fromCloud: Advice = (path) =>
  `Grid its ground points with PDAL: pdal translate ${path} terrain.tif range ` +
  "--filters.range.limits='Classification[2:2]' --writers.gdal.resolution=1 --writers.gdal.output_type=idw";
const fromVectors: Advice = (path) =>
  `If it holds 3D points or contours, grid them with: gdal_grid -a linear -outsize 2000 2000 ${path} terrain.tif`;

/** By how the file starts, as Latin-1 text, or else by its extension. */
const REFUSED: [name: string, start: RegExp | null, extensions: string, advice: Advice][] = [
  ['a ZIP archive', /^PK\W\W/, '', unpack('unzip')],
  ['a gzip archive', /^.\x8b/s, '', unpack('gunzip')],
  ['a LAS or LAZ point cloud', /^LASF/, '', fromCloud],
  ['an ERDAS Imagine raster', /^EHFA_HEADER/, '.img', translate],
  ['a NetCDF file', /^CDF\W/, '.nc', translate],
  ['an HDF file', /^\x89HDF/, '.hdf .h5 .bag', translate],
  ['a GeoPackage', /^SQLite format/, '', translate],
  ['a JPEG 2000 image', /^.{4}jP {2}/s, '.jp2', translate],
  ['a PNG image', /^\x89PNG/, '', translate],
  ['a JPEG image', /^\xff\xd8\xff/, '', translate],
  ['a GDAL virtual raster', /^\s*<VRTDataset/, '.vrt', translate],
  ['a Surfer grid', /^DS(AA|BB|RB)/, '', translate],
  ['a GRASS ASCII grid', /^\s*(north|proj):\s/, '', translate],
  ['a DTED tile', /^UHL1/, '.dt0 .dt1 .dt2', translate],
  ['a USGS DEM', null, '.dem', translate],
  ['an ESRI binary grid', null, '.adf .flt .bil .bip .bsq .hdr', translate],
  ['a SAGA grid', null, '.sdat .sgrd', translate],
  ['a compressed image', null, '.ecw .sid', translate],
  ['a shapefile', null, '.shp', fromVectors],
  ['a CAD drawing', /^AC10\d\d/, '.dxf .dwg .dgn', fromVectors],
  ['a Git LFS pointer, not the data', /^version https:\/\/git-lfs/, '', () => 'Fetch the data with: git lfs pull'],
  ['a web page, perhaps from a failed download', /^\s*<(!doctype )?html/i, '', () => 'Download the terrain again.'],
  ['JSON or YAML', /^\s*\{/, '.json .geojson .yaml .yml', () => 'Give the elevation file itself.'],
];

/** Each reader is loaded only when a file needs it. */
export async function readerFor(file: InputFile): Promise<TerrainReader> {
  const head = Buffer.from(file.readUpTo(0, 256)).toString('latin1');
  const extension = extname(file.path).toLowerCase();
  if (/^(II[*+]\0|MM\0[*+])/.test(head)) return (await import('./tiff/geotiff.js')).readGeoTiff;
  // A tile has no signature, and its first heights may spell anything.
  if (extension === '.hgt' && file.size % 2 === 0 && !head.startsWith('PK')) return (await import('./hgt.js')).readHgt;
  const text: string = textChunks(file).next().value.trimStart();
  if (/^(ncols|nrows|[xy]llc(orner|enter|entre)|cellsize|nodata_value)\s/i.test(text))
    return (await import('./esri-ascii.js')).readEsriAscii;

  const path = shellWord(file.path);
  const refused =
    REFUSED.find(([, start]) => start?.test(head)) ??
    REFUSED.find(([, , extensions]) => extension && extensions.split(' ').includes(extension));
  if (refused && /^\.xlsx?$/.test(extension)) throw file.error('this is a spreadsheet. Save its points as CSV.');
  if (refused) throw file.error(`this is ${refused[0]}. ${FORMATS_READ} ${refused[3](path)}`);
  if (extension === '.hgt') return (await import('./hgt.js')).readHgt;
  if (/^\.tiff?$/.test(extension))
    throw file.error('the file is named as a TIFF, but does not start as one. It may be damaged.');
  if (text.includes('\0')) throw file.error(`the format is not known. ${FORMATS_READ} ${translate(path)}`);
  if (text.startsWith('<')) return (await import('./landxml.js')).readLandXml;
  return (await import('./point-file.js')).readPointFile;
}
