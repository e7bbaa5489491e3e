/** A broker's statement holds several tables, one under another. Its positions are brought into one. */
import { Rows, type RawSheet } from '../cells/rows.ts';
import { Refusal } from '../../errors.ts';
import { isBlank, listSome, quoted, startsWithDigit, textOf, type RawCell } from '../cells/cells.ts';
import { cellKind } from '../cells/kinds.ts';
import { isHolding } from '../cells/trade-words.ts';
import { fold, meaningsOf, optionTypeOf, type Meaning } from '../cells/vocabulary.ts';
import type { ReadOptions } from '../reading.ts';
import { filledCount } from './header-row.ts';
import { sameName } from './reader.ts';

interface Section {
  name: string;
  /** Indices of rows: its title, if it has one, its header, and the first that is no longer its own. */
  start: number;
  header: number;
  end: number;
  labels: string[];
}

export interface Statement {
  /** The chosen sections under one header, each row in its place and all others blank. */
  sheet: RawSheet;
  headerRow: number;
  sections: string[];
  chosen: string[];
  /** The names of all the others, those that list contracts first. */
  unread: string[];
}

const MAX_SECTIONS = 2000;
const MAX_LABELS = 300;
/** These sections list the same contracts as the positions do. */
const NOT_POSITIONS =
  /trade[sd]?\b|history|orders?\b|transactions?|activity|performance|summary|information|profits?\b|p&l|closed|exercises|transfers|prior|trnt/i;
/** Columns that sections may head in different words. */
const SHARED: Meaning[] = ['counterparty', 'strike', 'expiry', 'multiplier', 'currency', 'tradeId'];

/** Interactive Brokers starts each row with its section and Header or Data, in either order. */
const tagIn = (row: RawCell[]) => [0, 1].find((i) => /^header$/i.test(String(row[i] ?? '').trim()));

function isHeader(rows: Rows, index: number): boolean {
  if (rows.width(index) > MAX_LABELS) return false;
  // Nearly every row fails here, before it is made.
  for (let i = rows.width(index) - 1; i >= 0; i--) if (startsWithDigit(rows.cell(index, i))) return false;
  const row = rows.at(index);
  if (row.length < 2 || row.some((cell) => typeof cell !== 'string' || /^\W?\d/.test(cell))) return false;
  if (tagIn(row) !== undefined) return true;
  const texts = row.map(textOf).filter((text) => text !== '');
  if (texts.length < 2 || texts.some((text) => optionTypeOf(text) || cellKind(text) !== 'text')) return false;
  const known = texts.filter((text) => text.length > 1 && meaningsOf(text).length > 0).length;
  return rows.filled(index - 1, 2) <= 1 ? known >= 2 || (known === 1 && texts.length > 2) : known >= 4;
}

function sectionsOf({ rows }: RawSheet): Section[] {
  const sections: Section[] = [];
  for (let header = 0; header < rows.length && sections.length <= MAX_SECTIONS; header++) {
    if (!isHeader(rows, header)) continue;
    const row = rows.at(header);
    const last = sections.at(-1);
    const tag = tagIn(row);
    const above = [header - 1, header - 2].find((i) => i > (last?.header ?? -1) && rows.filled(i) > 0);
    const titled = tag === undefined && above !== undefined && rows.filled(above) === 1;
    const title = tag === undefined ? titled && rows.at(above).find((cell) => !isBlank(cell)) : row[1 - tag];
    const start = titled ? above : header;
    if (last) last.end = start;
    const name = title ? textOf(title) : `Row ${header + 1}`;
    sections.push({ name, start, header, end: rows.length, labels: row.map(textOf) });
  }
  return sections;
}

function listsContracts({ labels }: Section): boolean {
  const meanings = new Set(labels.flatMap(meaningsOf));
  const has = (...wanted: Meaning[]) => wanted.some((meaning) => meanings.has(meaning));
  const isCash =
    !has('strike') &&
    labels.every((label) => /amount/i.test(label) || !meaningsOf(label).includes('quantity'));
  return (
    (has('long') || (has('quantity') && !isCash)) &&
    has('underlying', 'strike', 'name', 'description') &&
    !has('bid')
  );
}

function keysOf({ labels }: Section): string[] {
  const keys = labels.map((label) =>
    /^(?:qty|quantity)$/i.test(label)
      ? 'qty'
      : (meaningsOf(label).find((m) => SHARED.includes(m)) ?? fold(label)),
  );
  return keys.map((key, i) => (keys.indexOf(key) === i && key !== '' ? key : `${key} ${i}`));
}

function merge(sheet: RawSheet, first: Section, chosen: Section[]): RawSheet {
  const labels = new Map<string, string>();
  for (const section of chosen) {
    keysOf(section).forEach((key, i) => labels.set(key, labels.get(key) ?? section.labels[i]));
    if (labels.size > MAX_LABELS)
      throw new Refusal('Its sections share too few columns. Choose one.', 'section');
  }
  const isTitle = (row: RawCell[], i: number) => i < first.start && filledCount(row) <= 2;
  const rows = sheet.rows.slice().map((row, i) => (isTitle(row, i) ? row : []));
  for (const section of chosen) {
    const own = keysOf(section);
    const places = [...labels.keys()].map((key) => own.indexOf(key));
    const tag = tagIn(sheet.rows.at(section.header));
    for (let i = section.start; i < section.end; i++) {
      const row = sheet.rows.at(i);
      const isForeign = tag !== undefined && !/^(?:data|(?:sub)?total)$/i.test(textOf(row[tag]));
      if (i === section.header || isForeign) continue;
      rows[i] = filledCount(row) === 1 ? row : places.map((place) => row[place] ?? '');
    }
  }
  rows[chosen[0].header] = [...labels.values()];
  return { ...sheet, rows: Rows.of(rows) };
}

const names = (sections: Section[]) => [...new Set(sections.map(({ name }) => name))];

/** Null unless the sheet holds different tables, of which one lists positions or trades. */
export function readStatement(
  sheet: RawSheet,
  { type = 'trades', section, headerRow }: ReadOptions,
): Statement | null {
  if (type !== 'trades') return null;
  const all = sectionsOf(sheet).filter(({ header, end }) =>
    sheet.rows.slice(header + 1, Math.min(end, header + 6)).some(filledCount),
  );
  const lists = all.filter(listsContracts);
  const isHistory = ({ name }: Section) => NOT_POSITIONS.test(name);
  const kinds = new Set(
    all.map((one) => `${isHistory(one)} ${one.labels.filter(Boolean).join().toLowerCase()}`),
  );
  const isTagged = all.some(({ header }) => tagIn(sheet.rows.at(header)) !== undefined);
  if (lists.length === 0 || all.length > MAX_SECTIONS || (kinds.size < 2 && !isTagged)) return null;

  const sections = names(lists);
  const positions = lists.filter((one) => !isHistory(one) && !isHolding(one.name));
  const wanted = section ?? (positions.length > 0 ? undefined : sections.find((name) => /trade/i.test(name)));
  const chosen =
    wanted === undefined && positions.length > 0
      ? positions
      : lists.filter(({ name }) => sameName(name, wanted ?? sections[0]));
  if (chosen.length === 0)
    throw new Refusal(
      `There is no section ${quoted(section)}. The sections are ${listSome(sections)}.`,
      'section',
    );
  if (headerRow !== undefined && headerRow !== chosen[0].header + 1) return null;
  return {
    sheet: merge(sheet, all[0], chosen),
    headerRow: chosen[0].header + 1,
    sections,
    chosen: names(chosen),
    unread: names([...lists, ...all]).filter((name) => !names(chosen).includes(name)),
  };
}
