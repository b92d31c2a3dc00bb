/** LandXML surfaces, in any namespace. The file is streamed, and only the chosen surface is kept. */
import { SaxesParser } from 'saxes';
import { InputError } from '../../shared/errors.js';
import { parseCrs } from '../crs/parse.js';
import { describeUnit, isAlike, unitFromSpelling } from '../crs/units.js';
import type { InputFile } from '../input-file.js';
import { textChunks } from '../text/decode.js';
import { parseDecimal } from '../text/numbers.js';
import { shellWord, shown } from '../text/phrases.js';
import { type Mesh, NumberList, type TerrainOptions, type TerrainSource } from './source.js';
import { triangulate } from './triangulate.js';

const MAX_DEPTH = 64;
/** A Map holds no more than this. */
const MAX_CORNERS = 16e6;
const MAX_LISTED = 10;

type Attributes = Record<string, string | undefined>;

class SurfaceReader {
  readonly names: string[] = [];
  readonly positions: NumberList = new NumberList();
  readonly heights: NumberList = new NumberList();
  /** By the points' ids, since a face may come before its points. */
  readonly faces: NumberList = new NumberList();
  readonly indexOfId: Map<number, number> = new Map();
  units: Attributes = {};
  system: Attributes = {};
  chosen: string | undefined;
  hasFaces: boolean = false;
  private readonly parser: SaxesParser = new SaxesParser();
  private readonly path: string[] = [];
  private reading: boolean = false;
  private attributes: Attributes = {};
  private text: string = '';

  constructor(
    private readonly file: InputFile,
    private readonly wanted: string | undefined,
  ) {}

  read(): void {
    const { parser, file } = this;
    parser.on('opentag', ({ name, attributes }) =>
      this.open(name.slice(name.indexOf(':') + 1), attributes as Attributes),
    );
    parser.on('closetag', () => this.close());
    for (const event of ['text', 'cdata'] as const)
      parser.on(event, (text: string) => {
        this.text += text;
      });
    parser.on('doctype', (text) => {
      if (text.includes('ENTITY'))
        throw file.error('it declares XML entities, which are not read. Remove its <!DOCTYPE …>.');
    });
    try {
      let first = true;
      for (const chunk of textChunks(file)) {
        parser.write(first ? chunk.trimStart() : chunk);
        first = false;
      }
      parser.close();
    } catch (cause) {
      if (cause instanceof InputError) throw cause;
      const fault = (cause as Error).message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200);
      throw file.error(`line ${parser.line} is not valid XML (${fault}). The file may be truncated.`, cause);
    }
  }

  private open(name: string, attributes: Attributes): void {
    const parent = this.path.at(-1);
    if (this.path.push(name) > MAX_DEPTH) throw this.file.error(`elements are nested more than ${MAX_DEPTH} deep.`);
    if (!parent && name !== 'LandXML')
      throw this.file.error(
        `this is XML with the root ${shown(name)}, not LandXML. If GDAL reads it, convert it with: ` +
          `gdal_translate ${shellWord(this.file.path)} terrain.tif`,
      );
    if (parent === 'Units') this.units = attributes;
    else if (name === 'CoordinateSystem') this.system = attributes;
    else if (name === 'Surface') {
      this.names.push(attributes.name ?? '');
      this.reading = this.chosen === undefined && (this.wanted === undefined || this.wanted === attributes.name);
    }
    this.attributes = attributes;
    this.text = '';
  }

  private close(): void {
    const name = this.path.pop();
    const parent = this.path.at(-1);
    if (this.reading && name === 'P' && parent === 'Pnts') this.addPoint();
    else if (this.reading && name === 'F' && parent === 'Faces') this.addFace();
    else if (this.reading && name === 'Surface') {
      if (this.heights.length > 0) this.chosen = this.names.at(-1);
      this.reading = false;
    }
    this.text = '';
  }

  private numbers(counts: number[], expected: string): number[] {
    const numbers = this.text.trim().split(/\s+/, 5).map(parseDecimal);
    if (counts.includes(numbers.length) && numbers.every(Number.isFinite)) return numbers as number[];
    throw this.file.error(`line ${this.parser.line} has ${shown(this.text.trim())}, but ${expected}.`);
  }

  private addPoint(): void {
    const [north, east, height] = this.numbers([3], 'a point must have a northing, an easting and a height');
    const id = Number(this.attributes.id ?? this.heights.length + 1);
    if (Number.isNaN(id) || this.indexOfId.has(id))
      throw this.file.error(
        `line ${this.parser.line} has the point id ${shown(this.attributes.id)}, but each must be a number of its own.`,
      );
    if (this.heights.length === MAX_CORNERS)
      throw this.file.error(`the surface has more than ${MAX_CORNERS / 1e6} million points.`);
    this.indexOfId.set(id, this.heights.length);
    this.positions.push(east);
    this.positions.push(north);
    this.heights.push(height);
  }

  private addFace(): void {
    const ids = this.numbers([3, 4], 'a face must name three or four points');
    this.hasFaces = true;
    // An invisible face lies outside the surface's boundary, or in a hole.
    if (this.attributes.i === '1' || this.attributes.i === 'true') return;
    for (let last = 2; last < ids.length; last++)
      for (const id of [ids[0], ids[last - 1], ids[last]]) this.faces.push(id);
  }
}

function meshOf(
  file: InputFile,
  { positions, heights, faces, indexOfId, hasFaces }: SurfaceReader,
): Mesh | Promise<Mesh> {
  if (!hasFaces) return triangulate(file, positions.view(), heights.view());
  if (faces.length === 0) throw file.error('all the faces of its surface are marked invisible.');
  const triangles = Uint32Array.from(faces.view(), (id) => {
    const index = indexOfId.get(id);
    if (index === undefined) throw file.error(`a face names the point ${id}, which the surface does not have.`);
    return index;
  });
  return { kind: 'mesh', positions: positions.view(), heights: heights.view(), triangles };
}

function unitsOf(
  file: InputFile,
  { linearUnit, elevationUnit }: Attributes,
  notes: string[],
): Pick<TerrainSource, 'unit' | 'heightUnit'> {
  const [unit, stated] = [linearUnit, elevationUnit].map((spelling) => {
    const meters = spelling === undefined ? undefined : unitFromSpelling(spelling);
    if (spelling !== undefined && !meters)
      throw file.error(`its unit is ${shown(spelling)}, but must be one such as meter, foot or USSurveyFoot.`);
    return meters;
  });
  if (!unit) return {};
  // LandXML has one word for both feet as a unit of elevation.
  if (!stated || isAlike(stated, unit)) return { unit, heightUnit: unit };
  notes.push(
    `The file gives positions in ${describeUnit(unit)} but heights in ${describeUnit(stated)}. To change that, ` +
      'set terrain.heightUnit.',
  );
  return { unit, heightUnit: stated };
}

export async function readLandXml(file: InputFile, options: TerrainOptions): Promise<TerrainSource> {
  const reader = new SurfaceReader(file, options.surface);
  reader.read();
  const { names, chosen, system } = reader;
  const list = names.slice(0, MAX_LISTED).map(shown).join(', ');
  if (options.surface !== undefined && names.length > 0 && !names.includes(options.surface))
    throw file.error(`terrain.surface is ${shown(options.surface)}, but must be one of ${list}.`);
  if (chosen === undefined)
    throw file.error('it holds no surface with points. Export the ground as a TIN surface, with points and faces.');
  const notes: string[] = [];
  if (names.length > 1 && options.surface === undefined)
    notes.push(
      `The file has the surfaces ${list}, and ${shown(chosen)} is taken as the ground. To change that, set ` +
        'terrain.surface.',
    );
  const units = unitsOf(file, reader.units, notes);
  const definition = /^(EPSG:)?[1-9]/i.test(system.epsgCode ?? '') ? system.epsgCode : system.ogcWktCode;
  const crs = definition ? () => parseCrs(definition) : undefined;
  return {
    format: 'LandXML surface',
    surface: await meshOf(file, reader),
    ...units,
    crs,
    notes,
  };
}
