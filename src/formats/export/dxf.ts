import { Colors, DxfWriter, PolylineFlags, point3d, Units, type vec3_t } from '@tarikjabiri/dxf';
import type { Point2 } from '../../shared/problem.js';
import type { ExportedRoad } from './exported-road.js';
import { elementsWithLength, polylineStations, stationLabel } from './stations.js';

const UNITS = { m: Units.Meters, ft: Units.Feet, 'us-ft': Units.USSurveyFeet };
const DEGREES = 180 / Math.PI;
/** In the drawing's unit. */
const LABEL_SPACING = 100;
const LABEL_METERS = 2;

function degrees(radians: number): number {
  return (((radians * DEGREES) % 360) + 360) % 360;
}

/** The plan as lines and true arcs, the finished centerline as a 3D polyline, and station labels. */
export function writeDxf({ drawing, frame, interval }: ExportedRoad): string {
  const unit = frame.metersPerCadUnit;
  const at = ([x, y]: Point2, z: number = 0): vec3_t => point3d(x / unit, y / unit, z / unit);
  const dxf = new DxfWriter();
  dxf.setUnits(UNITS[frame.cadUnit]);
  dxf.setVariable('$MEASUREMENT', { 70: frame.cadUnit === 'm' ? 1 : 0 });

  const plan = { layerName: dxf.addLayer('PLAN', Colors.Red).name };
  for (const element of elementsWithLength(drawing.alignment)) {
    if (element.kind === 'tangent') {
      dxf.addLine(at(element.start), at(element.end), plan);
      continue;
    }
    // An arc in DXF always runs counterclockwise.
    const { center, radius, turn } = element;
    const [x, y] = turn > 0 ? element.start : element.end;
    const from = Math.atan2(y - center[1], x - center[0]);
    dxf.addArc(at(center), radius / unit, degrees(from), degrees(from + Math.abs(turn)), plan);
  }

  const vertices = drawing
    .stationsAt(polylineStations(drawing.alignment, interval))
    .map(({ x, y, road }) => ({ point: at([x, y], road) }));
  dxf.addPolyline3D(vertices, {
    layerName: dxf.addLayer('CENTERLINE_3D', Colors.Blue).name,
    flags: PolylineFlags.Polyline3D,
  });

  const layerName = dxf.addLayer('STATIONS', Colors.White).name;
  const count = Math.floor(drawing.alignment.planLength / unit / LABEL_SPACING) + 1;
  const labeled = Array.from({ length: count }, (_, i) => i * LABEL_SPACING * unit);
  for (const { station, x, y, heading } of drawing.stationsAt(labeled)) {
    const label = `- ${stationLabel(station / unit, 0, frame.cadUnit === 'm' ? 3 : 2)}`;
    dxf.addText(at([x, y]), LABEL_METERS / unit, label, { layerName, rotation: degrees(heading - Math.PI / 2) });
  }
  return `${dxf.stringify()}\n`;
}
