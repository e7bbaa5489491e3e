import { z } from 'zod';
import { schema as book } from '../book/schema.ts';
import { schema as fitCds } from '../calibrate/fit-cds/schema.ts';
import { bondsField, faceRecoveryField, peersField, transitionsField } from '../fields/credit.ts';
import { creditSharpeField } from '../fields/good-deal.ts';
import { volatilityField } from '../fields/stock.ts';
import { amountField, rateField } from '../fields/common.ts';
import {
  choice,
  date,
  declare,
  describe,
  group,
  list,
  number,
  table,
  text,
  toggle,
  type DataReference,
} from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';

/** A history, under the name that its file gives it. */
export type NamedReference<Type extends 'prices' | 'spreads'> = DataReference<Type> & { name?: string };

function history<Type extends 'prices' | 'spreads'>(notes: FieldNotes, type: Type) {
  const reference = z.strictObject({ dataset: z.string(), name: z.string().optional() });
  return declare(reference as z.ZodType<NamedReference<Type>>, {
    ...notes,
    control: 'data',
    data: type,
    windowed: false,
  });
}

/** Another job's table. That job checks the rows, so that a bad one stops only its own name. */
function rowsOf(field: z.ZodType, notes: Partial<FieldNotes> = {}) {
  const rows = z.array(z.record(z.string(), z.unknown())).min(1).max(200_000);
  return declare(rows, { ...describe(field), ...notes });
}

const name = text({ label: 'Name', help: 'As in the trades.' });
const setAside = toggle({
  label: 'Set aside',
  help: 'Leaves out its trades, and does not wait for its data.',
}).optional();

const counterparties = table(
  { label: 'Counterparties', role: 'credit', help: 'Only what the files cannot give.' },
  {
    name,
    recovery: faceRecoveryField({ help: '40% if left out.' }).optional(),
    spread: number({
      label: '5Y spread',
      unit: 'bp',
      plausible: [5e-4, 0.3],
      help: 'In place of any file’s. It does not roll.',
    })
      .positive()
      .max(10)
      .optional(),
    rating: text({
      label: 'Rating',
      help: 'Used when the name has no spreads, CDS quotes or bonds.',
    }).optional(),
    sector: text({ label: 'Sector', help: 'Narrows its peers.' }).optional(),
    region: text({ label: 'Region', help: 'Narrows its peers.' }).optional(),
    shares: number({
      label: 'Shares',
      unit: 'number',
      help: 'With debt and share prices, for the structural and hybrid models.',
    })
      .min(1e-9)
      .max(1e18)
      .optional(),
    debt: amountField({ label: 'Debt' }).optional(),
    pfeLimit: amountField({ label: 'PFE limit' }).optional(),
    setAside,
  },
).max(1000);

const underlyings = table(
  { label: 'Underlyings', help: 'Only what the files cannot give.' },
  {
    name,
    dividendYield: number({
      label: 'Dividend yield',
      unit: 'percent',
      role: 'dividend',
      plausible: [0, 0.15],
      help: '0 if left out.',
    })
      .min(-0.5)
      .max(1)
      .optional(),
    volatility: volatilityField({
      label: 'Volatility',
      role: 'volatility',
      help: 'In place of a fit, as for a short history. All paths are then lognormal.',
    }).optional(),
    currency: text({
      label: 'Currency',
      help: 'One of the other currencies. The book’s, if left out.',
    }).optional(),
    setAside,
  },
).max(1000);

const { dynamics, observe, ...sampling } = book.shape.simulation.unwrap().shape;

const simulation = group(
  { label: 'Simulation', role: 'numerical', advanced: true },
  {
    dynamics: choice(
      { label: 'Paths follow', help: 'GARCH paths need an index, and a fit for every underlying.' },
      { auto: 'GARCH if possible', garch: 'GARCH', lognormal: 'Lognormal' },
    ).default('auto'),
    ...sampling,
  },
);

export const schema = group(
  { label: 'Desk' },
  {
    trades: rowsOf(book.shape.trades),
    prices: list(
      {
        label: 'Prices',
        role: 'spot',
        help: 'Each file may hold many series. Those that the trades name are read.',
      },
      history({ label: 'Price history' }, 'prices'),
    ).optional(),
    index: history(
      {
        label: 'Market index',
        role: 'spot',
        help: 'Every stock is fitted against it. GARCH paths and the hybrid model need it.',
      },
      'prices',
    ).optional(),
    spreads: list(
      {
        label: 'CDS spreads',
        role: 'credit',
        help: 'Histories. One whose name has no tenor is taken for five years.',
      },
      history({ label: 'Spread history' }, 'spreads'),
    ).optional(),
    quotes: rowsOf(fitCds.shape.quotes, {
      label: 'CDS quotes',
      sameName: false,
      help: 'One day’s curves, by name.',
    }).optional(),
    bonds: rowsOf(bondsField, { sameName: false }).optional(),
    transitions: rowsOf(transitionsField()).optional(),
    peers: rowsOf(peersField()).optional(),
    rate: rateField,
    asOf: date({
      label: 'As of',
      role: 'time',
      help: 'Nothing later is used. If left out, the last date that every needed price and spread has.',
    }).optional(),
    model: book.shape.model,
    creditSharpe: creditSharpeField.default(0.3),
    aliases: table(
      {
        label: 'Aliases',
        help: 'For names that differ between the trades and the files by more than case or a vendor’s suffix.',
      },
      { name, series: text({ label: 'In the files' }) },
    )
      .max(3000)
      .optional(),
    counterparties: counterparties.optional(),
    underlyings: underlyings.optional(),
    collateral: book.shape.collateral,
    currency: book.shape.currency,
    currencies: book.shape.currencies,
    own: book.shape.own,
    sensitivities: book.shape.sensitivities,
    stress: book.shape.stress,
    omit: table(
      { label: 'Dates left out', advanced: true, help: 'Bad ticks.' },
      { series: text({ label: 'Series' }), date: date({ label: 'Date' }) },
    )
      .max(10_000)
      .optional(),
    lookback: number({
      label: 'History fitted',
      unit: 'years',
      role: 'numerical',
      advanced: true,
      plausible: [2, 20],
    })
      .min(0.5)
      .max(100)
      .default(5),
    simulation: simulation.prefault({}),
    dates: group(
      {
        label: 'Dates of the quotes',
        role: 'time',
        advanced: true,
        help: 'Files that give their date fill these in.',
      },
      {
        rate: date({ label: 'Curve' }).optional(),
        quotes: date({ label: 'CDS quotes' }).optional(),
        bonds: date({ label: 'Bonds' }).optional(),
        peers: date({ label: 'Peers' }).optional(),
      },
    ).optional(),
  },
);

export type DeskInput = z.infer<typeof schema>;
