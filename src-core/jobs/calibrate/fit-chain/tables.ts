import type { OptionQuote } from '../../../market/data-set.ts';
import { inWords } from '../../../report/format.ts';
import type { Table } from '../../../report/presentation.ts';
import { tableOf, those, type ColumnOf } from '../../framework/presenting.ts';
import { countsByReason, DROP_REASONS, type FitChainResult } from './result.ts';

/** Errors are shown to a hundredth of a volatility point. */
export const POINTS = { unit: 'number', accuracy: 0.005, digits: 3 } as const;

export const points = (volatility: number) => 100 * volatility;

const VOLATILITY = { unit: 'percent', accuracy: 5e-5 } as const;
const typed = (value: number) => ({ value, unit: 'money', trimmed: true }) as const;

export function quoteTables({ expiries, dropped, faulty = [] }: FitChainResult): Table[] {
  const fitted = expiries.flatMap(({ expiry, smile, forward }) =>
    smile.map((quote) => ({ ...quote, expiry, forward })),
  );
  const inCents = fitted.every(
    ({ bid, ask }) => Number(bid.toFixed(2)) === bid && Number(ask.toFixed(2)) === ask,
  );
  const quoted = { unit: 'money', ...(inCents && { accuracy: 0.005, digits: 12 }) } as const;
  const quoteColumns: ColumnOf<OptionQuote>[] = [
    ['Expiry', 'expiry'],
    ['Option', ({ strike, type }) => `${inWords(strike, 'money')} ${type}`],
    ['Bid', 'bid', quoted],
    ['Ask', 'ask', quoted],
  ];
  const price = { unit: 'money', digits: 4 } as const;
  const premium = { unit: 'money', digits: 2, accuracy: 1e-6 * expiries[0].forward } as const;
  const fromSpot = expiries.filter((expiry) => expiry.forwardSource === 'spot').length;
  const note =
    'Error is the root mean square, and bias the mean, of model less market volatility. ' +
    (fromSpot === 0
      ? 'Forwards come from put-call parity.'
      : `Forwards come from spot and yield at ${fromSpot} of ${expiries.length} expiries, and otherwise from put-call parity.`);
  const byExpiry = 'Quotes left out, by expiry';
  const once = 'Each quote is counted once, under the first reason that applies.';
  return those(
    tableOf(
      { title: 'Fit by expiry', placement: 'diagnostics', drillsInto: 'Fitted quotes', note },
      expiries,
      [
        ['Expiry', 'expiry'],
        ['Days', 'days', 'integer'],
        ['Forward', 'forward', 'money'],
        ['Quotes', 'quotes', 'integer'],
        ['Error (points)', (one) => points(one.impliedVolRmse), POINTS],
        ['Bias (points)', (one) => points(one.meanError), POINTS],
        ['Inside the spread', 'shareInsideSpread', { unit: 'percent', accuracy: 0.0005 }],
      ],
    ),
    tableOf({ title: 'Fitted quotes', placement: 'appendix', frozen: 2 }, fitted, [
      ...quoteColumns,
      [
        'Model price',
        ({ modelPrice: value, forward }) => ({ value, ...price, accuracy: 1e-9 * forward }),
        price,
      ],
      fitted.some((quote) => quote.earlyExercise) && [
        'Early exercise',
        (quote) => quote.earlyExercise ?? 0,
        premium,
      ],
      ['Market volatility', 'marketVolatility', VOLATILITY],
      ['Model volatility', 'modelVolatility', VOLATILITY],
    ]),
    faulty.length > 0 &&
      tableOf({ title: 'Faulty quotes', placement: 'diagnostics', frozen: 2 }, faulty, [
        ...quoteColumns,
        ['Reason', ({ reason }) => DROP_REASONS[reason]],
      ]),
    dropped.length > 0 && [
      tableOf({ title: 'Quotes left out', drillsInto: byExpiry, note: once }, countsByReason(dropped), [
        ['Reason', ({ reason }) => DROP_REASONS[reason]],
        ['Quotes', 'quotes', 'integer'],
      ]),
      tableOf(byExpiry, dropped, [
        ['Reason', ({ reason }) => DROP_REASONS[reason]],
        ['Expiry', 'expiry'],
        ['Quotes', 'quotes', 'integer'],
        ['Lowest strike', (one) => typed(one.lowestStrike), 'money'],
        ['Highest strike', (one) => typed(one.highestStrike), 'money'],
      ]),
    ],
  );
}
