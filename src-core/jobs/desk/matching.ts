/** Finds the series that a name in the trades stands for, whatever a vendor has added to either. */
import { tenorInHeader, tenorName } from '../../import/cells/tenors.ts';
import { groupBy } from '../../numerics/grouping.ts';
import { nameKey } from '../book/names.ts';

const words = (text: string) => new Set(text.split(' '));

/** Words that say what is quoted, and not whose it is. They may come before a name as well as after it. */
const QUOTED = words('adj adjusted close closing last px price prices mid cds spread spreads');
const SUFFIXES = words(
  'equity index curncy comdty corp corporation inc co plc ag sa nv ltd usd eur gbp jpy chf sr snr senior snrfor unsubordinated ' +
    'd14 xr xr14 mr mr14 mm mm14 cr cr14 bp bps cbin cmai daily history historical data stock share shares quotes',
);
/** Bloomberg's, Reuters', Yahoo's and the exchanges' own codes, by country. A and B are left out: they are share classes. */
const LISTINGS = new Map(
  [
    'us un uw uq ua up n o oq k nyse nasdaq nasdaqgs amex',
    'ln l uk lse lon',
    'gy gr de f xetra etr',
    'fp pa epa',
    'jp jt t tyo',
    'sw vx s',
    'cn ct to tsx',
    'au ax asx',
    'in is ns bo nse',
    'na as',
    'im mi',
    'sm sq mc',
    'hk',
    'ks',
  ].flatMap((codes, country) => codes.split(' ').map((code) => [code, country] as const)),
);
/** Months at the very start are a name, as in 3M. */
const TENOR = /(?<![\p{L}\p{N}])(?!^\d+\s*m)\d{1,2}\s*(?:y|yrs?|years?|m|mos?|months?)(?![\p{L}\p{N}])/iu;

interface Parsed {
  core: string;
  country?: number;
  tenor?: string;
  isAdjusted: boolean;
}

function parse(label: string, hasTenor: boolean): Parsed {
  const term = hasTenor ? TENOR.exec(label)?.[0] : undefined;
  const rest = term && term !== label.trim() ? label.replace(TENOR, ' ') : label;
  const plain = rest.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const tokens = plain.split(/[^\p{L}\p{N}]+/u).filter(Boolean);
  const isAdjusted = tokens.some((token) => token.startsWith('adj') && QUOTED.has(token));
  let country = /^\p{L}{3,}:/u.test(plain) && tokens.length > 1 ? LISTINGS.get(tokens[0]) : undefined;
  if (country !== undefined) tokens.shift();
  const start = Math.max(
    tokens.findIndex((token) => !QUOTED.has(token)),
    0,
  );
  const [first = '', ...later] = tokens.slice(start);
  const kept = later.filter((token) => !QUOTED.has(token) && !SUFFIXES.has(token));
  if (LISTINGS.has(kept.at(-1) ?? '')) country = LISTINGS.get(String(kept.pop()));
  const tenor = term && rest !== label ? (tenorName(tenorInHeader(term) ?? 0) ?? undefined) : undefined;
  return { core: first + kept.join(''), country, tenor, isAdjusted };
}

/** The tenor that a series of spreads is quoted for. One that does not say is taken for the usual five years. */
export const tenorOf = (label: string) => parse(label, true).tenor ?? '5Y';

export interface Match<Item> {
  /** One series of prices, or one of spreads for each tenor. None when there is no match, or it is ambiguous. */
  found: Item[];
  /** Everything that the name could mean. */
  candidates: Item[];
}

export type Aliases = { name: string; series: string }[];

/** An alias that is found wins over the name itself, and the same spelling over a vendor's. Nothing is guessed. */
export function matcher<Item extends { name: string }>(
  items: Item[],
  aliases: Aliases = [],
  byTenor = false,
) {
  const byCore = groupBy(
    items.map((item) => ({ item, ...parse(item.name, byTenor) })),
    ({ core }) => core,
  );
  const match = (wanted: string): Match<Item> => {
    const { core, country } = parse(wanted, byTenor);
    const alike = (byCore.get(core) ?? []).filter(
      (other) => country === undefined || (other.country ?? country) === country,
    );
    const chosen = [...groupBy(alike, ({ tenor = '5Y' }) => tenor).values()].map((rivals) => {
      const ranks = [
        rivals.filter(({ item }) => nameKey(item.name) === nameKey(wanted)),
        rivals.filter((rival) => country !== undefined && rival.country === country),
        rivals,
      ];
      const best = ranks.find((rank) => rank.length > 0) ?? [];
      const left = best.some((rival) => rival.isAdjusted) ? best.filter((rival) => rival.isAdjusted) : best;
      return left.every(({ item }) => item.name === left[0].item.name) ? left[0].item : undefined;
    });
    const found = chosen.filter((item) => item !== undefined);
    return { found: found.length === chosen.length ? found : [], candidates: alike.map(({ item }) => item) };
  };
  return (name: string): Match<Item> => {
    const others = aliases.filter((alias) => nameKey(alias.name) === nameKey(name));
    return others.map(({ series }) => match(series)).find(({ found }) => found.length > 0) ?? match(name);
  };
}
