/** The parts of a result screen that both good-deal pricers have. */
import { BARRIER_TYPES, isCrossed } from '../../../contracts/contract.ts';
import { PRICE_NAMES, type Band, type PriceName } from '../../../models/good-deal/pricer.ts';
import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Chart, ChartSeries, Presentation, Table } from '../../../report/presentation.ts';
import type { BandResult, BandSensitivity } from '../../../risk/band/result.ts';
import { besideMarketPrice } from '../../calibrate/market-credit.ts';
import { contractInWords, contractName } from '../../fields/contract.ts';
import { subjectOf } from '../../fields/subject.ts';
import { figuresOf, those } from '../../framework/presenting.ts';
import type { BandInput } from './setting.ts';

/** The model's own price between or beside the bounds. */
export interface Central {
  key: string;
  name: string;
  value: number;
  note: string;
  /** Why its adjustment is not the standard CVA. It continues a sentence. */
  departure: string;
}

const SENSITIVITY_LABELS: Record<BandSensitivity, string> = {
  delta: 'Delta',
  gamma: 'Gamma',
  secondDelta: 'Delta to the second stock',
  volatility: 'Vega: volatility +1 point',
  secondVolatility: 'Vega: second stock’s volatility +1 point',
  stockCorrelation: 'Stocks’ correlation +0.01',
  rate: 'Rho: interest rates +1 point',
  dividendYield: 'Dividend yield +1 point',
  drift: 'Stock’s expected return +1 point',
  oneDay: 'Theta: one day less to maturity',
  sharpeBound: 'Sharpe bound +0.1',
  correlation: 'Counterparty’s correlation +0.01',
  assets: 'Counterparty’s assets +1%',
  assetVolatility: 'Asset volatility +1 point',
  assetDrift: 'Assets’ expected return +1 point',
  deadweightCost: 'Bankruptcy cost +1 point',
  intensity: 'Intensity +10 bp',
  longRunIntensity: 'Long-run intensity +10 bp',
  intensityVolatility: 'Intensity’s volatility +0.01',
  lossGivenDefault: 'LGD +1 point',
};

export const bandName = ({ years }: BandResult, { option }: BandInput) => contractName(option, years);

const boundOf = (result: BandResult, input: BandInput) => Number(result.sharpeBound ?? input.sharpeBound);

function quoteInWords(
  { impliedSharpe: implied }: BandResult,
  quote: number | undefined,
  sharpeBound: number,
): string {
  if (!implied || quote === undefined) return '';
  const subject = ` The quote of ${inWords(quote, 'money')}`;
  if (implied.verdict === 'arbitrage')
    return `${subject} allows nothing for default: it is not below the default-free price.`;
  if (implied.verdict === 'any') return `${subject} is inside even the narrowest band.`;
  if (implied.sharpe === null) return `${subject} lies outside the widest band that can be solved for.`;
  const ratio = formatQuantity({ value: implied.sharpe, digits: 3, accuracy: implied.error });
  const gainer = implied.verdict === 'lower' ? 'buyer' : 'seller';
  const place = implied.sharpe <= sharpeBound + implied.error ? 'inside the band' : 'too good a deal';
  return `${subject} is ${place}: it offers the ${gainer} a Sharpe ratio of ${ratio}.`;
}

function charts(result: BandResult, input: BandInput, central: Central): Chart[] {
  if (result.bySpot.length === 0) return [];
  const chart = <Point extends Pick<Band, 'lower' | 'upper'> & Partial<Band>>(
    title: string,
    axis: Chart['x'],
    points: Point[],
    position: (point: Point) => number,
    marks: Record<string, number | null | undefined>,
  ): Chart => {
    const x = points.map(position);
    const line = (name: string, colour: number, y: (point: Point) => number): ChartSeries => ({
      name,
      colour,
      style: colour === 1 ? 'line' : 'dashed',
      x,
      y: points.map(y),
    });
    const [lower, upper] = [points.map((point) => point.lower), points.map((point) => point.upper)];
    return {
      title,
      x: axis,
      y: { label: 'Price', unit: 'money' },
      series: [
        { name: 'Good-deal band', colour: 0, style: 'band', x, y: lower, upper },
        line(central.name, 1, (point) => point.central ?? central.value),
        line('Default-free', 2, (point) => point.defaultFree ?? result.defaultFree),
      ],
      markers: Object.entries(marks).flatMap(([label, at]) =>
        typeof at === 'number' &&
        at >= x[0] * (1 - Math.sign(x[0]) * 1e-9) &&
        at <= x[x.length - 1] + 1e-9 * Math.abs(at)
          ? [{ label, x: at }]
          : [],
      ),
    };
  };
  const { bySpot, bySharpeBound, byDistance } = result;
  const byBound = chart(
    'Band by Sharpe bound',
    { label: 'Sharpe bound', unit: 'number' },
    bySharpeBound,
    (point) => point.sharpeBound,
    {
      Bound: boundOf(result, input),
      Quote: result.impliedSharpe?.sharpe,
    },
  );
  return [
    chart('Band by spot', { label: 'Spot', unit: 'money' }, bySpot, (point) => point.spot, {
      Spot: input.stock.spot,
      Barrier: input.option.barrier?.level,
    }),
    { ...byBound, placement: 'front' as const },
    {
      ...chart(
        'Band by distance to default',
        { label: 'Distance to default', unit: 'number' },
        byDistance,
        (point) => point.distance,
        {
          Today: result.distanceToDefault,
        },
      ),
      note: 'In standard deviations: a distance of d is a PD of N(−d) by maturity.',
    },
  ].filter(({ series }) => series[0].x.length > 1);
}

function sensitivityTable({ sensitivities }: BandResult, central: Central): Table[] {
  const order: PriceName[] = ['lower', 'upper', 'central', 'defaultFree'];
  const rows = (Object.keys(SENSITIVITY_LABELS) as BandSensitivity[]).flatMap((name) => {
    const found = sensitivities[name];
    if (!found) return [];
    const cells = order.map((price) => ({ value: found[price], accuracy: found.errors[price], digits: 4 }));
    return [[SENSITIVITY_LABELS[name], ...cells]];
  });
  if (rows.length === 0) return [];
  const labels = ['Lower bound', 'Upper bound', central.name, 'Default-free'];
  return [
    {
      title: 'Greeks and sensitivities',
      columns: [
        { label: 'Change in price for' },
        ...labels.map((label) => ({ label, unit: 'number' as const })),
      ],
      rows,
      note: sensitivities.oneDay
        ? 'Each move is centred on today’s value where there is room. One that the other inputs rule out is left out.'
        : 'Turn on “All Greeks” for the others.',
    },
  ];
}

export function presentBand(
  result: BandResult,
  input: BandInput,
  central: Central,
  engine: string,
  measure = 'Real-world',
): Presentation {
  const { option, stock } = input;
  const sharpeBound = boundOf(result, input);
  const { impliedSharpe: implied, errors } = result;
  const [defaultFree, middle, lower, upper] = PRICE_NAMES.map((name) => ({
    value: name === 'central' ? central.value : result[name],
    unit: 'money' as const,
    accuracy: errors[name],
  }));
  const [from, to] = [lower, upper].map(formatQuantity);
  const isOut =
    option.barrier && !BARRIER_TYPES[option.barrier.type].knocksIn && isCrossed(option.barrier, stock.spot);
  const subject = `With Sharpe ratios held to ${inWords(sharpeBound, 'number', 3)}, the ${contractInWords(option)} is worth`;
  const figure = figuresOf(result);
  const width = { value: result.upper - result.lower, accuracy: errors.lower + errors.upper };
  const shown: Presentation = {
    subject: subjectOf(input),
    summary:
      (isOut
        ? `The ${contractInWords(option)} has knocked out, and is worth nothing.`
        : `${subject} ${from === to ? from : `between ${from} and ${to}`}.`) +
      quoteInWords(result, input.quote, sharpeBound),
    headline: those(
      { key: 'lower', label: 'Lower bound', ...lower, note: 'The lowest fair bid' },
      { key: 'upper', label: 'Upper bound', ...upper, note: 'The highest fair offer' },
      {
        key: central.key,
        label: `${central.name} price`,
        ...middle,
        note: central.note,
        common: 'Model’s price',
      },
      {
        key: 'defaultFree',
        label: 'Default-free price',
        ...defaultFree,
        note: 'Of one option, on one share',
      },
      figure('defaultProbability', 'Default probability', 'percent', {
        symbol: 'PD',
        note: `${measure}, by maturity`,
        common: `${measure} PD`,
      }),
      implied &&
        figure('impliedSharpe.sharpe', 'Quote’s Sharpe ratio', { accuracy: implied.error, digits: 4 }),
    ),
    charts: charts(result, input, central),
    details: [
      {
        title: 'The band',
        figures: [
          { key: 'width', label: 'Width', unit: 'money', ...width },
          {
            key: 'lowerAdjustment',
            label: 'Adjustment at the lower bound',
            value: result.defaultFree - result.lower,
            unit: 'money',
            accuracy: errors.lower + errors.defaultFree,
            note: 'Default-free price less lower bound',
          },
          figure('stockSharpe', 'Sharpe ratio of traded stock', {
            digits: 4,
            note: 'The smallest bound allowed',
          }),
          figure('distanceToDefault', 'Distance to default', { digits: 4 }),
          figure('years', 'Maturity', 'years'),
          figure('errorEstimate', 'Error estimate', 'money', { digits: 2, note: engine }),
        ],
      },
    ],
    tables: sensitivityTable(result, central),
  };
  return besideMarketPrice(shown, result, central);
}
