/** Checks across the tables of a book. They run on input that may have other faults, so they trust no value's type. */
import type { z } from 'zod';
import { isIsoDate, yearsBetween } from '../../market/dates.ts';
import { MAX_YEARS } from '../fields/common.ts';
import { isObject, type JsonObject } from '../framework/paths.ts';

/** Names match whatever their case and outer spaces. */
export const nameKey = (name: string) => name.trim().toLowerCase();

const NAMES_LISTED = 8;

type Complain = (path: (string | number)[], message: string) => void;

function eachRow(rows: unknown, visit: (row: JsonObject, index: number) => void): void {
  if (Array.isArray(rows)) rows.forEach((row, index) => isObject(row) && visit(row, index));
}

/** Refuses repeated names in a list, and returns a check that a value is one of them. */
function namesIn(input: JsonObject, list: string, complain: Complain) {
  const names = new Map<string, string>();
  eachRow(input[list], ({ name }, index) => {
    if (typeof name !== 'string') return;
    if (names.has(nameKey(name)))
      complain([list, index, 'name'], `must differ from those of the other ${list}`);
    else names.set(nameKey(name), name);
  });
  const shown =
    [...names.values()].slice(0, NAMES_LISTED).join(', ') + (names.size > NAMES_LISTED ? ', …' : '');
  return (name: unknown, ...path: (string | number)[]) => {
    if (typeof name !== 'string' || name === '' || names.size === 0 || names.has(nameKey(name))) return;
    complain(path, `must be one of the ${list} (${shown})`);
  };
}

function checkExpiries({ trades, valuationDate }: JsonObject, complain: Complain): void {
  let isDated = false;
  eachRow(trades, ({ maturity }, index) => {
    if (typeof maturity !== 'string' || !isIsoDate(maturity)) return;
    isDated = true;
    if (typeof valuationDate !== 'string' || !isIsoDate(valuationDate)) return;
    const years = yearsBetween(valuationDate, maturity);
    const path = ['trades', index, 'maturity'];
    if (years <= 0) complain(path, `has passed: it must fall after the valuation date, ${valuationDate}`);
    if (years > MAX_YEARS) complain(path, `must fall within ${MAX_YEARS} years of the valuation date`);
  });
  if (isDated && valuationDate === undefined)
    complain(['valuationDate'], 'is required when a maturity is a date');
}

/** Complains of each row that has the same names in these columns as an earlier row. */
function checkOnce(
  input: JsonObject,
  table: string,
  columns: string[],
  ordered: boolean,
  complain: Complain,
) {
  const seen = new Map<string, number>();
  eachRow(input[table], (row, index) => {
    const names = columns.map((column) => nameKey(String(row[column] ?? '')));
    const key = JSON.stringify(ordered ? names : names.sort());
    const earlier = seen.get(key);
    if (earlier === undefined) seen.set(key, index);
    else complain([table, index], `repeats row ${earlier + 1}`);
  });
}

export function checkReferences(input: unknown, context: z.RefinementCtx): void {
  if (!isObject(input)) return;
  const complain: Complain = (path, message) => context.addIssue({ code: 'custom', path, message });
  const counterparty = namesIn(input, 'counterparties', complain);
  const underlying = namesIn(input, 'underlyings', complain);
  eachRow(input.trades, (row, index) => {
    counterparty(row.counterparty, 'trades', index, 'counterparty');
    underlying(row.underlying, 'trades', index, 'underlying');
  });
  checkExpiries(input, complain);
  eachRow(input.counterparties, (row, index) =>
    underlying(row.correlatedWith, 'counterparties', index, 'correlatedWith'),
  );
  eachRow(input.collateral, (row, index) =>
    counterparty(row.counterparty, 'collateral', index, 'counterparty'),
  );
  checkOnce(input, 'collateral', ['counterparty', 'nettingSet'], true, complain);
  eachRow(input.correlations, ({ first, second }, index) => {
    underlying(first, 'correlations', index, 'first');
    underlying(second, 'correlations', index, 'second');
    if (typeof first === 'string' && typeof second === 'string' && nameKey(first) === nameKey(second))
      complain(['correlations', index, 'second'], 'must differ from the first');
  });
  checkOnce(input, 'correlations', ['first', 'second'], false, complain);
  if (isObject(input.nextTrade)) underlying(input.nextTrade.underlying, 'nextTrade', 'underlying');
}
