// Rewrites schema/problem.schema.json from the built problem schema. A test fails when the two differ.
import { writeFileSync } from 'node:fs';
import { problemJsonSchema } from '../dist/formats/problem/schema.js';

writeFileSync(
  new URL('../schema/problem.schema.json', import.meta.url),
  `${JSON.stringify(problemJsonSchema(), null, 2)}\n`,
);
