/** LandXML surfaces. The file is streamed, and only the surface most likely to be the ground is kept. */

import { statedDefinition, statedUnits } from '../crs/landxml.js';
import { parseCrs } from '../crs/parse.js';
import { isAlike } from '../crs/units.js';
import type { InputFile } from '../input-file.js';
import { parseDecimal } from '../text/numbers.js';
import { listed, shellWord, shown } from '../text/phrases.js';
import { readXml, type XmlElement } from '../text/xml.js';
import { NumberList, PointsBuilder } from './points-builder.js';
import type { Mesh, Points, TerrainOptions, TerrainSource } from './source.js';

/** A Map holds no more than this. */
const MAX_CORNERS = 16e6;
const EXISTING =
  /\b(eg|og|ogl|egl|ng|ngl|exist\w*|original|natural|ground|terrain|topo\w*|survey\w*|bestand|urgel\w+|maasto\w*)\b/i;
const DESIGNED =
  /\b(fg|fgl|design\w*|propos\w*|finish\w*|final|corridor|datum|subgrade|grading|planum|planung|volume)\b/i;

type Attributes = XmlElement['attributes'];

/** What the file states counts for more than a name. */
export function likenessToGround({ state, name = '' }: Attributes): number {
  if (state) return state === 'existing' ? 2 : -2;
  const words = name.replace(/(?<=[a-z])(?=[A-Z])|[_\d]/g, ' ');
  return DESIGNED.test(words) ? -1 : Number(EXISTING.test(words));
}

class SurfaceReader {
  readonly corners: PointsBuilder = new PointsBuilder();
  /** By the points' ids, since a face may come before its points. */
  private readonly faces: NumberList = new NumberList();
  private readonly indexOfId: Map<number, number> = new Map();
  /** What the surface was made from. Where it has faces, they follow this already. */
  private readonly sourceData: { element: XmlElement; text: string }[] = [];
  private hasFaces: boolean = false;

  constructor(
    private readonly file: InputFile,
    readonly attributes: Attributes,
  ) {}

  get isEmpty(): boolean {
    return this.corners.count + this.sourceData.length === 0;
  }

  close(element: XmlElement, text: string): void {
    const { name, parent } = element;
    if (name === 'P' && parent?.name === 'Pnts') this.addPoint(element, text);
    else if (name === 'F' && parent?.name === 'Faces') this.addFace(element, text);
    else if (/^PntList[23]D$/.test(name) && /^(Breakline|Contour|Boundary|DataPoints)$/.test(parent?.name ?? ''))
      this.sourceData.push({ element, text });
  }

  surface(notes: string[]): Mesh | Points {
    if (!this.hasFaces) return this.fromSourceData(notes);
    if (this.faces.length === 0) throw this.file.error('all the faces of its surface are marked invisible.');
    const triangles = Uint32Array.from(this.faces.view(), (id) => {
      // A minus sign only hides an edge.
      const index = this.indexOfId.get(id) ?? this.indexOfId.get(-id);
      if (index === undefined) throw this.file.error(`a face names the point ${id}, which the surface does not have.`);
      return index;
    });
    const { positions, heights } = this.corners.points();
    return { kind: 'mesh', positions, heights, triangles };
  }

  private fromSourceData(notes: string[]): Points {
    const [outlines, voids]: number[][][] = [[], []];
    let [flatLines, areContours] = [0, false];
    for (const { element, text } of this.sourceData) {
      const { name, attributes } = element.parent as XmlElement;
      const width = element.name === 'PntList3D' ? 3 : 2;
      const numbers = this.numbers(
        element,
        text,
        (count) => count % width === 0,
        `a list must have ${width} numbers for each point`,
      );
      const level = parseDecimal(attributes.elev ?? '') ?? Number.NaN;
      const path: number[] = [];
      for (let at = 0; at < numbers.length; at += width)
        path.push(numbers[at + 1], numbers[at], width === 3 ? numbers[at + 2] : level);
      if (name === 'Boundary') (attributes.bndType === 'void' ? voids : outlines).push(path);
      if (!Number.isNaN(path[2]))
        this.corners.add(name === 'Boundary' ? [...path, ...path.slice(0, 3)] : path, name !== 'DataPoints');
      else if (name !== 'Boundary') flatLines++;
      areContours ||= name === 'Contour';
    }
    if (flatLines > 0)
      notes.push(
        `${flatLines} of the surface's breaklines have no heights, and are left out. Export the surface with its faces.`,
      );
    return { ...this.corners.points(), outlines, voids, areContours };
  }

  private numbers({ line }: XmlElement, text: string, isCount: (count: number) => boolean, expected: string): number[] {
    const numbers = text.split(/\s+/).filter(Boolean).map(parseDecimal);
    if (isCount(numbers.length) && numbers.every(Number.isFinite)) return numbers as number[];
    throw this.file.error(`line ${line} has ${shown(text.trim())}, but ${expected}.`);
  }

  private addPoint(element: XmlElement, text: string): void {
    const [north, east, height] = this.numbers(
      element,
      text,
      (count) => count === 3,
      'a point must have a northing, an easting and a height',
    );
    const { count } = this.corners;
    const id = Number(element.attributes.id ?? count + 1);
    if (Number.isNaN(id) || this.indexOfId.has(id))
      throw this.file.error(
        `line ${element.line} has the point id ${shown(element.attributes.id)}, but each must be a number of its own.`,
      );
    if (count === MAX_CORNERS) throw this.file.error(`the surface has more than ${MAX_CORNERS / 1e6} million points.`);
    this.indexOfId.set(id, count);
    this.corners.add([east, north, height], false);
  }

  private addFace(element: XmlElement, text: string): void {
    const ids = this.numbers(
      element,
      text,
      (count) => count === 3 || count === 4,
      'a face must name three or four points',
    );
    this.hasFaces = true;
    // An invisible face lies outside the surface's boundary, or in a hole.
    if (element.attributes.i === '1' || element.attributes.i === 'true') return;
    for (let last = 2; last < ids.length; last++) this.faces.append([ids[0], ids[last - 1], ids[last]]);
  }
}

function unitsOf(file: InputFile, attributes: Attributes): Pick<TerrainSource, 'unit' | 'heightUnit'> {
  const [unit, stated] = statedUnits(file, attributes);
  // LandXML has one word for both feet as a unit of elevation.
  return unit ? { unit, heightUnit: !stated || isAlike(stated, unit) ? unit : stated } : {};
}

export function readLandXml(
  file: InputFile,
  { surface: wanted, hash }: TerrainOptions,
  isTile: boolean,
): TerrainSource {
  const names: string[] = [];
  const takesFirst = hash !== undefined && wanted === undefined && !isTile;
  let [units, system]: Attributes[] = [{}, {}];
  let [chosen, reading] = [] as (SurfaceReader | undefined)[];
  readXml(file, {
    open({ name, attributes, parent }) {
      if (!parent && name !== 'LandXML')
        throw file.error(
          `this is XML with the root ${shown(name)}, not LandXML. If GDAL reads it, convert it with: ` +
            `gdal_translate ${shellWord(file.name)} terrain.tif`,
        );
      if (parent?.name === 'Units') units = attributes;
      else if (name === 'CoordinateSystem') system = attributes;
      else if (name === 'Surface') {
        names.push(attributes.name ?? '');
        const isBetter = !chosen || (!takesFirst && likenessToGround(attributes) > likenessToGround(chosen.attributes));
        if (isBetter && (wanted === undefined || wanted === attributes.name))
          reading = new SurfaceReader(file, attributes);
      }
    },
    close(element, text) {
      reading?.close(element, text);
      if (element.name !== 'Surface') return;
      if (reading && !reading.isEmpty) chosen = reading;
      reading = undefined;
    },
  });
  if (wanted !== undefined && names.length > 0 && !names.includes(wanted))
    throw file.error(`terrain.surface is ${shown(wanted)}, but must be one of ${listed(names)}.`);
  if (!chosen)
    throw file.error('it holds no surface with points. Export the ground as a TIN surface, with points and faces.');
  const notes: string[] = [];
  const name = shown(chosen.attributes.name ?? '');
  if (names.length > 1 && wanted === undefined)
    notes.push(
      `The file has the surfaces ${listed(names)}, and ${name} is taken as the ground. To change that, set terrain.surface.`,
    );
  if (wanted === undefined && likenessToGround(chosen.attributes) < 0)
    notes.push(`The surface ${name} seems to be a design, not the existing ground.`);
  const definition = statedDefinition(system);
  return {
    format: 'LandXML surface',
    surface: chosen.surface(notes),
    ...unitsOf(file, units),
    crs: definition ? () => parseCrs(definition) : undefined,
    settled: names.length > 1 && chosen.attributes.name ? { surface: chosen.attributes.name } : {},
    notes: () => notes,
  };
}
