import { assetQuantile } from '../../../calibration/firm/outlook.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type { Chart, Figure, FigureGroup, Presentation } from '../../../report/presentation.ts';
import { figuresOf, levelLine, series, those } from '../../framework/presenting.ts';
import { assetChart, correlationFigure, largeSum, leverageFigure } from '../firm.ts';
import { verdictFigures } from '../verdict.ts';
import type { FitFirmResult } from './run.ts';
import type { FitFirmInput } from './schema.ts';

/** Below this, a probability of default says more about the normal tail than about the firm. */
const REMOTE = 1e-4;

function outlookChart({ assets, assetVolatility }: FitFirmResult, input: FitFirmInput): Chart {
  const { debt, horizon } = input;
  const firm = { ...input, assets, volatility: assetVolatility };
  const x = evenlySpaced(0, 1, 61).map((root) => horizon * root ** 2);
  const quantile = (probability: number) => x.map((time) => assetQuantile(firm, time, probability));
  return {
    title: 'Assets up to the horizon',
    x: { label: 'Time', unit: 'years' },
    y: { label: 'Value', unit: 'money' },
    series: [
      series('1% to 99%', x, quantile(0.01), { style: 'band', upper: quantile(0.99), colour: 0 }),
      series('Median', x, quantile(0.5), { colour: 0 }),
      { ...levelLine('Debt', x, debt), colour: 1 },
    ],
    note: 'Risk-neutral. The firm defaults if its assets end below its debt.',
  };
}

function charts(result: FitFirmResult, input: FitFirmInput): Chart[] {
  const { path } = result;
  if (!path) return [outlookChart(result, input)];
  return [
    assetChart({ dates: path.dates, values: path.assets }, { Debt: input.debt }),
    {
      title: 'Distance to default',
      x: { label: 'Date', unit: 'date' },
      y: { label: 'Standard deviations', unit: 'number' },
      series: [series('Distance to default', path.dates, path.distanceToDefault)],
    },
    outlookChart(result, input),
  ];
}

function details(result: FitFirmResult, input: FitFirmInput): FigureGroup[] {
  const { history, realWorld } = result;
  const estimated = input.drift === undefined;
  const figure = figuresOf(result);
  const drift = {
    standardError: estimated ? result.standardErrors?.drift : undefined,
    note:
      estimated && history
        ? `Growth of ${inWords(history.growth, 'percent', 3)}, plus the interest paid on the debt`
        : 'Input',
  };
  const sample = history && [
    figure('history.observations', 'Returns', 'integer', {
      note: `${history.name}, ${history.firstDate} to ${history.lastDate}`,
    }),
    figure('history.lastPrice', 'Last share price', 'money', {
      value: history.lastPrice ?? result.equity / (input.shares ?? 1),
      note: `On ${history.lastDate}`,
    }),
    figure('history.stepsPerYear', 'Steps per year', 'integer', {
      value: history.stepsPerYear ?? input.stepsPerYear ?? null,
    }),
    figure('history.logLikelihood', 'Log-likelihood', { digits: 7 }),
  ];
  return those<FigureGroup>(
    {
      title: 'Balance sheet',
      figures: [
        largeSum('equity', 'Equity value', result.equity),
        largeSum('debtValue', 'Market value of debt', result.debtValue),
        leverageFigure(input.debt, result.assets),
        figure('equityVolatility', 'Equity volatility', 'percent', { note: 'At today’s leverage' }),
        figure('creditSpread', 'Credit spread', 'bp'),
        figure('expectedRecovery', 'Recovery after default', 'percent', { note: 'Before any costs' }),
      ],
    },
    realWorld && {
      title: 'Real world',
      figures: [
        figure('drift', 'Asset drift', 'percent', { symbol: 'μ', digits: 3, ...drift }),
        figure('realWorld.distanceToDefault', 'Distance to default', { digits: 3 }),
        figure('realWorld.defaultProbability', 'Default probability', 'percent', { digits: 3 }),
      ],
      note: estimated ? 'A few years of prices say little about a drift, so these are rough.' : undefined,
    },
    { title: 'Fit', placement: 'diagnostics', figures: those(verdictFigures(result), sample) },
  );
}

export function present(result: FitFirmResult, input: FitFirmInput): Presentation {
  const { assets, assetVolatility, distanceToDefault, defaultProbability, standardErrors, history } = result;
  const figure = figuresOf(result);
  const shownAssets = largeSum('assets', 'Assets', assets);
  // Deep in the money, the volatility hardly moves the assets, and their error is that of the debt typed.
  const isTelling = (standardErrors?.assets ?? 0) > (shownAssets.accuracy ?? 0);
  const chance =
    defaultProbability < REMOTE
      ? `below ${inWords(REMOTE, 'percent')}. For so sound a firm the model gives far less risk than credit markets price`
      : `of ${inWords(defaultProbability, 'percent', 3)}`;
  return {
    summary:
      `Assets are worth ${inWords(assets / input.debt, 'number', 4)} times the debt, with a volatility of ${inWords(assetVolatility, 'percent', 3)}. ` +
      `Over ${inWords(input.horizon, 'years')}, that gives a distance to default of ${inWords(distanceToDefault, 'number', 3)} and a risk-neutral chance of default ${chance}.`,
    subject: {
      what: 'Firm assets from equity',
      counterparties: those(history?.name),
      asOf: history?.lastDate,
    },
    headline: those<Figure>(
      figure('distanceToDefault', 'Distance to default', { digits: 4, note: 'Standard deviations' }),
      figure('defaultProbability', 'Default probability', 'percent', {
        note: 'Risk-neutral, at the horizon',
      }),
      { ...shownAssets, symbol: 'V', standardError: isTelling ? standardErrors?.assets : undefined },
      figure('assetVolatility', 'Asset volatility', 'percent', {
        symbol: 'σ',
        standardError: standardErrors?.volatility,
      }),
      correlationFigure(result.correlation),
    ),
    charts: charts(result, input),
    details: details(result, input),
    tables: [],
  };
}
