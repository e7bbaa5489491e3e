/** The symbols and descriptions by which exchanges, brokers and vendors name a listed option. */
import type { OptionType } from '../../contracts/contract.ts';
import { calendarWord } from './calendar-words.ts';
import { LONGEST_VALUE } from './cells.ts';
import { calendarDay } from './stamps.ts';

export interface ListedOption {
  root: string;
  /** Days since 1970. */
  expiry: number;
  type: OptionType;
  strike: number;
}

type Parts = Record<string, string | undefined>;

const pattern = (...parts: string[]) => new RegExp(parts.join(''));

const ROOT = String.raw`(?<root>[A-Z][A-Z\d./]{0,9}?)`;
const STRIKE = String.raw`(?<strike>\d+(?:\.\d+)?)`;
const MONTH = '(?<month>JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)';
const [YY, MM, DD] = ['year', 'month', 'day'].map((part) => String.raw`(?<${part}>\d\d)`);
const YEAR = String.raw`(?<year>20\d\d|\d\d)`;
const DAY = String.raw`(?<day>\d\d?)`;

/** Symbols with nothing between their parts. A `letter` from A to L is a call's month, and from M to X a put's. */
const CODES = [
  // The OCC's, with the strike in thousandths: SPY251001C00500000. Some vendors drop the zeros.
  pattern('^(?:O:|[-+.])?', ROOT, ' *', YY, MM, DD, '(?<type>[CP])', STRIKE, '$'),
  // Cboe: (SPXW1128A1075-E)
  pattern(
    String.raw`(?:^|\()(?<root>[A-Z]+\d?)`,
    YY,
    DD,
    '(?<letter>[A-X])',
    STRIKE,
    String.raw`(?:-\w+)?(?:\)|$)`,
  ),
  // TD Ameritrade: XYZ_031927C105
  pattern('^', ROOT, '_', MM, DD, YY, '(?<type>[CP])', STRIKE, '$'),
  // Questrade and Indian brokers: XYZ19MAR27C105.00
  pattern('^', ROOT, ' ?', DAY, MONTH, YY, '(?<type>[CP])', STRIKE, '$'),
  // The type first: C XYZ 20270319 105
  pattern('^(?<type>C|P|CALL|PUT) +', ROOT, ' +', YEAR, MM, DD, ' +', STRIKE, '$'),
  // India's National Stock Exchange: OPTIDXNIFTY24-04-2025CE22000.00
  pattern('^OPT(?:IDX|STK)', ROOT, DD, '-', MM, '-', YEAR, '(?<type>[CP])E', STRIKE, '$'),
];

/** Refinitiv: XYZC192710500.U. The strike is in hundredths, or in tenths after a small letter. */
const RIC = pattern('^/?(?<root>[A-Z]+)(?<letter>[A-Xa-x])', DD, YY, String.raw`(?<strike>\d{5})\.U$`);

/** Dates among the words of a description. Bloomberg and American brokers put the month before a slash. */
const SLASHED = pattern(String.raw`\b(?<month>\d\d?)/`, DAY, '/', YEAR, String.raw`\b`);
const DATES = [
  pattern(String.raw`\b(?<year>20\d\d)[-/]`, MM, '[-/]', DD, String.raw`\b`),
  SLASHED,
  pattern(String.raw`\b`, DD, String.raw`\.`, MM, String.raw`\.`, YEAR, String.raw`\b`),
  pattern(String.raw`\b`, MONTH, '[A-Z]* ?', DAY, "(?:,? (?=20\\d\\d\\b)| ?')", YEAR, String.raw`\b`),
  pattern(String.raw`(?<![\w.])`, DAY, '[ -]?', MONTH, "[ -]?'?", YEAR, String.raw`(?![\w.])`),
  pattern(String.raw`\b`, MONTH, ' ', DAY, ' ', YY, String.raw`(?![\w.])`),
  pattern('(?<=[ -])', YEAR, MM, DD, '(?=[ -]|$)'),
];

const TYPE = '(?<type>CALL|PUT|CE|PE|C|P)';
const AMOUNT = String.raw`\p{Sc}?(?<strike>\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d+)?)`;
/** What is left of a description without its date: "105 C", "C105", "CALL $105" "CALL XYZ 105" or "CALL XYZ CORP $105". */
const TERMS = [
  `${AMOUNT} ?${TYPE}`,
  `${TYPE} ?${AMOUNT}`,
  `${TYPE} [^\\d]*(?=\\p{Sc})${AMOUNT}`,
  `(?<=^ )${TYPE} \\S+ ${AMOUNT}$`,
].map((terms) => new RegExp(`(?<= )${terms}(?= |$)`, 'u'));

function optionOf({ root, year, month = '', day, type, letter, strike = '' }: Parts): ListedOption | null {
  const place = letter ? letter.toUpperCase().charCodeAt(0) - 'A'.charCodeAt(0) : NaN;
  const monthNumber = letter ? (place % 12) + 1 : Number(month) || calendarWord(month.toLowerCase());
  const expiry = calendarDay(2000 + (Number(year) % 100), monthNumber, Number(day));
  if (Number.isNaN(expiry) || !root) return null;
  return {
    root,
    expiry,
    type: (letter ? place < 12 : type?.startsWith('C')) ? 'call' : 'put',
    strike: Number(strike.replaceAll(',', '')) / (/^\d{8}$/.test(strike) ? 1000 : 1),
  };
}

/** "XYZ 03/19/2027 105.00 C", "XYZ US 03/19/27 C105 Equity", "XYZ Mar 19 '27 $105 Call", "ETH-21MAR25-2500-C". */
function described(text: string, dayFirst: boolean): ListedOption | null {
  for (const form of DATES) {
    const date = form.exec(text)?.groups;
    if (!date) continue;
    const [before, after] = text.replace(form, '\n').replaceAll('-', ' ').split('\n');
    // In "XYZ 100 19 MAR 27 C 105" the strike is not the 100, which is the multiplier.
    const terms = [` ${after}`, ` ${before.replace(/^(?!CALL |PUT )\S+/, '')} ${after}`]
      .flatMap((rest) => TERMS.map((shape) => shape.exec(rest.replace(/ +/g, ' '))?.groups))
      .find(Boolean);
    const root = /^(?:(?:CALL|PUT) )?[.^]?([A-Z\d][A-Z\d./]*) /.exec(before)?.[1];
    const swapped = dayFirst && form === SLASHED && { day: date.month, month: date.day };
    const option = terms && optionOf({ ...date, ...swapped, ...terms, root });
    if (option) return option;
  }
  return null;
}

/** `dayFirst` is for a column in which some date shows that 03/04/27 is in April. */
export function parseOptionSymbol(text: string, dayFirst = false): ListedOption | null {
  if (text.length > LONGEST_VALUE || !/\d\d/.test(text)) return null;
  const upper = text.toUpperCase();
  for (const code of CODES) {
    const parts = code.exec(upper)?.groups;
    const option = parts && optionOf(parts);
    if (option) return option;
  }
  const ric = RIC.exec(text)?.groups;
  if (ric) return optionOf({ ...ric, strike: `${Number(ric.strike) / (ric.letter < 'a' ? 100 : 10)}` });
  return /^[.^]?[A-Z\d].*[ -]/.test(upper) ? described(upper, dayFirst) : null;
}

const INDEX_ROOTS = /^(SPX|XSP|NDX|XND|RUT|MRUT|VIX|DJX|XEO|MXEA|MXEF)(?:W|P|PM|Q)?$/;
const OTHER_EUROPEAN_ROOTS = /^(?:SX5E|DAX|ODAX|OESX|UKX|SMI|AEX|NKY|HSI|(?:BANK|FIN)?NIFTY|BTC|ETH|SOL)$/;

/** Listed options are American, except those on these indices and coins. */
export const exerciseOfRoot = (root: string) =>
  INDEX_ROOTS.test(root) || OTHER_EUROPEAN_ROOTS.test(root) ? 'european' : 'american';

/** The weekly SPXW is on SPX. */
export const underlyingOfRoot = (root: string) => INDEX_ROOTS.exec(root)?.[1] ?? root;
