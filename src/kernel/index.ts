// The kernel: all of the road's mathematics, in AssemblyScript. shared/road/kernel-module.ts is its other half.
import { reserveEase } from './fit/ease';
import { reserveRange } from './fit/range';
import { reserveRows } from './fit/rows';
import { reserveSamples } from './fit/samples';
import { reserveSystem } from './fit/system';
import { checkPlan, checkProfile, reserveLimits } from './limits';
import { measureLegs, placeNodes, reservePlan } from './plan';
import { Mode, price, reservePrice } from './price';
import { reserveProbe } from './probe';
import { reserveProfile } from './profile';
import { segmentsPerTangent } from './settings';
import { reserveCrossings } from './zones/contact';
import { reserveEdges } from './zones/edges';
import { followZones, reserveTerms, reserveZoneWalk } from './zones/terms';

export { finishProfile, fitProfile } from './fit/fit';
export { boxCount, boxes, reserveBoxes } from './limits';
export { knotCount, knots } from './mass-curve';
export { corners, headingX, headingY, nodeStation, nodeX, nodeY, pieceAt, turn } from './plan';
export { figures, outsideSurplus } from './price';
export { deepestCut, findExtremeDepths, highestFill, probe, probeStation, steepestGrade } from './probe';
export { breakNode, chooseBreaks, elevations, halfCurve, linkCount } from './profile';
export { leastLength, preparePlan, priceHeightsAboveGround } from './repair';
export * from './settings';
export { groundHeight, setGrid, setTiles } from './terrain';
export { reserveVias, viaCount, viaMiss, viaPiece, vias } from './via';
export { listsViolations, worstStation } from './violations';
export {
  bucketEdges,
  bucketStart,
  edgePolygon,
  edges,
  polygonZone,
  reserveBuckets,
  zoneProperties,
} from './zones/edges';
export { crossZones, tollChange } from './zones/step';

/** Makes room for roads of up to so many intersection points. The arrays move, and lose what they held. */
export function reserve(points: i32): void {
  const nodeCount = (points + 1) * (segmentsPerTangent + 1);
  reservePlan(points + 2, nodeCount);
  reserveProfile(nodeCount);
  reserveLimits(nodeCount);
  reserveTerms(nodeCount);
  reservePrice(nodeCount);
  reserveProbe();
  reserveRange(nodeCount);
  reserveEase(nodeCount);
  reserveSystem(nodeCount);
  reserveRows(nodeCount);
  reserveSamples(nodeCount);
}

export function reserveZones(edgeCount: i32, polygons: i32, zones: i32): void {
  reserveEdges(edgeCount, polygons, zones);
  reserveCrossings(edgeCount);
  reserveZoneWalk(polygons);
}

/** Prices the design in `corners` and `elevations`, as it is. */
export function evaluate(points: i32, mode: Mode): void {
  measureLegs(points);
  placeNodes();
  checkPlan();
  price(mode);
}

/** Readies a design for `probeStation`, without measuring them. */
export function layOutRoad(points: i32): void {
  measureLegs(points);
  placeNodes();
  followZones();
  checkProfile();
}
