import type { Chart } from '../../report/presentation.ts';
import type { Result, VolatilityPath } from './result.ts';

function pathChart({ dates, volatility, own }: VolatilityPath, result: Result): Chart {
  const { longRunVolatility } = result.total ?? result;
  return {
    title: 'Volatility',
    x: { label: 'Date', unit: 'date' },
    y: { label: 'Annual volatility', unit: 'percent' },
    series: [
      { name: own ? 'Total' : 'Fitted', style: 'line', x: dates, y: volatility },
      ...(own ? [{ name: 'Own part', style: 'line' as const, x: dates, y: own }] : []),
      {
        name: 'Long run',
        style: 'dashed',
        x: [result.firstDate, result.lastDate],
        y: [longRunVolatility, longRunVolatility],
      },
    ],
    note: 'The model’s volatility for the next step, at each close.',
  };
}

export function charts(result: Result): Chart[] {
  return result.path ? [pathChart(result.path, result)] : [];
}
