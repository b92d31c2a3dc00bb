import { readDesigns, readNetworkDesign } from '../formats/designs-file.js';
import type { OpenedProblem } from '../formats/site.js';
import type { EvaluatedDesign, EvaluatedStandardDesign } from '../shared/design.js';
import { evaluateDesigns, withPrefix } from '../shared/evaluate-designs.js';
import type { EvaluatedImport } from '../shared/front-file.js';
import type { Geometry } from '../shared/geometry.js';
import { NetworkModel } from '../shared/network/model.js';
import { type EvaluatedNetwork, NETWORK_FORMAT, type NetworkFile } from '../shared/network-file.js';
import { createLog } from '../shared/observe/log.js';
import { RoadModel } from '../shared/road/road-model.js';
import type { Site } from '../shared/site.js';

export async function showNotes({ notes }: Site): Promise<void> {
  if (notes.length === 0) return;
  const log = await createLog('coordinator');
  for (const note of notes) log.info(note);
}

export async function priceDesignsFile(
  problem: OpenedProblem,
  designsPath: string,
  terrainPath?: string,
): Promise<{ site: Site; priced: (EvaluatedDesign | EvaluatedStandardDesign)[] }> {
  const designs = readDesigns(designsPath, problem.hasStandard);
  const site = await problem.load({ designs, terrainPath });
  await showNotes(site);
  return { site, priced: evaluateDesigns(new RoadModel(site), designs, `${designsPath}: `) };
}

/** With its problem, as seen from the working directory, so that `export` takes it. */
export async function priceNetworkFile(
  problem: OpenedProblem,
  path: string,
  terrainPath?: string,
): Promise<EvaluatedNetwork & Pick<NetworkFile, 'format' | 'crs' | 'problem'>> {
  const design = readNetworkDesign(path);
  const site = await problem.load({ designs: design.roads, terrainPath });
  await showNotes(site);
  const network = withPrefix(`${path}: `, () => new NetworkModel(site).evaluate(design));
  return { format: NETWORK_FORMAT, crs: site.frame.crs, ...network, problem: site.stored('.') };
}

/** `from` and `to` are the file's own stations. */
type PricedAlignment = EvaluatedImport & { from?: number; to?: number; geometry: Geometry };

export async function priceAlignmentFile(
  problem: OpenedProblem,
  alignmentPath: string,
  terrainPath?: string,
): Promise<PricedAlignment[]> {
  const site = await problem.load({ alignmentPath, terrainPath });
  await showNotes(site);
  if (!site.imported) return [];
  const { alignment: name = '', from, to, geometry } = site.imported;
  return [{ name, from, to, ...new RoadModel(site).evaluateGeometry(geometry), geometry }];
}
