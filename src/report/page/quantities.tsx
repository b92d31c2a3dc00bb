/** The tables of quantities and of their prices. Their rows follow from QUANTITIES. */
import type { JSX } from 'preact';
import { carbonPrice, moneyPrice } from '../../shared/road/kernel-settings.js';
import { QUANTITIES, type QuantityName } from '../../shared/road/tables.js';
import type { RoadFigures } from '../contents.js';
import type { Choice } from './choice.js';
import { capitalized, plain, signed } from './format.js';
import {
  EARTHWORK_COST,
  figure,
  MEASURED,
  type Measure,
  MONEY,
  perUnit,
  quantity,
  rowOf,
  shapeMeasures,
  TONNES,
  TOTAL_COST,
  UTILITY_COST,
} from './measures.js';
import { Panel } from './panel.js';
import { type Row, Table } from './table.js';

type Roads = Pick<Choice, 'road' | 'other'>;

function headingsOf({ road, other }: Roads, isCost: boolean): string[] {
  if (!other) return [road.name];
  return [road.name, other.name, isCost && other.record.role === 'baseline' ? 'Saving' : 'Difference'];
}

function rowFor({ road, other }: Roads, { title, of, unit, decimals }: Measure, terms: string[], total = false): Row {
  const [own, others] = [road, other].map((which) => (which && of(which.figures)) ?? null);
  const difference = own === null || others === null ? '–' : signed((others - own) / unit.size, decimals);
  const compared = other ? [unit.figure(others, decimals), difference] : [];
  return { cells: [title, ...terms, unit.figure(own, decimals), ...compared], total };
}

function isUsed({ road, other }: Roads, { of }: Measure): boolean {
  return Boolean(of(road.figures) || (other && of(other.figures)));
}

function difference({ road, other }: Roads): string {
  return other ? ` The last column is ${other.name} less ${road.name}.` : '';
}

function Amounts(choice: Choice): JSX.Element {
  const { report, road, units } = choice;
  const measures = MEASURED.flatMap((name) => {
    const measure = quantity(name, units);
    const { partOf, price } = rowOf(name);
    // A structure's price is no key of `costs`, and a road without it needs no rows of zeros.
    const isIdle = price?.includes('.') && !isUsed(choice, measure);
    if (measure.of(road.figures) === undefined || isIdle) return [];
    return partOf ? { ...measure, title: `${measure.title}, counted in ${partOf}` } : measure;
  });
  const carbon = report.problem.carbon ? [figure('carbon', 'Carbon', TONNES, 1)] : [];
  const rows = [...measures, ...carbon, ...Object.values(shapeMeasures(units))].map((measure) =>
    rowFor(choice, measure, [measure.unit.symbol]),
  );
  return (
    <Panel
      id="quantities"
      title="Quantities"
      caption={`Length is along the slope. Waste and borrow are measured as cut.${difference(choice)}`}
    >
      <Table headings={['Quantity', 'Unit', ...headingsOf(choice, false)]} rows={rows} whole />
    </Panel>
  );
}

function Costs(choice: Choice): JSX.Element {
  const { report, road, units } = choice;
  const { problem } = report;
  const pricesOf = (item: string): string[] =>
    item === 'carbon'
      ? [`${plain(problem.costs.carbon ?? 0)} / kg`]
      : MEASURED.filter((name) => rowOf(name).item === item).map((name) =>
          perUnit(moneyPrice(problem, name), quantity(name, units)),
        );
  const itemsOf = (group: (figures: RoadFigures) => Partial<Record<string, number>> | undefined): Row[] =>
    [...new Set([...MEASURED.map((name) => rowOf(name).item), ...Object.keys(group(road.figures) ?? {})])]
      .filter((item) => group(road.figures)?.[item] !== undefined)
      .flatMap((item) => {
        const title = item in QUANTITIES ? rowOf(item as QuantityName).label : capitalized(item);
        const measure: Measure = { title, unit: MONEY, decimals: 0, of: (figures) => group(figures)?.[item] };
        const prices = pricesOf(item);
        return prices.length === 1 || isUsed(choice, measure) ? rowFor(choice, measure, [prices.join('\n')]) : [];
      });
  const rows = [
    ...itemsOf(({ costs }) => costs),
    rowFor(choice, EARTHWORK_COST, [''], true),
    ...itemsOf(({ utilityCosts }) => utilityCosts),
    rowFor(choice, UTILITY_COST, report.hasStandard ? [''] : pricesOf('length'), report.hasStandard),
    rowFor(choice, TOTAL_COST, [''], true),
  ];
  const notes = [
    'In the currency of the unit prices.',
    road.figures.rock ? 'Cut is priced less its rock.' : '',
    problem.zones.some(({ cutCost }) => cutCost !== undefined) ? 'Some zones have their own price for cut.' : '',
    problem.trafficPrices ? 'Utility prices include traffic.' : '',
  ];
  return (
    <Panel id="costs" title="Costs" caption={notes.join(' ') + difference(choice)}>
      <Table headings={['Item', 'Unit price', ...headingsOf(choice, true)]} rows={rows} whole />
    </Panel>
  );
}

/** A row for each quantity that `priceOf` prices, and their sum. */
function pricedRows(
  choice: Choice,
  priceOf: (name: QuantityName) => number,
  { unit, decimals }: Pick<Measure, 'unit' | 'decimals'>,
): Row[] {
  const { units, road } = choice;
  const amountOf = (figures: RoadFigures, name: QuantityName): number =>
    MEASURED.filter((part) => rowOf(part).partOf === name).reduce(
      (rest, part) => rest - amountOf(figures, part),
      quantity(name, units).of(figures) ?? 0,
    );
  const names = MEASURED.filter((name) => priceOf(name) > 0 && quantity(name, units).of(road.figures) !== undefined);
  const sum = (title: string, some: QuantityName[]): Measure => ({
    title,
    unit,
    decimals,
    of: (figures) => some.reduce((total, name) => total + priceOf(name) * amountOf(figures, name), 0),
  });
  return [
    ...names.map((name) =>
      rowFor(choice, sum(rowOf(name).label, [name]), [perUnit(priceOf(name), quantity(name, units))]),
    ),
    rowFor(choice, sum('In all', names), [''], true),
  ];
}

export function Quantities(choice: Choice): JSX.Element {
  const { problem } = choice.report;
  const traffic: Partial<Record<QuantityName, number>> | undefined = problem.trafficPrices;
  return (
    <>
      <Amounts {...choice} />
      <Costs {...choice} />
      {traffic && (
        <Panel
          id="traffic"
          title="Traffic"
          caption="The part of utility cost that vehicles spend in fuel and time, as a present value."
        >
          <Table
            headings={['Item', 'Unit price', ...headingsOf(choice, true)]}
            rows={pricedRows(choice, (name) => traffic[name] ?? 0, { unit: MONEY, decimals: 0 })}
          />
        </Panel>
      )}
      {problem.carbon && (
        <Panel id="carbon" title="Carbon" caption="In tonnes of CO₂e.">
          <Table
            headings={['Item', 'kg CO₂e', ...headingsOf(choice, true)]}
            rows={pricedRows(choice, (name) => carbonPrice(problem, name), { unit: TONNES, decimals: 1 })}
          />
        </Panel>
      )}
    </>
  );
}
