/** Trades run off every day. The book sets them aside, but they leave nothing out of its totals. */
import type { Caveat } from '../../errors.ts';
import { isIsoDate } from '../../market/dates.ts';
import { counted, listed } from '../book/names.ts';
import type { DeskResult } from './result.ts';

export const expiredIn = ({ setAside, book, asOf }: DeskResult) =>
  setAside.filter(({ row }) => {
    const { maturity } = book.trades[row - 1];
    return typeof maturity === 'string' && isIsoDate(maturity) && maturity <= asOf;
  });

export function expiryCaveats(result: DeskResult): Caveat[] {
  const names = expiredIn(result).map(({ id, row }) => id ?? `row ${row}`);
  if (names.length === 0) return [];
  const [has, it] = names.length === 1 ? ['has', 'it'] : ['have', 'them'];
  return [
    {
      code: 'trades-expired',
      about: 'trades',
      message: `${counted(names.length, 'trade')} ${has} expired: ${listed(names)}.`,
      remedy: `Take ${it} off the trade list once settled.`,
    },
  ];
}
