import { z } from 'zod';
import type { Design } from '../shared/design.js';
import { MAX_NODES, MAX_POINTS } from '../shared/problem.js';
import { coordinate, validate } from './problem/fields.js';
import { readJson } from './text/structured.js';

/** Other keys are dropped. A radius that breaks a limit is for the model to report, so any may be given. */
export const designSchema = z.object(
  {
    points: z
      .array(
        z.object({ x: coordinate, y: coordinate, radius: coordinate }, '{ x, y, radius }'),
        `a list of at most ${MAX_POINTS} points`,
      )
      .max(MAX_POINTS),
    elevations: z.array(coordinate, `a list of at most ${MAX_NODES} numbers`).max(MAX_NODES),
  },
  '{ points, elevations }',
);

const designsFile = z.object(
  { designs: z.array(designSchema, 'a list of designs, each with points and elevations') },
  '{ "designs": [{ "points": …, "elevations": … }] }',
);

/** `file` is for messages, and may be empty. */
export function parseDesigns(content: unknown, file: string): Design[] {
  return validate(designsFile, content, file, 'the content').designs;
}

/** Reads any JSON with `designs`, such as front.json. */
export function readDesigns(path: string): Design[] {
  return parseDesigns(readJson(path), path);
}
