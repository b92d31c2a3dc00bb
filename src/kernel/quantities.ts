// Adds up volumes, walls and length, piece by piece, under either section model.
import { meanAreas, meanAreasOfPiece } from './centerline/stretch';
import { addKnot, beginMassCurve } from './mass-curve';
import { firstOf, greater, lesser, pair, secondOf } from './numbers';
import {
  hereHeadingX,
  hereHeadingY,
  hereX,
  hereY,
  locate,
  nodeStation,
  pieceCount,
  pieceRadius,
  pieceRun,
} from './plan';
import { elevations, gradeAt, hasVerticalCurves, nextCurveEnd, roadAt } from './profile';
import { addSide, clearSection, cutArea, fillArea, wallHeight } from './section';
import { measuresAcross } from './settings';
import { cellSize } from './terrain';
import { firstTerms, Term, term } from './zones/terms';

/** Gauss's two points lie this share of a panel either side of its middle. */
const GAUSS: f64 = 0.28867513459481287;
/** Meters. Parabolas are measured as chords that stray no further from them. */
const MAX_SAGITTA: f64 = 0.001;
/** Radians between the sections of an arc. */
const MAX_SECTION_TURN: f64 = 0.15;
const MAX_SECTIONS: f64 = 1e6;

// Of the last piece measured. The cut is NaN where ground is missing.
export let pieceCut: f64 = 0;
export let pieceFill: f64 = 0;
export let pieceWall: f64 = 0;
export let pieceLength: f64 = 0;
/** The cut, at the prices that hold where it is dug. */
export let pieceCutCost: f64 = 0;

let isTracing: bool = false;
let tracedCut: f64 = 0;
let tracedFill: f64 = 0;
let spacing: f64 = 0;

/** With `trace`, the pieces must then be measured in order, and leave their mass curve behind. */
export function beginQuantities(trace: bool): void {
  // Three sections a cell, but on fine terrain one a cell is plenty, and on coarse terrain walls need more.
  const forTerrain = lesser(5, greater(cellSize / 3, lesser(cellSize, 1)));
  spacing = greater(forTerrain, nodeStation[pieceCount] / MAX_SECTIONS);
  isTracing = trace;
  tracedCut = 0;
  tracedFill = 0;
  if (trace) beginMassCurve();
}

// @inline
function book(cut: f64, fill: f64, terms: i32, station: f64): void {
  pieceCut += cut;
  pieceFill += fill;
  pieceCutCost += cut * term(terms, Term.CutPrice);
  if (isTracing) {
    tracedCut += cut;
    tracedFill += fill;
    addKnot(station, tracedCut, tracedFill);
  }
}

// @inline
function slopesOf(terms: i32): v128 {
  return pair(term(terms, Term.CutSlope), term(terms, Term.FillSlope));
}

/** Leaves the areas in section.ts. */
function measureSection(piece: i32, along: f64, terms: i32): void {
  const z = roadAt(piece, along);
  locate(piece, along);
  clearSection();
  addSide(hereX, hereY, hereHeadingY, -hereHeadingX, z, term(terms, Term.CutSlope), term(terms, Term.FillSlope));
  addSide(hereX, hereY, -hereHeadingY, hereHeadingX, z, term(terms, Term.CutSlope), term(terms, Term.FillSlope));
}

function addSections(piece: i32, from: f64, to: f64, terms: i32): void {
  const radius = abs(pieceRadius[piece]);
  const widest = radius > 0 ? lesser(spacing, MAX_SECTION_TURN * radius) : spacing;
  const panels = ceil((to - from) / (2 * widest));
  const panel = (to - from) / panels;
  for (let middle: f64 = 0.5; middle < panels; middle++) {
    for (let side: f64 = -1; side <= 1; side += 2) {
      measureSection(piece, from + (middle + side * GAUSS) * panel, terms);
      const station = nodeStation[piece] + from + (middle + 0.25 * (side + 1)) * panel;
      book(0.5 * panel * cutArea, 0.5 * panel * fillArea, terms, station);
      pieceWall += 0.5 * panel * wallHeight;
    }
  }
}

function addChords(piece: i32, from: f64, to: f64, terms: i32): void {
  const gradeChange = gradeAt(piece, to) - gradeAt(piece, from);
  let chords = greater(ceil(sqrt((abs(gradeChange) * (to - from)) / (8 * MAX_SAGITTA))), 1);
  if (isTracing) chords = greater(chords, ceil((to - from) / spacing));
  chords = lesser(chords, MAX_SECTIONS);
  const run = (to - from) / chords;
  // Shifted by two thirds of its sagitta, a chord has the parabola's mean height.
  const shift = (gradeChange * run) / (12 * chords);
  let z0 = roadAt(piece, from) - shift;
  for (let chord: f64 = 1; chord <= chords; chord++) {
    const end = chord === chords ? to : from + chord * run;
    const z1 = roadAt(piece, end) - shift;
    const areas = meanAreas(piece, from + (chord - 1) * run, end, z0, z1, slopesOf(terms));
    const length = sqrt(run * run + (z1 - z0) * (z1 - z0));
    book(length * firstOf(areas), length * secondOf(areas), terms, nodeStation[piece] + end);
    z0 = z1;
  }
}

// @inline
function lengthOverRun(piece: i32, along: f64): f64 {
  const grade = gradeAt(piece, along);
  return sqrt(1 + grade * grade);
}

/** Splits the piece where its terms change and where parabolas begin or end. */
function measureInParts(piece: i32): void {
  let terms = firstTerms[piece];
  for (let from: f64 = 0; from < pieceRun[piece]; ) {
    while (terms < firstTerms[piece + 1] && term(terms + 1, Term.Along) <= from) terms++;
    let to = nextCurveEnd(piece, from);
    if (terms < firstTerms[piece + 1]) to = lesser(to, term(terms + 1, Term.Along));
    if (measuresAcross) addSections(piece, from, to, terms);
    else addChords(piece, from, to, terms);
    if (hasVerticalCurves()) {
      const middle = 0.5 * (from + to);
      const spread = GAUSS * (to - from);
      pieceLength +=
        0.5 * (to - from) * (lengthOverRun(piece, middle - spread) + lengthOverRun(piece, middle + spread));
    }
    from = to;
  }
}

// @inline
export function measurePiece(piece: i32): void {
  const run = pieceRun[piece];
  const z0 = elevations[piece];
  const z1 = elevations[piece + 1];
  const terms = firstTerms[piece];
  pieceCut = 0;
  pieceFill = 0;
  pieceWall = 0;
  pieceCutCost = 0;
  pieceLength = hasVerticalCurves() ? 0 : sqrt(run * run + (z1 - z0) * (z1 - z0));
  const isWhole = !measuresAcross && !isTracing && !hasVerticalCurves() && terms === firstTerms[piece + 1];
  if (!isWhole) measureInParts(piece);
  if (isWhole || measuresAcross) {
    const areas = meanAreasOfPiece(piece, z0, z1, slopesOf(terms));
    if (isWhole) book(pieceLength * firstOf(areas), pieceLength * secondOf(areas), terms, 0);
    // Sections could step over a small hole; the walk along the centerline cannot.
    else if (isNaN(firstOf(areas))) pieceCut = NaN;
  }
}
