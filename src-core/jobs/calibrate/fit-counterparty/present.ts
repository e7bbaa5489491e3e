import { MEASURE_NAMES } from '../../../credit/survival-curve.ts';
import { PROBABILITY_TOLERANCE, SHARE_ACCURACY } from '../../../calibration/counterparty/default-point.ts';
import { formatQuantity, inWords } from '../../../report/format.ts';
import type {
  Chart,
  ChartSeries,
  Column,
  FigureGroup,
  Presentation,
  Table,
} from '../../../report/presentation.ts';
import { cirFigures, triggerFigures, verdictFigures } from '../credit-curve.ts';
import { assetChart, correlationFigures, largeSum } from '../firm.ts';
import { pricingFigures } from '../garch-summary.ts';
import type { CounterpartyResult } from './result.ts';
import type { CounterpartyInput } from './schema.ts';

const ACCURACY = 5 * PROBABILITY_TOLERANCE;
const PROBABILITY = { unit: 'percent', accuracy: ACCURACY } as const;

function charts(result: CounterpartyResult, input: CounterpartyInput): Chart[] {
  const { curve, path, points, hybrid } = result;
  if (!curve || !path) return [];
  const axes = {
    x: { label: 'Maturity', unit: 'years' },
    y: { label: 'Probability', unit: 'percent' },
  } as const;
  const line = (name: string, style: ChartSeries['style'], y: (number | null)[]) => ({
    name,
    style,
    x: curve.times,
    y,
  });
  const target: ChartSeries = {
    name: 'Target',
    style: 'points',
    x: points.map((point) => point.maturity),
    y: points.map((point) => point.target),
  };
  const defaults = line('Hybrid default', 'line', curve.defaultProbability);
  const triggers = line('Trigger', 'dashed', curve.triggerProbability);
  // Far above the targets, the ceiling shows no gap and would only squash them.
  const top = 1.5 * points[points.length - 1].target;
  const gap = !result.reachedAtDebt && curve.mostAtDebt?.map((most) => (most > top ? null : most));
  return [
    {
      title: 'Default probability against the target',
      ...axes,
      series: [
        defaults,
        target,
        line('CIR intensity', 'dashed', curve.cir),
        ...(input.target === 'trigger' ? [triggers] : []),
        ...(gap ? [line('Most at the typed debt', 'dashed', gap)] : []),
      ],
      note: gap ? 'At the typed debt, no trigger gives more default than the line shown for it.' : undefined,
    },
    assetChart(path, {
      Debt: input.debt,
      ...(hybrid.debt !== input.debt && { 'Default point': hybrid.debt }),
    }),
    {
      title: 'Triggers and defaults',
      ...axes,
      series: [defaults, triggers],
      note: 'A trigger is a default only if assets are then below the default point. The wider the gap, the more the assets decide.',
    },
  ];
}

function details(result: CounterpartyResult, input: CounterpartyInput): FigureGroup[] {
  const { hybrid, firm, cir, sources, own, market, standardErrors } = result;
  const boundsOf = (block: string) =>
    result.activeBounds.filter((name) => name.startsWith(block)).map((name) => name.slice(block.length));
  const defaultPoint = (value: number, moved: string) =>
    largeSum('Default point', value, value === input.debt ? 'The debt as typed' : moved);
  const perStep = `Per step, at ${input.stepsPerYear} steps a year`;
  return [
    {
      title: 'Balance sheet',
      figures: [
        largeSum('Assets', result.assets, `On ${result.lastDate}`),
        largeSum('Equity value', result.equity),
        { label: 'Debt to assets', value: input.debt / result.assets, unit: 'percent' },
      ],
    },
    {
      title: 'For the hybrid pricer',
      figures: [
        defaultPoint(hybrid.debt, 'Raised to meet the curve'),
        {
          label: 'Recovery',
          symbol: 'R',
          value: hybrid.recovery,
          unit: 'percent',
          note: 'Of assets / default point',
        },
        {
          label: 'Market beta',
          symbol: 'b',
          value: hybrid.marketBeta,
          digits: 3,
          standardError: own.standardErrors.robust.marketBeta,
          note: `Of the assets, on ${market.name}`,
        },
        {
          label: 'Default in 1 year, rates +1 point',
          value: result.defaultProbabilityAtHigherRate,
          ...PROBABILITY,
        },
      ],
    },
    {
      title: 'For the structural pricer',
      figures: [
        defaultPoint(firm.debt, `Meets the curve at ${inWords(input.horizon, 'years')}`),
        {
          label: 'Asset drift',
          symbol: 'μ',
          value: firm.drift,
          unit: 'percent',
          digits: 3,
          standardError: standardErrors.drift,
        },
        { label: 'Deadweight cost', value: firm.deadweightCost, unit: 'percent' },
        ...correlationFigures(result.correlation),
      ],
      note: result.correlation
        ? undefined
        : 'Add the option’s stock to have its correlation with the assets estimated.',
    },
    {
      title: 'For the intensity pricer',
      figures: [
        ...cirFigures(cir, sources.cir, boundsOf('cir.')),
        { label: 'Loss given default', value: 1 - input.recovery, unit: 'percent' },
      ],
      note:
        sources.cir.volatility === 'assumed'
          ? 'Add a spread history to have the volatility estimated.'
          : undefined,
    },
    {
      title: 'Trigger',
      figures: triggerFigures(hybrid.intensity, sources.trigger, boundsOf('trigger.')),
      note: `${perStep}.`,
    },
    {
      title: 'Assets’ own variance',
      figures: pricingFigures(own.pricing),
      note: `${perStep}, under the pricing measure.`,
    },
    {
      title: 'Index variance',
      figures: pricingFigures(market.pricing),
      note: `${perStep}, under the pricing measure.`,
    },
    {
      title: 'Fit',
      figures: [
        ...verdictFigures(result),
        { label: 'Curve met', value: result.reached ? 'Yes' : 'No' },
        { label: 'Measure', value: MEASURE_NAMES[result.measure] },
        {
          label: 'Returns',
          value: own.observations,
          unit: 'integer',
          note: `${result.firstDate} to ${result.lastDate}`,
        },
      ],
    },
  ];
}

function table({ points, reachedAtDebt }: CounterpartyResult): Table {
  const probability = (label: string): Column => ({ label, ...PROBABILITY });
  const filled = points.filter((point) => !point.quoted).map((point) => point.maturity);
  return {
    title: 'Target and fit',
    columns: [
      { label: 'Maturity', unit: 'years', digits: 3 },
      ...['Target', 'Hybrid default', 'Trigger', 'CIR'].map(probability),
      { label: 'Error', unit: 'bp', accuracy: ACCURACY, digits: 2 },
      ...(reachedAtDebt ? [] : [{ ...probability('Most at the typed debt'), accuracy: SHARE_ACCURACY }]),
    ],
    rows: points.map((point) => [
      point.maturity,
      point.target,
      point.defaultProbability,
      point.triggerProbability,
      point.cir,
      point.error,
      ...(reachedAtDebt ? [] : [point.mostAtDebt]),
    ]),
    note:
      filled.length > 0
        ? `Targets read from the curve at a flat hazard rate, in years: ${filled.join(', ')}.`
        : undefined,
  };
}

function outcome(result: CounterpartyResult, input: CounterpartyInput): string {
  const error = formatQuantity({ value: result.largestError, unit: 'bp', digits: 2, accuracy: ACCURACY });
  if (input.target === 'trigger') return `The trigger meets the credit curve to within ${error}.`;
  if (!result.reached) return `That leaves the credit curve out of reach, by up to ${error}.`;
  if (result.reachedAtDebt) return `The debt as typed meets the credit curve to within ${error}.`;
  const level =
    result.hybrid.debt === result.assets
      ? 'today’s value'
      : `${inWords(result.hybrid.debt / result.assets, 'percent', 3)} of today’s value`;
  return `The debt as typed cannot give the credit curve, so a trigger counts as default when assets are below ${level}. That meets the curve to within ${error}.`;
}

export function present(result: CounterpartyResult, input: CounterpartyInput): Presentation {
  const { name, assets, firm, hybrid } = result;
  const chance = formatQuantity({ value: result.defaultProbability, ...PROBABILITY, digits: 3 });
  return {
    summary:
      `${name} has assets of ${inWords(assets / input.debt, 'number', 3)} times its debt, with a volatility of ${inWords(firm.volatility, 'percent', 3)}. ` +
      `${outcome(result, input)} Its chance of default within a year is ${chance}.`,
    headline: [
      {
        label: 'Default in 1 year',
        value: result.defaultProbability,
        ...PROBABILITY,
        note: 'In the hybrid model',
      },
      {
        label: 'Default point',
        value: hybrid.debt / assets,
        unit: 'percent',
        digits: 3,
        note: 'Of today’s assets',
      },
      {
        label: 'Asset volatility',
        symbol: 'σ',
        value: firm.volatility,
        unit: 'percent',
        standardError: result.standardErrors.volatility,
      },
      {
        label: 'Largest error',
        value: result.largestError,
        unit: 'bp',
        accuracy: ACCURACY,
        digits: 3,
        note: 'In probability',
      },
    ],
    charts: charts(result, input),
    details: details(result, input),
    tables: [table(result)],
  };
}
