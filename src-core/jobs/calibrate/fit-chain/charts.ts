import { leastBy } from '../../../numerics/extremes.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type { Axis, Chart, ChartSeries } from '../../../report/presentation.ts';
import { seriesOf } from '../../framework/presenting.ts';
import type { FittedExpiry } from './result.ts';

const SMILES_PER_CHART = 4;
const MAX_SMILES = 16;
const MAX_ROWS = 40;
/** The widths that a map's columns may have, as shares of the forward. It takes the least that gives few enough. */
const COLUMN_WIDTHS = [0.005, 0.01, 0.02, 0.05, 0.1, 0.2];
const MAX_COLUMNS = 25;
const MONEYNESS: Axis = { label: 'Strike over forward', unit: 'percent' };
const VOLATILITY: Axis = { label: 'Implied volatility', unit: 'percent' };
const EXPIRY: Axis = { label: 'Expiry', unit: 'days' };

const atMost = (count: number, expiries: FittedExpiry[]) =>
  expiries.length > count
    ? evenlySpaced(0, expiries.length - 1, count).map((index) => expiries[Math.round(index)])
    : expiries;

function smileSeries({ days, forward, smile }: FittedExpiry, colour: number): ChartSeries[] {
  const along = seriesOf(smile, ({ strike }) => strike / forward);
  const term = inWords(days, 'days');
  return [
    along(`${term}, market`, 'marketVolatility', { style: 'points', colour }),
    along(`${term}, model`, 'modelVolatility', { colour }),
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
      x: MONEYNESS,
      y: VOLATILITY,
      series: group.flatMap(smileSeries),
      note: shown === expiries ? undefined : `${MAX_SMILES} of the ${expiries.length} expiries are drawn.`,
    };
  });
}

function termChart(expiries: FittedExpiry[]): Chart {
  const nearest = expiries.map(({ smile, forward }) =>
    leastBy(smile, ({ strike }) => Math.abs(strike - forward)),
  );
  const along = seriesOf(nearest, (_, i) => expiries[i].days);
  const series = [along('Market', 'marketVolatility', 'points'), along('Model', 'modelVolatility')];
  return { title: 'Volatility nearest the money', x: EXPIRY, y: VOLATILITY, series };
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
  const y = expiries.map(({ days }) => days);
  const map = (title: string, values: (number | null)[][], value: Axis, centred?: boolean): Chart => ({
    title,
    x: MONEYNESS,
    y: EXPIRY,
    series: [],
    heat: { x, y, values, value, centred },
  });
  const fitted = grid(4, (model) => model);
  const errors = grid(2, (model, market) => 100 * (model - market));
  return [
    map('Fitted volatility surface', fitted, { label: 'Volatility', unit: 'percent' }),
    {
      ...map('Fit errors', errors, { label: 'Points', unit: 'number' }, true),
      placement: 'diagnostics',
      note: 'Model less market, in volatility points.',
    },
  ];
}

export function charts(expiries: FittedExpiry[]): Chart[] {
  const smiles = smileCharts(expiries);
  if (expiries.length === 1) return [{ ...smiles[0], placement: 'diagnostics' }];
  return [...maps(expiries), ...smiles, termChart(expiries)];
}
