// A design with a standard as one flat record, which is how it travels between the host, the kernel and the workers:
//
//   the numbers of intersection points, of PVIs and of structures;
//   x, y, radius and spiral of each corner, the ends included;
//   station, elevation and curve of each PVI, the ends included;
//   kind, from and to of each structure.
//
// Where the problem has locks, a held corner has a radius of −1, and a held PVI −1 less the length of its curve.
import { heldCorner, heldPvi } from './locks/holds';
import { copyDoubles, Doubles, doubles, NO_DOUBLES } from './memory';
import { Road } from './road';

const HEADER: i32 = 3;

@unmanaged
export class DesignRecord {
  values: Doubles = NO_DOUBLES;
  capacity: i32 = 0;
  size: i32 = 0;

  /** If the array has to grow, what it held is lost. */
  resize(size: i32): void {
    this.size = size;
    if (size <= this.capacity) return;
    this.capacity = 2 * size;
    this.values = doubles(this.capacity);
  }
}

export function readRecord(record: DesignRecord, road: Road): void {
  const values = record.values;
  const corners = road.corners;
  const profile = road.profile;
  const structures = road.structures;
  corners.points = i32(values[0]);
  profile.count = i32(values[1]) + 1;
  corners.reserve(corners.points);
  profile.reserve(profile.count);
  const holds = road.site.holds;
  let at = HEADER;
  for (let corner = 0, row = 0; corner < corners.points + 2; corner++, at += 4) {
    const isHeld = values[at + 2] < 0 && row < holds.cornerCount;
    copyDoubles(corners.values, 3 * corner, values, at, 3);
    corners.spiral[corner] = values[at + 3];
    corners.held[corner] = isHeld ? i32(heldCorner(holds, row).flags) : 0;
    if (isHeld) corners.values[3 * corner + 2] = heldCorner(holds, row++).radius;
  }
  for (let k = 0, row = 0; k <= profile.count; k++, at += 3) {
    const isHeld = values[at + 2] < 0 && row < holds.pviCount;
    profile.station[k] = values[at];
    profile.elevation[k] = values[at + 1];
    profile.before[k] = profile.after[k] = 0.5 * (isHeld ? -1 - values[at + 2] : values[at + 2]);
    profile.held[k] = isHeld ? i32(heldPvi(holds, row++).flags) : 0;
  }
  structures.count = 0;
  structures.reserve(i32(values[2]));
  structures.count = i32(values[2]);
  copyDoubles(structures.values, 0, values, at, 3 * structures.count);
}

export function writeRecord(road: Road, record: DesignRecord): void {
  const corners = road.corners;
  const profile = road.profile;
  const structures = road.structures;
  record.resize(HEADER + 4 * (corners.points + 2) + 3 * (profile.count + 1) + 3 * structures.count);
  const values = record.values;
  values[0] = f64(corners.points);
  values[1] = f64(profile.count - 1);
  values[2] = f64(structures.count);
  let at = HEADER;
  for (let corner = 0; corner < corners.points + 2; corner++, at += 4) {
    copyDoubles(values, at, corners.values, 3 * corner, 3);
    values[at + 3] = corners.spiral[corner];
    if (corners.held[corner] !== 0) values[at + 2] = -1;
  }
  for (let k = 0; k <= profile.count; k++, at += 3) {
    values[at] = profile.station[k];
    values[at + 1] = profile.elevation[k];
    values[at + 2] = profile.before[k] + profile.after[k];
    if (profile.held[k] !== 0) values[at + 2] = -1 - values[at + 2];
  }
  copyDoubles(values, at, structures.values, 0, 3 * structures.count);
}
