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
import { cirFigures, parameterName, triggerFigures, verdictFigures } from '../credit-curve.ts';
import { assetChart, correlationFigures, largeSum } from '../firm.ts';
import { BOUND_NAMES, pricingFigures } from '../garch-summary.ts';
import { measureFigure } from '../named-curves.ts';
import { dataUsed, substitutionsOf } from './provenance.ts';
import type { FitCounterpartyResult } from './result.ts';
import type { FitCounterpartyInput } from './schema.ts';

const ACCURACY = 5 * PROBABILITY_TOLERANCE;
const PROBABILITY = { unit: 'percent', accuracy: ACCURACY } as const;

function charts(result: FitCounterpartyResult, input: FitCounterpartyInput): Chart[] {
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
      title: 'PD against the target',
      placement: 'diagnostics',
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

/** "trigger.omega" in words. */
function boundInWords(bound: string): string {
  const [block, name] = bound.split('.');
  if (block === 'trigger' || block === 'cir')
    return `${block === 'cir' ? 'CIR' : 'trigger’s'} ${parameterName(name)}`;
  return `${block === 'own' ? 'assets’' : 'index’s'} ${BOUND_NAMES[name as keyof typeof BOUND_NAMES]}`;
}

function details(result: FitCounterpartyResult, input: FitCounterpartyInput): FigureGroup[] {
  const { hybrid, firm, cir, sources, own, market, standardErrors } = result;
  const boundsOf = (block: string) =>
    result.activeBounds.filter((name) => name.startsWith(block)).map((name) => name.slice(block.length));
  const defaultPoint = (block: 'hybrid' | 'firm', moved: string) =>
    largeSum(
      `${block}.debt`,
      'Default point',
      result[block].debt,
      result[block].debt === input.debt ? 'The debt as typed' : moved,
    );
  const perStep = `Per step, at ${result.stepsPerYear ?? input.stepsPerYear} steps a year`;
  return [
    ...dataUsed(result, input),
    {
      title: 'Balance sheet',
      figures: [
        largeSum('assets', 'Assets', result.assets, `On ${result.lastDate}`),
        largeSum('equity', 'Equity value', result.equity),
        { key: 'leverage', label: 'Debt to assets', value: input.debt / result.assets, unit: 'percent' },
      ],
    },
    {
      title: 'For the hybrid pricer',
      figures: [
        defaultPoint('hybrid', 'Raised to meet the curve'),
        {
          key: 'hybrid.recovery',
          label: 'Recovery',
          symbol: 'R',
          value: hybrid.recovery,
          unit: 'percent',
          digits: 3,
          note: 'Of assets / default point',
        },
        {
          key: 'hybrid.marketBeta',
          label: 'Market beta',
          symbol: 'b',
          value: hybrid.marketBeta,
          digits: 3,
          standardError: own.standardErrors.robust.marketBeta,
          note: `Of the assets, on ${market.name}`,
        },
        {
          key: 'defaultProbabilityAtHigherRate',
          label: '1Y PD, rates +100 bp',
          value: result.defaultProbabilityAtHigherRate,
          ...PROBABILITY,
          digits: 3,
          note: 'Assets grow at the rate, so price at the one used here',
        },
      ],
    },
    {
      title: 'For the structural pricer',
      figures: [
        defaultPoint('firm', `Meets the curve at ${inWords(input.horizon, 'years')}`),
        {
          key: 'firm.drift',
          label: 'Asset drift',
          symbol: 'μ',
          value: firm.drift,
          unit: 'percent',
          digits: 3,
          standardError: standardErrors.drift,
        },
        {
          key: 'firm.deadweightCost',
          label: 'Bankruptcy cost',
          value: firm.deadweightCost,
          unit: 'percent',
          digits: 3,
        },
        ...correlationFigures(result.correlation),
      ],
      note: result.correlation
        ? undefined
        : 'Add the option’s stock to have its correlation with the assets estimated.',
    },
    {
      title: 'For the intensity pricer',
      figures: [
        ...cirFigures('cir', cir, sources.cir, boundsOf('cir.')),
        { key: 'lossGivenDefault', label: 'LGD', value: 1 - input.recovery, unit: 'percent' },
      ],
      note:
        sources.cir.volatility === 'assumed'
          ? 'Add a spread history to have the volatility estimated.'
          : undefined,
    },
    {
      title: 'Trigger',
      figures: triggerFigures('hybrid.intensity', hybrid.intensity, sources.trigger, boundsOf('trigger.')),
      note: `${perStep}.`,
    },
    {
      title: 'Assets’ own variance',
      figures: pricingFigures(own.pricing, 'own.pricing'),
      note: `${perStep}, under the pricing measure.`,
    },
    {
      title: 'Index variance',
      figures: pricingFigures(market.pricing, 'market.pricing'),
      note: `${perStep}, under the pricing measure.`,
    },
    {
      title: 'Fit',
      placement: 'diagnostics',
      figures: [
        ...verdictFigures(result, boundInWords),
        { key: 'reached', label: 'Curve matched', value: result.reached ? 'Yes' : 'No' },
        measureFigure(result.measure),
        {
          key: 'own.observations',
          label: 'Returns',
          value: own.observations,
          unit: 'integer',
          note: `${result.firstDate} to ${result.lastDate}`,
        },
      ],
    },
  ];
}

function table({ points, reachedAtDebt }: FitCounterpartyResult): Table {
  const probability = (label: string): Column => ({ label, ...PROBABILITY });
  const filled = points.filter((point) => !point.quoted).map((point) => point.maturity);
  return {
    title: 'Target and fit',
    placement: 'diagnostics',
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

function outcome(result: FitCounterpartyResult, input: FitCounterpartyInput): string {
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

export function present(result: FitCounterpartyResult, input: FitCounterpartyInput): Presentation {
  const { name, assets, firm, hybrid } = result;
  const chance = formatQuantity({ value: result.defaultProbability, ...PROBABILITY, digits: 3 });
  return {
    summary:
      `${name} has assets of ${inWords(assets / input.debt, 'number', 3)} times its debt, with a volatility of ${inWords(firm.volatility, 'percent', 3)}. ` +
      `${outcome(result, input)} Its chance of default within a year is ${chance}.`,
    subject: { what: 'Counterparty calibration', counterparties: [name], asOf: result.lastDate },
    substitutions: substitutionsOf(result, input),
    headline: [
      {
        key: 'defaultProbability',
        label: '1Y PD',
        value: result.defaultProbability,
        ...PROBABILITY,
        digits: 3,
        note: 'In the hybrid model',
      },
      {
        key: 'defaultPointShare',
        label: 'Default point',
        value: hybrid.debt / assets,
        unit: 'percent',
        digits: 3,
        note: 'Of today’s assets',
      },
      {
        key: 'firm.volatility',
        label: 'Asset volatility',
        symbol: 'σ',
        value: firm.volatility,
        unit: 'percent',
        standardError: result.standardErrors.volatility,
      },
      {
        key: 'largestError',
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
