/** KML placemarks. The innermost folder that holds one is its layer. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { WGS84 } from '../crs/crs.js';
import type { InputFile } from '../input-file.js';
import { stemOf } from '../text/file-names.js';
import { parseDecimal } from '../text/numbers.js';
import { shown } from '../text/phrases.js';
import { readXml, type XmlElement } from '../text/xml.js';
import { emptyGeometry, type Feature, type Layer, type Path, type Visit } from './feature.js';

const CONTAINERS = ['Document', 'Folder'];

function pathOf(file: InputFile, text: string, { line }: XmlElement): Path {
  const path: number[] = [];
  for (const tuple of text.replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').split(' ').filter(Boolean)) {
    const numbers = tuple.replace(/,$/, '').split(',').map(parseDecimal);
    const [longitude = Number.NaN, latitude = Number.NaN, height = Number.NaN] = numbers;
    if (numbers.length > 3 || numbers.includes(undefined) || !(Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90))
      throw file.error(
        `the coordinates from line ${line} on have ${shown(tuple)}, but each must be longitude,latitude.`,
      );
    path.push(longitude, latitude, height);
  }
  return path;
}

/** Every KML file in a KMZ is read anyway, so a link to one of them leaves nothing out. */
function isPackedWith({ name, path }: InputFile, href: string): boolean {
  const target = href.trim();
  return (
    name !== path && /^\w[^:]*\.kml$/i.test(target) && !target.includes('..') && existsSync(join(dirname(path), target))
  );
}

export function readKml(file: InputFile, visit: Visit, notes: string[]): void {
  const layerCalled = (name: string, within: string[]): Layer => ({ name, within, crs: () => WGS84 });
  const layers = [layerCalled(stemOf(file.name), [])];
  let feature: Feature | undefined;
  let rings: Path[] = [];
  let track: number[] = [];
  let links = 0;
  const closeInPlacemark = (placemark: Feature, element: XmlElement, text: string): void => {
    const { name, parent, attributes } = element;
    if (name === 'coordinates') {
      const path = pathOf(file, text, element);
      if (parent?.name === 'Point') placemark.points.push(path);
      else if (parent?.parent?.name === 'outerBoundaryIs') rings.unshift(path);
      else if (parent?.parent?.name === 'innerBoundaryIs') rings.push(path);
      else if (parent?.name === 'LinearRing') placemark.polygons.push([path]);
      else placemark.lines.push(path);
    } else if (name === 'Polygon') {
      placemark.polygons.push(rings);
      rings = [];
    } else if (name === 'coord') track.push(...Array.from(pathOf(file, text.trim().replace(/\s+/g, ','), element)));
    else if (name === 'Track') {
      placemark.lines.push(track);
      track = [];
    } else if (name === 'SimpleData') placemark.fields[attributes.name ?? ''] = text.trim();
    else if (name === 'value' && parent?.name === 'Data') placemark.fields[parent.attributes.name ?? ''] = text.trim();
    else if (parent?.name === 'Placemark' && ['name', 'description'].includes(name))
      placemark.fields[name] = text.trim();
  };
  readXml(file, {
    open({ name }) {
      const layer = layers[layers.length - 1];
      if (CONTAINERS.includes(name)) layers.push(layerCalled(layer.name, [layer.name, ...(layer.within ?? [])]));
      else if (name === 'Placemark') feature = { ...emptyGeometry(), layer, fields: Object.create(null) };
    },
    close(element, text) {
      const { name, parent } = element;
      if (CONTAINERS.includes(name)) layers.pop();
      else if (name === 'name' && CONTAINERS.includes(parent?.name ?? '')) layers[layers.length - 1].name = text.trim();
      else if (name === 'href' && parent?.parent?.name === 'NetworkLink') links += Number(!isPackedWith(file, text));
      else if (feature && name === 'Placemark') {
        visit(feature);
        feature = undefined;
      } else if (feature) closeInPlacemark(feature, element, text);
    },
  });
  if (links > 0) notes.push(`${file.name} has network links, which are never followed. Save what they show as a file.`);
}
