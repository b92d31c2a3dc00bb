import type { JSX } from 'preact';
import type { CostItems, Figures } from '../../shared/design.js';
import type { Choice } from './choice.js';
import { COST_UNIT, number, plain, signed } from './format.js';
import { Panel } from './panel.js';
import { type Row, Table } from './table.js';

type FigureName = Exclude<keyof Figures, 'costs'>;

interface Measure {
  title: string;
  unit: string;
  decimals: number;
}

const MEASURES = {
  length: { title: 'Length', unit: 'm', decimals: 1 },
  earthworkCost: { title: 'Earthwork cost', unit: '', decimals: 0 },
  cut: { title: 'Cut', unit: 'm³', decimals: 0 },
  fill: { title: 'Fill', unit: 'm³', decimals: 0 },
  waste: { title: 'Waste', unit: 'm³', decimals: 0 },
  borrow: { title: 'Borrow', unit: 'm³', decimals: 0 },
  haul: { title: 'Haul', unit: 'm³·km', decimals: 0 },
  wall: { title: 'Wall', unit: 'm²', decimals: 0 },
  steepestGradePercent: { title: 'Steepest grade', unit: '%', decimals: 1 },
  smallestRadius: { title: 'Smallest radius', unit: 'm', decimals: 1 },
  deepestCut: { title: 'Deepest cut', unit: 'm', decimals: 2 },
  highestFill: { title: 'Highest fill', unit: 'm', decimals: 2 },
} satisfies Partial<Record<FigureName, Measure>>;

type MeasureName = keyof typeof MEASURES;

const HEADLINES: MeasureName[] = ['length', 'earthworkCost', 'cut', 'fill', 'steepestGradePercent', 'smallestRadius'];
const PRICED = ['cut', 'fill', 'waste', 'borrow', 'haul', 'wall'] satisfies (keyof CostItems)[];

export function Headlines({ road, other }: Choice): JSX.Element {
  return (
    <dl id="headlines" aria-live="polite">
      {HEADLINES.map((name) => {
        const { title, unit, decimals } = MEASURES[name];
        return (
          <div key={name}>
            <dt>{title}</dt>
            <dd>
              {number(road.figures[name], decimals)} <small>{unit}</small>
            </dd>
            {other && (
              <dd class="other">
                {number(other.figures[name], decimals)} <small>{unit}</small>
              </dd>
            )}
          </div>
        );
      })}
    </dl>
  );
}

export function Quantities({ study, road, other }: Choice): JSX.Element {
  const cells = (value: (figures: Figures) => number | null, decimals: number): string[] => {
    const own = value(road.figures);
    if (!other) return [number(own, decimals)];
    const others = value(other.figures);
    return [
      number(own, decimals),
      number(others, decimals),
      own === null || others === null ? '–' : signed(others - own, decimals),
    ];
  };
  const designs = [`Design ${road.index}`, ...(other ? [`Design ${other.index}`, 'Difference'] : [])];
  const prices = study.problem.costs;

  const quantities = (Object.keys(MEASURES) as MeasureName[])
    .filter((name) => name !== 'earthworkCost')
    .map((name): Row => {
      const { title, unit, decimals } = MEASURES[name];
      return { cells: [title, unit, ...cells((figures) => figures[name], decimals)] };
    });
  const cost = (title: string, price: string, value: (figures: Figures) => number, total?: boolean): Row => ({
    cells: [title, price, ...cells(value, 0)],
    total,
  });
  const costs = [
    ...PRICED.map((name) =>
      cost(MEASURES[name].title, `${plain(prices[name])} / ${MEASURES[name].unit}`, (figures) => figures.costs[name]),
    ),
    cost('Zones', '', (figures) => figures.costs.zones),
    cost('Earthwork cost', '', ({ earthworkCost }) => earthworkCost, true),
    cost('Utility cost (length)', `${plain(prices.length)} / m`, ({ utilityCost }) => utilityCost),
    cost('Both together', '', ({ earthworkCost, utilityCost }) => earthworkCost + utilityCost, true),
  ];
  const zonePrices = study.zones.some(({ cutCost }) => cutCost !== undefined)
    ? ' Some zones have their own price for cut.'
    : '';
  return (
    <>
      <Panel id="quantities" title="Quantities" caption="Length is along the slope; depths are on the centerline.">
        <Table headings={['Quantity', 'Unit', ...designs]} rows={quantities} />
      </Panel>
      <Panel id="costs" title="Costs" caption={`In the ${COST_UNIT} of the unit prices.${zonePrices}`}>
        <Table headings={['Item', 'Unit price', ...designs]} rows={costs} />
      </Panel>
    </>
  );
}
