import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Basis } from './basis.js';
import { useChoice } from './choice.js';
import { Curves } from './curves.js';
import { number, plural } from './format.js';
import { FrontView } from './front-view.js';
import { LongViews } from './long-views.js';
import { PlanView } from './plan-view.js';
import { Headlines, Quantities } from './quantities.js';
import { SceneView } from './scene-view.js';
import { SectionView } from './section-view.js';
import { Progress, SolverTable } from './solvers.js';
import type { Study } from './study.js';
import { Toolbar } from './toolbar.js';

function summary({ figures }: Study): string {
  const [shortest, cheapest] = [figures[0], figures[figures.length - 1]];
  if (figures.length === 1) return 'One design meets every limit and is both the shortest and the cheapest found.';
  return (
    `${plural(figures.length, 'design')} that meet every limit, from ${number(shortest.length)} m at an earthwork cost of ` +
    `${number(shortest.earthworkCost)} to ${number(cheapest.length)} m at ${number(cheapest.earthworkCost)}.`
  );
}

function Designs({ study }: { study: Study }): JSX.Element {
  const choice = useChoice(study);
  const { road, other } = choice;
  const curves = useMemo(() => <Curves road={road} />, [road]);
  return (
    <>
      <Toolbar {...choice} />
      <h2 class="print-only">
        Design {road.index}
        {other && <span class="other">, compared with design {other.index}</span>}
      </h2>
      <Headlines {...choice} />
      {study.caveats.length > 0 && (
        <p id="caveats">
          To keep this file small: {study.caveats.join(' ')} Total quantities and costs are those of the full data.
          {!study.exactGround &&
            ' Drawn sections and the mass curve are approximate; roadfront export gives the exact station table.'}
        </p>
      )}
      <div class="panels">
        <FrontView {...choice} />
        <PlanView {...choice} />
        <LongViews {...choice} />
        <SectionView {...choice} />
        <SceneView {...choice} />
        <Quantities {...choice} />
        {curves}
      </div>
    </>
  );
}

export function App({ study }: { study: Study }): JSX.Element {
  return (
    <main>
      <header id="masthead">
        <p class="kind">Road alignment study</p>
        <h1>{study.name}</h1>
        <p>{summary(study)}</p>
      </header>
      <Designs study={study} />
      <div class="panels">
        {study.runs.length > 1 && <SolverTable runs={study.runs} />}
        {study.runs.length > 1 && <Progress runs={study.runs} />}
        <Basis study={study} />
      </div>
      <footer>Made with roadfront. The notices of the libraries in this page are in its source.</footer>
    </main>
  );
}
