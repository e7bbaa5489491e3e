/** The agencies' long-term scales, as notches from 1 (AAA, Aaa) to 21 (C). */

/** The middle notch of each letter grade, in the spelling of S&P and Fitch, and of Moody's. */
const GRADES = new Map(
  Object.entries({
    AAA: 1,
    AA: 3,
    A: 6,
    BBB: 9,
    BB: 12,
    B: 15,
    CCC: 18,
    CC: 20,
    C: 21,
    BAA: 9,
    BA: 12,
    CAA: 18,
    CA: 20,
  }),
);
const MODIFIERS: Record<string, number> = { '+': -1, '1': -1, HIGH: -1, '2': 0, '-': 1, '3': 1, LOW: 1 };
const GRADE = '(AAA|AA|A|BBB|BAA|BB|BA|B|CCC|CAA|CC|CA|C)';
/** A grade and its notch, then perhaps a watch flag, an outlook or the mark of an unsolicited rating. */
const SINGLE = new RegExp(
  `^(?:\\(P\\))?${GRADE}\\(?([-+123]|HIGH|LOW)?\\)?(?:U|PI|\\(SF\\))?(?:/?\\*[-+]?|[/(](?:STA|POS|NEG|DEV|WATCH).*)?$`,
);
const RANGE = new RegExp(`^${GRADE}\\+?(?:(?:[/-]|TO)(?:CC/)?(CC?|CA)|(?:AND|OR|&)(?:BELOW|LOWER))$`);

export interface Rating {
  /** The best and the worst notch that it stands for. They differ for a range such as CCC/C. */
  best: number;
  worst: number;
  /** The middle notch of its letter grade. */
  grade: number;
}

const tidy = (text: string) => text.slice(0, 40).toUpperCase().replace(/[−–—]/g, '-').replace(/\s/g, '');

/** Null for anything that is not on the scales, such as NR or a bank's own grade. */
export function parseRating(text: string): Rating | null {
  const single = SINGLE.exec(tidy(text));
  const range = single ? null : RANGE.exec(tidy(text));
  const grade = GRADES.get((single ?? range)?.[1] ?? '');
  if (grade === undefined) return null;
  if (range) return { best: grade === 20 ? grade : grade - 1, worst: GRADES.get(range[2]) ?? 21, grade };
  const modifier = MODIFIERS[single?.[2] ?? '2'];
  if (modifier !== 0 && (grade === 1 || grade >= 20)) return null;
  return { best: grade + modifier, worst: grade + modifier, grade };
}

/** "BBB" for BBB+, Baa3 and the like. Everything from CCC down is one grade. */
export function letterGrade({ grade }: Rating): string {
  return [...GRADES].find(([, middle]) => middle === Math.min(grade, 18))?.[0] ?? '';
}

/** The position among `names` of the rating wanted: by name, by notch on any agency's scale, or else by letter grade. */
export function findRating(names: string[], wanted: string): { index: number; exact: boolean } | null {
  const named = names.findIndex((name) => tidy(name) === tidy(wanted));
  if (named >= 0) return { index: named, exact: true };
  const rating = parseRating(wanted);
  if (!rating) return null;
  const scale = names.map(parseRating);
  const holding = (notch: number) => scale.findIndex((row) => row && row.best <= notch && notch <= row.worst);
  const own = holding(rating.best);
  if (own >= 0) return { index: own, exact: scale[own]?.best === scale[own]?.worst };
  return holding(rating.grade) >= 0 ? { index: holding(rating.grade), exact: false } : null;
}

/** The state of default in a transition matrix. */
export const isDefaultState = (text: string) =>
  /^(?:D|DEF\.?|DEFAULT(?:S|ED)?|[SR]D|D\/[SR]D|[SR]D\/D|AUSFALL|D[EÉ]FAUT)$/.test(tidy(text));

/** The state of a name whose rating was withdrawn. */
export const isWithdrawnState = (text: string) =>
  /^(?:N\.?R\.?|W\.?[RD]\.?|NOTRATED|UNRATED|(?:RATINGS?)?WITHDRAW(?:N|ALS?)|NR\/WR|WR\/NR|PIF)$/.test(
    tidy(text),
  );
