/** By how much a plan may disagree with itself: a millimeter, or as much as the rounding of its numbers explains. */
import type { XmlNode } from './document.js';

const TOLERANCE = 0.001;
export const ROUNDED_TOLERANCE: number = 0.01;
/** Meters. Coarser numbers than these are round by design. */
const COARSEST_STEP = 0.01;
/** A double holds no more of a coordinate, so that digits past these are noise. */
const MAX_DECIMALS = 8;

function printedDecimals(number: string): number {
  return /\.(\d+)/.exec(number)?.[1].length ?? 0;
}

/** Programs round to the millimeter and then print six decimals. */
function usedDecimals(number: string): number {
  return printedDecimals(Number(number).toFixed(MAX_DECIMALS).replace(/0+$/, ''));
}

function toleranceOf(numbers: string[], decimalsOf: (number: string) => number, unit: number): number {
  if (numbers.length === 0) return TOLERANCE;
  const step = unit / Number(`1e${numbers.reduce((most, number) => Math.max(most, decimalsOf(number)), 0)}`);
  return step > COARSEST_STEP ? ROUNDED_TOLERANCE : Math.max(TOLERANCE, 3 * step);
}

/** Without heights. */
function coordinatesOf(points: XmlNode[]): string[] {
  return points.flatMap(({ text }) => text.trim().split(/\s+/, 2)).filter(Boolean);
}

/** Ends, centers and lengths may each be rounded in their own way. */
export function tolerancesOf(
  elements: XmlNode[],
  namedPoints: XmlNode[],
  unit: number,
): { tolerance: number; widestGap: number } {
  const points = elements.flatMap(({ children }) => children);
  const [ends, centers] = [/^(Start|End)$/, /^Center$/].map((names) => {
    const own = coordinatesOf(points.filter(({ name }) => names.test(name)));
    return own.length > 0 ? own : coordinatesOf(namedPoints);
  });
  const lengths = elements.flatMap(({ attributes }) => attributes.length ?? []);
  const [ofEnds, ofCenters] = [ends, centers].map((numbers) => toleranceOf(numbers, usedDecimals, unit));
  return {
    tolerance: Math.max(ofEnds, ofCenters, toleranceOf(lengths, printedDecimals, unit)),
    // A point is rounded alike in both its elements, so padding excuses no more than a millimeter's rounding does.
    widestGap: Math.min(
      ROUNDED_TOLERANCE,
      Math.max(toleranceOf(ends, printedDecimals, unit), Math.min(ofEnds, 3 * TOLERANCE)),
    ),
  };
}
