/** Fields and checks shared by the jobs that read a credit quote. */
import { USUAL_RECOVERY } from '../../credit/recovery.ts';
import { isIsoDate, type IsoDate } from '../../market/dates.ts';
import { choice, date, number, table, text } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { required } from '../framework/validate.ts';
import { spreadField } from './cds.ts';
import { recoveryShareField } from './counterparty.ts';

/** A share of face value, as CDS and bonds recover. */
export const faceRecoveryField = (notes: Partial<FieldNotes> = {}) =>
  recoveryShareField(
    {
      plausible: [0.05, 0.9],
      help: 'The share of face value recovered on default. Senior debt is quoted at 40% and subordinated at 20%.',
      ...notes,
    },
    0.99,
  );

export const recoveryField = faceRecoveryField().default(USUAL_RECOVERY);

export const quoteDayField = (notes: FieldNotes) =>
  date({ role: 'time', ...notes }).refine(
    (day) => !isIsoDate(day) || (day >= '1900' && day < '2200'),
    'must fall between 1900 and 2199',
  );

export const quotesDateField = (notes: Partial<FieldNotes> = {}) =>
  quoteDayField({
    label: 'Valuation date',
    help: 'The day of the quotes. Left empty, it is the date in their file.',
    ...notes,
  }).optional();

/** The column in which a file's quotes say their day. */
export const quotedOnField = quoteDayField({ label: 'Quoted on', advanced: true }).optional();

/** The day given, or else that of the quotes. Warns of quotes of another day. */
export function valuationDateOf(
  given: IsoDate | undefined,
  quotes: { date?: IsoDate }[],
  context: JobContext,
): IsoDate {
  const dates = [...new Set(quotes.flatMap((quote) => quote.date ?? []))].sort();
  const latest = dates.at(-1);
  const today = required(given ?? latest, 'valuationDate', 'Valuation date', 'for quotes that carry no date');
  if (dates.some((day) => day !== today)) {
    context.warn({
      code: 'quotes-of-another-day',
      about: 'valuationDate',
      message: `Quotes of ${dates.length > 1 ? `${dates[0]} to ${latest}` : latest} are used as if of ${today}.`,
      remedy: 'Use quotes of the valuation date.',
      ...(latest !== today && { fix: { label: `Value on ${latest}`, set: { valuationDate: latest } } }),
    });
  }
  return today;
}

export const transitionsField = (notes: Partial<FieldNotes> = {}) =>
  table(
    {
      label: 'Transition matrix',
      role: 'credit',
      data: 'transitions',
      help: 'For one year. Import it as the agency prints it, or give a row for each move. Default is D, and a withdrawn rating NR or WR.',
      ...notes,
    },
    {
      from: text({ label: 'From' }),
      to: text({ label: 'To' }),
      probability: number({ label: 'Probability', unit: 'percent' }).min(0).max(1),
    },
  ).max(2000);

export const peersField = (notes: Partial<FieldNotes> = {}) =>
  table(
    {
      label: 'Peers',
      role: 'credit',
      data: 'peers',
      help: 'Senior CDS spreads of rated names: a row for each name and tenor.',
      ...notes,
    },
    {
      name: text({ label: 'Name' }),
      rating: text({ label: 'Rating' }),
      sector: text({ label: 'Sector' }).optional(),
      region: text({ label: 'Region' }).optional(),
      tenor: text({ label: 'Tenor', help: '5Y when it is empty.' }).optional(),
      spread: spreadField({ label: 'Spread' }).positive(),
      date: quotedOnField,
    },
  ).max(50_000);

export const bondsField = table(
  {
    label: 'Bonds',
    role: 'credit',
    data: 'bond-quotes',
    sameName: true,
    help: 'Fixed-rate bonds of one rank, each with a clean price or a yield. Rows with the same issuer make one curve.',
  },
  {
    name: text({ label: 'Issuer' }).optional(),
    id: text({ label: 'Bond', advanced: true }).optional(),
    maturity: quoteDayField({ label: 'Maturity', role: 'contract' }),
    coupon: number({ label: 'Coupon', role: 'contract', unit: 'percent', plausible: [0, 0.25] })
      .min(0)
      .max(1),
    frequency: number({
      label: 'Coupons a year',
      role: 'contract',
      unit: 'integer',
      help: '2 when it is empty.',
    })
      .refine((count) => [1, 2, 4, 12].includes(count), 'must be 1, 2, 4 or 12')
      .optional(),
    price: number({ label: 'Clean price', unit: 'number', plausible: [10, 180], help: 'Per 100 of face.' })
      .positive()
      .max(1000)
      .optional(),
    yield: number({
      label: 'Yield',
      unit: 'percent',
      plausible: [-0.02, 0.5],
      help: 'To maturity, compounded as often as the coupon.',
    })
      .min(-0.2)
      .max(10)
      .optional(),
    dayCount: choice(
      { label: 'Day count', role: 'contract', advanced: true, help: '30/360 when it is empty.' },
      {
        '30/360': '30/360',
        '30E/360': '30E/360',
        'ACT/ACT': 'ACT/ACT',
        'ACT/360': 'ACT/360',
        'ACT/365': 'ACT/365',
      },
    ).optional(),
    currency: text({ label: 'Currency', advanced: true }).optional(),
    date: quotedOnField,
  },
).max(20_000);
