import { LONGEST_VALUE } from './cells.ts';
import { dayOf } from './stamps.ts';

export interface Contract {
  root: string;
  /** Days since 1970. */
  expiry: number;
  type: 'call' | 'put';
  strike: number;
}

/** Root, yymmdd, C or P, and the strike in thousandths: SPY251001C00500000. Some vendors drop the zeros. */
const OCC = /^(?:O:|\.)?([A-Z][A-Z\d.]{0,5}?) *(\d\d)(\d\d)(\d\d)([CP])(\d+(?:\.\d+)?)$/;
/** Root, year, day, a letter for month and type (A to L are calls, M to X puts) and strike: (SPXW1128A1075-E). */
const MONTH_LETTER = /(?:^|\()([A-Z]+\d?)(\d\d)(\d\d)([A-X])(\d+(?:\.\d+)?)(?:-\w+)?(?:\)|$)/;

export function parseContract(text: string): Contract | null {
  if (text.length > LONGEST_VALUE) return null;
  const upper = text.toUpperCase();
  const occ = OCC.exec(upper);
  if (occ) {
    const [, root, year, month, day, type, digits] = occ;
    const expiry = dayOf(2000 + Number(year), Number(month), Number(day));
    const strike = Number(digits) / (/^\d{8}$/.test(digits) ? 1000 : 1);
    if (!Number.isNaN(expiry)) return { root, expiry, type: type === 'C' ? 'call' : 'put', strike };
  }
  const lettered = MONTH_LETTER.exec(upper);
  if (!lettered) return null;
  const [, root, year, day, letter, strike] = lettered;
  const place = letter.charCodeAt(0) - 'A'.charCodeAt(0);
  const expiry = dayOf(2000 + Number(year), (place % 12) + 1, Number(day));
  return Number.isNaN(expiry)
    ? null
    : { root, expiry, type: place < 12 ? 'call' : 'put', strike: Number(strike) };
}

const EUROPEAN_ROOTS = /^(?:SPX|XSP|NDX|XND|RUT|MRUT|VIX|DJX|XEO|MXEA|MXEF)(?:W|P|PM|Q)?$/;

/** Options listed in the United States are American, except those on these indices. */
export const exerciseOfRoot = (root: string) => (EUROPEAN_ROOTS.test(root) ? 'european' : 'american');
