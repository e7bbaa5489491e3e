import { inWords } from '../../../report/format.ts';
import type { Table } from '../../../report/presentation.ts';
import { countsByReason, DROP_REASONS, type FitChainResult } from './result.ts';

/** Errors are shown to a hundredth of a volatility point. */
export const POINTS = { unit: 'number', accuracy: 0.005, digits: 3 } as const;

export const points = (volatility: number) => 100 * volatility;

export function quoteTables({ expiries, dropped, faulty = [] }: FitChainResult): Table[] {
  const count = { label: 'Quotes', unit: 'integer' } as const;
  const money = (label: string) => ({ label, unit: 'money' }) as const;
  const volatility = (label: string) => ({ label, unit: 'percent', accuracy: 5e-5 }) as const;
  const typed = (value: number) => ({ value, unit: 'money', trimmed: true }) as const;
  const inCents = expiries.every(({ smile }) =>
    smile.every(({ bid, ask }) => Number(bid.toFixed(2)) === bid && Number(ask.toFixed(2)) === ask),
  );
  const quoted = (label: string) => ({ ...money(label), ...(inCents && { accuracy: 0.005, digits: 12 }) });
  const isAmerican = expiries.some(({ smile }) => smile.some((quote) => quote.earlyExercise));
  const fromSpot = expiries.filter((expiry) => expiry.forwardSource === 'spot').length;
  const fitted: Table[] = [
    {
      title: 'Fit by expiry',
      placement: 'diagnostics',
      columns: [
        { label: 'Expiry' },
        { label: 'Days', unit: 'integer' },
        money('Forward'),
        count,
        { label: 'Error (points)', ...POINTS },
        { label: 'Bias (points)', ...POINTS },
        { label: 'Inside the spread', unit: 'percent', accuracy: 0.0005 },
      ],
      rows: expiries.map((one) => [
        one.expiry,
        one.days,
        one.forward,
        one.quotes,
        points(one.impliedVolRmse),
        points(one.meanError),
        one.shareInsideSpread,
      ]),
      drillsInto: 'Fitted quotes',
      note:
        'Error is the root mean square, and bias the mean, of model less market volatility. ' +
        (fromSpot === 0
          ? 'Forwards come from put-call parity.'
          : `Forwards come from spot and yield at ${fromSpot} of ${expiries.length} expiries, and otherwise from put-call parity.`),
    },
    {
      title: 'Fitted quotes',
      placement: 'appendix',
      columns: [
        { label: 'Expiry' },
        { label: 'Option' },
        quoted('Bid'),
        quoted('Ask'),
        { ...money('Model price'), digits: 4 },
        ...(isAmerican
          ? [{ ...money('Early exercise'), digits: 2, accuracy: 1e-6 * expiries[0].forward }]
          : []),
        volatility('Market volatility'),
        volatility('Model volatility'),
      ],
      rows: expiries.flatMap(({ expiry, smile, forward }) =>
        smile.map((quote) => [
          expiry,
          `${inWords(quote.strike, 'money')} ${quote.type}`,
          quote.bid,
          quote.ask,
          { value: quote.modelPrice, unit: 'money' as const, digits: 4, accuracy: 1e-9 * forward },
          ...(isAmerican ? [quote.earlyExercise ?? 0] : []),
          quote.marketVolatility,
          quote.modelVolatility,
        ]),
      ),
      frozen: 2,
    },
  ];
  if (dropped.length === 0) return fitted;
  return [
    ...fitted,
    ...(faulty.length > 0
      ? [
          {
            title: 'Faulty quotes',
            placement: 'diagnostics' as const,
            columns: [
              { label: 'Expiry' },
              { label: 'Option' },
              quoted('Bid'),
              quoted('Ask'),
              { label: 'Reason' },
            ],
            rows: faulty.map(({ expiry, strike, type, bid, ask, reason }) => [
              expiry,
              `${inWords(strike, 'money')} ${type}`,
              bid,
              ask,
              DROP_REASONS[reason],
            ]),
            frozen: 2,
          },
        ]
      : []),
    {
      title: 'Quotes left out',
      columns: [{ label: 'Reason' }, count],
      rows: countsByReason(dropped).map(([reason, quotes]) => [DROP_REASONS[reason], quotes]),
      drillsInto: 'Quotes left out, by expiry',
      note: 'Each quote is counted once, under the first reason that applies.',
    },
    {
      title: 'Quotes left out, by expiry',
      columns: [
        { label: 'Reason' },
        { label: 'Expiry' },
        count,
        money('Lowest strike'),
        money('Highest strike'),
      ],
      rows: dropped.map((one) => [
        DROP_REASONS[one.reason],
        one.expiry,
        one.quotes,
        typed(one.lowestStrike),
        typed(one.highestStrike),
      ]),
    },
  ];
}
