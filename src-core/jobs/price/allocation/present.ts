import type { WealthOutcome } from '../../../models/allocation/plan.ts';
import type { AllocationResult, Figures, Simulation } from '../../../models/allocation/result.ts';
import type { Estimate } from '../../../numerics/statistics.ts';
import { formatQuantity, inWords } from '../../../report/format.ts';
import type {
  Cell,
  Figure,
  FigureGroup,
  Presentation,
  Quantity,
  Table,
} from '../../../report/presentation.ts';
import { figuresOf, those } from '../../framework/presenting.ts';
import { charts, PLANS } from './charts.ts';
import type { AllocationInput } from './schema.ts';

type Objective = AllocationInput['objective'];
type MoneyKey = Exclude<keyof WealthOutcome, 'variance'> | 'standardDeviation';

const LABELS: Record<MoneyKey, string> = {
  stockAmount: 'In the stock today',
  consumption: 'Spending a year, today',
  expectedWealth: 'Expected final wealth',
  standardDeviation: 'Standard deviation',
  value: 'Certainty equivalent',
};

const VALUE_NOTES: Record<Objective, string> = {
  'mean-variance': 'The mean of final wealth less γ/2 × its variance.',
  'hyperbolic-discounting':
    'The sure, level spending a year (and the same sum left at the end) that ranks equally today.',
  'habit-formation': 'The sure final wealth that ranks equally today.',
};

const SHORTFALL_LABELS: Record<Objective, string> = {
  'mean-variance': 'Chance of doing worse than the bank',
  'hyperbolic-discounting': 'Chance of ending with less than today',
  'habit-formation': 'Chance of ending below today’s floor',
};

const ON_DATES =
  ' The paths trade only on the finest grid’s dates, which leaves a bias that a finer grid reduces.';

const spends = ({ objective }: AllocationInput) => objective === 'hyperbolic-discounting';
const shownKeys = (input: AllocationInput) =>
  (Object.keys(LABELS) as MoneyKey[]).filter((key) => key !== 'consumption' || spends(input));

const money = (figures: Figures, key: MoneyKey): Quantity => ({
  value: figures[key],
  unit: 'money',
  accuracy: figures.errors?.[key],
});

const share = ({ stockShare, errors }: Figures, { wealth }: AllocationInput): Quantity => ({
  value: stockShare,
  unit: 'percent',
  accuracy: (errors?.stockAmount ?? 0) / wealth,
});

function summary(result: AllocationResult, input: AllocationInput): string {
  const said = (figures: Figures, key: MoneyKey) =>
    formatQuantity({ ...money(figures, key), digits: 4, trimmed: true });
  const size = said({ ...result, stockAmount: Math.abs(result.stockAmount) }, 'stockAmount');
  const ofWealth = `${formatQuantity({ ...share(result, input), value: Math.abs(result.stockShare), digits: 3, trimmed: true })} of wealth`;
  const action =
    Math.abs(result.stockAmount) <= (result.errors?.stockAmount ?? 0) + 1e-12 * input.wealth
      ? 'Hold no stock today'
      : result.stockAmount > 0
        ? `Hold ${size} in the stock today (${ofWealth})`
        : `Sell ${size} of the stock short today (${ofWealth})`;
  const sentences = [
    `${action}${spends(input) ? ` and spend ${said(result, 'consumption')} a year` : ''}.`,
    `Wealth after ${inWords(input.horizon, 'years')} is expected to be ${said(result, 'expectedWealth')}, with a standard deviation of ${said(result, 'standardDeviation')}.`,
  ];
  if (result.excessReturn < 0 && result.stockShare < 1e-9)
    sentences.push(
      `The stock is expected to earn ${inWords(-result.excessReturn, 'percent', 3)} a year less than the bank.`,
    );
  const { precommitment: committed } = result;
  if (committed) {
    const doubt =
      (result.errors?.value ?? 0) + (committed.errors?.value ?? 0) + 1e-9 * Math.abs(result.value);
    const gain: Quantity = {
      value: committed.value - result.value,
      unit: 'money',
      accuracy: doubt,
      digits: 3,
    };
    sentences.push(
      committed.value - result.value > 2 * doubt
        ? `Being able to commit to a plan today would be worth ${formatQuantity(gain)} more${spends(input) ? ' a year' : ''}.`
        : 'Being able to commit to a plan today would add nothing measurable.',
    );
  }
  return sentences.join(' ');
}

function strategyTable(result: AllocationResult, input: AllocationInput): Table[] {
  const columns = [
    { label: 'Equilibrium', figures: result },
    { label: 'Pre-commitment', figures: result.precommitment },
    { label: 'Equilibrium without jumps', figures: result.withoutJumps },
    { label: 'Unrestricted equilibrium', figures: result.unrestricted },
  ].flatMap(({ label, figures }) => (figures ? [{ label, figures }] : []));
  if (columns.length < 2) return [];
  const [amount, ...others] = shownKeys(input).map((key): Cell[] => [
    LABELS[key],
    ...columns.map(({ figures }) => money(figures, key)),
  ]);
  return [
    {
      title: 'Strategies',
      columns: [{ label: 'Figure' }, ...columns.map(({ label }) => ({ label, unit: 'money' as const }))],
      rows: [amount, ['Share of wealth', ...columns.map(({ figures }) => share(figures, input))], ...others],
      note:
        'The equilibrium is the rule that no later self wants to leave. Pre-commitment is best as seen from today, if it is kept to.' +
        (result.unrestricted
          ? ' The unrestricted equilibrium has no limits, and today’s coefficients throughout.'
          : ''),
    },
  ];
}

function simulationTable(
  { simulation, engine }: AllocationResult,
  { objective, paths }: AllocationInput,
): Table[] {
  if (!simulation) return [];
  const columns = PLANS.flatMap(({ key, name }) =>
    simulation[key] ? [{ name, followed: simulation[key] }] : [],
  );
  const estimate = (
    label: string,
    unit: 'money' | 'percent',
    pick: (followed: Simulation) => Estimate,
  ): Cell[] => [
    label,
    ...columns.flatMap(({ followed }) => {
      const { value, standardError } = pick(followed);
      return [
        { value, unit, accuracy: standardError / 20 },
        { value: standardError, unit, digits: 2 },
      ];
    }),
  ];
  return [
    {
      title: 'Final wealth in simulation',
      columns: [
        { label: 'Figure' },
        ...columns.flatMap(({ name }) =>
          [name, 'Standard error'].map((label) => ({ label, unit: 'money' as const })),
        ),
      ],
      rows: [
        estimate('Mean', 'money', (followed) => followed.expectedWealth),
        estimate('Standard deviation', 'money', (followed) => followed.standardDeviation),
        estimate('5% quantile', 'money', (followed) => followed.quantiles.p5),
        estimate('Median', 'money', (followed) => followed.quantiles.p50),
        estimate('95% quantile', 'money', (followed) => followed.quantiles.p95),
        estimate(SHORTFALL_LABELS[objective], 'percent', (followed) => followed.shortfall),
      ],
      note: `Each rule is followed along the same ${inWords(paths, 'integer')} seeded paths. A sample understates the spread of a long tail, such as pre-commitment often has.${engine === 'grid' && objective !== 'hyperbolic-discounting' ? ON_DATES : ''}`,
    },
  ];
}

function gridTable(result: AllocationResult, input: AllocationInput): Table[] {
  const { errors, grids } = result;
  if (!errors) return [];
  const keys = shownKeys(input).filter((key) => key !== (spends(input) ? 'stockAmount' : 'consumption'));
  return [
    {
      title: 'Convergence of the equilibrium',
      columns: [{ label: 'Grid' }, ...keys.map((key) => ({ label: LABELS[key], unit: 'money' as const }))],
      rows: [
        ...grids.map((grid) => [
          `${inWords(grid.steps, 'steps')}, ${inWords(grid.nodes, 'integer')} nodes`,
          ...keys.map((key) => (key === 'standardDeviation' ? Math.sqrt(grid.variance) : grid[key])),
        ]),
        ['Extrapolated', ...keys.map((key) => money(result, key))],
        ['Estimated error', ...keys.map((key): Cell => ({ value: errors[key], unit: 'money', digits: 2 }))],
      ],
      note: 'The grids are extrapolated to continuous time. The error comes from how far the finer pair and the coarser pair disagree.',
    },
  ];
}

function details(result: AllocationResult, input: AllocationInput): FigureGroup[] {
  const figure = figuresOf({
    ...result,
    cash: input.wealth - result.stockAmount,
    sharpeRatio: result.excessReturn / result.totalVolatility,
  });
  const [accuracy, { spot }] = [result.errors?.stockAmount ?? 0, input.stock];
  return [
    {
      title: 'Position',
      figures: those(
        spot !== undefined && figure('stockUnits', 'Shares to hold', { accuracy: accuracy / spot }),
        figure('cash', 'In the bank today', 'money', { accuracy }),
        figure('cashWealth', 'Final wealth if all stays in the bank', 'money'),
        input.objective === 'habit-formation' &&
          figure('threshold', 'Today’s floor', 'money', { symbol: 'x − β' }),
      ),
    },
    {
      title: 'The stock today, with its jumps',
      figures: [
        figure('excessReturn', 'Expected return above the rate', 'percent', { symbol: 'm' }),
        figure('totalVolatility', 'Total volatility', 'percent', { symbol: '√v' }),
        figure('sharpeRatio', 'Sharpe ratio', { digits: 4 }),
      ],
    },
  ];
}

export function present(result: AllocationResult, input: AllocationInput): Presentation {
  const [amount, ...others] = shownKeys(input).map((key): Figure => ({
    key,
    label: LABELS[key],
    ...money(result, key),
    ...(key === 'value' && { note: VALUE_NOTES[input.objective] }),
  }));
  return {
    summary: summary(result, input),
    headline: [amount, { key: 'stockShare', label: 'Share of wealth', ...share(result, input) }, ...others],
    charts: charts(result, input),
    details: details(result, input),
    tables: [...strategyTable(result, input), ...simulationTable(result, input), ...gridTable(result, input)],
  };
}
