/** A study, with the folder of its checkpoint, its results and its cases. */
import { join } from 'node:path';
import { networkSettingsOf } from '../coordinator/run/network-optimization.js';
import { resolveSettings } from '../coordinator/run/settings.js';
import { type SavedStudy, StudyOptimization } from '../coordinator/run/study-optimization.js';
import { writeAtomically } from '../coordinator/store/atomic-file.js';
import { requireSameRun } from '../coordinator/store/checkpoint.js';
import { fingerprintOf } from '../coordinator/store/fingerprint.js';
import { OutFolder, type RunFile } from '../coordinator/store/out-folder.js';
import { writeFrontTable } from '../formats/export/front-table.js';
import { writeDestinationTable, writeRoadTable } from '../formats/export/network-tables.js';
import { studyJson, writeStudyTable } from '../formats/export/study-files.js';
import { reportProgress } from '../formats/progress.js';
import { jsonText } from '../formats/text/json-text.js';
import { defined } from '../formats/text/structured.js';
import { renderStudyReport } from '../report/study-report.js';
import type { StudyRows } from '../shared/study-file.js';
import { KeptRun, type KeptRunOrder } from './kept-run.js';
import { reportOf } from './stored-report.js';
import { type CaseResult, StudyResults } from './study-results.js';

/** A case's report takes about a second and a megabyte. */
const MOST_WITH_REPORTS = 24;

function filesOf(result: CaseResult): [RunFile, string][] {
  if ('designs' in result)
    return [
      ['front.json', jsonText(result)],
      ['front.csv', writeFrontTable(result)],
    ];
  return [
    ['network.json', jsonText(result)],
    ['roads.csv', writeRoadTable(result)],
    ['destinations.csv', writeDestinationTable(result)],
  ];
}

export class StudyRun extends KeptRun<StudyOptimization> {
  /** Holds the folder until `folder.close()`. */
  static async open({ site, settings: flags, out, checkpoint }: KeptRunOrder): Promise<StudyRun> {
    const settings = resolveSettings(networkSettingsOf({ ...site.search, ...defined(flags) }, 'study'));
    const fingerprint = fingerprintOf(site);
    if (checkpoint) requireSameRun(checkpoint, fingerprint, networkSettingsOf(flags, 'study'), site);
    const saved = (checkpoint as { optimization?: SavedStudy } | null)?.optimization;
    const optimization = new StudyOptimization(site, checkpoint?.settings ?? settings, saved);
    return new StudyRun(site, await OutFolder.open(out, site.name), optimization, fingerprint);
  }

  async writeResults(): Promise<{ study: StudyRows; paths: string[] }> {
    const { folder, site, optimization } = this;
    const results = new StudyResults(optimization, site);
    const count = optimization.progress.cases;
    const hasReports = count <= MOST_WITH_REPORTS;
    for (let index = 0; index < count; index++) {
      const path = folder.clearCase(index);
      const result = results.caseAt(index, path);
      const files = filesOf(result);
      if (hasReports && ('designs' in result ? result.designs : result.roads).length > 0)
        files.push(['report.html', results.withCase(index, (own) => reportOf(result, own))]);
      await Promise.all(files.map(([file, text]) => writeAtomically(join(path, file), [text])));
      reportProgress('Writing the cases', (index + 1) / count);
    }
    const study = results.rows(folder.path);
    await folder.write('study.json', studyJson(study));
    const paths = await this.writeFiles([
      ['study.csv', () => writeStudyTable(study)],
      ['report.html', () => renderStudyReport(study, results.outlines, site, hasReports)],
    ]);
    return { study, paths: [folder.pathOf('study.json'), ...paths, join(folder.path, 'cases')] };
  }
}
