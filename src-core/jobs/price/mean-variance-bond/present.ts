import { inWords } from '../../../report/format.ts';
import type { Cell, Chart, Figure, Presentation, Table } from '../../../report/presentation.ts';
import { estimated, withSimulation } from '../hedge-simulator.ts';
import type { MeanVarianceBondResult, BuyersPlan } from '../../../models/bonds/buyer-result.ts';
import type { MeanVarianceBondInput } from './schema.ts';
import { remedy, STRATEGIES } from './words.ts';

function summaryOf({ price, priceWatchingDefault, expectedPayoff, blind, watching }: MeanVarianceBondResult) {
  const money = (value: number) => inWords(value, 'money');
  if (priceWatchingDefault === null)
    return `No price is acceptable: the bond alone carries more risk than this investor needs to reach her target. Reacting to default helps, but not enough. ${remedy(watching.leastTarget, 'admit one for a strategy that reacts')}`;
  if (price === null)
    return `Only an investor who reacts to default would buy, at up to ${money(priceWatchingDefault)}. ${remedy(blind.leastTarget, 'admit a price for one who ignores it')}`;
  return `The investor would pay up to ${money(price)} for an expected ${money(expectedPayoff)}, or ${money(priceWatchingDefault)} if her stock position may react to default.`;
}

function charts(result: MeanVarianceBondResult, { investor }: MeanVarianceBondInput): Chart[] {
  const { byTarget, onDefault } = result;
  if (byTarget.length === 0) return [];
  const x = byTarget.map((point) => point.targetWealth);
  const ends = [x[0], x[x.length - 1]];
  const level = (name: string, value: number) => ({
    name,
    style: 'dashed' as const,
    x: ends,
    y: [value, value],
  });
  const { lower } = result.noArbitrage;
  const reachesFloor = byTarget.some((point) => (point.price ?? Infinity) < lower);
  return [
    {
      title: 'Price by target wealth',
      x: { label: 'Target wealth', unit: 'money' },
      y: { label: 'Price', unit: 'money' },
      series: [
        ...Object.values(STRATEGIES).map(({ name, price }) => ({
          name,
          style: 'line' as const,
          x,
          y: byTarget.map((point) => point[price]),
        })),
        level('Expected payoff', result.expectedPayoff),
        ...(reachesFloor ? [level('No-arbitrage floor', lower)] : []),
      ],
      markers: [{ label: 'Target', x: investor.targetWealth }],
      note: 'To the left of each line, no price is acceptable.',
    },
    {
      title: 'Stock to buy on default',
      x: { label: 'Time of default', unit: 'years' },
      y: { label: 'Money moved into the stock', unit: 'money' },
      series: [
        {
          name: STRATEGIES.watching.name,
          style: 'line',
          x: onDefault.map((point) => point.time),
          y: onDefault.map((point) => point.stockBought),
        },
      ],
      note: 'The stock cannot offset a default. The investor takes more of its risk premium afterwards, to win back the loss.',
    },
  ];
}

function planTable(result: MeanVarianceBondResult): Table {
  const { blind, watching, withoutBond } = result;
  const row = (label: string, cell: (plan: BuyersPlan) => Cell) => [
    label,
    ...[blind.plan, watching.plan, withoutBond].map((plan) => plan && cell(plan)),
  ];
  const simulated = (label: string, key: 'mean' | 'deviation') =>
    withoutBond.simulatedWealth
      ? [row(label, (plan) => plan.simulatedWealth && estimated(plan.simulatedWealth[key]))]
      : [];
  return {
    title: 'What to hold',
    columns: [
      { label: '' },
      ...[STRATEGIES.blind.name, STRATEGIES.watching.name, 'Without the bond'].map((label) => ({
        label,
        unit: 'money' as const,
      })),
    ],
    rows: [
      ['Bond, at its price', result.price, result.priceWatchingDefault, 0],
      row('Money in the stock', (plan) => plan.stockAmount),
      ...(withoutBond.stockShares === null ? [] : [row('Shares', (plan) => plan.stockShares)]),
      row('Cash', (plan) => plan.cash),
      row('Expected final wealth', (plan) => plan.expectedWealth),
      ...simulated('Simulated mean', 'mean'),
      row('Deviation of final wealth', (plan) => plan.wealthDeviation),
      ...simulated('Simulated deviation', 'deviation'),
    ],
    note: 'Unless her price is cut to her wealth or raised to 0, the investor reaches the target with the same risk as without the bond.',
  };
}

export function present(result: MeanVarianceBondResult, input: MeanVarianceBondInput): Presentation {
  const { noArbitrage, blind, watching } = result;
  const money = (key: string, label: string, value: number | null, note?: string): Figure => ({
    key,
    label,
    value,
    unit: 'money',
    note,
  });
  const price = (key: string, label: string, value: number | null, usual: string) =>
    money(
      key,
      label,
      value,
      value === null
        ? 'No price is acceptable'
        : value < noArbitrage.lower
          ? 'Below the no-arbitrage floor'
          : usual,
    );
  const shown: Presentation = {
    summary: summaryOf(result),
    headline: [
      price('price', 'Buyer’s price', result.price, 'Ignoring default'),
      price(
        'priceWatchingDefault',
        'Price reacting to default',
        result.priceWatchingDefault,
        'The stock position may change on default',
      ),
      money('expectedPayoff', 'Expected payoff', result.expectedPayoff, 'Discounted'),
      money('noArbitrage.lower', 'No-arbitrage floor', noArbitrage.lower, 'If default were certain'),
      money('noArbitrage.upper', 'No-arbitrage ceiling', noArbitrage.upper, 'If default were impossible'),
    ],
    charts: charts(result, input),
    details: [
      {
        title: 'Risk',
        figures: [
          {
            key: 'defaultProbability',
            label: 'Default probability',
            value: result.defaultProbability,
            unit: 'percent',
            note: 'By maturity',
          },
          money(
            'blind.bondRisk',
            'Bond’s risk, ignoring default',
            blind.bondRisk,
            'Standard deviation, unhedged',
          ),
          money(
            'watching.bondRisk',
            'Bond’s risk, reacting to default',
            watching.bondRisk,
            'Standard deviation, hedged',
          ),
          {
            key: 'sharpeRatio',
            label: 'Stock’s Sharpe ratio',
            symbol: 'θ',
            value: result.sharpeRatio,
            digits: 4,
          },
        ],
      },
      {
        title: 'Least target wealth that admits a price',
        figures: [
          money('blind.leastTarget', STRATEGIES.blind.name, blind.leastTarget),
          money('watching.leastTarget', STRATEGIES.watching.name, watching.leastTarget),
        ],
      },
    ],
    tables: [planTable(result)],
  };
  return withSimulation(shown, result.simulation);
}
