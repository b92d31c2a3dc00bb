import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Basis } from './basis.js';
import { type Choice, useChoice } from './choice.js';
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

function summary({ study: { figures }, units: { length } }: Choice): string {
  if (figures.length === 1) return 'One design meets every limit and is both the shortest and the cheapest found.';
  const [shortest, cheapest] = [figures[0], figures[figures.length - 1]];
  return (
    `${plural(figures.length, 'design')} that meet every limit, from ${length.amount(shortest.length, 0)} at an earthwork ` +
    `cost of ${number(shortest.earthworkCost)} to ${length.amount(cheapest.length, 0)} at ${number(cheapest.earthworkCost)}.`
  );
}

export function App({ study }: { study: Study }): JSX.Element {
  const choice = useChoice(study);
  const { road, other, units } = choice;
  const { runs, caveats } = study;
  // These are long to draw, and do not change as the station moves.
  const curves = useMemo(() => <Curves road={road} units={units} />, [road, units]);
  const solvers = useMemo(
    () => (
      <>
        <SolverTable runs={runs} />
        <Progress runs={runs} />
      </>
    ),
    [runs],
  );
  return (
    <main>
      <header id="masthead">
        <p class="kind">Road alignment study</p>
        <h1>{study.name}</h1>
        <p>{summary(choice)}</p>
      </header>
      <Toolbar {...choice} />
      <h2 class="print-only">
        Design {road.index}
        {other && <span class="other">, compared with design {other.index}</span>}
      </h2>
      <Headlines {...choice} />
      {caveats.length > 0 && (
        <p id="caveats">
          <b>Reduced to keep this file small.</b> {caveats.join(' ')} Total quantities and costs are those of the full
          data.
          {!study.exactGround &&
            ' Sections and the mass curve are approximate; “roadfront export” gives the exact station table.'}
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
        {runs.length > 1 && solvers}
        <Basis {...choice} />
      </div>
      <footer>Made with roadfront. The notices of the libraries in this page are in its source.</footer>
    </main>
  );
}
