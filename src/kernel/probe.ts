// Looks at single stations of the road last priced, for drawings and for the figures that are not costs.
import { Doubles, doubles, NO_DOUBLES } from './memory';
import { greater, lesser } from './numbers';
import { hereHeadingX, hereHeadingY, hereX, hereY, locate, nodeStation, pieceAt, pieceCount, pieceRun } from './plan';
import { elevations, gradeAt, LEAST_SPACING, roadAt } from './profile';
import { addSide, clearSection, cutArea, fillArea, toeOffset, toeRise, wallHeight } from './section';
import { measuresAcross, width } from './settings';
import { cellSize, groundAt, south, west } from './terrain';
import { Term, term, termsAt } from './zones/terms';

/** As in shared/road/kernel-module.ts. A toe is where a side slope ends; its rise is from the road. */
enum Probe {
  X,
  Y,
  HeadingX,
  HeadingY,
  Road,
  Ground,
  Grade,
  CutArea,
  FillArea,
  WallHeight,
  LeftToeOffset,
  LeftToeRise,
  RightToeOffset,
  RightToeRise,
  Count,
}

const MAX_DEPTH_SAMPLES: f64 = 2e5;

export let probe: Doubles = NO_DOUBLES;
export let deepestCut: f64 = 0;
export let highestFill: f64 = 0;

export function reserveProbe(): void {
  probe = doubles(Probe.Count);
}

function probeAcross(z: f64, cutSlope: f64, fillSlope: f64): void {
  clearSection();
  addSide(hereX, hereY, -hereHeadingY, hereHeadingX, z, cutSlope, fillSlope);
  probe[Probe.LeftToeOffset] = toeOffset;
  probe[Probe.LeftToeRise] = toeRise;
  addSide(hereX, hereY, hereHeadingY, -hereHeadingX, z, cutSlope, fillSlope);
  probe[Probe.RightToeOffset] = toeOffset;
  probe[Probe.RightToeRise] = toeRise;
  probe[Probe.CutArea] = cutArea;
  probe[Probe.FillArea] = fillArea;
  probe[Probe.WallHeight] = wallHeight;
}

function probeLevel(depth: f64, slope: f64): void {
  const area = abs(depth) * (width + slope * abs(depth));
  probe[Probe.CutArea] = depth > 0 ? area : 0;
  probe[Probe.FillArea] = depth > 0 ? 0 : area;
  probe[Probe.WallHeight] = 0;
  probe[Probe.LeftToeOffset] = probe[Probe.RightToeOffset] = 0.5 * width + slope * abs(depth);
  probe[Probe.LeftToeRise] = probe[Probe.RightToeRise] = depth;
}

export function probeStation(station: f64): void {
  let piece = pieceAt(station);
  // A piece of no length has no grade.
  while (piece > 0 && pieceRun[piece] < 1e-6) piece--;
  const along = lesser(station - nodeStation[piece], pieceRun[piece]);
  const terms = termsAt(piece, along);
  const z = roadAt(piece, along);
  locate(piece, along);
  const ground = groundAt(hereX, hereY);
  probe[Probe.X] = west + hereX;
  probe[Probe.Y] = south + hereY;
  probe[Probe.HeadingX] = hereHeadingX;
  probe[Probe.HeadingY] = hereHeadingY;
  probe[Probe.Road] = z;
  probe[Probe.Ground] = ground;
  probe[Probe.Grade] = gradeAt(piece, along);
  if (measuresAcross) probeAcross(z, term(terms, Term.CutSlope), term(terms, Term.FillSlope));
  else probeLevel(ground - z, term(terms, ground > z ? Term.CutSlope : Term.FillSlope));
}

/** Looks at every node, and between them at least every half meter and twice a cell. */
export function findExtremeDepths(): void {
  const spacing = greater(0.5 * lesser(cellSize, 1), nodeStation[pieceCount] / MAX_DEPTH_SAMPLES);
  deepestCut = 0;
  highestFill = 0;
  for (let piece = 0; piece < pieceCount; piece++) {
    const steps = greater(ceil(pieceRun[piece] / spacing), 1);
    for (let step: f64 = 0; step <= steps; step++) {
      const along = (pieceRun[piece] * step) / steps;
      locate(piece, along);
      const depth = groundAt(hereX, hereY) - roadAt(piece, along);
      if (depth > deepestCut) deepestCut = depth;
      if (-depth > highestFill) highestFill = -depth;
    }
  }
}

/** The tolerance of the `grade` limit would show on a very short piece, so none counts as shorter than 1 cm. */
export function steepestGrade(): f64 {
  let steepest: f64 = 0;
  for (let piece = 0; piece < pieceCount; piece++)
    steepest = greater(
      steepest,
      abs(elevations[piece + 1] - elevations[piece]) / greater(pieceRun[piece], LEAST_SPACING),
    );
  return steepest;
}
