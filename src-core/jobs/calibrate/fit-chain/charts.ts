import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type { Chart, ChartSeries } from '../../../report/presentation.ts';
import type { FittedExpiry } from './result.ts';

const SMILES_PER_CHART = 4;
const MAX_SMILES = 16;
const MAX_ROWS = 40;
/** The widths that a map's columns may have, as shares of the forward. It takes the least that gives few enough. */
const COLUMN_WIDTHS = [0.005, 0.01, 0.02, 0.05, 0.1, 0.2];
const MAX_COLUMNS = 25;

const atMost = (count: number, expiries: FittedExpiry[]) =>
  expiries.length > count
    ? evenlySpaced(0, expiries.length - 1, count).map((index) => expiries[Math.round(index)])
    : expiries;

function smileSeries({ days, forward, smile }: FittedExpiry, colour: number): ChartSeries[] {
  const x = smile.map(({ strike }) => strike / forward);
  const term = inWords(days, 'days');
  return [
    { name: `${term}, market`, style: 'points', colour, x, y: smile.map((quote) => quote.marketVolatility) },
    { name: `${term}, model`, style: 'line', colour, x, y: smile.map((quote) => quote.modelVolatility) },
  ];
}

function smileCharts(expiries: FittedExpiry[]): Chart[] {
  const shown = atMost(MAX_SMILES, expiries);
  const count = Math.ceil(shown.length / SMILES_PER_CHART);
  const edge = (chart: number) => Math.round((chart * shown.length) / count);
  return Array.from({ length: count }, (_, chart) => {
    const group = shown.slice(edge(chart), edge(chart + 1));
    const last = inWords(group[group.length - 1].days, 'days');
    return {
      title: group.length > 1 ? `Smiles from ${group[0].days} to ${last}` : `Smile at ${last}`,
      x: { label: 'Strike over forward', unit: 'percent' },
      y: { label: 'Implied volatility', unit: 'percent' },
      series: group.flatMap(smileSeries),
      note: shown === expiries ? undefined : `${MAX_SMILES} of the ${expiries.length} expiries are drawn.`,
    };
  });
}

function termChart(expiries: FittedExpiry[]): Chart {
  const x = expiries.map(({ days }) => days);
  const nearest = expiries.map(({ smile, forward }) =>
    smile.reduce((a, b) => (Math.abs(b.strike - forward) < Math.abs(a.strike - forward) ? b : a)),
  );
  return {
    title: 'Volatility nearest the money',
    x: { label: 'Expiry', unit: 'days' },
    y: { label: 'Implied volatility', unit: 'percent' },
    series: [
      { name: 'Market', style: 'points', x, y: nearest.map((quote) => quote.marketVolatility) },
      { name: 'Model', style: 'line', x, y: nearest.map((quote) => quote.modelVolatility) },
    ],
  };
}

/** Each cell is read off the line between the two quotes around it. Beyond the quotes it is empty. */
function maps(all: FittedExpiry[]): Chart[] {
  const expiries = atMost(MAX_ROWS, all);
  const ends = expiries.flatMap(({ smile, forward }) =>
    [smile[0], smile[smile.length - 1]].map(({ strike }) => strike / forward),
  );
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const width = COLUMN_WIDTHS.find((one) => (high - low) / one < MAX_COLUMNS) ?? (high - low) / MAX_COLUMNS;
  const [first, last] = [Math.ceil(low / width), Math.floor(high / width)];
  const x = Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * width).toFixed(3)));
  const grid = (decimals: number, valueOf: (model: number, market: number) => number) =>
    expiries.map(({ smile, forward }) =>
      x.map((moneyness) => {
        const above = smile.findIndex(({ strike }) => strike > moneyness * forward);
        const [left, right] = [smile[above - 1], smile[above]];
        if (above < 1 || left.modelVolatility === null || right.modelVolatility === null) return null;
        const share = (moneyness * forward - left.strike) / (right.strike - left.strike);
        const [from, to] = [
          valueOf(left.modelVolatility, left.marketVolatility),
          valueOf(right.modelVolatility, right.marketVolatility),
        ];
        return Number((from + share * (to - from)).toFixed(decimals));
      }),
    );
  const axes = {
    x: { label: 'Strike over forward', unit: 'percent' },
    y: { label: 'Expiry', unit: 'days' },
  } as const;
  const y = expiries.map(({ days }) => days);
  return [
    {
      ...axes,
      title: 'Fitted volatility surface',
      series: [],
      heat: { x, y, values: grid(4, (model) => model), value: { label: 'Volatility', unit: 'percent' } },
    },
    {
      ...axes,
      title: 'Fit errors',
      placement: 'diagnostics',
      series: [],
      heat: {
        x,
        y,
        values: grid(2, (model, market) => 100 * (model - market)),
        value: { label: 'Points', unit: 'number' },
        centred: true,
      },
      note: 'Model less market, in volatility points.',
    },
  ];
}

export function charts(expiries: FittedExpiry[]): Chart[] {
  const smiles = smileCharts(expiries);
  if (expiries.length === 1) return [{ ...smiles[0], placement: 'diagnostics' }];
  return [...maps(expiries), ...smiles, termChart(expiries)];
}
