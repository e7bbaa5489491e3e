import { assetQuantile } from '../../../calibration/firm/outlook.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type { Chart, Figure, FigureGroup, Presentation } from '../../../report/presentation.ts';
import { verdictFigures } from '../credit-curve.ts';
import { assetChart, correlationFigures, largeSum } from '../firm.ts';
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
      { name: '1% to 99%', style: 'band', x, y: quantile(0.01), upper: quantile(0.99), colour: 0 },
      { name: 'Median', style: 'line', x, y: quantile(0.5), colour: 0 },
      { name: 'Debt', style: 'dashed', x: [0, horizon], y: [debt, debt], colour: 1 },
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
      series: [{ name: 'Distance to default', style: 'line', x: path.dates, y: path.distanceToDefault }],
    },
    outlookChart(result, input),
  ];
}

function details(result: FitFirmResult, input: FitFirmInput): FigureGroup[] {
  const { history, realWorld } = result;
  const estimated = input.drift === undefined;
  const groups: FigureGroup[] = [
    {
      title: 'Balance sheet',
      figures: [
        largeSum('equity', 'Equity value', result.equity),
        largeSum('debtValue', 'Market value of debt', result.debtValue),
        { key: 'leverage', label: 'Debt to assets', value: input.debt / result.assets, unit: 'percent' },
        {
          key: 'equityVolatility',
          label: 'Equity volatility',
          value: result.equityVolatility,
          unit: 'percent',
          note: 'At today’s leverage',
        },
        { key: 'creditSpread', label: 'Credit spread', value: result.creditSpread, unit: 'bp' },
        {
          key: 'expectedRecovery',
          label: 'Recovery after default',
          value: result.expectedRecovery,
          unit: 'percent',
          note: 'Before any costs',
        },
      ],
    },
  ];
  if (realWorld) {
    groups.push({
      title: 'Real world',
      figures: [
        {
          key: 'drift',
          label: 'Asset drift',
          symbol: 'μ',
          value: result.drift,
          unit: 'percent',
          digits: 3,
          standardError: estimated ? result.standardErrors?.drift : undefined,
          note:
            estimated && history
              ? `Growth of ${inWords(history.growth, 'percent', 3)}, plus the interest paid on the debt`
              : 'Input',
        },
        {
          key: 'realWorld.distanceToDefault',
          label: 'Distance to default',
          value: realWorld.distanceToDefault,
          digits: 3,
        },
        {
          key: 'realWorld.defaultProbability',
          label: 'Default probability',
          value: realWorld.defaultProbability,
          unit: 'percent',
          digits: 3,
        },
      ],
      note: estimated ? 'A few years of prices say little about a drift, so these are rough.' : undefined,
    });
  }
  const sample: Figure[] = history
    ? [
        {
          key: 'history.observations',
          label: 'Returns',
          value: history.observations,
          unit: 'integer',
          note: `${history.name}, ${history.firstDate} to ${history.lastDate}`,
        },
        {
          key: 'history.lastPrice',
          label: 'Last share price',
          value: history.lastPrice ?? result.equity / (input.shares ?? 1),
          unit: 'money',
          note: `On ${history.lastDate}`,
        },
        {
          key: 'history.stepsPerYear',
          label: 'Steps per year',
          value: history.stepsPerYear ?? input.stepsPerYear ?? null,
          unit: 'integer',
        },
        { key: 'history.logLikelihood', label: 'Log-likelihood', value: history.logLikelihood, digits: 7 },
      ]
    : [];
  return [
    ...groups,
    { title: 'Fit', placement: 'diagnostics', figures: [...verdictFigures(result), ...sample] },
  ];
}

export function present(result: FitFirmResult, input: FitFirmInput): Presentation {
  const { assets, assetVolatility, distanceToDefault, defaultProbability, standardErrors } = result;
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
      counterparties: result.history ? [result.history.name] : [],
      asOf: result.history?.lastDate,
    },
    headline: [
      {
        key: 'distanceToDefault',
        label: 'Distance to default',
        value: distanceToDefault,
        digits: 4,
        note: 'Standard deviations',
      },
      {
        key: 'defaultProbability',
        label: 'Default probability',
        value: defaultProbability,
        unit: 'percent',
        note: 'Risk-neutral, at the horizon',
      },
      { ...shownAssets, symbol: 'V', standardError: isTelling ? standardErrors?.assets : undefined },
      {
        key: 'assetVolatility',
        label: 'Asset volatility',
        symbol: 'σ',
        value: assetVolatility,
        unit: 'percent',
        standardError: standardErrors?.volatility,
      },
      ...correlationFigures(result.correlation),
    ],
    charts: charts(result, input),
    details: details(result, input),
    tables: [],
  };
}
