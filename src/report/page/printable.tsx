import { type JSX, render } from 'preact';
import { Printing } from './panel.js';

/** Draws a page, and draws it again for paper while it is printed. Gives a function that draws it anew. */
export function renderPrintable(page: () => JSX.Element, parent: HTMLElement): () => void {
  const { classList } = document.documentElement;
  const show = (): void =>
    render(<Printing.Provider value={classList.contains('printing')}>{page()}</Printing.Provider>, parent);
  for (const type of ['beforeprint', 'afterprint'])
    addEventListener(type, () => {
      // Canvases take their colors from the style sheet before the browser has turned to paper.
      classList.toggle('printing', type === 'beforeprint');
      show();
    });
  parent.replaceChildren();
  show();
  return show;
}
