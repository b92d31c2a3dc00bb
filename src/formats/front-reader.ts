import { z } from 'zod';
import { FRONT_FORMAT, type FrontFile } from '../shared/front-file.js';
import { designSchema } from './designs-file.js';
import { validate } from './problem/fields.js';
import { readJson } from './text/structured.js';

const WHOLE = 'a front.json, as solve writes it';

/** The format is checked alone first, since a later one may differ in every other field. */
const versioned = z.object(
  { format: z.literal(FRONT_FORMAT, `${FRONT_FORMAT}, as in a front.json that this roadfront can read`) },
  WHOLE,
);

/** Only what a road is rebuilt from is checked. Its figures are worked out again by whoever needs them. */
const frontFile = z.looseObject({
  crs: z.string('text or null').nullable(),
  problem: z.looseObject({}, 'the problem that was solved'),
  designs: z.array(designSchema.loose(), 'a list of designs'),
});

export function readFrontFile(path: string): FrontFile {
  const content = readJson(path);
  validate(versioned, content, path, 'the file');
  return validate(frontFile, content, path, 'the file') as unknown as FrontFile;
}
