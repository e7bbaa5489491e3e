/** Checks across the tables of a book. They run on input that may have other faults, so they trust no value's type. */
import type { z } from 'zod';
import { isIsoDate } from '../../market/dates.ts';
import { isObject, type JsonObject } from '../framework/paths.ts';
import { listed, nameKey } from './names.ts';
import { homeCurrency, faultFinder } from './trades.ts';

type Complain = (path: (string | number)[], message: string) => void;

const SET_ASIDE = { label: 'Set aside the trades that cannot be valued', set: { setAside: true } };

function eachRow(rows: unknown, visit: (row: JsonObject, index: number) => void): void {
  if (Array.isArray(rows)) rows.forEach((row, index) => isObject(row) && visit(row, index));
}

/** Refuses repeated names in these lists, and returns a check that a value is one of them. */
function namesIn(input: JsonObject, lists: string[], complain: Complain) {
  const names = new Map<string, string>();
  for (const list of lists) {
    eachRow(input[list], ({ name }, index) => {
      if (typeof name !== 'string') return;
      if (names.has(nameKey(name)))
        complain([list, index, 'name'], `must differ from those of the other ${lists.join(' and ')}`);
      else names.set(nameKey(name), name);
    });
  }
  return (name: unknown, ...path: (string | number)[]) => {
    if (typeof name !== 'string' || name === '' || names.size === 0 || names.has(nameKey(name))) return;
    complain(path, `must be one of the ${lists[0]} (${listed([...names.values()], 8)})`);
  };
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

/** With `setAside` a bad row refuses nothing. Without it, the refusal offers that. */
function checkTrades(input: JsonObject, context: z.RefinementCtx, complain: Complain): void {
  const rows: unknown[] = Array.isArray(input.trades) ? input.trades : [];
  const isDated = rows.some(
    (row) => isObject(row) && typeof row.maturity === 'string' && isIsoDate(row.maturity),
  );
  if (isDated && input.valuationDate === undefined)
    complain(['valuationDate'], 'is required when a maturity is a date');

  const { issues } = context;
  const isOfRow = ({ path = [], code }: (typeof issues)[number]) =>
    path[0] === 'trades' && isObject(rows[Number(path[1])]) && code !== 'unrecognized_keys';
  if (input.setAside === true) {
    const others = issues.filter((issue) => !isOfRow(issue));
    issues.length = 0;
    for (const issue of others) issues.push(issue);
    return;
  }
  const faultsOf = faultFinder(input);
  eachRow(rows, (row, index) => {
    for (const { column, complaint } of faultsOf(row))
      complain(['trades', index, ...(column ? [column] : [])], complaint);
  });
  issues.filter(isOfRow).forEach((issue, at) => {
    const params = { code: 'unvalued-trade', ...(at === 0 && { fix: SET_ASIDE }) };
    // A cell with several forms is explained by the fault of one of them.
    for (const own of [issue, ...(issue.code === 'invalid_union' ? issue.errors.flat() : [])])
      Object.assign(own, { params });
  });
}

function checkCurrencies(input: JsonObject, complain: Complain): void {
  const home = homeCurrency(input);
  const known = home === undefined ? [] : [home];
  eachRow(input.currencies, ({ name }, index) => {
    if (nameKey(String(name)) === nameKey(home ?? ''))
      complain(['currencies', index, 'name'], 'must differ from the book’s own currency');
    known.push(String(name));
  });
  eachRow(input.underlyings, ({ currency }, index) => {
    if (typeof currency !== 'string' || known.some((name) => nameKey(name) === nameKey(currency))) return;
    const choices = known.length > 0 ? ` (${listed(known, 8)})` : '';
    complain(
      ['underlyings', index, 'currency'],
      `must be the book’s currency or one of its currencies${choices}`,
    );
  });
}

export function checkReferences(input: unknown, context: z.RefinementCtx): void {
  if (!isObject(input)) return;
  const complain: Complain = (path, message) => context.addIssue({ code: 'custom', path, message });
  const counterparty = namesIn(input, ['counterparties'], complain);
  const underlying = namesIn(input, ['underlyings', 'currencies'], complain);
  checkTrades(input, context, complain);
  checkCurrencies(input, complain);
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
}
