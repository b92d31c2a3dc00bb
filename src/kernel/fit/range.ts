// Which elevations the grade and offset limits leave to each node, by interval propagation.
import { nodeGround } from '../limits';
import { Doubles, doubles, NO_DOUBLES } from '../memory';
import { clamp, greater, lesser } from '../numbers';
import { nodeStation, pieceCount, pieceRun } from '../plan';
import { elevations } from '../profile';
import { maxGrade, maxOffset } from '../settings';
import { VIA_HEIGHT_TOLERANCE, viaAlong, viaCount, viaHeight, viaPiece } from '../via';
import { check, Limit } from '../violations';

let lowest: Doubles = NO_DOUBLES;
let highest: Doubles = NO_DOUBLES;

export function reserveRange(nodeCount: i32): void {
  lowest = doubles(nodeCount);
  highest = doubles(nodeCount);
}

function holdNear(node: i32, z: f64, distance: f64): void {
  lowest[node] = greater(lowest[node], z - VIA_HEIGHT_TOLERANCE - maxGrade * distance);
  highest[node] = lesser(highest[node], z + VIA_HEIGHT_TOLERANCE + maxGrade * distance);
}

/** Counts as a `grade` violation the height by which no profile can be had. Needs `checkPlan`. */
export function findRange(): void {
  for (let node = 1; node < pieceCount; node++) {
    lowest[node] = nodeGround[node] - maxOffset;
    highest[node] = nodeGround[node] + maxOffset;
  }
  lowest[0] = highest[0] = elevations[0];
  lowest[pieceCount] = highest[pieceCount] = elevations[pieceCount];
  for (let via = 0; via < viaCount; via++) {
    if (isNaN(viaHeight(via))) continue;
    holdNear(viaPiece[via], viaHeight(via), viaAlong[via]);
    holdNear(viaPiece[via] + 1, viaHeight(via), pieceRun[viaPiece[via]] - viaAlong[via]);
  }
  let low = lowest[pieceCount];
  let high = highest[pieceCount];
  for (let node = pieceCount - 1; node >= 0; node--) {
    const rise = maxGrade * pieceRun[node];
    low = greater(low - rise, lowest[node]);
    high = lesser(high + rise, highest[node]);
    if (low > high) {
      // Going on from the nearest allowed height counts each shortfall once.
      check(Limit.Grade, nodeStation[node], low - high);
      low = high = low > highest[node] ? highest[node] : lowest[node];
    }
    lowest[node] = low;
    highest[node] = high;
  }
}

/** Moves each elevation in turn as little as keeps the rest of the road possible. */
export function clampProfile(): void {
  let z = elevations[0];
  for (let node = 1; node < pieceCount; node++) {
    const rise = maxGrade * pieceRun[node - 1];
    z = clamp(clamp(elevations[node], z - rise, z + rise), lowest[node], highest[node]);
    elevations[node] = z;
  }
}
