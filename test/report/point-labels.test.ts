import fc from 'fast-check';
import { expect, it } from 'vitest';
import { placeLabels } from '../../src/report/page/point-labels.js';
import type { Point2 } from '../../src/shared/problem.js';

const FRAME: Point2 = [500, 280];

it('keeps the labels of two near points apart and in the frame, and leaves out one that is not needed', () => {
  const within = (low: number, high: number) => fc.integer({ min: low, max: high });
  fc.assert(
    fc.property(within(25, 475), within(25, 255), within(-20, 20), within(-20, 20), (x, y, right, down) => {
      const labels = [
        { at: [x, y] as Point2, text: 'Design 12, least earthwork' },
        { at: [x + right, y + down] as Point2, text: 'Earlier run' },
        { at: [x, y] as Point2, text: 'Best', isOptional: true },
      ];
      const [a, b, ...rest] = placeLabels(labels, FRAME);
      expect(rest).toEqual([]);
      expect(Math.abs(a.y - b.y) >= 14 || a.x >= b.x + b.width || b.x >= a.x + a.width).toBe(true);
      for (const box of [a, b])
        expect(Math.min(box.x, FRAME[0] - box.x - box.width, box.y, FRAME[1] - box.y)).toBeGreaterThanOrEqual(0);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
