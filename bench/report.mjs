// The size of report.html and the time to write it, for 200 made-up designs on 1 m terrain, as the result grows.
import { renderReport } from '../dist/report/report.js';
import { largeReport } from './support/large-report.mjs';

const SIZES = [
  { kilometers: 1, zones: 0, runs: 1 },
  { kilometers: 3, zones: 0, runs: 1 },
  { kilometers: 30, zones: 0, runs: 1 },
  { kilometers: 30, zones: 10_000, runs: 100 },
  { kilometers: 30, zones: 10_000, runs: 100, standard: true },
];

let first;
console.table(
  SIZES.map((size) => {
    const { front, site } = largeReport({ ...size, designs: 200 });
    const began = performance.now();
    const html = renderReport(front, site);
    const milliseconds = performance.now() - began;
    first ??= milliseconds;
    return {
      ...size,
      megabytes: Number((Buffer.byteLength(html) / 1e6).toFixed(2)),
      milliseconds: Math.round(milliseconds),
      'time over the first': Number((milliseconds / first).toFixed(1)),
    };
  }),
);
