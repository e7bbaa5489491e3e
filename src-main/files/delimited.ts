/** From text to cells. */
import Papa from 'papaparse';
import { Refusal } from '../../src-core/errors.ts';
import { isValue, cellKind } from '../../src-core/import/cells/kinds.ts';
import { Rows } from '../../src-core/import/cells/rows.ts';
import { refuseIfTooMany, TABLE_LIMITS } from './limits.ts';
import { indexRows } from './text-rows.ts';

/** The rarer a character is within a cell, the earlier it stands. */
const SEPARATORS = ['\t', ';', '|', ','];
/** Runs of spaces, in text that is laid out in columns. */
const SPACE = ' ';
const NAMED: Record<string, string> = {
  tab: '\t',
  '\\t': '\t',
  space: SPACE,
  comma: ',',
  semicolon: ';',
  pipe: '|',
};
const SAMPLE_LINES = 120;

const withoutQuoted = (line: string) => line.replace(/"[^"]*"/g, '0');

/** The first lines and some from the middle, since titles may be many. */
function sampleLines(text: string): string[] {
  const from = (start: number) => text.slice(start, start + 200_000).split('\n', SAMPLE_LINES);
  const lines = [...from(0), ...(text.length > 20_000 ? from(text.length >> 1).slice(1, -1) : [])];
  return lines.map((line) => line.slice(0, 1000)).filter((line) => line.trim() !== '');
}

/** The separator that sets free the most numbers and dates; null if none splits the lines. */
function detectSeparator(lines: string[]): string | null {
  const bare = lines.map(withoutQuoted);
  const scores = SEPARATORS.map((separator) => {
    const split = bare.filter((line) => line.includes(separator)).map((line) => line.split(separator, 30));
    if (split.length < bare.length / 5) return 0;
    const values = split.flat().filter((cell) => isValue(cellKind(cell))).length;
    // A comma also sets free the decimals of numbers that another separator holds whole.
    const others = SEPARATORS.filter((other) => other !== separator);
    const torn = split
      .flat()
      .filter((cell) => others.some((other) => other !== ',' && cell.trim().includes(other)));
    return Math.max(0.5, split.length + values - torn.length);
  });
  const best = Math.max(...scores);
  return best > 0 ? SEPARATORS[scores.indexOf(best)] : null;
}

function refuseIfTooLarge(text: string, separator: string): void {
  const [newline, mark, mostCells] = [10, separator.charCodeAt(0), TABLE_LIMITS.cells];
  let [rows, cells, inRow, widest] = [0, 0, 1, 0];
  for (let i = 0; i <= text.length && cells + inRow <= mostCells + 1; i++) {
    const code = i < text.length ? text.charCodeAt(i) : newline;
    if (code === mark && (separator !== SPACE || text.charCodeAt(i - 1) !== mark)) inRow++;
    if (code !== newline || (i === text.length && text.endsWith('\n'))) continue;
    rows++;
    cells += inRow;
    widest = Math.max(widest, inRow);
    inRow = 1;
  }
  refuseIfTooMany('rows', rows);
  refuseIfTooMany('columns', Math.max(widest, inRow));
  refuseIfTooMany('cells', cells + inRow - 1);
}

function splitAtSpaces(text: string): string[][] {
  // Where columns are set apart by several spaces, one space may stand within a cell.
  const lines = sampleLines(text);
  const wide = lines.every((line) => /\S {2}/.test(line.trim()));
  const cell = wide ? /"[^"]*"|\S+(?: \S+)*/g : /"[^"]*"|\S+/g;
  return text
    .split('\n')
    .map((line) => (line.match(cell) ?? []).map((found) => found.replace(/^"(.*)"$/, '$1')));
}

function splitIrregular(tight: string, delimiter: string): string[][] {
  const parse = (part: string) => Papa.parse<string[]>(part, { delimiter, newline: '\n' });
  let spoilt = false;
  const rows: string[][] = [];
  Papa.parse<string[]>(tight, {
    delimiter,
    newline: '\n',
    step({ data, errors }, parser) {
      // A cell with many lines and separators in it has swallowed rows between two stray quotes.
      spoilt ||=
        errors.length > 0 || data.some((cell) => cell.includes('\n') && swallowsRows(cell, delimiter, rows));
      if (spoilt) parser.abort();
      // The copy sheds the spare room that the parser's array has grown, which outweighs a short row.
      else rows.push(data.slice());
    },
  });
  if (!spoilt) return rows;
  // Line by line, a stray quote spoils its own row and no other.
  return tight.split('\n').map((line) => {
    const parsed = line.includes('"') ? parse(line) : null;
    return parsed && parsed.errors.length === 0 ? parsed.data[0] : line.split(delimiter);
  });
}

function swallowsRows(cell: string, delimiter: string, above: string[][]): boolean {
  const width = above.at(-1)?.length ?? Infinity;
  return (
    width > 1 &&
    cell
      .split('\n')
      .slice(1, -1)
      .some((line) => line.split(delimiter).length === width)
  );
}

export function readDelimited(source: string, given?: string): { rows: Rows; separator: string } {
  let text = source.includes('\r') ? source.replace(/\r+\n|\r/g, '\n') : source;
  // Lines that are no part of the table are blanked, so that rows keep their numbers.
  const declared = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(text);
  if (declared) text = text.slice(declared[0].length);
  if (text.includes('```')) text = text.replace(/^```\w*$/gm, '');

  let separator = (given && (NAMED[given.toLowerCase()] ?? given)) || declared?.[1];
  if (separator !== undefined && (separator.length !== 1 || /["\n\r\ufeff]/.test(separator))) {
    throw new Refusal(
      'The separator must be one character other than a quote, or "tab" or "space".',
      'separator',
    );
  }
  // A spreadsheet that took each line for one cell saves it in quotes.
  const lines = sampleLines(text);
  const wrapped = lines.filter((line) => /^"(?:[^"]|"")*"$/.test(line) && /[\t;,]/.test(line));
  if (wrapped.length > lines.length / 2 && !wrapped.every((line) => isValue(cellKind(line.slice(1, -1))))) {
    text = text.replace(/^"(.*)"$/gm, (_, inner: string) => inner.replaceAll('""', '"'));
  }
  separator ??= detectSeparator(sampleLines(text)) ?? SPACE;
  if (separator !== SPACE && text.includes(' "')) text = text.replaceAll(`${separator} "`, `${separator}"`);
  const indexed = separator === SPACE ? null : indexRows(text, separator);
  if (indexed) return { rows: indexed, separator };
  refuseIfTooLarge(text, separator);
  const rows = separator === SPACE ? splitAtSpaces(text) : splitIrregular(text, separator);
  if (text.endsWith('\n')) rows.pop();
  return { rows: Rows.of(rows), separator };
}
