import type { AllocationResult, PolicyCurve, Simulation } from '../../../models/allocation/result.ts';
import { inWords } from '../../../report/format.ts';
import type { Axis, Chart, ChartSeries } from '../../../report/presentation.ts';
import { series, those } from '../../framework/presenting.ts';
import type { AllocationInput } from './schema.ts';

export const PLANS = [
  { key: 'equilibrium', name: 'Equilibrium', colour: 0 },
  { key: 'precommitment', name: 'Pre-commitment', colour: 1 },
] as const;

const TIME: Axis = { label: 'Time', unit: 'years' };
const HOLDING: Axis = { label: 'In the stock', unit: 'money' };

/** A line for each strategy that has one. */
function lines<Data>(
  data: { equilibrium: Data; precommitment: Data | null },
  points: (data: Data) => Pick<ChartSeries, 'x' | 'y'>,
): ChartSeries[] {
  return PLANS.flatMap(({ key, name, colour }) => {
    const line = data[key] && points(data[key]);
    return line && line.x.length > 0 ? [{ name, colour, style: 'line' as const, ...line }] : [];
  });
}

function frontierChart(result: AllocationResult): Chart[] {
  if (!result.frontier || result.frontier.equilibrium.length < 2 || result.variance === 0) return [];
  const chosen = result.precommitment ? [result, result.precommitment] : [result];
  const coordinates = (points: { standardDeviation: number; expectedWealth: number }[]) => ({
    x: points.map((point) => point.standardDeviation),
    y: points.map((point) => point.expectedWealth),
  });
  return [
    {
      title: 'Frontier',
      x: { label: 'Standard deviation of final wealth', unit: 'money' },
      y: { label: 'Expected final wealth', unit: 'money' },
      series: [
        ...lines(result.frontier, coordinates),
        { name: 'At this risk aversion', style: 'points', colour: 2, ...coordinates(chosen) },
      ],
      note: 'Risk aversion falls along each line. Only an investor who never reconsiders reaches the pre-commitment line.',
    },
  ];
}

function fanChart(
  title: string,
  colour: number,
  simulation: Simulation,
  { wealth, rate, paths }: AllocationInput,
): Chart {
  const { years: x, fan, spending } = simulation;
  const inBank = x.map((time) => wealth * Math.exp(rate * time));
  return {
    title,
    x: TIME,
    y: { label: 'Wealth', unit: 'money' },
    series: those(
      series('5% to 95%', x, fan.p5, { style: 'band', colour, upper: fan.p95 }),
      series('25% to 75%', x, fan.p25, { style: 'band', colour, upper: fan.p75 }),
      series('Median', x, fan.p50, { colour }),
      spending.length === 0 && series('All in the bank', x, inBank, { style: 'dashed', colour: 2 }),
    ),
    note: `From ${inWords(paths, 'integer')} simulated paths.`,
  };
}

function policyChart(curve: PolicyCurve | null, title: string, x: Axis, note: string): Chart[] {
  if (!curve) return [];
  return [{ title, x, y: HOLDING, series: lines(curve, (y) => ({ x: curve.states, y })), note }];
}

export function charts(result: AllocationResult, input: AllocationInput): Chart[] {
  const { simulation } = result;
  if (!simulation) return [];
  const spending: Chart = {
    title: 'Spending over time',
    x: TIME,
    y: { label: 'Spending a year, as a share of wealth', unit: 'percent', log: true },
    series: lines(simulation, ({ years, spending: y }) => ({
      x: y.map((_, i) => (years[i] + years[i + 1]) / 2),
      y,
    })),
    note: 'Pre-commitment is what today’s self plans. The equilibrium is what later selves will do.',
  };
  return [
    ...(simulation.equilibrium.spending.length > 0 ? [spending] : frontierChart(result)),
    ...PLANS.flatMap(({ key, name, colour }) => {
      const followed = simulation[key];
      return followed ? [fanChart(`Wealth under ${name.toLowerCase()}`, colour, followed, input)] : [];
    }),
    ...policyChart(
      result.holdingByWealth,
      'Holding by wealth',
      { label: 'Wealth', unit: 'money' },
      'Half-way to the horizon, with the price on its trend.',
    ),
    ...policyChart(
      result.holdingByPrice,
      'Holding by price',
      { label: 'Price, as a share of the spot', unit: 'percent' },
      'If the price stood there today, with wealth unchanged.',
    ),
    {
      title: 'Mean holding over time',
      x: TIME,
      y: HOLDING,
      series: lines(simulation, ({ years, holdings }) => ({ x: years.slice(0, -1), y: holdings })),
    },
  ];
}
