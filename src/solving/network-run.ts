/** The search for a network, with the folder of its checkpoint and its results. */
import {
  NetworkOptimization,
  networkSettingsOf,
  type SavedNetworkOptimization,
} from '../coordinator/run/network-optimization.js';
import { resolveSettings } from '../coordinator/run/settings.js';
import { requireSameRun } from '../coordinator/store/checkpoint.js';
import { fingerprintOf } from '../coordinator/store/fingerprint.js';
import { OutFolder } from '../coordinator/store/out-folder.js';
import { writeDestinationTable, writeRoadTable } from '../formats/export/network-tables.js';
import { jsonText } from '../formats/text/json-text.js';
import { defined } from '../formats/text/structured.js';
import { renderNetworkReport } from '../report/network-report.js';
import { withPrefix } from '../shared/evaluate-designs.js';
import { NetworkModel } from '../shared/network/model.js';
import type { NetworkFile } from '../shared/network-file.js';
import type { Site } from '../shared/site.js';
import { KeptRun, type KeptRunOrder } from './kept-run.js';

/** Refuses a baseline that is no network of this problem. */
export function networkModelOf(site: Site): NetworkModel {
  const model = new NetworkModel(site);
  const baseline = site.problem.network?.baseline;
  if (baseline) withPrefix('network.baseline: ', () => model.treeOf(baseline));
  return model;
}

export class NetworkRun extends KeptRun<NetworkOptimization> {
  /** Holds the folder until `folder.close()`. */
  static async open({ site, settings: flags, out, checkpoint }: KeptRunOrder): Promise<NetworkRun> {
    const settings = resolveSettings(networkSettingsOf({ ...site.search, ...defined(flags) }));
    const fingerprint = fingerprintOf(site);
    // A checkpoint of a single road is refused here, since its problem differs.
    if (checkpoint) requireSameRun(checkpoint, fingerprint, networkSettingsOf(flags), site);
    const saved = (checkpoint as { optimization?: SavedNetworkOptimization } | null)?.optimization;
    const optimization = new NetworkOptimization(networkModelOf(site), checkpoint?.settings ?? settings, saved);
    return new NetworkRun(site, await OutFolder.open(out, site.name), optimization, fingerprint);
  }

  /** As it stands. */
  result(): NetworkFile {
    return this.optimization.result(this.site, this.folder.path);
  }

  async writeResults(): Promise<{ network: NetworkFile; paths: string[] }> {
    const network = this.result();
    const paths = await this.writeFiles([
      ['network.json', () => jsonText(network)],
      ['roads.csv', () => writeRoadTable(network)],
      ['destinations.csv', () => writeDestinationTable(network)],
      ['report.html', () => renderNetworkReport(network, this.site)],
    ]);
    return { network, paths };
  }
}
