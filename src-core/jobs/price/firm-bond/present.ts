import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Chart, ChartSeries, Figure, Presentation, Table } from '../../../report/presentation.ts';
import { withSimulation } from '../hedge-simulator.ts';
import type { FirmBondResult } from './result.ts';
import type { FirmBondInput } from './schema.ts';

const MODELS = [
  { name: 'Price', price: 'price', spread: 'spread', style: 'line' },
  { name: 'Replication cost', price: 'replicationCost', spread: 'replicationSpread', style: 'line' },
  { name: 'Merton', price: 'merton', spread: 'mertonSpread', style: 'dashed' },
] as const;

/** Spreads finer than a millionth of a basis point mean nothing. */
const SPREAD_ACCURACY = 5e-11;

function charts(
  { spreadCurve, byAssets, observed, years }: FirmBondResult,
  { firm }: FirmBondInput,
): Chart[] {
  if (spreadCurve.length === 0) return [];
  const quotes: ChartSeries = {
    name: 'Observed',
    style: 'points',
    x: observed.map((quote) => quote.maturity),
    y: observed.map((quote) => quote.spread),
  };
  const assets = byAssets.map((point) => point.assets);
  const acrossAssets = {
    x: { label: 'Firm’s assets', unit: 'money' },
    markers: [{ label: 'Today', x: firm.assets }],
  } as const;
  return [
    {
      title: 'Spread curve',
      x: { label: 'Maturity', unit: 'years' },
      y: { label: 'Spread', unit: 'bp' },
      series: [
        ...MODELS.map(({ name, spread, style }) => ({
          name,
          style,
          x: spreadCurve.map((point) => point.maturity),
          y: spreadCurve.map((point) => point[spread]),
        })),
        ...(observed.length > 0 ? [quotes] : []),
      ],
      markers: observed.some((quote) => quote.maturity > years) ? [{ label: 'This bond', x: years }] : [],
      note: 'At each maturity, the whole debt is taken to fall due then.',
    },
    {
      ...acrossAssets,
      title: 'Price by the firm’s assets',
      y: { label: 'Price', unit: 'money' },
      series: MODELS.map(({ name, price, style }) => ({
        name,
        style,
        x: assets,
        y: byAssets.map((point) => point[price]),
      })),
    },
    {
      ...acrossAssets,
      title: 'Proxy in the replicating portfolio',
      y: { label: 'Money in the proxy', unit: 'money' },
      series: [{ name: 'Proxy', style: 'line', x: assets, y: byAssets.map((point) => point.proxyAmount) }],
    },
  ];
}

function observedTable({ observed }: FirmBondResult): Table[] {
  if (observed.length === 0) return [];
  const spread = (label: string) => ({ label, unit: 'bp' as const, accuracy: SPREAD_ACCURACY });
  return [
    {
      title: 'Risk aversion implied by each spread',
      columns: [
        { label: 'Maturity', unit: 'years' },
        spread('Observed'),
        spread('With no aversion'),
        { label: 'Implied aversion', unit: 'number', digits: 4 },
        spread('Model'),
        spread('Model less observed'),
      ],
      rows: observed.map((quote) => [
        quote.maturity,
        quote.spread,
        quote.base,
        quote.riskAversion,
        quote.modelSpread,
        quote.modelSpread - quote.spread,
      ]),
      note: 'The model’s spread is at the risk aversion that the price uses. A dash marks a spread that no risk aversion gives.',
    },
  ];
}

function aversionInWords({ impliedRiskAversion, observed }: FirmBondResult, input: FirmBondInput): string {
  if (impliedRiskAversion === null) return '';
  const verb = observed.every((quote) => quote.riskAversion === null) ? 'come nearest at' : 'imply';
  const use = input.riskAversion === undefined ? ', which this price uses' : '';
  return ` The observed spreads ${verb} a risk aversion of ${inWords(impliedRiskAversion, 'number', 4)}${use}.`;
}

export function present(result: FirmBondResult, input: FirmBondInput): Presentation {
  const { hedge } = result;
  const money = (value: number) => ({ value, unit: 'money', accuracy: 5e-11 * input.bond.face }) as const;
  const spread = (value: number) => ({ value, unit: 'bp', accuracy: SPREAD_ACCURACY }) as const;
  const shares: Figure[] =
    hedge.proxyShares === null
      ? []
      : [{ key: 'hedge.proxyShares', label: 'Shares of the proxy', value: hedge.proxyShares }];
  const implied: Figure[] =
    result.observed.length === 0
      ? []
      : [
          {
            key: 'impliedRiskAversion',
            label: 'Implied risk aversion',
            value: result.impliedRiskAversion,
            note: 'Least squares in spread',
          },
        ];
  const shown: Presentation = {
    summary:
      `The bond is worth ${formatQuantity(money(result.price))}, a spread of ${formatQuantity(spread(result.spread))} ` +
      `against Merton’s ${formatQuantity(spread(result.mertonSpread))}. Risk that the proxy cannot hedge accounts for ` +
      `${formatQuantity(spread(result.spread - result.replicationSpread))} of it.${aversionInWords(result, input)}`,
    headline: [
      { key: 'price', label: 'Price', ...money(result.price) },
      { key: 'spread', label: 'Spread', ...spread(result.spread) },
      { key: 'merton', label: 'Merton price', ...money(result.merton), note: 'If the assets were traded' },
      { key: 'replicationCost', label: 'Replication cost', symbol: 'b', ...money(result.replicationCost) },
      {
        key: 'replicationError',
        label: 'Replication error',
        symbol: '√c',
        ...money(result.replicationError),
      },
      {
        key: 'relativeError',
        label: 'Relative squared error',
        symbol: 'c/v²',
        value: result.relativeError,
        accuracy: Math.max(result.errorEstimate, 1e-20),
      },
    ],
    charts: charts(result, input),
    details: [
      {
        title: 'Replicating portfolio today',
        figures: [
          { key: 'hedge.proxyAmount', label: 'Money in the proxy', ...money(hedge.proxyAmount) },
          ...shares,
          { key: 'hedge.cash', label: 'Cash', ...money(hedge.cash) },
        ],
        note: 'A holder of the bond hedges by taking the opposite position in the proxy.',
      },
      {
        title: 'Risk',
        figures: [
          {
            key: 'defaultProbability',
            label: 'Default probability',
            value: result.defaultProbability,
            unit: 'percent',
            note: 'Real-world',
          },
          {
            key: 'expectedPayoff',
            label: 'Expected payoff',
            ...money(result.expectedPayoff),
            note: 'Discounted',
          },
          {
            key: 'unhedgedDeviation',
            label: 'Deviation of the payoff',
            ...money(result.unhedgedDeviation),
            note: 'With no hedge',
          },
          {
            key: 'meanSquaredError',
            label: 'Mean squared error',
            symbol: 'c',
            value: result.meanSquaredError,
            digits: 6,
          },
        ],
      },
      {
        title: 'Market',
        figures: [
          {
            key: 'riskAversion',
            label: 'Risk aversion used',
            symbol: 'κ',
            value: result.riskAversion,
            trimmed: true,
          },
          ...implied,
          {
            key: 'sharpeRatio',
            label: 'Proxy’s Sharpe ratio',
            symbol: 'θ',
            value: result.sharpeRatio,
            digits: 4,
          },
          {
            key: 'alpha',
            label: 'Assets’ alpha',
            symbol: 'α',
            value: result.alpha,
            unit: 'percent',
            accuracy: 5e-13,
            note: 'The return that the proxy does not explain. At 0, replication costs Merton’s price',
          },
        ],
      },
    ],
    tables: [
      {
        title: 'Beside Merton',
        columns: [{ label: '' }, { label: 'Value', unit: 'money' }, { label: 'Spread', unit: 'bp' }],
        rows: [
          ...MODELS.map((model) => [model.name, money(result[model.price]), spread(result[model.spread])]),
          ['Default-free', money(result.defaultFree), 0],
        ],
      },
      ...observedTable(result),
    ],
  };
  return withSimulation(shown, result.simulation);
}
