/** Tells a terrain file's format from its content, and hands it to its reader, which is loaded only then. */
import { extname } from 'node:path';
import type { InputFile } from '../input-file.js';
import { textHead } from '../text/decode.js';
import { convertAdvice } from '../vector/advice.js';
import { FORMATS_READ, NeedsGdalError, type TerrainOptions, type TerrainSource } from './source.js';

/** By how the file starts, as Latin-1 text, or else by its extension. */
type Kind = [name: string, start: RegExp | null, extensions: string, advice?: string];

/** Those with advice are refused, and the others go through GDAL. */
const KINDS: Kind[] = [
  ['a Git LFS pointer, not the data', /^version https:\/\/git-lfs/, '', 'Fetch the data with: git lfs pull'],
  ['a web page, perhaps from a failed download', /^\s*<(!doctype )?html/i, '', 'Download the terrain again.'],
  ['a spreadsheet', null, '.xls .xlsx .ods', 'Save its points as CSV.'],
  ['an archive that is not read', /^(7z\xbc|Rar!|BZh\d|\xfd7zXZ)/, '.tar', 'Unpack it, and give the folder.'],
  [
    'a CAD drawing that is not read',
    /^(AC10\d\d|AutoCAD Binary)/,
    '.dwg .dgn',
    'Save it as an ASCII DXF file, or export its surface as LandXML.',
  ],
  ['a part of a shapefile', null, '.dbf .shx', 'Give the .shp file beside it.'],
  ['an ERDAS Imagine raster', /^EHFA_HEADER/, '.img'],
  ['a NetCDF file', /^CDF\W/, '.nc'],
  ['an HDF file', /^\x89HDF/, '.hdf .h5 .bag'],
  ['a JPEG 2000 image', /^.{4}jP {2}/s, '.jp2'],
  ['a PNG image', /^\x89PNG/, ''],
  ['a JPEG image', /^\xff\xd8\xff/, ''],
  ['a Surfer grid', /^DS(AA|BB|RB)/, ''],
  ['a GRASS ASCII grid', /^\s*(north|proj):\s/, ''],
  ['a DTED tile', /^UHL1/, '.dt0 .dt1 .dt2'],
  ['a USGS DEM', null, '.dem'],
  ['an ESRI binary grid', null, '.adf .flt .bil .bip .bsq .hdr'],
  ['a SAGA grid', null, '.sdat .sgrd'],
  ['a compressed image', null, '.ecw .sid'],
  ['a grid in a format of its own', null, '.gxf .ers .zmap .rst .bt .ter .grb .grb2 .grib .grib2'],
];
/** How GML's features and MapInfo's two formats start. */
const OTHER_VECTORS = /<(\w+:)?FeatureCollection[\s>]|^!table\s|^Version \d+\s+Charset\s/i;
const SCHEMA_BYTES = 1 << 18;

async function throughGdal(file: InputFile, options: TerrainOptions, kind: string): Promise<TerrainSource> {
  return (await import('./gdal.js')).readThroughGdal(file, options, kind);
}

async function readTiff(file: InputFile, options: TerrainOptions): Promise<TerrainSource> {
  try {
    return await (await import('./tiff/geotiff.js')).readGeoTiff(file, options);
  } catch (error) {
    if (error instanceof NeedsGdalError) return throughGdal(file, options, error.message);
    throw error;
  }
}

async function readVectors(file: InputFile, options: TerrainOptions, isTile: boolean): Promise<TerrainSource> {
  const isDatabase = file.head().startsWith('SQLite');
  const hasGrid = isDatabase && Buffer.from(file.readUpTo(0, SCHEMA_BYTES)).includes('gpkg_2d_gridded');
  const contours =
    hasGrid && !options.heightField ? null : await (await import('./contours.js')).readContours(file, options, isTile);
  if (!contours && !isDatabase) throw file.error('it holds no lines or points.');
  return contours ?? throughGdal(file, options, 'a GeoPackage of rasters');
}

export async function readSource(file: InputFile, options: TerrainOptions, isTile: boolean): Promise<TerrainSource> {
  const head = file.head();
  const extension = extname(file.path).toLowerCase();
  if (/^(II[*+]\0|MM\0[*+])/.test(head)) return readTiff(file, options);
  // A tile has no signature, and its first heights may spell anything.
  if (extension === '.hgt' && file.size % 2 === 0) return (await import('./hgt.js')).readHgt(file);
  if (head.startsWith('LASF')) return (await import('./lidar/las.js')).readLas(file, options, isTile);
  const text = textHead(file).trimStart();
  if (/^(ncols|nrows|[xy]llc(orner|enter|entre)|cellsize|nodata_value)\s/i.test(text) && extension !== '.hdr')
    return (await import('./esri-ascii.js')).readEsriAscii(file);
  if (text.startsWith('<') && text.includes('<VRTDataset'))
    return (await import('./tiles/vrt.js')).readVrt(file, options, readTile);
  if (/\.ya?ml$/.test(extension) || (text.startsWith('{') && !/"(type|features|coordinates)"/.test(text)))
    throw file.error(`this is JSON or YAML. ${FORMATS_READ} Give the elevation file itself.`);
  if (await (await import('../vector/vector-file.js')).vectorReaderFor(file)) return readVectors(file, options, isTile);
  if (OTHER_VECTORS.test(text) || head.startsWith('fgb'))
    throw file.error(`this is vector data in a format that is not read. ${convertAdvice(file)}`);

  const [name, , , advice] =
    KINDS.find(([, start]) => start?.test(head)) ??
    KINDS.find(([, , extensions]) => extension && extensions.split(' ').includes(extension)) ??
    [];
  if (advice) throw file.error(`this is ${name}. ${advice}`);
  if (name) return throughGdal(file, options, name);
  if (extension === '.hgt') return (await import('./hgt.js')).readHgt(file);
  if (/^\.(tiff?|la[sz]|shp|gpkg)$/.test(extension))
    throw file.error(
      `the file is named as ${extension.startsWith('.t') ? 'a TIFF' : extension}, but does not start as one. It may be damaged.`,
    );
  if (text.includes('\0')) return throughGdal(file, options, 'in a format that is not known');
  if (text.startsWith('<')) return (await import('./landxml.js')).readLandXml(file, options, isTile);
  return (await import('./point-file.js')).readPointFile(file, options, isTile);
}

/** A VRT's tile, which may not be a VRT under another name. */
function readTile(file: InputFile, options: TerrainOptions): Promise<TerrainSource> {
  if (textHead(file).includes('<VRTDataset')) throw file.error('this is a VRT, but is named as a tile.');
  return readSource(file, options, true);
}
