/** Headers with their words cut short or their vowels dropped: STRIKE_PR, XpryDt, OPTNTYP. */
import { exactMeanings, wordsOf, type Meaning } from './vocabulary.ts';

const FULL_WORDS =
  `adjusted amount ask asset barrier best bid business buy call change class close closing contract
  contracts counterparty coupon currency date days description direction dividend exercise expiration expiry high id
  instrument interest last long lot low market maturity mid multiplier name netting number offer open option position
  premium previous price product put quantity quote rate rating recovery reference security sell set settle settlement
  short size spot spread stock strike style symbol tenor ticker timestamp trade trading type underlying upfront
  valuation value volume yield`.split(/\s+/);

const MOST_WORDS = 3;

/** The start of the word, then any of its later consonants in order. "Ex" may be a bare x. */
function abbreviates(short: string, word: string): boolean {
  if (short === 'px') return word === 'price';
  if (short[0] === 'x' && word.startsWith('ex')) return abbreviates(`e${short}`, word);
  let shared = 0;
  while (shared < short.length && short[shared] === word[shared]) shared++;
  if (shared === 0 || /[aeiou]/.test(short.slice(shared))) return false;
  let at = shared;
  return [...short.slice(shared)].every((letter) => (at = word.indexOf(letter, at) + 1) > 0);
}

const expansions = (short: string) =>
  short.length < 2 ? [] : [short, ...FULL_WORDS.filter((word) => abbreviates(short, word))];

function meaningsOfWords(words: readonly string[]): Meaning[][] {
  const phrases = words.reduce(
    (starts, word) => starts.flatMap((start) => expansions(word).map((full) => start + full)),
    [''],
  );
  return phrases.map(exactMeanings).filter((meanings) => meanings.length > 0);
}

/** What the header means when written out; nothing if it could be written out in ways that disagree. */
export function abbreviatedMeanings(header: string): Meaning[] {
  const words = wordsOf(header.replace(/(?<=.)[([].*?[)\]]/g, ' '));
  const [first = ''] = words;
  if (words.length > MOST_WORDS || words.join('').length < 3 || first.length > 20) return [];
  let found = meaningsOfWords(words);
  if (found.length === 0 && words.length === 1 && first.length > 4)
    found = [...first].flatMap((_, cut) => meaningsOfWords([first.slice(0, cut), first.slice(cut)]));
  return (found[0] ?? []).filter((meaning) => found.every((other) => other.includes(meaning)));
}
