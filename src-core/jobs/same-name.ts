/** Whether two labels, of files, columns or runs, may be of one company. In doubt, they may. */

/** Words that tell what a file holds, and not whom it is about. */
const FILLERS = new Set(
  `adj adjusted ask bank bid book bp bps cds close closing co column copy corp corporation credit csv curve curves daily data
   default download equity example export file final group hist historical histories history holdings inc last ltd mid mo of
   par pasted plc price prices px quote quotes rate rates sample senior series share shares sheet simulated snr spread spreads
   sr stock sub table the typed us usd eur weekly year yr`.split(/\s+/),
);

function wordsOf(label: string): string[] {
  const spaced = label.replace(/\d+ ?[ym]\b/gi, ' ').replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return (spaced.toLowerCase().match(/\p{L}+/gu) ?? []).filter((word) => !FILLERS.has(word));
}

/** As a ticker shortens a name: the same first letter, and the rest in order. */
function shortens(short: string, long: string): boolean {
  let matched = 0;
  for (const letter of long) if (letter === short[matched]) matched++;
  return short[0] === long[0] && matched === short.length;
}

/** Fillers count here, since BAC is short for Bank of America Corp. */
const abbreviates = (words: string[], label: string) =>
  words.some((word) => shortens(word, label.toLowerCase().replace(/\P{L}/gu, '')));

export function mayBeOneName(first: string, second: string): boolean {
  const [ours, theirs] = [wordsOf(first), wordsOf(second)];
  if (ours.length === 0 || theirs.length === 0) return true;
  return (
    ours.some((one) => theirs.some((other) => shortens(one, other) || shortens(other, one))) ||
    abbreviates(ours, second) ||
    abbreviates(theirs, first)
  );
}
