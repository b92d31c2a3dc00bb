/** Reads an IFC alignment with web-ifc, and rebuilds it twice: from its layouts, and from its curves. */
import * as WebIfc from 'web-ifc';
import { along, planAt } from '../reference/alignment.mjs';

const api = new WebIfc.IfcAPI();
await api.Init();

const number = (attribute) => attribute.value;
const angleOf = ({ RefDirection }) => {
  const [x, y] = RefDirection.DirectionRatios.map((ratio) => ratio.value ?? ratio);
  return Math.atan2(y, x);
};

function elementOfLayout(segment) {
  const [x, y] = segment.StartPoint.Coordinates.map(number);
  const [from, to] = [segment.StartRadiusOfCurvature, segment.EndRadiusOfCurvature].map(
    ({ value }) => value && 1 / value,
  );
  return { x, y, heading: segment.StartDirection.value, length: segment.SegmentLength.value, from, to };
}

function elementOfCurve({ Placement, ParentCurve: parent, SegmentStart, SegmentLength }) {
  const [x, y] = Placement.Location.Coordinates.map(number);
  const [start, length] = [SegmentStart.value, SegmentLength.value];
  const constant = parent.ClothoidConstant?.value;
  const curvature = (at: number) =>
    parent.Radius ? Math.sign(length) / parent.Radius.value : constant ? at / (constant * Math.abs(constant)) : 0;
  return {
    x,
    y,
    heading: angleOf(Placement),
    length: Math.abs(length),
    from: curvature(start),
    to: curvature(start + length),
  };
}

function pieceOfLayout({ StartDistAlong, HorizontalLength, StartHeight, StartGradient, EndGradient }) {
  const rate = (EndGradient.value - StartGradient.value) / HorizontalLength.value || 0;
  return { from: StartDistAlong.value, z: StartHeight.value, grade: StartGradient.value, rate };
}

function pieceOfCurve({ Placement, ParentCurve, SegmentLength }) {
  const [from, z] = Placement.Location.Coordinates.map(number);
  const rate = 2 * (ParentCurve.CoefficientsY?.[2].value ?? 0);
  return { from, z, grade: Math.tan(angleOf(Placement)), rate, slopeLength: SegmentLength.value };
}

function roadOf(elements, pieces) {
  const at = (station: number) => {
    const { from, z, grade, rate } = pieces.findLast((piece) => piece.from <= station);
    return { ...planAt({ elements }, station), z: z + (station - from) * (grade + (rate * (station - from)) / 2) };
  };
  const gaps = elements.slice(1).map((next, i) => {
    const { x, y } = along(elements[i], elements[i].length);
    return Math.hypot(next.x - x, next.y - y);
  });
  return { elements, pieces, at, widestGap: Math.max(...gaps) };
}

/** `index` says which of the file's alignments. */
export function readIfc(text: string, index = 0) {
  const model = api.OpenModel(new TextEncoder().encode(text));
  const all = (type: number) => [...api.GetLineIDsWithType(model, type)].map((id) => api.GetLine(model, id, true));
  const nests = all(WebIfc.IFCRELNESTS);
  const layout = (type: number) =>
    nests
      .filter(({ RelatingObject }) => RelatingObject.type === type)
      [index].RelatedObjects.map((segment) => segment.DesignParameters);
  const alignment = all(WebIfc.IFCALIGNMENT)[index];
  const [curve] = alignment.Representation.Representations.find(
    (shape) => shape.RepresentationIdentifier.value === 'Axis',
  ).Items;
  const read = {
    schema: api.GetModelSchema(model),
    name: alignment.Name.value,
    layouts: roadOf(
      layout(WebIfc.IFCALIGNMENTHORIZONTAL).map(elementOfLayout),
      layout(WebIfc.IFCALIGNMENTVERTICAL).map(pieceOfLayout),
    ),
    curves: roadOf(curve.BaseCurve.Segments.map(elementOfCurve), curve.Segments.map(pieceOfCurve)),
    referents: all(WebIfc.IFCREFERENT).map(({ Name, ObjectPlacement }) => [
      Name.value,
      ObjectPlacement.RelativePlacement.Location.DistanceAlong.value,
    ]),
    map: all(WebIfc.IFCMAPCONVERSION).map(({ TargetCRS, Scale }) => [TargetCRS.Name.value, Scale.value]),
  };
  api.CloseModel(model);
  return read;
}

/** The farthest, in meters, that either reading lies from the brute-force model's road. */
export function distanceFromIfc(
  text: string,
  at: (station: number) => { x: number; y: number; z: number },
  length: number,
  index = 0,
): number {
  const { layouts, curves } = readIfc(text, index);
  const stations = Array.from({ length: 201 }, (_, i) => (length * i) / 200);
  const distances = [layouts, curves].flatMap((road) =>
    stations.map((station) => {
      const [mine, theirs] = [road.at(station), at(station)];
      return Math.hypot(mine.x - theirs.x, mine.y - theirs.y, mine.z - theirs.z);
    }),
  );
  return Math.max(layouts.widestGap, curves.widestGap, ...distances);
}
