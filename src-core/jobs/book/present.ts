import type { Profile } from '../../portfolio/exposure.ts';
import { formatQuantity, inWords } from '../../report/format.ts';
import type { Chart, ChartSeries, Figure, FigureGroup, Presentation } from '../../report/presentation.ts';
import { adjustmentOf, estimated, money, peak, peakOf, ranked } from './quantities.ts';
import type { BookResult, Totals } from './result.ts';
import type { BookInput } from './schema.ts';
import { tables } from './tables.ts';

const BARS = 20;
const LINES = 6;

export const counted = (count: number, one: string, many = `${one}s`) =>
  `${inWords(count, 'integer')} ${count === 1 ? one : many}`;

function charts(result: BookResult, { simulation }: BookInput): Chart[] {
  const parties = ranked(result).filter((party) => party.tradeCount > 0);
  const leading = (count: number) =>
    parties.length > count ? `The ${count} counterparties with the largest adjustments.` : undefined;
  const top = parties.slice(0, BARS);
  const bars = (name: string, y: (number | null)[]): ChartSeries[] =>
    y.some((value) => value !== null) ? [{ name, style: 'bars', x: top.map((party) => party.name), y }] : [];
  const ranking: Chart = {
    title: 'Cost of default risk by counterparty',
    x: { label: 'Counterparty', unit: 'category' },
    y: { label: 'Adjustment', unit: 'money' },
    series: [
      ...bars(
        'Value adjustment',
        top.map((party) => party.adjustment),
      ),
      ...bars(
        'At the lower bound',
        top.map(({ defaultFree, lower }) => (lower === null ? null : defaultFree - lower)),
      ),
    ],
    note: leading(BARS),
  };
  if (!result.profile) return [ranking];

  const line = (name: string, { currentExposure, profile }: Totals, key: keyof Profile): ChartSeries => ({
    name,
    style: 'line',
    x: [0, ...result.times],
    y: [currentExposure, ...(profile?.[key] ?? [])],
  });
  const axes = { x: { label: 'Horizon', unit: 'years' }, y: { label: 'Exposure', unit: 'money' } } as const;
  const potential = `Potential (${inWords(simulation.quantile, 'percent')})`;
  const byCounterparty = (title: string, key: keyof Profile): Chart => ({
    ...axes,
    title,
    series: parties.slice(0, LINES).map((party) => line(party.name, party, key)),
    note: leading(LINES),
  });
  return [
    {
      ...axes,
      title: 'Exposure of the book',
      series: [line('Expected', result, 'expected'), line(potential, result, 'potential')],
      note: 'After netting and collateral, under the pricing measure and in the money of each date.',
    },
    ranking,
    ...(parties.length > 1
      ? [
          byCounterparty('Expected exposure by counterparty', 'expected'),
          byCounterparty('Potential future exposure by counterparty', 'potential'),
        ]
      : []),
  ];
}

/** Says how much of the book the bounds cover, when that is not all of it. */
function coverage({ bounded, nettingSets }: BookResult): string | undefined {
  if (!bounded || bounded.nettingSets === nettingSets.length) return undefined;
  return `Covers ${bounded.nettingSets} of ${nettingSets.length} netting sets: the long, unsecured ones`;
}

function boundFigures(result: BookResult): FigureGroup[] {
  const { bounded, joint, error, sharpeRatio } = result;
  if (!bounded) return [];
  const simulated = (value: number) => estimated({ value, standardError: joint?.standardError ?? 0 }, error);
  const jointFigures: Figure[] = joint
    ? [
        {
          label: 'Joint lower bound',
          ...simulated(joint.lower),
          note: 'One Sharpe budget for all counterparties',
        },
        { label: 'Diversification benefit', ...simulated(joint.diversification) },
      ]
    : [];
  const note = coverage(result);
  return [
    {
      title: 'Good-deal band',
      note: note && `${note}.`,
      figures: [
        { label: 'Default-free value', ...money(bounded.defaultFree) },
        { label: 'Minimal martingale value', ...money(bounded.adjusted) },
        {
          label: 'Lower bound',
          ...money(bounded.lower, error),
          note: 'A Sharpe budget for each counterparty',
        },
        { label: 'Upper bound', ...money(bounded.upper, error) },
        ...jointFigures,
        { label: 'Sharpe ratio of the underlyings', value: sharpeRatio, digits: 3 },
      ],
    },
  ];
}

function exposureFigures(result: BookResult, { simulation }: BookInput): FigureGroup {
  const figures: Figure[] = [{ label: 'Current exposure', ...money(result.currentExposure) }];
  if (result.profile && result.cva) {
    const when = (key: 'expected' | 'potential') => {
      const time = result.times[peak(result, key).index];
      return time === undefined ? 'Today' : `In ${inWords(time, 'years', 2)}`;
    };
    figures.push(
      { label: 'CVA', ...estimated(result.cva), note: 'One default, closed out at its default-free value' },
      { label: 'Peak expected exposure', ...peakOf(result, 'expected'), note: when('expected') },
      {
        label: 'Peak potential future exposure',
        ...peakOf(result, 'potential'),
        note: `${when('potential')}, at ${inWords(simulation.quantile, 'percent')}`,
      },
      { label: 'Dates simulated', value: result.times.length, unit: 'integer' },
    );
  }
  return { title: 'Exposure', figures };
}

function summary(result: BookResult, value: Figure, adjustment: Figure): string {
  const parties = ranked(result).filter((party) => party.tradeCount > 0);
  const size = `${counted(result.trades.length, 'trade')} with ${counted(parties.length, 'counterparty', 'counterparties')}`;
  const worst =
    parties.length > 1 && result.adjustment > 0
      ? ` ${parties[0].name} accounts for ${inWords(parties[0].adjustment / result.adjustment, 'percent', 2)} of that.`
      : '';
  return `The book of ${size} is worth ${formatQuantity(value)}, after ${formatQuantity(adjustment)} for default risk.${worst}`;
}

export function present(result: BookResult, input: BookInput): Presentation {
  const { bounded, joint, error, cva } = result;
  const value = { label: 'Adjusted value', ...adjustmentOf(result, input), value: result.adjusted };
  const adjustment = { label: 'Value adjustment', ...adjustmentOf(result, input) };
  const note = coverage(result);
  const suffix = note ? ', long sets' : '';
  const headline: Figure[] = [
    value,
    { label: 'Default-free value', ...money(result.defaultFree, input.model === 'hybrid' ? error : 0) },
    adjustment,
  ];
  if (bounded) headline.push({ label: `Lower bound${suffix}`, ...money(bounded.lower, error), note });
  if (joint) {
    const figure = estimated({ value: joint.lower, standardError: joint.standardError }, error);
    headline.push({ label: `Joint lower bound${suffix}`, ...figure, note });
  } else if (bounded) headline.push({ label: `Upper bound${suffix}`, ...money(bounded.upper, error), note });
  if (cva && input.exposure) {
    const isTilted = input.counterparties.some((party) => party.correlation !== 0);
    headline.push({
      label: 'CVA',
      ...estimated(cva),
      note: isTilted ? 'With wrong-way correlation' : undefined,
    });
  }
  return {
    summary: summary(result, value, adjustment),
    headline,
    charts: charts(result, input),
    details: [...boundFigures(result), exposureFigures(result, input)],
    tables: tables(result, input),
  };
}
