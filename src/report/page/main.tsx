import { CONTENTS_ID } from '../contents.js';
import { App } from './app.js';
import { renderPrintable } from './printable.js';
import { openReport } from './report.js';
import './styles.css';

const page = document.getElementById('page') as HTMLElement;
const contents = JSON.parse(document.getElementById(CONTENTS_ID)?.textContent ?? '');

try {
  const report = await openReport(contents);
  renderPrintable(() => <App report={report} />, page);
} catch (error) {
  page.textContent = `This browser cannot draw the report (${error}). Try a current Chrome, Edge or Firefox.`;
  throw error;
}
