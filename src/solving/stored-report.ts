/** The report of a run that has none, such as a case of a large study. */
import { dirname } from 'node:path';
import { parseNetworkDesign } from '../formats/designs-file.js';
import { readFrontFile } from '../formats/front-reader.js';
import { siteFromProblem } from '../formats/site.js';
import { isRecord } from '../formats/text/structured.js';
import { renderNetworkReport } from '../report/network-report.js';
import { renderReport } from '../report/report.js';
import { InputError } from '../shared/errors.js';
import type { AnyFrontFile } from '../shared/front-file.js';
import type { NetworkFile } from '../shared/network-file.js';
import type { Site } from '../shared/site.js';

export function reportOf(result: AnyFrontFile | NetworkFile, site: Site): string {
  return 'roads' in result ? renderNetworkReport(result, site) : renderReport(result, site);
}

export async function reportOfFile(path: string, content: unknown, terrainPath?: string): Promise<string> {
  if (!isRecord(content) || !(Array.isArray(content.runs) || Array.isArray(content.destinations)) || !content.problem)
    throw new InputError(`${path} is not a front.json or a network.json as solve wrote it, so it has no report.`);
  const result = content as unknown as AnyFrontFile | NetworkFile;
  if (!('roads' in result) && readFrontFile(path, content).designs.length === 0)
    throw new InputError(`${path} holds no design, so it has no report.`);
  const designs =
    'roads' in result
      ? parseNetworkDesign(content, path).roads
      : [...result.designs, ...('alternatives' in result ? result.alternatives : [])];
  return reportOf(result, await siteFromProblem(result.problem, dirname(path), { designs, terrainPath, file: path }));
}
