/** The optional simulation of a hedge: its fields, its run and its display. */
import type { z } from 'zod';
import { Refusal } from '../../errors.ts';
import {
  QUANTILE_LEVELS,
  simulateHedge,
  type HedgeProblem,
  type HedgeSimulation,
  type Histogram,
  type PathOutcome,
} from '../../models/bonds/hedge-simulation.ts';
import type { Estimate } from '../../numerics/statistics.ts';
import { formatQuantity, inWords } from '../../report/format.ts';
import type { Chart, Figure, FigureGroup, Presentation, Table } from '../../report/presentation.ts';
import { pathsField, seedField } from '../fields/common.ts';
import { group, number } from '../framework/fields.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { figuresOf } from '../framework/presenting.ts';

const MAX_PATH_STEPS = 1e9;
/** With fewer defaults than this, standard errors are themselves unreliable. */
const FEW_DEFAULTS = 30;

export const simulationField = group(
  {
    label: 'Hedge simulation',
    role: 'numerical',
    help: 'Runs the hedge along seeded paths with defaults, and shows the profit and loss with and without it.',
  },
  {
    paths: pathsField(1_000_000, 5000),
    rebalancesPerYear: number({
      label: 'Rebalancing',
      unit: 'perYear',
      help: 'How often the hedge trades: 12 is monthly, 52 weekly and 252 daily.',
    })
      .min(0.01)
      .max(10_000)
      .default(52),
    seed: seedField(),
  },
).optional();

export function runSimulation<Outcome extends PathOutcome>(
  problem: HedgeProblem<Outcome>,
  { paths, rebalancesPerYear, seed }: NonNullable<z.infer<typeof simulationField>>,
  defaultProbability: number,
  context: JobContext,
  observe?: (outcome: Outcome, path: number) => void,
): HedgeSimulation {
  const rebalances = Math.max(Math.round(problem.years * rebalancesPerYear), 1);
  if (paths * rebalances > MAX_PATH_STEPS) {
    throw new Refusal(
      `Paths (simulation.paths) can be at most ${inWords(Math.floor(MAX_PATH_STEPS / rebalances), 'integer')} ` +
        `with ${inWords(rebalances, 'integer')} trades on each. Use fewer paths, or rebalance less often.`,
      'simulation.paths',
    );
  }
  if (defaultProbability > 0 && paths * defaultProbability < FEW_DEFAULTS) {
    const needed = Math.ceil(FEW_DEFAULTS / defaultProbability);
    context.warn({
      code: 'few-defaults',
      about: 'simulation.paths',
      message: `Fewer than ${FEW_DEFAULTS} simulated paths are expected to default, so the simulated risk is less certain than its standard error says.`,
      remedy:
        needed <= 1_000_000
          ? `Use at least ${inWords(needed, 'integer')} paths.`
          : 'Default is too rare here to simulate: go by the theoretical figures.',
    });
  }
  const progress = (done: number) => context.progress(done, 'Simulating the hedge');
  return simulateHedge(problem, { paths, rebalances, seed }, progress, observe);
}

/** A simulated amount of money, shown down to the first digit of its standard error. */
export function simulatedMoney({ value, standardError }: Estimate): Omit<Figure, 'label'> {
  return { value, standardError, unit: 'money', accuracy: standardError / 20 };
}

function histogramChart(title: string, { centres, shares }: Histogram): Chart[] {
  if (centres.length === 0) return [];
  return [
    {
      title,
      x: { label: 'Profit or loss', unit: 'money' },
      y: { label: 'Share of paths', unit: 'percent' },
      series: shares.map((y, i) => ({ name: i === 0 ? 'Hedged' : 'Unhedged', style: 'bars', x: centres, y })),
      note: 'The buyer’s, net of the price and in today’s money. The end bars include the paths beyond them.',
    },
  ];
}

function convergenceChart({ convergence, theory }: HedgeSimulation): Chart[] {
  if (convergence.length < 2 || convergence.every((point) => point.value === 0)) return [];
  const x = convergence.map((point) => point.rebalancesPerYear);
  const edge = (side: number) =>
    convergence.map(({ value, standardError }) => Math.max(value + 2 * side * standardError, 0));
  return [
    {
      title: 'Hedging error by rebalancing frequency',
      x: { label: 'Rebalancing', unit: 'perYear', log: true },
      y: { label: 'Hedging error', unit: 'money' },
      series: [
        { name: 'Simulated', style: 'line', x, y: edge(0), colour: 0 },
        { name: 'Two standard errors', style: 'band', x, y: edge(-1), upper: edge(1), colour: 0 },
        { name: 'Theory', style: 'dashed', x, y: x.map(() => theory.hedged.deviation), colour: 2 },
      ],
      note: 'The theoretical error is that of continuous trading.',
    },
  ];
}

function profitTable({ hedged, unhedged, theory }: HedgeSimulation): Table {
  const sides = [
    { name: 'Hedged', simulated: hedged, exact: theory.hedged },
    { name: 'Unhedged', simulated: unhedged, exact: theory.unhedged },
  ];
  const row = (label: string, cells: (side: (typeof sides)[number]) => Table['rows'][number]) => [
    label,
    ...sides.flatMap((side) => cells(side).slice(0, side.exact ? 2 : 1)),
  ];
  const moment = (label: string, key: 'mean' | 'deviation') =>
    row(label, ({ simulated, exact }) => [simulatedMoney(simulated[key]), exact?.[key] ?? null]);
  return {
    title: 'Simulated profit and loss',
    columns: [
      { label: '' },
      ...sides
        .flatMap(({ name, exact }) => (exact ? [name, `${name}, theory`] : [name]))
        .map((label) => ({ label, unit: 'money' as const })),
    ],
    rows: [
      moment('Mean', 'mean'),
      row('Standard error of the mean', ({ simulated }) => [
        { value: simulated.mean.standardError, digits: 2 },
        null,
      ]),
      moment('Standard deviation', 'deviation'),
      row('Worst path', ({ simulated }) => [{ value: simulated.worst, unit: 'money', digits: 3 }, null]),
      ...QUANTILE_LEVELS.map((share, i) =>
        row(`${inWords(share, 'percent')} quantile`, ({ simulated: { quantiles, quantileErrors } }) => [
          simulatedMoney({ value: quantiles[i], standardError: quantileErrors?.[i] ?? 0 }),
          null,
        ]),
      ),
    ],
  };
}

function simulationFigures(simulation: HedgeSimulation): FigureGroup {
  const figure = figuresOf({ simulation });
  return {
    title: 'Hedge simulation',
    figures: [
      {
        key: 'simulation.error',
        label: 'Simulated hedging error',
        ...simulatedMoney(simulation.error),
        note: 'Root mean square',
      },
      figure('simulation.theory.hedged.deviation', 'Theoretical hedging error', 'money'),
      {
        key: 'simulation.unhedged.deviation',
        label: 'Unhedged deviation',
        ...simulatedMoney(simulation.unhedged.deviation),
      },
      figure('simulation.defaultRate', 'Paths that defaulted', 'percent', { trimmed: true }),
      figure('simulation.rebalances', 'Trades on each path', 'integer'),
      figure('simulation.paths', 'Paths', 'integer'),
    ],
  };
}

/** Whoever asks for a simulation is waiting for it, so it comes ahead of the other charts. */
export function withSimulation(shown: Presentation, simulation: HedgeSimulation | null): Presentation {
  if (!simulation) return shown;
  const { error, theory, hedged, unhedged } = simulation;
  const isNarrow = hedged.deviation.value < unhedged.deviation.value / 4;
  return {
    ...shown,
    summary:
      `${shown.summary} Simulated, the hedge leaves an error of ${formatQuantity(simulatedMoney(error))}, against ` +
      `${inWords(theory.hedged.deviation, 'money', 4)} with continuous trading and ${formatQuantity(simulatedMoney(unhedged.deviation))} unhedged.`,
    charts: [
      ...histogramChart('Profit and loss, hedged and unhedged', simulation.histogram),
      ...(isNarrow ? histogramChart('Hedged profit and loss, magnified', simulation.closeUp) : []),
      ...convergenceChart(simulation),
      ...shown.charts,
    ],
    details: [simulationFigures(simulation), ...shown.details],
    tables: [...shown.tables, profitTable(simulation)],
  };
}
