import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { exportedNetwork } from '../../../formats/export/exported-network.js';
import { verticalOverlap } from '../../../formats/export/profile-points.js';
import type { NetworkModel } from '../../../shared/network/model.js';
import { DownloadButtons } from '../downloads.js';
import type { SiteReport } from '../site-report.js';
import type { DrawnNetwork } from './drawn-network.js';

interface Props {
  report: SiteReport;
  network: DrawnNetwork;
  model(): NetworkModel;
  hasBill: boolean;
  obstacle?: string;
}

export function NetworkDownloads({ report, network, model, hasBill, obstacle }: Props): JSX.Element {
  const unpriced = network.roads.find(({ totalCost }) => totalCost === null);
  const overlapping = useMemo(
    () =>
      network.roads.find(
        (road) =>
          road.totalCost !== null &&
          road.violations.some(({ limit }) => limit === 'verticalCurve') &&
          verticalOverlap(model().modelOf(road).draw(road).alignment.profile),
      ),
    [network],
  );
  return (
    <DownloadButtons
      id="network-downloads"
      label="Download all roads"
      report={report}
      suffix="network"
      source="network.json"
      hasBill={hasBill}
      toCad={overlapping && `LandXML and IFC cannot hold vertical curves that overlap, as in ${overlapping.name}.`}
      obstacle={obstacle ?? (unpriced && `${unpriced.name} has no price.`)}
      exported={(common) => exportedNetwork(model(), network, common)}
    />
  );
}
