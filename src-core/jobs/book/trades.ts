/** The table of trades, and which of its rows cannot be valued. The checks trust no value's type. */
import { z } from 'zod';
import { familyOf, typesIn, type ContractType } from '../../contracts/contract.ts';
import type { TradeRow } from '../../market/data-set.ts';
import { isIsoDate, yearsBetween } from '../../market/dates.ts';
import { barrierField } from '../fields/contract.ts';
import { amountField, maturityField, MAX_YEARS } from '../fields/common.ts';
import { choice, declare, describe, number, table, text } from '../framework/fields.ts';
import { isObject, type JsonObject } from '../framework/paths.ts';
import { listed, nameKey } from './names.ts';

const TYPES = typesIn(['vanilla', 'digital', 'forward']);
export const tradeType = choice({ label: 'Type', help: 'A digital pays 1 for each unit.' }, TYPES);
export const quantityField = number({ label: 'Quantity', unit: 'number' }).min(-1e15).max(1e15);

export const tradeBarrier = barrierField();

const columns = {
  id: text({ label: 'Trade ID' }).optional(),
  counterparty: text({ label: 'Counterparty' }),
  nettingSet: text({ label: 'Netting set' }).optional(),
  underlying: text({ label: 'Underlying' }),
  type: tradeType,
  strike: amountField({ label: 'Strike' }),
  maturity: maturityField,
  quantity: quantityField,
  currency: text({ label: 'Currency', advanced: true, help: 'It must be the underlying’s.' }).optional(),
  barrierType: tradeBarrier.shape.type.optional(),
  barrierLevel: tradeBarrier.shape.level.optional(),
  exercise: text({ label: 'Exercise', advanced: true, help: 'Only european can be valued.' }).optional(),
  problem: declare(z.string().min(1).max(2000), {
    label: 'Problem',
    control: 'text',
    advanced: true,
    help: 'Why this row cannot be valued. The importer fills it in.',
  }).optional(),
} satisfies Record<keyof TradeRow, unknown>;

/** `barrier: {type, level}`, as the pricers take it, stands for the two barrier columns. */
const row = z.strictObject({ ...columns, barrier: tradeBarrier.partial().optional() }).overwrite((given) => {
  if (!given.barrier || given.barrierType || given.barrierLevel) return given;
  const {
    barrier: { type, level },
    ...flat
  } = given;
  return { ...flat, ...(type && { barrierType: type }), ...(level && { barrierLevel: level }) };
});

export type TradeInput = z.infer<typeof row>;

export const trades = declare(
  z.array(row).min(1),
  describe(
    table(
      {
        label: 'Trades',
        role: 'contract',
        data: 'trades',
        help: 'European options and forwards. A negative quantity is sold. Trades with no netting set net with one another.',
      },
      columns,
    ),
  ),
).max(200_000);

/** `complaint` continues a sentence that starts with the column's label or, with no column, names the row. */
export interface TradeFault {
  column?: keyof typeof columns;
  complaint: string;
}

const namedIn = (list: unknown) =>
  new Map(
    (Array.isArray(list) ? list : [])
      .filter(
        (item): item is JsonObject & { name: string } => isObject(item) && typeof item.name === 'string',
      )
      .map((item) => [nameKey(item.name), item]),
  );

const textIn = (value: unknown) => (typeof value === 'string' && value !== '' ? value : undefined);

/** The book's currency or, where it names none, the one that most of its trades on plain underlyings are in. */
export function homeCurrency(input: JsonObject): string | undefined {
  if (textIn(input.currency) || !Array.isArray(input.trades)) return textIn(input.currency);
  const underlyings = namedIn(input.underlyings);
  const counts = new Map<string, number>();
  for (const trade of input.trades) {
    const currency = isObject(trade) && textIn(trade.currency)?.trim().toUpperCase();
    if (currency && !underlyings.get(nameKey(String(trade.underlying)))?.currency)
      counts.set(currency, (counts.get(currency) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

function barrierFault({
  type,
  barrier: nested,
  barrierType,
  barrierLevel,
}: JsonObject): TradeFault | undefined {
  if (barrierType === undefined && barrierLevel === undefined) return undefined;
  if (nested) return { complaint: 'gives its barrier twice' };
  if (barrierType === undefined)
    return { column: 'barrierType', complaint: 'is not given: the barrier may knock in or out' };
  if (barrierLevel === undefined) return { column: 'barrierLevel', complaint: 'is not given' };
  const isForward = Object.hasOwn(TYPES, String(type)) && familyOf(type as ContractType) === 'forward';
  return isForward ? { complaint: 'has a barrier, which only an option can have' } : undefined;
}

function expiryFault(maturity: unknown, today: unknown): TradeFault | undefined {
  if (typeof maturity !== 'string' || typeof today !== 'string') return undefined;
  if (!isIsoDate(maturity) || !isIsoDate(today)) return undefined;
  const years = yearsBetween(today, maturity);
  if (years > 0 && years <= MAX_YEARS) return undefined;
  const complaint =
    years > 0
      ? `must fall within ${MAX_YEARS} years of the valuation date`
      : `has passed: it must fall after the valuation date, ${today}`;
  return { column: 'maturity', complaint };
}

/** What stops a row of this book, beyond cells that the schema cannot read. */
export function faultFinder(input: JsonObject): (trade: JsonObject) => TradeFault[] {
  const lists = {
    counterparty: ['counterparties', namedIn(input.counterparties)],
    underlying: ['underlyings', new Map([...namedIn(input.underlyings), ...namedIn(input.currencies)])],
  } as const;
  const home = homeCurrency(input);
  const sound = { counterparty: new Set(), underlying: new Set() };
  const nameFault = (column: keyof typeof lists, name: unknown): TradeFault | undefined => {
    const [list, known] = lists[column];
    if (sound[column].has(name)) return undefined;
    if (!textIn(name) || known.has(nameKey(String(name))) || !Array.isArray(input[list]))
      return void sound[column].add(name);
    const names = [...known.values()].map((item) => item.name);
    return { column, complaint: `must be one of the ${list} (${listed(names, 8) || 'there are none'})` };
  };
  const currencyFault = ({ currency, underlying }: JsonObject): TradeFault | undefined => {
    const item = textIn(currency) && lists.underlying[1].get(nameKey(String(underlying)));
    const wanted = item && (textIn(item.currency) ?? home);
    if (!item || !wanted || nameKey(wanted) === nameKey(String(currency))) return undefined;
    return { column: 'currency', complaint: `must be ${wanted}, in which ${item.name} is priced` };
  };
  return (trade) => {
    const [exercise, problem] = [textIn(trade.exercise), textIn(trade.problem)];
    const faults: (TradeFault | undefined | '' | false)[] = [
      problem && { complaint: `cannot be valued. ${problem.replace(/\.$/, '')}` },
      nameFault('counterparty', trade.counterparty),
      nameFault('underlying', trade.underlying),
      expiryFault(trade.maturity, input.valuationDate),
      barrierFault(trade),
      currencyFault(trade),
      exercise && nameKey(exercise) !== 'european' && { column: 'exercise', complaint: 'must be european' },
    ];
    return faults.filter((fault) => !!fault);
  };
}

export interface SetAside {
  id: string | null;
  /** In the table of trades, from 1. */
  row: number;
  reason: string;
}

function unreadCells(trade: JsonObject): TradeFault[] {
  const keys = (row.safeParse(trade).error?.issues ?? []).map(({ path }) => String(path[0]));
  return [...new Set(keys)].map((key) => {
    if (!Object.hasOwn(columns, key)) return { complaint: `has a ${key} that cannot be read` };
    const column = key as keyof typeof columns;
    if (trade[key] === undefined) return { column, complaint: 'is not given' };
    const types = `must be one of ${Object.keys(TYPES).join(', ')}`;
    return { column, complaint: column === 'type' ? types : 'must be a valid value' };
  });
}

function sentence({ column, complaint }: TradeFault, trade: JsonObject): string {
  if (!column) return `The trade ${complaint}.`;
  const given = trade[column] === undefined ? '' : `, not ${JSON.stringify(trade[column])}`;
  return `${describe(columns[column]).label} ${complaint}${given}.`;
}

/** The positions of the rows that can be valued, and the others by name. Without `setAside` the schema let none through. */
export function screenTrades(input: { trades: TradeInput[]; setAside: boolean }) {
  if (!input.setAside) return { kept: [...input.trades.keys()], setAside: [] };
  const faultsOf = faultFinder(input);
  const setAside: SetAside[] = [];
  const kept = [...input.trades.keys()].filter((index) => {
    const trade = input.trades[index];
    const faults = [...faultsOf(trade), ...unreadCells(trade)];
    if (faults.length === 0) return true;
    const reason = faults.map((fault) => sentence(fault, trade)).join(' ');
    setAside.push({ id: trade.id === undefined ? null : String(trade.id), row: index + 1, reason });
    return false;
  });
  return { kept, setAside };
}
