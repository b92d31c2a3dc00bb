import { z } from 'zod';
import { type AnyFrontFile, FRONT_FORMAT, STANDARD_FRONT_FORMAT } from '../shared/front-file.js';
import { designSchema, standardDesignSchema } from './designs-file.js';
import { validate } from './problem/fields.js';
import { readJson } from './text/structured.js';

const WHOLE = 'a front.json, as solve writes it';
const FORMATS = [FRONT_FORMAT, STANDARD_FRONT_FORMAT];

/** The format is checked alone first, since a later one may differ in every other field. */
const versioned = z.object(
  { format: z.literal(FORMATS, `${FORMATS.join(' or ')}, as in a front.json that this roadfront can read`) },
  WHOLE,
);

/** Only what a road is rebuilt from is checked. Its figures are worked out again by whoever needs them. */
const frontFile = z.looseObject({
  crs: z.string('text or null').nullable(),
  problem: z.looseObject({}, 'the problem that was solved'),
  designs: z.array(designSchema.loose(), 'a list of designs'),
});

const standardDesigns = z.array(standardDesignSchema.loose(), 'a list of designs');
const standardFrontFile = frontFile.extend({ designs: standardDesigns, alternatives: standardDesigns.default([]) });

export function readFrontFile(path: string, content: unknown = readJson(path)): AnyFrontFile {
  const { format } = validate(versioned, content, path, 'the file');
  const schema = format === FRONT_FORMAT ? frontFile : standardFrontFile;
  return validate<unknown>(schema, content, path, 'the file') as AnyFrontFile;
}
