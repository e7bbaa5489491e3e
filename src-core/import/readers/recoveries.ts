/** The recovery of each CDS quote: from a column, a row below the tenors, or a title. */
import type { CdsQuote } from '../../market/data-set.ts';
import { numberOf, parseNumeral } from '../cells/numerals.ts';
import { meaningsOf, mentions, UNIT_WORD, wordsOf } from '../cells/vocabulary.ts';
import type { Reader } from '../table/reader.ts';
import { columnsFor, headerText, type RawColumn } from '../table/table.ts';
import { readRates, RECOVERY } from '../table/units.ts';
import type { TermLayout } from './terms.ts';

type RecoveryAt = (row: number, quotes: RawColumn) => Pick<CdsQuote, 'recovery'>;

const IN_TITLE = /\brecovery(?: rate)?(?: of| assumption)?[ :=]+(\d\d?(?:[.,]\d+)?)(?![\d/-]) ?(%)?/i;

const isLoss = (label: string) => /lgd|loss/i.test(label);
const ofLoss = (loss: number) => Number((1 - loss).toFixed(15));
const asShare = (value: number, inPercent: boolean) =>
  inPercent || value > 1 ? Number((value / 100).toFixed(15)) : value;

function checked(reader: Reader, row: number, column: RawColumn, recovery: number) {
  return recovery >= 0 && recovery < 1
    ? { recovery }
    : reader.refuse(row, column, 'gives no recovery from 0 to under 100%');
}

/** Among the tenors, a row headed Recovery gives that of each column. */
export function withRecoveryRow(reader: Reader, layout: TermLayout): TermLayout {
  const { tenors, dates } = layout;
  if (!tenors || dates || reader.table.columns.some((c) => c.kind === 'text' && c !== tenors)) return layout;
  const recoveryRow = reader.rows.find((row) => meaningsOf(reader.text(row, tenors)).includes('recovery'));
  return { ...layout, recoveryRow };
}

function fromRow(reader: Reader, row: number, label: string): RecoveryAt {
  return (_, column) => {
    if (reader.isGap(row, column)) return {};
    const cell = reader.cell(row, column);
    const share = asShare(
      numberOf(cell),
      parseNumeral(cell)?.unit === 'percent' || mentions(label, 'percent'),
    );
    return checked(reader, row, column, isLoss(label) ? ofLoss(share) : share);
  };
}

function fromTitles(reader: Reader): RecoveryAt {
  const stated = reader.table.titles
    .flatMap((row) => row.join(' ').split(/(?=recovery)/i))
    .flatMap((text) => {
      const [, value, sign] = IN_TITLE.exec(text) ?? [];
      return value ? asShare(Number(value.replace(',', '.')), Boolean(sign)) : [];
    });
  const [recovery] = stated;
  if (new Set(stated).size !== 1 || recovery >= 1) return () => ({});
  reader.warn({
    code: 'recovery-in-title',
    message: `The recovery, ${Number((100 * recovery).toFixed(6))}%, was taken from the title.`,
  });
  return () => ({ recovery });
}

/** "Sub Recovery" belongs to "Sub Spread". Failing such names, as many recoveries as curves pair off in order. */
function partnerOf(column: RawColumn, quotes: RawColumn[], recoveries: RawColumn[]): RawColumn | undefined {
  const words = wordsOf(headerText(column));
  const named = recoveries.filter((recovery) => {
    const own = wordsOf(headerText(recovery)).filter(
      (word) => !UNIT_WORD.test(word) && !/^(?:rec\w*|rr|rate|lgd)$/.test(word),
    );
    return own.length > 0 && own.every((word) => words.includes(word));
  });
  if (named.length === 1) return named[0];
  return quotes.length > 1 && quotes.length === recoveries.length
    ? recoveries[quotes.indexOf(column)]
    : undefined;
}

/** R stands for a recovery as often as for an interest rate, so it is not guessed. */
function warnOfBareR(reader: Reader, quotes: RawColumn[]): void {
  const isBareR = (column: RawColumn) =>
    column.kind === 'number' && !quotes.includes(column) && /^r\W*$/i.test(column.label.trim());
  const column = reader.table.columns.find(isBareR);
  if (!column) return;
  reader.warn({
    code: 'unclear-recovery',
    about: column.name,
    message: `The column ${column.name} was not read: it could be a recovery or an interest rate.`,
    remedy: 'If it is the recovery, head it Recovery.',
  });
}

export function readRecoveries(
  reader: Reader,
  layout: TermLayout,
  quotes: RawColumn[],
  rows: number[],
): RecoveryAt {
  const { table } = reader;
  if (layout.recoveryRow !== undefined)
    return fromRow(reader, layout.recoveryRow, reader.text(layout.recoveryRow, layout.tenors ?? undefined));
  const found = [
    ...columnsFor(table, 'recovery'),
    ...table.columns.filter((c) => mentions(c.label, 'recovery')),
  ];
  const all = [...new Set(found)].filter((column) => column.kind === 'number');
  const columns = all.every((c) => isLoss(c.label)) ? all : all.filter((c) => !isLoss(c.label));
  if (columns.length === 0) {
    warnOfBareR(reader, quotes);
    return fromTitles(reader);
  }

  const inOrder = columns.toSorted((a, b) => a.index - b.index);
  // Tenors across are one curve, whatever their number.
  const curves = layout.tenors ? quotes.filter((c) => !c.meanings.includes('upfront')) : [];
  const partners = new Map(quotes.map((column) => [column, partnerOf(column, curves, inOrder)]));
  if (columns.length > 1 && [...partners.values()].includes(undefined)) {
    reader.warn({
      code: 'several-recoveries',
      about: columns[0].name,
      message: `The file has ${columns.length} columns of recoveries, and ${columns[0].name} was read.`,
      remedy: 'For another, delete this one.',
    });
  }
  const used = new Set([...partners.values()].map((partner) => partner ?? columns[0]));
  const rates = new Map([...used].map((c) => [c, readRates(reader, [c], RECOVERY, { rows, own: false })]));
  return (row, quoted) => {
    const column = partners.get(quoted) ?? columns[0];
    if (reader.isGap(row, column)) return {};
    const rate = rates.get(column)?.(row, column) ?? NaN;
    return checked(reader, row, column, isLoss(column.label) ? ofLoss(rate) : rate);
  };
}
