/** A panel of peers, gathered by name. */
import type { PeerQuote } from '../../calibration/proxy/spreads.ts';
import { Refusal } from '../../errors.ts';
import type { PeerSpread } from '../../market/data-set.ts';
import { dayNumber, type IsoDate } from '../../market/dates.ts';
import type { Rate } from '../../market/discount-curve.ts';
import { contractsByRow } from './each-name.ts';

export interface Peer {
  name: string;
  /** As it was written. */
  rating: string;
  sector?: string;
  region?: string;
  /** The first of its rows. */
  row: number;
  /** In order of maturity. */
  quotes: PeerQuote[];
}

export function peersOf(rows: PeerSpread[], valuationDate: IsoDate, rate: Rate): Peer[] {
  const roll = dayNumber(valuationDate) < dayNumber('2015-12-20') ? 'quarterly' : 'semi-annual';
  const contractOf = contractsByRow({ valuationDate, roll }, rate, ['peers', 'tenor', 'Tenor']);
  const peers = new Map<string, Peer>();
  rows.forEach(({ name, rating, sector, region, tenor = '5Y', spread }, row) => {
    const peer = peers.get(name) ?? { name, rating, sector, region, row, quotes: [] };
    const contract = contractOf(tenor, row);
    if (rating !== peer.rating)
      throw new Refusal(
        `${name} is rated ${peer.rating} in row ${peer.row + 1} and ${rating} in row ${row + 1}. Give it one rating.`,
        `peers.${row}.rating`,
      );
    if (peer.quotes.some((quote) => quote.contract === contract))
      throw new Refusal(
        `${name} has a second ${tenor} spread in row ${row + 1}. Keep one.`,
        `peers.${row}.tenor`,
      );
    peer.quotes.push({ tenor, contract, spread });
    peers.set(name, peer);
  });
  for (const { quotes } of peers.values()) quotes.sort((a, b) => a.contract.years - b.contract.years);
  return [...peers.values()];
}
