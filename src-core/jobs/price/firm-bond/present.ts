import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Chart, Presentation, Table } from '../../../report/presentation.ts';
import { figuresOf, seriesOf, tableOf, those } from '../../framework/presenting.ts';
import { withSimulation } from '../hedge-simulator.ts';
import type { FirmBondResult } from './run.ts';
import type { FirmBondInput } from './schema.ts';

const MODELS = [
  { name: 'Price', price: 'price', spread: 'spread', style: 'line' },
  { name: 'Replication cost', price: 'replicationCost', spread: 'replicationSpread', style: 'line' },
  { name: 'Merton', price: 'merton', spread: 'mertonSpread', style: 'dashed' },
] as const;

/** Spreads finer than a millionth of a basis point mean nothing. */
const SPREAD = { unit: 'bp', accuracy: 5e-11 } as const;

function charts(
  { spreadCurve, byAssets, observed, years }: FirmBondResult,
  { firm }: FirmBondInput,
): Chart[] {
  if (spreadCurve.length === 0) return [];
  const [byMaturity, along] = [seriesOf(spreadCurve, 'maturity'), seriesOf(byAssets, 'assets')];
  const acrossAssets = {
    x: { label: 'Firm’s assets', unit: 'money' },
    markers: [{ label: 'Today', x: firm.assets }],
  } as const;
  return [
    {
      title: 'Spread curve',
      x: { label: 'Maturity', unit: 'years' },
      y: { label: 'Spread', unit: 'bp' },
      series: those(
        MODELS.map(({ name, spread, style }) => byMaturity(name, spread, style)),
        observed.length > 0 && seriesOf(observed, 'maturity')('Observed', 'spread', 'points'),
      ),
      markers: observed.some((quote) => quote.maturity > years) ? [{ label: 'This bond', x: years }] : [],
      note: 'At each maturity, the whole debt is taken to fall due then.',
    },
    {
      ...acrossAssets,
      title: 'Price by the firm’s assets',
      y: { label: 'Price', unit: 'money' },
      series: MODELS.map(({ name, price, style }) => along(name, price, style)),
    },
    {
      ...acrossAssets,
      title: 'Proxy in the replicating portfolio',
      y: { label: 'Money in the proxy', unit: 'money' },
      series: [along('Proxy', 'proxyAmount')],
    },
  ];
}

function observedTable({ observed }: FirmBondResult): Table {
  const note =
    'The model’s spread is at the risk aversion that the price uses. A dash marks a spread that no risk aversion gives.';
  return tableOf({ title: 'Risk aversion implied by each spread', note }, observed, [
    ['Maturity', 'maturity', 'years'],
    ['Observed', 'spread', SPREAD],
    ['With no aversion', 'base', SPREAD],
    ['Implied aversion', 'riskAversion', { unit: 'number', digits: 4 }],
    ['Model', 'modelSpread', SPREAD],
    ['Model less observed', (quote) => quote.modelSpread - quote.spread, SPREAD],
  ]);
}

function aversionInWords({ impliedRiskAversion, observed }: FirmBondResult, input: FirmBondInput): string {
  if (impliedRiskAversion === null) return '';
  const verb = observed.every((quote) => quote.riskAversion === null) ? 'come nearest at' : 'imply';
  const use = input.riskAversion === undefined ? ', which this price uses' : '';
  return ` The observed spreads ${verb} a risk aversion of ${inWords(impliedRiskAversion, 'number', 4)}${use}.`;
}

export function present(result: FirmBondResult, input: FirmBondInput): Presentation {
  const amount = { unit: 'money', accuracy: 5e-11 * input.bond.face } as const;
  const [figure, money] = [figuresOf(result), figuresOf(result, amount)];
  const [price, spread] = [money('price', 'Price'), figure('spread', 'Spread', SPREAD)];
  const inBp = (value: number) => formatQuantity({ value, ...SPREAD });
  const isObserved = result.observed.length > 0;
  const shown: Presentation = {
    summary:
      `The bond is worth ${formatQuantity(price)}, a spread of ${formatQuantity(spread)} ` +
      `against Merton’s ${inBp(result.mertonSpread)}. Risk that the proxy cannot hedge accounts for ` +
      `${inBp(result.spread - result.replicationSpread)} of it.${aversionInWords(result, input)}`,
    headline: [
      price,
      spread,
      money('merton', 'Merton price', { note: 'If the assets were traded' }),
      money('replicationCost', 'Replication cost', { symbol: 'b' }),
      money('replicationError', 'Replication error', { symbol: '√c' }),
      figure('relativeError', 'Relative squared error', {
        symbol: 'c/v²',
        accuracy: Math.max(result.errorEstimate, 1e-20),
      }),
    ],
    charts: charts(result, input),
    details: [
      {
        title: 'Replicating portfolio today',
        figures: those(
          money('hedge.proxyAmount', 'Money in the proxy'),
          result.hedge.proxyShares !== null && figure('hedge.proxyShares', 'Shares of the proxy'),
          money('hedge.cash', 'Cash'),
        ),
        note: 'A holder of the bond hedges by taking the opposite position in the proxy.',
      },
      {
        title: 'Risk',
        figures: [
          figure('defaultProbability', 'Default probability', 'percent', { note: 'Real-world' }),
          money('expectedPayoff', 'Expected payoff', { note: 'Discounted' }),
          money('unhedgedDeviation', 'Deviation of the payoff', { note: 'With no hedge' }),
          figure('meanSquaredError', 'Mean squared error', { symbol: 'c', digits: 6 }),
        ],
      },
      {
        title: 'Market',
        figures: those(
          figure('riskAversion', 'Risk aversion used', { symbol: 'κ', trimmed: true }),
          isObserved &&
            figure('impliedRiskAversion', 'Implied risk aversion', { note: 'Least squares in spread' }),
          figure('sharpeRatio', 'Proxy’s Sharpe ratio', { symbol: 'θ', digits: 4 }),
          figure('alpha', 'Assets’ alpha', 'percent', {
            symbol: 'α',
            accuracy: 5e-13,
            note: 'The return that the proxy does not explain. At 0, replication costs Merton’s price',
          }),
        ),
      },
    ],
    tables: those(
      tableOf(
        'Beside Merton',
        [...MODELS, { name: 'Default-free', price: 'defaultFree', spread: null } as const],
        [
          ['', 'name'],
          ['Value', (model) => result[model.price], amount],
          ['Spread', (model) => (model.spread ? result[model.spread] : 0), SPREAD],
        ],
      ),
      isObserved && observedTable(result),
    ),
  };
  return withSimulation(shown, result.simulation);
}
