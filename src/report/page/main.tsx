import { CONTENTS_ID } from '../contents.js';
import { App } from './app.js';
import { openNetworkReport } from './network/network-report.js';
import { NetworkApp } from './network/network-view.js';
import { renderPrintable } from './printable.js';
import { openReport } from './report.js';
import { openStudyReport } from './study/study-report.js';
import { StudyApp } from './study/study-view.js';
import './styles.css';

const page = document.getElementById('page') as HTMLElement;
const contents = JSON.parse(document.getElementById(CONTENTS_ID)?.textContent ?? '');

try {
  if ('study' in contents) {
    const report = await openStudyReport(contents);
    renderPrintable(() => <StudyApp report={report} />, page);
  } else {
    const report = await ('network' in contents ? openNetworkReport(contents) : openReport(contents));
    renderPrintable(() => ('network' in report ? <NetworkApp report={report} /> : <App report={report} />), page);
  }
} catch (error) {
  page.textContent = `This browser cannot draw the report (${error}). Try a current Chrome, Edge or Firefox.`;
  throw error;
}
