import type { z } from 'zod';
import { dividendYieldField, MAX_YEARS, rateField, seedField, valuationDateField } from '../fields/common.ts';
import {
  amountField,
  correlationField,
  driftField,
  intensityField,
  lossGivenDefaultField,
  matchedAtField,
  MAX_SHARPE_BOUND,
  volatilityField,
} from '../fields/good-deal.ts';
import { choice, group, list, number, table, text, toggle } from '../framework/fields.ts';
import { schema as hybrid } from '../price/hybrid/schema.ts';
import { trades } from './trades.ts';
import { checkReferences } from './references.ts';

const whenModel = (...models: string[]) => ({ field: 'model', is: models });
const whenOn = (field: string) => ({ field, is: [true] });
const optionType = choice({ label: 'Type' }, { call: 'Call', put: 'Put' });
const signed = (notes: { label: string; help?: string }, unit: 'money' | 'number') =>
  number({ ...notes, unit })
    .min(-1e15)
    .max(1e15);

const underlying = group(
  { label: 'Underlying', slots: ['lognormal-stock'] },
  {
    name: text({ label: 'Name' }),
    spot: amountField({ label: 'Spot', symbol: 'S' }),
    volatility: volatilityField({
      label: 'Volatility',
      symbol: 'γ',
      help: 'Annual. Under the hybrid model it may be left out: exposure then uses the average GARCH volatility.',
    }).optional(),
    drift: driftField({
      label: 'Expected return',
      symbol: 'α',
      help: 'Real-world, dividends included. It uses up part of the Sharpe bound. If left out, it is the interest rate.',
    }).optional(),
    dividendYield: dividendYieldField,
    hybrid: group(
      { label: 'Hybrid model', advanced: true, slots: ['garch-stock'] },
      {
        marketBeta: hybrid.shape.stock.shape.marketBeta,
        garch: hybrid.shape.stock.shape.garch,
        spot: amountField({
          label: 'Spot when fitted',
          advanced: true,
          help: 'A record from the calibration. The book is valued at the underlying’s own spot.',
        }).optional(),
      },
    ).optional(),
  },
);

const firm = group(
  { label: 'Structural model', advanced: true, slots: ['firm'] },
  {
    assets: amountField({ label: 'Assets', symbol: 'Y', help: 'Only the ratio of assets to debt matters.' }),
    debt: amountField({ label: 'Debt', symbol: 'D' }),
    volatility: volatilityField({ label: 'Asset volatility', symbol: 'σ' }),
    drift: driftField({
      label: 'Expected return',
      symbol: 'μ',
      help: 'Real-world. If left out, the assets are priced as if they were traded.',
    }).optional(),
    deadweightCost: number({
      label: 'Deadweight cost',
      unit: 'percent',
      help: 'The share of the assets that bankruptcy uses up.',
    })
      .min(0)
      .max(1)
      .default(0),
    correlation: correlationField({
      label: 'Correlation of assets',
      symbol: 'ρ',
      slots: ['asset-correlation'],
      help: 'With the market, or with the underlying named in “Correlated with”. Positive is wrong-way for puts.',
    }).default(0),
    matchedAt: matchedAtField,
  },
);

const counterparty = group(
  { label: 'Counterparty', slots: ['intensity-counterparty'] },
  {
    name: text({ label: 'Name' }),
    lossGivenDefault: lossGivenDefaultField.optional(),
    intensity: intensityField.optional(),
    correlation: correlationField({
      label: 'Wrong-way correlation',
      symbol: 'ρ',
      help: 'Of a CIR intensity with the market, in the simulated CVA. Negative makes default likelier when prices fall.',
    }).default(0),
    correlatedWith: text({
      label: 'Correlated with',
      advanced: true,
      help: 'One underlying. If left out, it is the market: all the underlyings with equal risk.',
    }).optional(),
    firm: firm.optional(),
    hybrid: group(
      { label: 'Hybrid model', advanced: true, slots: ['hybrid-counterparty'] },
      hybrid.shape.counterparty.shape,
    ).optional(),
  },
);

const collateral = table(
  {
    label: 'Collateral',
    advanced: true,
    help: 'One row for each netting set on which the counterparty posts.',
  },
  {
    counterparty: text({ label: 'Counterparty' }),
    nettingSet: text({ label: 'Netting set' }).optional(),
    threshold: number({
      label: 'Threshold',
      unit: 'money',
      help: 'Value above this is secured. If left out, no margin is called and the opening balance stays.',
    })
      .min(0)
      .max(1e18)
      .optional(),
    openingBalance: signed(
      {
        label: 'Opening balance',
        help: 'Held today, until the first call is met. Negative if you posted it.',
      },
      'money',
    ).default(0),
    marginPeriod: number({
      label: 'Margin period',
      unit: 'days',
      help: 'Calendar days from the last call that is met to the close-out.',
    })
      .min(0)
      .max(365)
      .default(14),
  },
).max(20_000);

const nextTrade = group(
  {
    label: 'One more trade',
    advanced: true,
    help: 'Tried with each counterparty, in its largest netting set.',
  },
  {
    underlying: text({ label: 'Underlying', help: 'The first, if left out.' }).optional(),
    type: optionType.default('call'),
    strike: amountField({ label: 'Strike', help: 'At the money, if left out.' }).optional(),
    maturity: number({
      label: 'Maturity',
      unit: 'years',
      help: 'If left out: a year, or the longest trade if shorter.',
    })
      .positive()
      .max(MAX_YEARS)
      .optional(),
    quantity: signed({ label: 'Quantity' }, 'number').default(100),
  },
);

const shocks = group(
  { label: 'Shocks', when: whenOn('stress') },
  {
    spreadRise: number({ label: 'Spreads wider by', unit: 'bp' }).min(0).max(1).default(0.01),
    marketFall: number({ label: 'Markets down by', unit: 'percent' }).min(0).max(0.99).default(0.2),
    volatilityRise: number({
      label: 'Volatility up by',
      unit: 'percent',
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
    advanced: true,
    help: 'For exposure, the joint bound, and sets with short positions or collateral.',
  },
  {
    paths: number({ label: 'Paths', unit: 'integer' }).min(100).max(200_000).default(5000),
    dates: number({
      label: 'Dates',
      unit: 'integer',
      help: 'A book with no more maturities than this gets a few more, so that each maturity ends a period.',
    })
      .min(2)
      .max(500)
      .default(25),
    quantile: number({ label: 'Quantile', unit: 'percent', help: 'Of potential future exposure.' })
      .min(0.5)
      .max(0.999)
      .default(0.95),
    netting: toggle({
      label: 'Netting',
      help: 'When off, short positions offset nothing at a default.',
    }).default(true),
    seed: seedField(),
  },
);

const fields = group(
  { label: 'Book' },
  {
    model: choice(
      {
        label: 'Model',
        help: 'Each counterparty needs the parameters of this model. Exposure always uses its intensity.',
      },
      { intensity: 'Default intensity', structural: 'Structural (Klein)', hybrid: 'Hybrid GARCH' },
    ).default('intensity'),
    rate: rateField,
    valuationDate: valuationDateField,
    sharpeBound: number({
      label: 'Sharpe bound',
      symbol: 'C',
      unit: 'number',
      when: whenModel('intensity', 'structural'),
      help: 'A deal with a higher annual Sharpe ratio is too good to last. It must exceed what the underlyings offer together.',
    })
      .min(0)
      .max(MAX_SHARPE_BOUND)
      .default(1),
    trades,
    counterparties: list({ label: 'Counterparties' }, counterparty).max(1000),
    underlyings: list({ label: 'Underlyings' }, underlying).max(500),
    underlyingCorrelation: correlationField({
      label: 'Correlation of underlyings',
      help: 'Between any two that are not listed as a pair.',
    }).default(0),
    correlations: table(
      { label: 'Correlated pairs', advanced: true },
      {
        first: text({ label: 'First' }),
        second: text({ label: 'Second' }),
        correlation: correlationField({ label: 'Correlation' }),
      },
    )
      .max(125_000)
      .optional(),
    market: group(
      { label: 'Market index', slots: ['garch-market'], when: whenModel('hybrid') },
      hybrid.shape.market.shape,
    ).optional(),
    collateral: collateral.optional(),
    exposure: toggle({ label: 'Exposure and CVA', help: 'Simulates every netting set.' }).default(false),
    jointBound: toggle({
      label: 'Joint lower bound',
      when: whenModel('intensity'),
      help: 'Simulates the lower bound when all counterparties share one Sharpe budget.',
    }).default(false),
    creditCorrelation: number({
      label: 'Correlation of intensities',
      unit: 'number',
      when: whenOn('jointBound'),
      help: 'Between any two counterparties.',
    })
      .min(0)
      .max(1)
      .default(0),
    stress: toggle({ label: 'Stress tests', help: 'Values the book four more times.' }).default(false),
    shocks: shocks.prefault({}),
    nextTrade: nextTrade.prefault({}),
    simulation: simulation.prefault({}),
    stepsPerYear: number({
      label: 'Steps per year',
      unit: 'integer',
      advanced: true,
      when: whenModel('hybrid'),
    })
      .min(1)
      .max(366)
      .default(252),
  },
);

/** Names and dates are checked even when other cells are bad, so that all the faults are listed at once. */
export const schema = fields.superRefine(checkReferences, { when: () => true });

export type BookInput = z.infer<typeof fields>;
export type CounterpartyInput = BookInput['counterparties'][number];
