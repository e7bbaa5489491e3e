/** A panel of names with their ratings, sectors, regions and CDS spreads: one spread a row, or a column a tenor. */
import { Refusal } from '../../errors.ts';
import type { PeerSpread } from '../../market/data-set.ts';
import { parseRating } from '../../market/ratings.ts';
import { withCount } from '../../wording.ts';
import { listSome } from '../cells/cells.ts';
import { numberOf } from '../cells/numerals.ts';
import { parseTenor, tenorInHeader, tenorName } from '../cells/tenors.ts';
import { mentions } from '../cells/vocabulary.ts';
import type { Reader } from '../table/reader.ts';
import { columnFor, type RawColumn, type RawTable } from '../table/table.ts';
import { readRates, SPREAD } from '../table/units.ts';
import {
  columnLike,
  isSubordinated,
  latestRows,
  plainHeader,
  sampleTexts,
  seniorityColumn,
} from './credit-columns.ts';

const RATING = /rating|^rtg|^(?:s p|sp|moody s|moodys|fitch|composite|grade|notation)$/;
/** Figures by tenor that are not the spread itself. */
const OTHER_FIGURE = /\b(?:change|chg|upfront|high|low|depth|pd|default|probability|dv01|recovery)\b/;
const LEFT_OUT = {
  unquoted: 'that have no spread',
  unrated: 'that have no rating',
  subordinated: 'on subordinated debt',
  repeated: 'that repeat an earlier row',
};

function findColumns(table: RawTable) {
  const holdsRatings = (column: RawColumn) => sampleTexts(table, column).some((text) => parseRating(text));
  const ratings = table.columns.filter((column) => RATING.test(plainHeader(column)) && holdsRatings(column));
  const numeric = table.columns.filter(
    (column) => column.kind === 'number' && !OTHER_FIGURE.test(plainHeader(column)),
  );
  const byTenor = numeric.filter(({ label }) => tenorInHeader(label) !== null);
  const single =
    numeric.find(({ label }) => mentions(label, 'cds')) ??
    numeric.find(({ meanings }) => meanings.includes('mid'));
  return {
    // A rating that is implied by spreads would explain them by themselves.
    ratings: ratings.filter((column) => !/implied/.test(plainHeader(column))),
    spreads: byTenor.length > 0 ? byTenor : single ? [single] : [],
    tenor: byTenor.length > 0 ? undefined : columnFor(table, 'tenor'),
    name:
      columnLike(table, /^(?:(?:short|entity|issuer|company) )?name$|^(?:reference )?entity$|^issuer$/) ??
      columnFor(table, 'name'),
    sector: columnLike(table, /sector|^(?:sektor|secteur|branche)$/, /industry/),
    region: columnLike(table, /region|geography/, /^(?:country|domicile|land|pays)$/),
  };
}

export function holdsPeers(table: RawTable): boolean {
  const { ratings, spreads, name } = findColumns(table);
  return ratings.length > 0 && spreads.length > 0 && name !== undefined;
}

export function readPeerSpreads(reader: Reader): PeerSpread[] {
  const { table } = reader;
  const { ratings, tenor: tenors, name: names, sector, region, spreads: found } = findColumns(table);
  const asked = reader.named('valueColumn');
  const spreads = asked ? [asked] : found;
  if (ratings.length === 0 || spreads.length === 0 || !names)
    throw new Refusal(
      'Peer spreads need columns headed Name, Rating and Spread. Sector, Region and Tenor are optional.',
      'headerRow',
    );
  const { rows, date } = latestRows(reader);
  const spreadAt = readRates(reader, spreads, SPREAD, { rows });
  const seniority = seniorityColumn(table);
  reader.useAll({ name: names, sector, region, tenor: tenors, seniority });
  for (const column of ratings) reader.use(column, 'rating');
  const label = (row: number, column?: RawColumn) =>
    column && !reader.isGap(row, column) ? reader.name(row, column) : undefined;
  // NA is a gap in most columns, and North America in this one.
  const regionOf = (row: number) => (reader.text(row, region) === 'NA' ? 'NA' : label(row, region));

  const seen = new Set<string>();
  const left: { why: keyof typeof LEFT_OUT; name: string }[] = [];
  const peers = rows.flatMap((row) => {
    const name = reader.name(row, names);
    const leave = (why: keyof typeof LEFT_OUT | null, reason: string): [] => {
      if (why) left.push({ why, name });
      reader.skip(row, reason);
      return [];
    };
    if (!name) return leave(null, 'No name');
    if (spreads.every((column) => reader.isGap(row, column)))
      return table.rows.filled(row) > 1 ? leave('unquoted', 'No spread') : leave(null, 'A note');
    const rating = ratings.map((column) => reader.text(row, column)).find(parseRating);
    if (!rating) return leave('unrated', 'No rating');
    if (isSubordinated(reader.text(row, seniority))) return leave('subordinated', 'Subordinated');
    return spreads.flatMap((column): PeerSpread | [] => {
      const spread = spreadAt(row, column);
      if (reader.isGap(row, column)) return [];
      if (!(spread > 0)) return (reader.unreadable(row, column, 'a spread above zero'), []);
      const cell = tenors && reader.cell(row, tenors);
      const years = tenors ? (parseTenor(cell) ?? numberOf(cell)) : (tenorInHeader(column.label) ?? 5);
      const tenor = years ? tenorName(years) : null;
      if (!tenor) return (reader.unreadable(row, tenors ?? column, 'a tenor such as 5Y'), []);
      if (seen.has(`${name} ${tenor}`)) return leave('repeated', `${name} has a ${tenor} spread already`);
      seen.add(`${name} ${tenor}`);
      const known = Object.entries({ sector: label(row, sector), region: regionOf(row), date }).filter(
        ([, value]) => value,
      );
      return { name, rating, ...Object.fromEntries(known), tenor, spread };
    });
  });
  reader.checkFaults(peers.length);
  if (peers.length === 0) throw new Refusal('No row has a name, a rating and a spread.');
  for (const [why, reason] of Object.entries(LEFT_OUT)) {
    const own = new Set(left.flatMap((entry) => (entry.why === why ? entry.name : [])));
    const message = `Rows ${reason} were left out for ${withCount(own.size, 'name')}: ${listSome([...own], 6)}.`;
    if (own.size > 0) reader.warn({ code: `${why}-peers`, message });
  }
  if (!tenors && tenorInHeader(spreads[0].label) === null)
    reader.warn({
      code: 'assumed-tenor',
      message: `${spreads[0].name} names no tenor, so it was taken as five years.`,
    });
  return peers;
}
