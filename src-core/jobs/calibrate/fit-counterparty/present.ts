import { PROBABILITY_TOLERANCE, SHARE_ACCURACY } from '../../../calibration/counterparty/default-point.ts';
import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Chart, FigureGroup, Presentation, Table } from '../../../report/presentation.ts';
import { figuresOf, series, seriesOf, tableOf, those } from '../../framework/presenting.ts';
import { cirFigures, parameterName, triggerFigures } from '../credit-curve.ts';
import { assetChart, correlationFigure, largeSum, leverageFigure } from '../firm.ts';
import { BOUND_NAMES, pricingFigures } from '../garch-summary.ts';
import { MATURITY_AXIS, measureFigure, PROBABILITY_AXIS } from '../named-curves.ts';
import { verdictFigures } from '../verdict.ts';
import { dataUsed, substitutionsOf } from './provenance.ts';
import type { FitCounterpartyResult } from './result.ts';
import type { FitCounterpartyInput } from './schema.ts';

const ACCURACY = 5 * PROBABILITY_TOLERANCE;
const PROBABILITY = { unit: 'percent', accuracy: ACCURACY } as const;
const ERROR = { unit: 'bp', accuracy: ACCURACY, digits: 2 } as const;
const SHARE = { unit: 'percent', digits: 3 } as const;

function charts(result: FitCounterpartyResult, input: FitCounterpartyInput): Chart[] {
  const { curve, path, points, hybrid } = result;
  if (!curve || !path) return [];
  const axes = { x: MATURITY_AXIS, y: PROBABILITY_AXIS };
  const defaults = series('Hybrid default', curve.times, curve.defaultProbability);
  const triggers = series('Trigger', curve.times, curve.triggerProbability, 'dashed');
  // Far above the targets, the ceiling shows no gap and would only squash them.
  const top = 1.5 * points[points.length - 1].target;
  const gap = !result.reachedAtDebt && curve.mostAtDebt?.map((most) => (most > top ? null : most));
  return [
    {
      title: 'PD against the target',
      placement: 'diagnostics',
      ...axes,
      series: those(
        defaults,
        seriesOf(points, 'maturity')('Target', 'target', 'points'),
        series('CIR intensity', curve.times, curve.cir, 'dashed'),
        input.target === 'trigger' && triggers,
        gap && series('Most at the typed debt', curve.times, gap, 'dashed'),
      ),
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
  const { hybrid, cir, sources, own, market, standardErrors } = result;
  const bounds = result.activeBounds.map((bound) => bound.split('.'));
  const boundsOf = (wanted: string) => bounds.flatMap(([block, name]) => (block === wanted ? name : []));
  const figure = figuresOf(result, SHARE);
  const defaultPoint = (block: 'hybrid' | 'firm', moved: string) => {
    const { debt } = result[block];
    return largeSum(
      `${block}.debt`,
      'Default point',
      debt,
      debt === input.debt ? 'The debt as typed' : moved,
    );
  };
  const perStep = `Per step, at ${result.stepsPerYear ?? input.stepsPerYear} steps a year`;
  const beta = {
    standardError: own.standardErrors.robust.marketBeta,
    note: `Of the assets, on ${market.name}`,
  };
  return those<FigureGroup>(
    dataUsed(result, input),
    {
      title: 'Balance sheet',
      figures: [
        largeSum('assets', 'Assets', result.assets, `On ${result.lastDate}`),
        largeSum('equity', 'Equity value', result.equity),
        leverageFigure(input.debt, result.assets),
      ],
    },
    {
      title: 'For the hybrid pricer',
      figures: [
        defaultPoint('hybrid', 'Raised to meet the curve'),
        figure('hybrid.recovery', 'Recovery', { symbol: 'R', note: 'Of assets / default point' }),
        figure('hybrid.marketBeta', 'Market beta', 'number', { symbol: 'b', digits: 3, ...beta }),
        figure('defaultProbabilityAtHigherRate', '1Y PD, rates +100 bp', {
          accuracy: ACCURACY,
          note: 'Assets grow at the rate, so price at the one used here',
        }),
      ],
    },
    {
      title: 'For the structural pricer',
      figures: those(
        defaultPoint('firm', `Meets the curve at ${inWords(input.horizon, 'years')}`),
        figure('firm.drift', 'Asset drift', { symbol: 'μ', standardError: standardErrors.drift }),
        figure('firm.deadweightCost', 'Bankruptcy cost'),
        correlationFigure(result.correlation),
      ),
      note: result.correlation
        ? undefined
        : 'Add the option’s stock to have its correlation with the assets estimated.',
    },
    {
      title: 'For the intensity pricer',
      figures: [
        ...cirFigures('cir', cir, sources.cir, boundsOf('cir')),
        { key: 'lossGivenDefault', label: 'LGD', value: 1 - input.recovery, unit: 'percent' },
      ],
      note:
        sources.cir.volatility === 'assumed'
          ? 'Add a spread history to have the volatility estimated.'
          : undefined,
    },
    {
      title: 'Trigger',
      figures: triggerFigures('hybrid.intensity', hybrid.intensity, sources.trigger, boundsOf('trigger')),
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
        figure('own.observations', 'Returns', 'integer', {
          note: `${result.firstDate} to ${result.lastDate}`,
        }),
      ],
    },
  );
}

function table({ points, reachedAtDebt }: FitCounterpartyResult): Table {
  const filled = points.flatMap((point) => (point.quoted ? [] : point.maturity)).join(', ');
  const note = filled ? `Targets read from the curve at a flat hazard rate, in years: ${filled}.` : undefined;
  return tableOf({ title: 'Target and fit', placement: 'diagnostics', note }, points, [
    ['Maturity', 'maturity', { unit: 'years', digits: 3 }],
    ['Target', 'target', PROBABILITY],
    ['Hybrid default', 'defaultProbability', PROBABILITY],
    ['Trigger', 'triggerProbability', PROBABILITY],
    ['CIR', 'cir', PROBABILITY],
    ['Error', 'error', ERROR],
    !reachedAtDebt && ['Most at the typed debt', 'mostAtDebt', { unit: 'percent', accuracy: SHARE_ACCURACY }],
  ]);
}

function outcome(result: FitCounterpartyResult, input: FitCounterpartyInput): string {
  const error = formatQuantity({ value: result.largestError, ...ERROR });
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
  const figure = figuresOf(result);
  const chance = figure('defaultProbability', '1Y PD', PROBABILITY, {
    digits: 3,
    note: 'In the hybrid model',
  });
  return {
    summary:
      `${name} has assets of ${inWords(assets / input.debt, 'number', 3)} times its debt, with a volatility of ${inWords(firm.volatility, 'percent', 3)}. ` +
      `${outcome(result, input)} Its one-year PD is ${formatQuantity(chance)}.`,
    subject: { what: 'Counterparty calibration', counterparties: [name], asOf: result.lastDate },
    substitutions: substitutionsOf(result, input),
    headline: [
      chance,
      {
        key: 'defaultPointShare',
        label: 'Default point',
        value: hybrid.debt / assets,
        ...SHARE,
        note: 'Of today’s assets',
      },
      figure('firm.volatility', 'Asset volatility', 'percent', {
        symbol: 'σ',
        standardError: result.standardErrors.volatility,
      }),
      figure('largestError', 'Largest error', ERROR, { digits: 3, note: 'In probability' }),
    ],
    charts: charts(result, input),
    details: details(result, input),
    tables: [table(result)],
  };
}
