/** The forms of a book's underlyings, currencies, counterparties and collateral agreements. */
import { marketCreditField } from '../calibrate/market-credit.ts';
import { amountField, correlationField, dividendYieldField, rateField } from '../fields/common.ts';
import {
  deadweightCostField,
  firmFields,
  intensityField,
  lossGivenDefaultField,
} from '../fields/counterparty.ts';
import { hybridCounterpartyFields, indexField, marketLoadingFields } from '../fields/garch.ts';
import { driftField, spotField, steppedVolatilityField, volatilityField } from '../fields/stock.ts';
import { group, number, table, text } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';

const name = text({ label: 'Name' });
const signed = (notes: FieldNotes) =>
  number({ ...notes, unit: 'money' })
    .min(-1e15)
    .max(1e15);
const unsigned = (notes: FieldNotes) =>
  number({ ...notes, unit: 'money' })
    .min(0)
    .max(1e18);

const smile = group(
  {
    label: 'Smile',
    role: 'volatility',
    advanced: true,
    slots: ['garch-market'],
    help: 'A fit to this underlying’s option chain. On lognormal paths it prices each option at its own strike.',
  },
  {
    ...indexField().shape,
    scale: number({
      label: 'Scale',
      unit: 'number',
      advanced: true,
      help: 'Multiplies the fitted returns. A stress sets it.',
    })
      .min(0.01)
      .max(100)
      .optional(),
  },
);

export const underlying = group(
  { label: 'Underlying', slots: ['stepped-stock', 'lognormal-stock'] },
  {
    name,
    spot: spotField(),
    volatility: steppedVolatilityField('γ').optional(),
    drift: driftField({
      symbol: 'α',
      help: 'Real-world, dividends included. It uses up part of the Sharpe bound. If left out, it is the interest rate.',
    }).optional(),
    dividendYield: dividendYieldField,
    currency: text({
      label: 'Currency',
      advanced: true,
      help: 'Of its spot and strikes: one of the other currencies. If left out, it is the book’s.',
    }).optional(),
    smile: smile.optional(),
    hybrid: group(
      {
        label: 'GARCH process',
        role: 'volatility',
        advanced: true,
        slots: ['garch-stock'],
        help: 'For the hybrid model and GARCH paths, where it also gives the volatility if that is empty.',
      },
      {
        ...marketLoadingFields,
        spot: amountField({
          label: 'Spot when fitted',
          role: 'numerical',
          advanced: true,
          help: 'A record from the calibration. The book is valued at the underlying’s own spot.',
        }).optional(),
      },
    ).optional(),
  },
);

export const currency = group(
  { label: 'Currency' },
  {
    name,
    spot: amountField({
      label: 'Exchange rate',
      role: 'spot',
      help: 'Of the book’s currency for one unit of this.',
    }),
    rate: rateField,
    volatility: steppedVolatilityField('σ'),
  },
);

const firm = group(
  { label: 'Structural model', advanced: true, slots: ['firm'] },
  {
    ...firmFields,
    volatility: volatilityField({ label: 'Asset volatility', symbol: 'σ', role: 'credit' }),
    drift: driftField({
      symbol: 'μ',
      role: 'credit',
      help: 'Real-world. If left out, the assets are priced as if they were traded.',
    }).optional(),
    deadweightCost: deadweightCostField({ start: 0.3 }).default(0),
    correlation: correlationField({
      label: 'Correlation of assets',
      symbol: 'ρ',
      slots: ['asset-correlation'],
      correlates: {
        stock: 'underlyings',
        namedBy: 'correlatedWith',
        when: { field: 'model', is: ['structural'] },
      },
      help: 'With the market, or with the underlying named in “Correlated with”. Positive is wrong-way for puts.',
    }).default(0),
  },
);

export const counterparty = group(
  { label: 'Counterparty', role: 'credit', sameName: true, slots: ['intensity-counterparty'] },
  {
    name,
    lossGivenDefault: lossGivenDefaultField.optional(),
    intensity: intensityField.optional(),
    correlation: correlationField({
      label: 'Wrong-way correlation',
      symbol: 'ρ',
      help: 'Of a CIR intensity with the market, in the simulated CVA. Negative makes default likelier when prices fall.',
    }).default(0),
    correlatedWith: text({
      label: 'Correlated with',
      role: 'correlation',
      advanced: true,
      help: 'One underlying. If left out, it is the market: all the underlyings with equal risk.',
    }).optional(),
    pfeLimit: amountField({
      label: 'PFE limit',
      role: 'preference',
      advanced: true,
      help: 'The result gives the share of it that peak PFE uses, and the first breach.',
    }).optional(),
    marketCredit: marketCreditField,
    firm: firm.optional(),
    hybrid: group(
      { label: 'Hybrid model', advanced: true, slots: ['hybrid-counterparty'] },
      hybridCounterpartyFields,
    ).optional(),
  },
);

export const own = group(
  {
    label: 'Own credit',
    role: 'credit',
    advanced: true,
    slots: ['intensity-counterparty'],
    help: 'Your own default, independent of the rest, for bilateral CVA and DVA.',
  },
  { lossGivenDefault: lossGivenDefaultField, intensity: intensityField },
);

export const collateral = table(
  {
    label: 'Collateral (CSA)',
    role: 'contract',
    advanced: true,
    help: 'One row for each netting set with a CSA.',
  },
  {
    counterparty: text({ label: 'Counterparty' }),
    nettingSet: text({ label: 'Netting set' }).optional(),
    threshold: unsigned({
      label: 'Threshold',
      help: 'The counterparty posts collateral for exposure above this. If empty, it posts none.',
    }).optional(),
    ownThreshold: unsigned({
      label: 'Own threshold',
      help: 'You post what you owe above this. If left out, you post nothing.',
    }).optional(),
    minimumTransfer: unsigned({
      label: 'Minimum transfer (MTA)',
      help: 'A smaller margin call is not made.',
    }).optional(),
    independentAmount: signed({
      label: 'Independent amount',
      help: 'Held throughout, on top of margin. Negative if you posted it.',
    }).optional(),
    openingBalance: signed({
      label: 'Opening balance',
      help: 'Collateral held today, until the first margin call settles. Negative if you posted it.',
    }).default(0),
    marginPeriod: number({
      label: 'MPoR',
      unit: 'days',
      plausible: [0, 90],
      help: 'The margin period of risk: calendar days from the last margin call that is paid to the close-out.',
    })
      .min(0)
      .max(365)
      .default(14),
  },
).max(20_000);
