import type { z } from 'zod';
import { MAX_YEARS, pathsField, seedField } from '../../fields/common.ts';
import { volatilityField } from '../../fields/stock.ts';
import { choice, group, number, table } from '../../framework/fields.ts';
import type { FieldNotes } from '../../framework/form.ts';

const MOST_MONEY = 1e15;

export const OBJECTIVE_NAMES = {
  'mean-variance': 'Mean-variance',
  'hyperbolic-discounting': 'Hyperbolic discounting',
  'habit-formation': 'Habit formation',
};

const money = (notes: FieldNotes) =>
  number({ ...notes, unit: 'money' })
    .min(1e-6)
    .max(MOST_MONEY);
const whenObjective = (...is: string[]) => ({ field: 'objective', is });

const stock = group(
  { label: 'Stock', slots: ['lognormal-stock'] },
  {
    drift: number({
      label: 'Expected return',
      role: 'drift',
      plausible: [-0.5, 0.6],
      symbol: 'α',
      unit: 'percent',
      help: 'Annual, with dividends. It holds between jumps: their mean comes on top.',
    })
      .min(-1)
      .max(1),
    volatility: volatilityField({ label: 'Volatility', symbol: 'σ' }),
    jumps: table(
      {
        label: 'Jumps',
        role: 'volatility',
        help: 'One row for each size of jump. A crash of a quarter once a decade is 0.1 and −25%.',
      },
      {
        intensity: number({ label: 'Intensity', symbol: 'λ', unit: 'perYear' }).min(0).max(50),
        size: number({ label: 'Size', unit: 'percent', plausible: [-0.9, 1] })
          .gt(-1)
          .max(10),
      },
    )
      .max(20)
      .optional(),
    spot: money({
      label: 'Spot',
      role: 'spot',
      symbol: 'S',
      advanced: true,
      help: 'Needed only to give the holding in shares.',
    }).optional(),
    elasticity: number({
      label: 'Elasticity of volatility',
      role: 'volatility',
      symbol: 'e',
      unit: 'number',
      advanced: true,
      help: 'Volatility follows the price to this power, within a factor of 4. Below 0 it rises as the price falls. For mean-variance only.',
    })
      .min(-2)
      .max(2)
      .default(0),
    meanReversion: number({
      label: 'Mean reversion',
      role: 'drift',
      symbol: 'κ',
      unit: 'perYear',
      advanced: true,
      help: 'At 0.1, a price 10% above its trend lowers the expected return by about a point. For mean-variance only.',
    })
      .min(0)
      .max(10)
      .default(0),
  },
);

const shareLimit = (label: string, help: string) =>
  number({ label, help, unit: 'percent' }).min(-100).max(100).optional();
const amountLimit = (label: string) =>
  number({ label, unit: 'money', help: 'Where it conflicts with a share, the share prevails.' })
    .min(-MOST_MONEY)
    .max(MOST_MONEY)
    .optional();

const limits = group(
  {
    label: 'Position limits',
    role: 'preference',
    advanced: true,
    help: 'On the money in the stock, at every date. Empty means no limit.',
  },
  {
    minimumShare: shareLimit('Minimum share of wealth', '0 forbids short sales.'),
    maximumShare: shareLimit('Maximum share of wealth', '100% forbids borrowing.'),
    minimumAmount: amountLimit('Minimum amount'),
    maximumAmount: amountLimit('Maximum amount'),
  },
);

const consumer = group(
  { label: 'Spending', role: 'preference', when: whenObjective('hyperbolic-discounting') },
  {
    discountRate: number({
      label: 'Discount rate',
      symbol: 'ρ',
      plausible: [0, 1],
      unit: 'percent',
      help: 'Impatience about the nearest future, per year.',
    })
      .min(0)
      .max(2)
      .default(0.3),
    decay: number({
      label: 'Decay of impatience',
      symbol: 'a',
      unit: 'perYear',
      help: 'The discount rate τ years ahead is ρ / (1 + aτ). At 0, discounting is exponential and plans are kept.',
    })
      .min(0)
      .max(50)
      .default(1),
    relativeRiskAversion: number({
      label: 'Relative risk aversion',
      symbol: 'R',
      unit: 'number',
      help: '1 is logarithmic utility.',
    })
      .min(0.1)
      .max(20)
      .default(1),
    bequest: number({
      label: 'Weight of final wealth',
      symbol: 'w',
      unit: 'number',
      help: 'With logarithmic utility, this many years of spending are left at the horizon.',
    })
      .min(0.01)
      .max(1000)
      .default(1),
  },
);

const habit = group(
  { label: 'Habit', role: 'preference', when: whenObjective('habit-formation') },
  {
    cushion: money({
      label: 'Cushion',
      symbol: 'β',
      help: 'The floor for final wealth lies this far below the wealth of the day. Empty means a fifth of today’s wealth.',
    }).optional(),
    quadraticBelow: number({
      label: 'Softening of the floor',
      symbol: 'ε',
      unit: 'percent',
      help: 'Where less than this share of the cushion is left, the logarithm continues as a parabola. Lower is more cautious.',
    })
      .min(0)
      .max(1)
      .default(0.25),
  },
);

const solver = group(
  { label: 'Solver', role: 'numerical', advanced: true },
  {
    engine: choice(
      { label: 'Engine', help: 'Mean-variance with constant coefficients and no limits needs no grid.' },
      { automatic: 'Closed form where there is one', grid: 'Always the grid' },
    ).default('automatic'),
    grid: choice(
      {
        label: 'Grid',
        help: 'Each is twice as fine as the one before, and takes up to eight times as long.',
      },
      { standard: 'Standard', fine: 'Fine', finest: 'Finest' },
    ).default('standard'),
    comparisons: choice(
      {
        label: 'Pre-commitment and frontier',
        help: 'They are slow when there are limits and the coefficients also depend on the price.',
      },
      { automatic: 'Unless slow', always: 'Always', never: 'Never' },
    ).default('automatic'),
  },
);

export const schema = group(
  { label: 'Allocation' },
  {
    objective: choice({ label: 'Objective', role: 'preference' }, OBJECTIVE_NAMES).default('mean-variance'),
    wealth: money({ label: 'Wealth', role: 'preference', symbol: 'x' }),
    horizon: number({ label: 'Horizon', role: 'contract', symbol: 'T', unit: 'years' })
      .min(0.001)
      .max(MAX_YEARS),
    rate: number({
      label: 'Interest rate',
      role: 'rate',
      plausible: [-0.03, 0.3],
      symbol: 'r',
      unit: 'percent',
      help: 'Annual and continuously compounded.',
    })
      .min(-0.2)
      .max(1),
    riskAversion: number({
      label: 'Risk aversion',
      role: 'preference',
      symbol: 'γ',
      unit: 'number',
      when: whenObjective('mean-variance'),
      help: 'Per unit of money: the objective is the mean less γ/2 × the variance. Between 1 and 10, divided by wealth, is usual.',
    })
      .min(1e-18)
      .max(1e9)
      .optional(),
    consumer: consumer.prefault({}),
    habit: habit.prefault({}),
    stock,
    limits: limits.prefault({}),
    solver: solver.prefault({}),
    paths: pathsField(200_000, 2000, {
      advanced: true,
      help: 'For the fan charts and the check by simulation.',
    }),
    seed: seedField(),
  },
);

export type AllocationInput = z.infer<typeof schema>;
