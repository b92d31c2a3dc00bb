import { render } from 'preact';
import { CONTENTS_ID } from '../contents.js';
import { App } from './app.js';
import { Printing } from './panel.js';
import { openReport } from './report.js';
import './styles.css';

const page = document.getElementById('page') as HTMLElement;
const contents = JSON.parse(document.getElementById(CONTENTS_ID)?.textContent ?? '');

try {
  const report = await openReport(contents);
  const show = (printing: boolean): void => {
    // Canvases take their colors from the style sheet before the browser has turned to paper.
    document.documentElement.classList.toggle('printing', printing);
    render(
      <Printing.Provider value={printing}>
        <App report={report} />
      </Printing.Provider>,
      page,
    );
  };
  page.replaceChildren();
  show(false);
  addEventListener('beforeprint', () => show(true));
  addEventListener('afterprint', () => show(false));
} catch (error) {
  page.textContent = `This browser cannot draw the report (${error}). Try a current Chrome, Edge or Firefox.`;
  throw error;
}
