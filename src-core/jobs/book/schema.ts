import { z } from 'zod';
import { MAX_SHARPE_BOUND } from '../../models/good-deal/market.ts';
import { creditSharpeField } from '../fields/good-deal.ts';
import {
  amountField,
  correlationField,
  MAX_YEARS,
  rateField,
  seedField,
  stepsPerYearField,
  valuationDateField,
} from '../fields/common.ts';
import {
  choice,
  declare,
  describe,
  group,
  list,
  number,
  numbers,
  table,
  text,
  toggle,
} from '../framework/fields.ts';
import { indexField } from '../fields/garch.ts';
import { collateral, counterparty, currency, own, underlying } from './entries.ts';
import { checkReferences } from './references.ts';
import { tradeBarrier, quantityField, trades, tradeType } from './trades.ts';

const whenModel = (...models: string[]) => ({ field: 'model', is: models });
const whenOn = (field: string) => ({ field, is: [true] });

const nextTrade = group(
  {
    label: 'What-if trade',
    role: 'numerical',
    advanced: true,
    help: 'Tried with each counterparty, in its largest netting set.',
  },
  {
    underlying: text({ label: 'Underlying', help: 'The first, if left out.' }).optional(),
    type: tradeType.default('call'),
    strike: amountField({ label: 'Strike', help: 'At the money, if left out.' }).optional(),
    maturity: number({
      label: 'Maturity',
      unit: 'years',
      help: 'If left out: a year, or the longest trade if shorter.',
    })
      .positive()
      .max(MAX_YEARS)
      .optional(),
    quantity: quantityField.default(100),
    barrier: tradeBarrier.optional(),
  },
);

const shocks = group(
  { label: 'Shocks', role: 'numerical', when: whenOn('stress') },
  {
    spreadRise: number({ label: 'Spreads wider by', unit: 'bp', plausible: [0.0001, 0.2] })
      .min(0)
      .max(1)
      .default(0.01),
    marketFall: number({ label: 'Markets down by', unit: 'percent', plausible: [0.01, 0.99] })
      .min(0)
      .max(0.99)
      .default(0.2),
    volatilityRise: number({
      label: 'Volatility up by',
      unit: 'percent',
      plausible: [0.005, 1],
      help: 'In points: 20% becomes 30%.',
    })
      .min(0)
      .max(1)
      .default(0.1),
  },
);

const simulation = group(
  {
    label: 'Simulation',
    role: 'numerical',
    advanced: true,
    help: 'For exposure, the joint bound, and sets with sold trades, forwards or collateral.',
  },
  {
    dynamics: choice(
      {
        label: 'Paths of the underlyings',
        help: 'GARCH paths need the market index and each underlying’s GARCH process. Under the hybrid model they bring its own default.',
      },
      { lognormal: 'Lognormal', garch: 'GARCH' },
    ).default('lognormal'),
    paths: number({ label: 'Paths', unit: 'integer' }).min(100).max(10_000_000).default(5000),
    dates: number({
      label: 'Dates',
      unit: 'integer',
      help: 'A book with no more maturities than this gets a few more, so that each maturity ends a period.',
    })
      .min(2)
      .max(500)
      .default(25),
    observe: numbers({
      label: 'Extra dates',
      advanced: true,
      help: 'Horizons in years at which the profiles are wanted exactly.',
    })
      .max(100)
      .refine(
        (times) => times.every((time) => time > 0 && time <= MAX_YEARS),
        `must lie between 0 and ${MAX_YEARS} years`,
      )
      .optional(),
    quantile: number({ label: 'PFE quantile', unit: 'percent', help: 'Of potential future exposure.' })
      .min(0.5)
      .max(0.999)
      .default(0.95),
    netting: toggle({
      label: 'Netting',
      help: 'When off, what you owe on one trade offsets nothing at a default.',
    }).default(true),
    seed: seedField(),
  },
);

const fields = group(
  { label: 'Book' },
  {
    model: choice(
      { label: 'Model', role: 'credit', help: 'Each counterparty needs the parameters of this model.' },
      { intensity: 'Default intensity', structural: 'Structural (Klein)', hybrid: 'Hybrid GARCH' },
    ).default('intensity'),
    rate: rateField,
    valuationDate: valuationDateField,
    currency: text({
      label: 'Currency',
      role: 'contract',
      help: 'Of the book and of every result, such as USD.',
    }).optional(),
    sharpeBound: number({
      label: 'Sharpe bound',
      slots: ['sharpe-bound'],
      insteadOf: 'creditSharpe',
      symbol: 'C',
      unit: 'number',
      role: 'preference',
      plausible: [0, 5],
      help: 'The highest annual Sharpe ratio that a fair price may offer: it sets the width of the good-deal band. It must exceed that of the underlyings together.',
    })
      .min(0)
      .max(MAX_SHARPE_BOUND)
      .default(1),
    creditSharpe: creditSharpeField.optional(),
    trades,
    setAside: toggle({
      label: 'Set aside trades that cannot be valued',
      role: 'contract',
      help: 'They are listed by name, and every total says that it is partial. When off, they refuse the job.',
    }).default(false),
    counterparties: list(
      { label: 'Counterparties', namedIn: { table: 'trades', column: 'counterparty' } },
      counterparty,
    ).max(1000),
    // A book of currency trades has none.
    underlyings: declare(
      z.array(underlying),
      describe(
        list({ label: 'Underlyings', namedIn: { table: 'trades', column: 'underlying' } }, underlying),
      ),
    ).max(500),
    currencies: list(
      { label: 'Other currencies', advanced: true, help: 'Each may be the underlying of a trade.' },
      currency,
    )
      .max(50)
      .optional(),
    underlyingCorrelation: correlationField({
      label: 'Correlation of underlyings',
      help: 'Between any two that are not listed as a pair. A currency has only the correlations that are listed.',
    }).default(0),
    correlations: table(
      { label: 'Correlated pairs', role: 'correlation', advanced: true },
      {
        first: text({ label: 'First' }),
        second: text({ label: 'Second' }),
        correlation: correlationField({ label: 'Correlation' }),
      },
    )
      .max(125_000)
      .optional(),
    market: indexField({ advanced: true, help: 'For the hybrid model and GARCH paths.' }).optional(),
    collateral: collateral.optional(),
    own: own.optional(),
    exposure: toggle({
      label: 'Exposure and CVA',
      role: 'numerical',
      start: true,
      help: 'Simulates every netting set.',
    }).default(false),
    sensitivities: toggle({
      label: 'CVA sensitivities',
      role: 'numerical',
      help: 'To each spread, spot and volatility, with the CDS hedge. It takes about three times as long.',
    }).default(false),
    bands: toggle({
      label: 'Good-deal bands',
      role: 'numerical',
      advanced: true,
    }).default(true),
    jointBound: toggle({
      label: 'Joint lower bound',
      role: 'numerical',
      when: whenModel('intensity'),
      help: 'Simulates the lower bound when all counterparties share one Sharpe budget.',
    }).default(false),
    creditCorrelation: number({
      label: 'Correlation of intensities',
      unit: 'number',
      role: 'correlation',
      when: whenOn('jointBound'),
      help: 'Between any two counterparties.',
    })
      .min(0)
      .max(1)
      .default(0),
    stress: toggle({
      label: 'Stress tests',
      role: 'numerical',
      help: 'Values the book four more times.',
    }).default(false),
    shocks: shocks.prefault({}),
    nextTrade: nextTrade.prefault({}),
    simulation: simulation.prefault({}),
    stepsPerYear: stepsPerYearField,
  },
);

/** Names and dates are checked even when other cells are bad, so that all the faults are listed at once. */
export const schema = fields.superRefine(checkReferences, { when: () => true });

export type BookInput = z.infer<typeof fields>;
export type CounterpartyInput = BookInput['counterparties'][number];
export type UnderlyingInput = BookInput['underlyings'][number];

/** Whether anything is asked for that takes every netting set's profile. */
export const wantsExposure = ({ exposure, sensitivities, own: ours, counterparties }: BookInput) =>
  exposure || !!sensitivities || !!ours || counterparties.some((party) => party.pfeLimit !== undefined);

export const hasGarchPaths = ({ simulation: { dynamics } }: BookInput) => dynamics === 'garch';

/** Whether the underlyings' GARCH processes price the options. */
export const usesGarch = (input: BookInput) => input.model === 'hybrid' || hasGarchPaths(input);

/** Whether the simulation takes the hybrid model's own default, in place of an intensity. */
export const hasOwnDefault = (input: BookInput) => input.model === 'hybrid' && hasGarchPaths(input);

/** Whether bands need GARCH paths beside the book's own. */
export const needsBandBook = (input: BookInput) =>
  input.bands && input.model === 'hybrid' && !hasGarchPaths(input);
