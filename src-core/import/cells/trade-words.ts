/** What a trade list's words say of a trade: its side, its payoff, its barrier, its exercise and its currency. */
import type { OptionType } from '../../contracts/contract.ts';
import { cached, fold, optionTypeOf, wordsOf } from './vocabulary.ts';

const PURPOSE = '(?: ?(?:to ?)?(?:open|close|cover|short|long)(?:ing)?\\b.*)?';
const side = (words: string) => new RegExp(`^(?:you |we )?(?:${words})${PURPOSE}$`);
const BUYS = side(
  'b|buys?|bto|btc|bo|bc|bot|bought|buyer|holder|held|purchased?|long|l|k|kauf|kaufer|achat|acheteur|compra|acquisto|koop|買い?|买入?',
);
const SELLS = side(
  's|sells?|sto|stc|so|sc|ss|sl|sld|sold|seller|sale|short(?: sell| sale)?|writer?|written|v|verkauf|verkaufer|vente|vendeur|venta|venda|vendita|verkoop|売り?|卖出?',
);

/** 1 for a purchase, −1 for a sale and NaN for any other text. */
export const signOfSide = cached((text): number => {
  if (/^[-+−]$/.test(text)) return text === '+' ? 1 : -1;
  const words = wordsOf(text).join(' ');
  return BUYS.test(words) ? 1 : SELLS.test(words) ? -1 : NaN;
});

export type Exercise = 'european' | 'american' | 'bermudan';

/** For a cell that holds nothing but the style. */
export function exerciseOf(text: string): Exercise | null {
  const word = fold(text).replace(/[ -]?style$|\.$/, '');
  if (/^(?:e|eu|eur|euro|europ\p{L}+)$/u.test(word)) return 'european';
  if (/^(?:a|am|amer\p{L}*)$/u.test(word)) return 'american';
  return /^(?:b|berm\p{L}*)$/u.test(word) ? 'bermudan' : null;
}

export interface Product {
  option?: OptionType;
  forward?: true;
  digital?: true;
  exercise?: Exercise;
  /** It has a barrier, of which the text may give the direction and the knock. */
  barrier?: true;
  direction?: 'up' | 'down';
  knock?: 'in' | 'out';
  /** The word for a contract that the book does not hold. */
  exotic?: string;
  /** Words that say none of this. */
  unknown?: true;
}

const EXOTIC =
  /\b(?:asian|average|averaging|lookback|cliquet|auto ?call\w*|quanto|compo|compound|chooser|basket|rainbow|worst of|best of|touch|(?:ac|de)cumulator|swap(?:tion)?s?|trs|cfds?|variance|spread|straddle|strangle|collar|butterfly|risk reversal|futures?|fut|fop|futidx|futstk|ndf|asset or nothing|(?:forward|fwd) start\w*|double|parisian|convertible|exotic|capped|ladder)\b/;
const PLAIN =
  /^(?:options?|opt|optidx|optstk|vanilla|plain|otc|listed|flex|equity|eq|index|stock|single|fx|currency|outright|contract|style|standard|and|n|or|nothing|cash)$/;
const DIRECTIONS = { u: 'up', d: 'down' } as const;
const KNOCKS = { i: 'in', o: 'out' } as const;

function meaningOf(word: string): Product {
  const option = optionTypeOf(word);
  if (option) return { option };
  if (/^(?:forwards?|fwds?)$/.test(word)) return { forward: true };
  if (/^(?:digitals?|digi|binary)$/.test(word)) return { digital: true };
  if (/^(?:barrier|knock|ko|ki)$/.test(word) || /^(?:r?k|knock)(?:o|i|in|out)$/.test(word)) {
    const knock = /o(?:ut)?$/.test(word) ? 'out' : /in?$/.test(word) ? 'in' : undefined;
    return { barrier: true, ...(knock && { knock }) };
  }
  if (word === 'up' || word === 'down') return { barrier: true, direction: word };
  if (word === 'in' || word === 'out') return { barrier: true, knock: word };
  // DO, DAO, UIC, DNO, DOWNOUT
  const short = /^([ud])(?:p|own)?(?:a|n|and|k)?([io])(?:n|ut)?([cp])?$/.exec(word);
  if (short) {
    const [direction, knock] = [DIRECTIONS[short[1] as 'u'], KNOCKS[short[2] as 'i']];
    return { barrier: true, direction, knock, ...(short[3] && meaningOf(short[3])) };
  }
  // EUR is a currency here.
  const exercise = word.length > 3 ? exerciseOf(word) : null;
  if (exercise) return { exercise };
  return PLAIN.test(word) ? {} : { unknown: true };
}

/** For a cell that names a kind of contract: "Call", "Down-and-out put", "Equity forward", "Digital". */
export const productOf = cached((text): Product => {
  const whole = optionTypeOf(text);
  if (whole) return { option: whole };
  const phrase = wordsOf(text.replace(/\b([ud])[&/]([io])\b/i, '$1$2')).join(' ');
  const exotic = EXOTIC.exec(phrase)?.[0];
  const meanings = phrase.split(' ').filter(Boolean).map(meaningOf);
  const isBoth = new Set(meanings.flatMap(({ option }) => option ?? [])).size > 1;
  return Object.assign(
    {},
    ...meanings,
    phrase.includes('cash or nothing') && { digital: true },
    (exotic || isBoth) && { exotic: exotic ?? phrase },
  );
});

const TERM_IN_PROSE =
  /\b(?:(?:up|down) (?:and )?(?:in|out)|knock ?(?:in|out)|barrier|lookback|cliquet|auto ?call\w*|quanto|(?:asian|digital|binary|american|bermudan)(?= (?:call|put|option|style|exercise))|^(?:asian|digital|binary|american|bermudan)$)\b/g;

/** For a remark or a description, where American may be an airline and Digital a landlord. Other words stand around. */
export const productInProse = cached((text): Product => {
  const terms = wordsOf(text).join(' ').match(TERM_IN_PROSE);
  return terms ? { ...productOf(terms.join(' ')), unknown: true } : {};
});

const HOLDING =
  /^(?:stk|stocks?|equit(?:y|ies)|shares?|common stock|etfs?|(?:mutual )?funds?|bonds?|fixed income|cash|money market)\b/i;

/** For a class of assets: shares, funds, bonds or cash, and no contract on them. */
export const isHolding = (text: string) =>
  HOLDING.test(text) && !/opt|deriv|warrant|call|put|forward|fwd/i.test(text) && !productOf(text).exotic;

const CURRENCY_SIGNS: Record<string, string> = {
  $: 'USD',
  US$: 'USD',
  '€': 'EUR',
  EURO: 'EUR',
  '£': 'GBP',
  '¥': 'JPY',
  '₹': 'INR',
};

/** GBp is pence, and no pound. */
export function currencyCode(text: string): string {
  const upper = text === 'GBp' ? 'GBX' : text.toUpperCase().replace(/\.$/, '');
  return Object.hasOwn(CURRENCY_SIGNS, upper) ? CURRENCY_SIGNS[upper] : upper;
}
