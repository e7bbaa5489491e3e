/** Which columns of a table by tenor are CDS quotes, interest rates or default rates. */
import { Refusal } from '../../errors.ts';
import { DATA_TYPE_NAMES } from '../../market/data-set.ts';
import { listSome, sampleOf, textOf } from '../cells/cells.ts';
import { parseNumeral } from '../cells/numerals.ts';
import type { Reader } from '../table/reader.ts';
import { headerText, type RawColumn, type RawTable } from '../table/table.ts';
import type { TermLayout } from './terms.ts';
import { isRating, mentions } from '../cells/vocabulary.ts';

export type TermType = 'cds-quotes' | 'curve' | 'default-rates';

export function topicOf(text: string): TermType | null {
  if (mentions(text, 'cds')) return 'cds-quotes';
  if (mentions(text, 'defaults') || mentions(text, 'survival')) return 'default-rates';
  if (mentions(text, 'interest') || mentions(text, 'zero')) return 'curve';
  return mentions(text, 'bp') ? 'cds-quotes' : null;
}

const isAside = (column: RawColumn) =>
  column.meanings.includes('recovery') ||
  mentions(column.label, 'recovery') ||
  column.meanings.includes('coupon');

const columnTopic = (column: RawColumn) => topicOf(column.label) ?? topicOf(headerText(column));

/** The titles, the corner cell and the names of the file and sheet: the most telling first. */
export const surroundings = ({ titles, columns, sheet }: RawTable) => [
  columns[0]?.label ?? '',
  ...titles.map((row) => row.join(' ')),
  sheet.label,
];

/** The types that the table holds, the main one first. */
export function termTypes(table: RawTable, layout: TermLayout): TermType[] {
  const values = layout.values.filter((column) => !isAside(column));
  const topics = new Set(values.map(columnTopic));
  const rows = sampleOf(table.rows, 20);
  const texts = table.columns.filter((column) => column.kind === 'text');
  const rated = (labels: string[]) => labels.filter(isRating).length > labels.length / 2;
  const hasRatings =
    rated(values.map((column) => column.label)) ||
    texts.some((column) => rated(rows.map((row) => textOf(row[column.index]))));
  if (topics.has(null)) {
    const inBp = values.some((column) => rows.some((row) => parseNumeral(row[column.index])?.unit === 'bp'));
    const around = surroundings(table).map(topicOf).find(Boolean);
    const years = [...layout.across.values()];
    if (hasRatings && (!around || around === 'curve') && !inBp) topics.add('default-rates');
    else if (around) topics.add(around);
    else if (inBp) topics.add('cds-quotes');
    // No CDS is quoted for a month or two.
    else if (years.some((tenor) => tenor < 0.25) || values.some((c) => mentions(c.label, 'par')))
      topics.add('curve');
  }
  return (['cds-quotes', 'default-rates', 'curve'] as const).filter((type) => topics.has(type));
}

/** The columns to read as `type`: those that say so, else those that say nothing. */
export function columnsOfType(reader: Reader, layout: TermLayout, type: TermType): RawColumn[] {
  const chosen = reader.named('valueColumn');
  if (chosen && layout.tenors) return [chosen];
  // Statistical offices put numbers that describe a series, such as its decimals, beside its value.
  const observed = layout.values.find(({ label }) => /^obs.?value$/i.test(label));
  if (observed) return [observed];
  const values = layout.values.filter((column) => !isAside(column));
  const own = values.filter((column) => columnTopic(column) === type);
  const silent = values.filter((column) => columnTopic(column) === null);
  // Across the header, a caption over the first few tenors speaks for the rest.
  const tenors = new Set([...own, ...silent].map((column) => layout.across.get(column)));
  if (own.length > 0 && !layout.tenors && tenors.size === own.length + silent.length)
    return values.filter((column) => (columnTopic(column) ?? type) === type);
  if (own.length + silent.length > 0) return own.length > 0 ? own : silent;
  // "Rate" and "bp" suit any type, but a zero rate is no spread.
  const vague = values.filter(
    ({ label }) =>
      !(['cds', 'zero', 'discount', 'defaults'] as const).some((topic) => mentions(label, topic)),
  );
  if (vague.length > 0) return vague;
  const headers = listSome(
    layout.values.map((column) => column.name),
    5,
  );
  throw new Refusal(
    `No column seems to hold the type "${DATA_TYPE_NAMES[type]}": the numbers are headed ${headers}. Change the type, or name the column of values.`,
    layout.tenors ? 'valueColumn' : 'type',
  );
}
