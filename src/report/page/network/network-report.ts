import { NetworkModel } from '../../../shared/network/model.js';
import type { Network } from '../../../shared/problem.js';
import type { NetworkContents, NetworkRecord } from '../../contents.js';
import type { Road } from '../road.js';
import { openSite, type SiteReport } from '../site-report.js';
import { unpackJson } from '../unpack.js';
import { type DrawnNetwork, drawRoadOf, planOfRoad } from './drawn-network.js';

/** The report of a network, ready to draw. */
export interface NetworkReport extends SiteReport, Pick<NetworkContents, 'seed'> {
  network: DrawnNetwork;
  draw(index: number): Road | undefined;
  /** Whether `model` has the exact ground and zones. */
  hasBill: boolean;
  model(): NetworkModel;
}

export async function openNetworkReport(contents: NetworkContents): Promise<NetworkReport> {
  const [{ site, toDraw, toPrice }, { margins, ...network }] = await Promise.all([
    openSite(contents),
    unpackJson<NetworkRecord>(contents.network),
  ]);
  const model = new NetworkModel(toDraw);
  let wholeModel: NetworkModel | undefined;
  const bestModel = (): NetworkModel => {
    wholeModel ??= toPrice ? new NetworkModel(toPrice) : model;
    return wholeModel;
  };
  const { zones, crossings } = site.problem;
  const draw = (index: number): Road | undefined =>
    drawRoadOf(model, network, index, () => margins[index], { zones, crossings });
  return {
    ...site,
    seed: contents.seed,
    network: {
      ...network,
      terms: site.problem.network as Network,
      plans: network.roads.map((road) => planOfRoad(model, road)),
      isUnfinished: contents.finished === false,
    },
    draw,
    hasBill: toPrice !== undefined,
    model: bestModel,
  };
}
