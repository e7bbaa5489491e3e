/** Which column of a trade list holds what. */
import { TRADE_TERMS } from '../../../market/data-set.ts';
import { parseOptionSymbol } from '../../cells/option-symbols.ts';
import { productOf, signOfSide } from '../../cells/trade-words.ts';
import { fold, wordsOf, type Meaning } from '../../cells/vocabulary.ts';
import { TRADE_OPTIONS } from '../../reading.ts';
import type { Reader } from '../../table/reader.ts';
import { mostly, optionTypeColumn, symbolColumns } from '../../table/symbol-columns.ts';
import { columnFor, columnsFor, type RawColumn, type RawTable } from '../../table/table.ts';

export type TradeColumns = Partial<Record<keyof typeof TRADE_OPTIONS | 'long' | 'short', RawColumn>>;

const TIME_LEFT = /to (?:expir|maturity)|^dte$/i;

/** A table with no header follows the order of the form's columns. */
function byPosition(table: RawTable): TradeColumns {
  const { columns } = table;
  const start = columns[0].index;
  const type = optionTypeColumn(table);
  const netted = type ? type.index - start > 2 : columns[columns.length - 1].index - start > 5;
  const fields = TRADE_TERMS.filter((field) => netted || field !== 'nettingSet');
  return Object.fromEntries(fields.map((field, i) => [field, columns.find((c) => c.index === start + i)]));
}

/** The column that says call, put or forward. */
function typeColumn(table: RawTable): RawColumn | undefined {
  const namesContract = (text: string) => {
    const { option, forward } = productOf(text);
    return (option || forward) && !parseOptionSymbol(text);
  };
  const headed = [...columnsFor(table, 'optionType'), ...columnsFor(table, 'product')];
  return (
    optionTypeColumn(table) ??
    headed.find((column) => mostly(table, column, namesContract, 0)) ??
    (symbolColumns(table, 0).length > 0 ? undefined : headed[0])
  );
}

function quantityColumns(table: RawTable): TradeColumns {
  const counts = (meaning: Meaning) => columnsFor(table, meaning).filter(({ kind }) => kind !== 'text');
  const [quantities, [long], [short]] = [counts('quantity'), counts('long'), counts('short')];
  const plain = quantities.find((column) => /^q/i.test(column.label));
  if (!plain && long && short) return { long, short };
  // An amount may be money.
  const other = quantities.find((column) => !/amount/i.test(column.label)) ?? quantities[0];
  return { quantity: plain ?? other ?? columnFor(table, 'quantity') };
}

export const isPair = (column?: RawColumn) => /pair/i.test(column?.label ?? '');

/** The trade's own currency, or else that of its strike, price or settlement. An account's or a fee's is another matter. */
function currencyColumn(table: RawTable, ofPairs: boolean): RawColumn | undefined {
  const texts = table.columns.filter(({ kind }) => kind === 'text');
  // Either currency of a pair may be the underlying one, or the premium's.
  const parts = [
    'strike|quote|price|local|option',
    'settle\\w*|pay\\w*',
    ...(ofPairs ? [] : ['underlying|prem\\w*']),
  ];
  const ofPart = (part: string) =>
    texts.find(({ label }) =>
      new RegExp(`^(?:${part}) (?:ccy|cur|curr|currency)$`).test(wordsOf(label).join(' ')),
    );
  return (
    columnsFor(table, 'currency').find((column) => texts.includes(column)) ?? parts.map(ofPart).find(Boolean)
  );
}

function byHeader(table: RawTable): TradeColumns {
  const symbols = symbolColumns(table, 0);
  const symbol = symbols.find((column) => !column.meanings.includes('description')) ?? symbols[0];
  const names = (meaning: Meaning, start: string) => {
    const found = columnsFor(table, meaning).filter((column) => !symbols.includes(column));
    return found.find((column) => fold(column.label).replace(/\W/g, '').startsWith(start)) ?? found[0];
  };
  const timeLeft = table.columns.find(({ label }) => TIME_LEFT.test(label));
  const type = typeColumn(table);
  // A clearing house calls the underlying its product.
  const product = symbol
    ? undefined
    : columnsFor(table, 'product').find(
        (column) => column !== type && !mostly(table, column, (text) => !productOf(text).unknown, 0),
      );
  const underlying = names('underlying', 'underlying') ?? product;
  const labelled = (label: RegExp) =>
    isPair(underlying) ? table.columns.find((c) => label.test(c.label)) : undefined;
  const counts = quantityColumns(table);
  return {
    id: names('tradeId', 'trade'),
    counterparty: names('counterparty', 'counterparty'),
    nettingSet: columnFor(table, 'nettingSet'),
    underlying,
    symbol,
    type,
    strike:
      columnFor(table, 'strike') ??
      table.columns.find(({ label }) => /^(?:forward|fwd).?(?:price|rate)$/i.test(label)),
    maturity:
      columnFor(table, 'expiry') ??
      labelled(/^(?:value|delivery).?date$/i) ??
      (symbol ? undefined : (columnFor(table, 'tenor') ?? timeLeft)),
    currency: currencyColumn(table, isPair(underlying)),
    ...counts,
    // Only for a currency is the notional a count of the underlying.
    quantity: counts.quantity ?? labelled(/^(?:notional|nominal)$/i),
  };
}

export function freeColumns({ table }: Reader, sources: TradeColumns): RawColumn[] {
  const taken = Object.values(sources);
  return table.columns.filter((column) => column.kind !== 'empty' && !taken.includes(column));
}

/** A column of buys and sells is known by its cells: to miss it would turn every sale into a purchase. */
function sideColumn(reader: Reader, sources: TradeColumns): RawColumn | undefined {
  const free = freeColumns(reader, sources);
  const rows = reader.rows.slice(0, 50);
  const holdsSides = (column: RawColumn) =>
    rows.filter((row) => signOfSide(reader.text(row, column))).length > rows.length / 2;
  const isWordy = (column: RawColumn) =>
    new Set(rows.map((row) => reader.text(row, column))).size > 1 || reader.text(0, column).length > 1;
  const headed = free.filter((column) => column.meanings.includes('side'));
  // A holding period is also Long or Short, and a ticker may be B or V.
  const isOther = ({ label, meanings }: RawColumn) =>
    /term|period|holding/i.test(label) || meanings.includes('name');
  return (
    headed.find(holdsSides) ??
    free.find((column) => !isOther(column) && holdsSides(column) && isWordy(column) && headed.length === 0) ??
    headed[0]
  );
}

/** The columns that the user names take the place of those that were found. */
export function findSources(reader: Reader): TradeColumns {
  const { table } = reader;
  const found = table.headerRow === 0 ? byPosition(table) : byHeader(table);
  const named = Object.entries(TRADE_OPTIONS).flatMap(([field, option]) => {
    const column = reader.named(option);
    return column ? [[field, column] as const] : [];
  });
  const kept = Object.entries(found).filter(([, column]) => !named.some(([, taken]) => taken === column));
  const sources: TradeColumns = Object.fromEntries([...kept, ...named]);
  if (sources.quantity) sources.long = sources.short = undefined;
  return { ...sources, side: sources.side ?? (sources.long ? undefined : sideColumn(reader, sources)) };
}
