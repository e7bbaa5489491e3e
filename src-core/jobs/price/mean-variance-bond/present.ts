import type { BuyersPlan, MeanVarianceBondResult } from '../../../models/bonds/buyer-result.ts';
import { inWords } from '../../../report/format.ts';
import type { Cell, Chart, Presentation, Table } from '../../../report/presentation.ts';
import { figuresOf, levelLine, seriesOf, those } from '../../framework/presenting.ts';
import { simulatedMoney, withSimulation } from '../hedge-simulator.ts';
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
  const along = seriesOf(byTarget, 'targetWealth');
  const lines = Object.values(STRATEGIES).map(({ name, price }) => along(name, price));
  const { lower } = result.noArbitrage;
  const reachesFloor = byTarget.some((point) => (point.price ?? Infinity) < lower);
  return [
    {
      title: 'Price by target wealth',
      x: { label: 'Target wealth', unit: 'money' },
      y: { label: 'Price', unit: 'money' },
      series: those(
        lines,
        levelLine('Expected payoff', lines[0].x, result.expectedPayoff),
        reachesFloor && levelLine('No-arbitrage floor', lines[0].x, lower),
      ),
      markers: [{ label: 'Target', x: investor.targetWealth }],
      note: 'To the left of each line, no price is acceptable.',
    },
    {
      title: 'Stock to buy on default',
      x: { label: 'Time of default', unit: 'years' },
      y: { label: 'Money moved into the stock', unit: 'money' },
      series: [seriesOf(onDefault, 'time')(STRATEGIES.watching.name, 'stockBought')],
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
      ? [row(label, (plan) => plan.simulatedWealth && simulatedMoney(plan.simulatedWealth[key]))]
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
  const figure = figuresOf(result, 'money');
  const price = (key: 'price' | 'priceWatchingDefault', label: string, usual: string) => {
    const value = result[key];
    if (value === null) return figure(key, label, { note: 'No price is acceptable' });
    return figure(key, label, {
      note: value < result.noArbitrage.lower ? 'Below the no-arbitrage floor' : usual,
    });
  };
  const shown: Presentation = {
    summary: summaryOf(result),
    headline: [
      price('price', 'Buyer’s price', 'Ignoring default'),
      price('priceWatchingDefault', 'Price reacting to default', 'The stock position may change on default'),
      figure('expectedPayoff', 'Expected payoff', { note: 'Discounted' }),
      figure('noArbitrage.lower', 'No-arbitrage floor', { note: 'If default were certain' }),
      figure('noArbitrage.upper', 'No-arbitrage ceiling', { note: 'If default were impossible' }),
    ],
    charts: charts(result, input),
    details: [
      {
        title: 'Risk',
        figures: [
          figure('defaultProbability', 'Default probability', 'percent', { note: 'By maturity' }),
          figure('blind.bondRisk', 'Bond’s risk, ignoring default', { note: 'Standard deviation, unhedged' }),
          figure('watching.bondRisk', 'Bond’s risk, reacting to default', {
            note: 'Standard deviation, hedged',
          }),
          figure('sharpeRatio', 'Stock’s Sharpe ratio', 'number', { symbol: 'θ', digits: 4 }),
        ],
      },
      {
        title: 'Least target wealth that admits a price',
        figures: [
          figure('blind.leastTarget', STRATEGIES.blind.name),
          figure('watching.leastTarget', STRATEGIES.watching.name),
        ],
      },
    ],
    tables: [planTable(result)],
  };
  return withSimulation(shown, result.simulation);
}
