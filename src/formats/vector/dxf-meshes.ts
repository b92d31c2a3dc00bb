/** The faces of DXF's three kinds of mesh, each as its corners. */
import type { DxfRecord } from './dxf-groups.js';

const [CLOSED_M, SMOOTHED, POLYGON_MESH, CLOSED_N, POLYFACE] = [1, 4, 16, 32, 64];
/** A vertex that steers a smoothed polyline, but is not on it; and one that is a mesh's face, not a place. */
const [FRAME_VERTEX, FACE_RECORD, MESH_VERTEX] = [16, 128, 64];

function isFaceRecord(vertex: DxfRecord): boolean {
  return (vertex.number(70) & (FACE_RECORD | MESH_VERTEX)) === FACE_RECORD;
}

export function isMesh(polyline: DxfRecord): boolean {
  return Boolean(polyline.number(70) & (POLYGON_MESH | POLYFACE));
}

export function verticesOn(polyline: DxfRecord): DxfRecord[] {
  return polyline.vertices.filter((vertex) => !(vertex.number(70) & FRAME_VERTEX) && !isFaceRecord(vertex));
}

function faceOf(record: DxfRecord, corners: number[][], indices: number[]): number[] {
  return indices.flatMap((index) => {
    if (corners[index]) return corners[index];
    throw record.error(`names a vertex that its mesh of ${corners.length} does not have.`);
  });
}

/** Rows of vertices, with a face between each four. */
function polygonMeshFaces(polyline: DxfRecord, corners: number[][]): number[][] {
  const flags = polyline.number(70);
  const [rows, columns] = (flags & SMOOTHED ? [73, 74] : [71, 72]).map((code) => polyline.number(code));
  if (rows * columns !== corners.length) return [];
  return corners.flatMap((_, i) => {
    const [row, column] = [Math.floor(i / columns), i % columns];
    if ((row === rows - 1 && !(flags & CLOSED_M)) || (column === columns - 1 && !(flags & CLOSED_N))) return [];
    const at = (down: number, across: number): number =>
      ((row + down) % rows) * columns + ((column + across) % columns);
    return [faceOf(polyline, corners, [at(0, 0), at(0, 1), at(1, 1), at(1, 0)])];
  });
}

/** Empty if the mesh does not say how its vertices are joined. */
export function polylineFaces(polyline: DxfRecord): number[][] {
  const corners = verticesOn(polyline).map((vertex) => vertex.point(10));
  if (!(polyline.number(70) & POLYFACE)) return polygonMeshFaces(polyline, corners);
  return polyline.vertices.filter(isFaceRecord).map((face) => {
    // Vertices count from 1, and a minus sign only hides an edge.
    const indices = [71, 72, 73, 74].map((code) => Math.abs(face.number(code)) - 1).filter((index) => index !== -1);
    return faceOf(face, corners, indices);
  });
}

/** Of a MESH entity, whose list gives each face's number of corners and then those. Empty if it is smoothed. */
export function subdivisionFaces(mesh: DxfRecord): number[][] {
  const [head, [list]] = [mesh.before(93), mesh.split(93)];
  if (!list || head.number(91) > 0) return [];
  const corners = head.points(10);
  const numbers = list.numbers(90).slice(0, list.number(93));
  const faces: number[][] = [];
  for (let at = 0; at < numbers.length; at += 1 + numbers[at]) {
    if (!(Number.isInteger(numbers[at]) && numbers[at] > 0 && at + numbers[at] < numbers.length))
      throw mesh.error('has a damaged list of faces.');
    faces.push(faceOf(mesh, corners, numbers.slice(at + 1, at + 1 + numbers[at])));
  }
  return faces;
}
