/** WKT 1 and 2 as a tree, with the many spellings that the standard allows brought to the one that proj4 reads. */
import { CrsError } from './crs.js';
import { exactUnit, unitFromSpelling } from './units.js';

const MAX_DEPTH = 32;
const DEGREE = Math.PI / 180;
const TOKEN = /(?:"[^"]*")+|[[\]()]|[^[\](),"\s]+/g;
const SHORT_KEYWORDS = new Map([
  ['PROJECTEDCRS', 'PROJCRS'],
  ['GEOGRAPHICCRS', 'GEOGCRS'],
  ['GEODETICCRS', 'GEODCRS'],
  ['VERTICALCRS', 'VERTCRS'],
  ['ENGINEERINGCRS', 'ENGCRS'],
]);
const UNIT = /^(LENGTH|ANGLE|SCALE)?UNIT$/;
const VERTICAL = /^VERT(_?CS|CRS)$/;

export interface WktNode {
  keyword: string;
  /** Text keeps its quotes. */
  items: (WktNode | string)[];
  isClosed: boolean;
}

function childrenOf({ items }: WktNode, keyword: RegExp): WktNode[] {
  return items.filter((item): item is WktNode => typeof item !== 'string' && keyword.test(item.keyword));
}

/** The first, at any depth. */
export function findNode(node: WktNode, keyword: RegExp): WktNode | undefined {
  if (keyword.test(node.keyword)) return node;
  return childrenOf(node, /^/)
    .map((child) => findNode(child, keyword))
    .find(Boolean);
}

/** A root with no keyword, since Esri puts a vertical system beside the horizontal one. */
export function parseWkt(text: string): WktNode {
  const open: WktNode[] = [{ keyword: '', items: [], isClosed: true }];
  for (const [token] of text.matchAll(TOKEN)) {
    const parent = open[open.length - 1];
    if (token === '[' || token === '(') {
      const word = String(typeof parent.items.at(-1) === 'string' ? parent.items.pop() : '').toUpperCase();
      const node = { keyword: SHORT_KEYWORDS.get(word) ?? word, items: [], isClosed: false };
      parent.items.push(node);
      if (open.push(node) > MAX_DEPTH) break;
    } else if (token !== ']' && token !== ')') parent.items.push(token);
    else if (open.length > 1) (open.pop() as WktNode).isClosed = true;
  }
  return open[0];
}

function nameOf({ items: [name] }: WktNode): string {
  return typeof name === 'string' ? name : '';
}

/** In meters or radians. The number counts, as it does in GDAL; the name serves where there is none. */
function sizeOf(unit: WktNode): number | undefined {
  const size = typeof unit.items[1] === 'string' ? Number(unit.items[1].replaceAll('"', '')) : 0;
  return size > 0 ? size : /^"degree/i.test(nameOf(unit)) ? DEGREE : unitFromSpelling(nameOf(unit));
}

/** A system states one unit for all its axes, or one for each. */
function unitNodeOf(system: WktNode): WktNode | undefined {
  return [system, ...childrenOf(system, /^AXIS$/)].flatMap((holder) => childrenOf(holder, UNIT))[0];
}

function metersIn(unit: WktNode | undefined): number | undefined {
  const size = unit && sizeOf(unit);
  return size && exactUnit(size);
}

/** Meters in the unit of a projected or a local system. */
export function lengthUnitOf(system: WktNode | undefined): number | undefined {
  return metersIn(system && unitNodeOf(system));
}

/** From a vertical system, or from the third axis of a horizontal one. */
export function heightUnitIn(root: WktNode, horizontal: WktNode | undefined): number | undefined {
  const vertical = findNode(root, VERTICAL);
  if (vertical || !horizontal) return lengthUnitOf(vertical);
  return lengthUnitOf(childrenOf(horizontal, /^AXIS$/)[2]) ?? metersIn(childrenOf(horizontal, /^LINUNIT$/)[0]);
}

export function isInDegrees(geographic: WktNode): boolean {
  const unit = unitNodeOf(geographic);
  return Math.abs(((unit && sizeOf(unit)) ?? DEGREE) / DEGREE - 1) < 0.01;
}

/** WKT 2 lets any unit be a plain UNIT. */
function keywordOfUnit(unit: WktNode): string {
  if (/degree|grad|gon|radian|second|minute/i.test(nameOf(unit))) return 'ANGLEUNIT';
  return /unity|parts|coefficient/i.test(nameOf(unit)) ? 'SCALEUNIT' : 'LENGTHUNIT';
}

/** In WKT 2, a parameter with no unit has that of the axes, or the angles of the system that is projected. */
function impliedUnit(parameter: WktNode, system: WktNode): WktNode | undefined {
  if (childrenOf(parameter, UNIT).length > 0 || /scale/i.test(nameOf(parameter))) return undefined;
  if (/easting|northing|height/i.test(nameOf(parameter))) return unitNodeOf(system);
  const [base] = childrenOf(system, /^BASEGEO[GD]CRS$/);
  return (base && unitNodeOf(base)) ?? { keyword: 'ANGLEUNIT', items: ['"degree"'], isClosed: true };
}

/** A horizontal system, without white space and without any vertical system within it. */
export function plainWkt(system: WktNode): string {
  if (!system.isClosed) throw new CrsError('is cut short');
  const isVersion2 = system.keyword.endsWith('CRS');
  const written = (node: WktNode | string): string => {
    if (typeof node === 'string') return node;
    let { keyword } = node;
    const items = node.items.filter((item) => typeof item === 'string' || !VERTICAL.test(item.keyword));
    if (UNIT.test(keyword)) {
      const size = sizeOf(node);
      if (size && Number(items[1]) !== size) items.splice(1, typeof items[1] === 'string' ? 1 : 0, String(size));
      if (!isVersion2 || keyword === 'UNIT') keyword = isVersion2 ? keywordOfUnit(node) : 'UNIT';
    }
    const implied = isVersion2 && keyword === 'PARAMETER' && impliedUnit(node, system);
    if (implied) items.splice(2, 0, implied);
    const unit = keyword === 'PROJCS' ? items.indexOf(childrenOf(node, UNIT)[0]) : -1;
    const lastParameter = items.indexOf(childrenOf(node, /^PARAMETER$/).at(-1) as WktNode);
    // Some programs put the unit before the parameters that it applies to.
    if (unit >= 0 && unit < lastParameter) items.splice(lastParameter, 0, ...items.splice(unit, 1));
    return `${keyword}[${items.map(written)}]`;
  };
  return written(system);
}
