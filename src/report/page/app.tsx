import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Alternatives } from './alternatives.js';
import { Basis } from './basis.js';
import { type Choice, useChoice } from './choice.js';
import { HorizontalCurves, VerticalCurves } from './curves.js';
import { number } from './format.js';
import { FrontView, type OtherFront } from './front-view.js';
import { Headlines } from './headlines.js';
import { Limits } from './limits.js';
import { LongViews } from './long-views.js';
import { Panel } from './panel.js';
import { PlanView } from './plan-view.js';
import { Quantities } from './quantities.js';
import type { Report } from './report.js';
import { SceneView } from './scene-view.js';
import { SectionView } from './section-view.js';
import { Progress, SolverTable } from './solvers.js';
import { Structures } from './structures.js';
import { summaryOf } from './summary.js';
import { Toolbar } from './toolbar.js';

export function App({ report }: { report: Report }): JSX.Element {
  return <ReportView choice={useChoice(report)} />;
}

interface Props {
  choice: Choice;
  otherFront?: OtherFront;
  /** The search is still going, and needs the processors more than the 3D view does. */
  isLive?: boolean;
}

export function ReportView({ choice, otherFront, isLive }: Props): JSX.Element {
  const { report, road, other, units } = choice;
  const { runs, caveats } = report;
  // These are long to draw, and do not change as the station moves.
  const tables = useMemo(
    () => (
      <>
        {report.hasStandard && <Limits {...choice} />}
        <Structures {...choice} />
        <Quantities {...choice} />
        <HorizontalCurves road={road} units={units} />
        {report.hasStandard && <VerticalCurves road={road} units={units} />}
      </>
    ),
    [report, road, other, units],
  );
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
        <p class="kind">Road alignment report</p>
        <h1>{report.name}</h1>
        <p>{summaryOf(choice)}</p>
      </header>
      {report.finished === false && !isLive && (
        <p id="stopped" class="caveat">
          <b>Stopped before its end.</b> These are the designs after {number(report.seconds, 1)} s of search. Resume the
          run, and it may find better ones.
        </p>
      )}
      <Toolbar {...choice} />
      <h2 class="print-only">
        {road.name}
        {other && <span class="other">, compared with {other.name}</span>}
      </h2>
      <Headlines {...choice} />
      {caveats.length > 0 && (
        <p id="caveats" class="caveat">
          <b>Reduced to keep this file small.</b> {caveats.join(' ')} Quantities, costs and limits are those of the full
          data.
          {!report.exactGround &&
            ' Sections and the mass curve are approximate; “roadfront export” gives the exact station table.'}
        </p>
      )}
      <div class="panels">
        <FrontView {...choice} otherFront={otherFront} />
        <PlanView {...choice} />
        <Alternatives {...choice} />
        <LongViews {...choice} />
        <SectionView {...choice} />
        {isLive ? (
          <Panel id="scene" title="3D view">
            <p class="quiet">It is drawn when the run ends or is stopped.</p>
          </Panel>
        ) : (
          <SceneView {...choice} />
        )}
        {tables}
        {runs.length > 1 && solvers}
        <Basis {...choice} />
      </div>
      <footer>Made with roadfront. The notices of the libraries in this page are in its source.</footer>
    </main>
  );
}
