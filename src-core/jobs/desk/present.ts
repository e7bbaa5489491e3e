import type { Cell, Presentation, Table } from '../../report/presentation.ts';
import { inWords } from '../../report/format.ts';
import { filled, totalColumns } from '../book/columns.ts';
import { counted } from '../book/names.ts';
import { present as presentBook } from '../book/present.ts';
import { noted, ranked } from '../book/quantities.ts';
import { TITLES } from '../book/tables.ts';
import { tableOf, those } from '../framework/presenting.ts';
import { changeAccuracy, changeFigure, changeSentence } from './cause-words.ts';
import { expiredIn } from './expiry.ts';
import type { Change, CreditSource, DeskResult } from './result.ts';
import type { DeskInput } from './schema.ts';

const SOURCES: Record<CreditSource, string> = {
  typed: 'Typed spread',
  spreads: 'CDS spreads',
  quotes: 'CDS quotes',
  bonds: 'Bonds',
  peers: 'Peers’ spreads',
  rating: 'Rating',
};

const FACTORS = {
  credit: 'Credit',
  spot: 'Spot',
  volatility: 'Volatility',
  rates: 'Rates',
  time: 'Time',
  trades: 'Trades',
  other: 'Other',
};

const HEADLINE_FIGURES = 6;
/** Beside a CVA, a bound must say what it bounds. */
const LABELS: Record<string, string> = {
  lower: 'Lower bound of the value',
  upper: 'Upper bound of the value',
};
const PERCENT = { unit: 'percent', digits: 3 } as const;

const FRONT_TITLE = 'Exposure and CVA by counterparty';

const isFront = ({ placement, title }: Table) => placement === 'front' && title !== TITLES.counterparties;

function causesTable(change: Change): Table {
  const { from, cva, adjusted, causes } = change;
  const amount = { unit: 'money', accuracy: changeAccuracy(change) } as const;
  const rows = [
    ...causes.map(({ text, factor, ...own }) => ({
      ...own,
      text: text.startsWith(own.name) ? text : text[0].toUpperCase() + text.slice(1),
      factor: FACTORS[factor],
    })),
    { text: `Change since ${from}`, factor: '', cva, adjusted },
  ];
  const note =
    'Changed one after another on the same random numbers: time, rates, spots, volatilities, credit, then trades.';
  return tableOf({ title: 'Why it moved', hasTotal: true, note }, rows, [
    ['Cause', 'text'],
    ['Factor', 'factor'],
    ['CVA', 'cva', amount],
    ['Adjusted value', 'adjusted', amount],
  ]);
}

const MEASURES =
  'Exposure is today’s, after netting and collateral. CVA is the simulated loss from default. The adjustment is what the model takes ' +
  'off the value: by its formula for a netting set of bought options, and otherwise the CVA. The bounds are the good-deal band of the adjusted value.';

function frontTable(result: DeskResult): Table {
  const of = totalColumns(result, result.book);
  const parties = ranked(result);
  const hasTotal = parties.length > 1;
  const rows = [...parties, ...(hasTotal ? [{ ...result, name: 'Whole book', spread: null }] : [])];
  const note = noted(result, MEASURES + (hasTotal ? ' Peak PFEs do not add up.' : ''));
  const amounts = [of.today, of.peak, of.cva, of.standard, of.adjustment, of.lower, of.upper];
  const { columns, cellsOf } = filled<(typeof rows)[number]>(rows, [
    { label: 'Counterparty', cell: ({ name }) => name },
    { label: '5Y spread', unit: 'bp', digits: 3, cell: ({ spread }) => spread },
    ...amounts.map((column) => ({ ...column, adds: column !== of.peak })),
  ]);
  // A formula's cents would only distract beside simulated figures.
  const brief = (cell: Cell) => (cell && typeof cell === 'object' ? { ...cell, digits: 4 } : cell);
  return {
    title: FRONT_TITLE,
    placement: 'front',
    hasTotal,
    note,
    columns,
    rows: rows.map((row) => cellsOf(row).map(brief)),
  };
}

function creditTable({ counterparties, names, book }: DeskResult): Table {
  const rows = new Map(names.filter(({ role }) => role === 'counterparty').map((row) => [row.name, row]));
  const isQuoted = counterparties.every(({ source }) => source === 'typed' || source === 'spreads');
  const note = isQuoted
    ? undefined
    : 'Where no five-year CDS is quoted, the spread is LGD × the curve’s mean hazard rate, which is a little above a par spread.';
  return tableOf({ title: 'Credit curves', note }, counterparties, [
    ['Counterparty', 'name'],
    ['Source', ({ source }) => SOURCES[source]],
    ['In the files', ({ name }) => rows.get(name)?.credit],
    ['Date', 'date'],
    ['5Y spread', 'spread', 'bp'],
    ['LGD', (_, at) => book.counterparties[at].lossGivenDefault, PERCENT],
  ]);
}

function marketTable({ underlyings, book }: DeskResult): Table {
  const typed = (at: number) => {
    const { volatility } = book.underlyings[at];
    return typeof volatility === 'number' ? volatility : null;
  };
  return tableOf('Spots and volatilities', underlyings, [
    ['Underlying', 'name'],
    ['Date', 'date'],
    ['Spot', 'spot', 'money'],
    ['Volatility now', ({ fit }, at) => fit?.currentVolatility ?? typed(at), PERCENT],
    ['Long-run volatility', ({ fit }, at) => fit?.longRunVolatility ?? typed(at), PERCENT],
    ['Market beta', ({ fit }) => fit?.marketBeta, { unit: 'number', digits: 3 }],
    ['Dividend yield', (_, at) => book.underlyings[at].dividendYield, PERCENT],
  ]);
}

/** What was assumed, for those who read only the first page. */
function basis({ book, counterparties }: DeskResult, { lookback, creditSharpe, dates }: DeskInput): string {
  const paths = `${inWords(book.simulation.paths, 'integer')} ${book.simulation.dynamics === 'garch' ? 'GARCH' : 'lognormal'} paths`;
  const curve = dates?.rate
    ? `the curve of ${dates.rate}`
    : typeof book.rate === 'number'
      ? `a flat rate of ${inWords(book.rate, 'percent')}`
      : 'an undated curve';
  const losses = book.counterparties.map(({ lossGivenDefault = 0 }) => lossGivenDefault);
  const range = new Set(
    [Math.min(...losses), Math.max(...losses)].map((loss) => inWords(loss, 'percent', 3)),
  );
  const hasPremium = book.model !== 'structural' && counterparties.some(({ source }) => source !== 'rating');
  return those(
    `Valued under the ${book.model} model on ${paths}, fitted to up to ${inWords(lookback, 'years')} of prices, and discounted on ${curve}.`,
    `LGD is ${[...range].join(' to ')}.`,
    book.underlyings.every(({ dividendYield }) => dividendYield === 0) && 'No dividends are assumed.',
    book.creditSharpe !== undefined &&
      `The band allows a credit Sharpe ratio of ${inWords(creditSharpe)}` +
        (hasPremium
          ? ' on top of the premium that market spreads already hold, so its lower bound is cautious.'
          : '.'),
  ).join(' ');
}

export function present(saved: DeskResult, input: DeskInput): Presentation {
  const isWhole = expiredIn(saved).length === saved.setAside.length;
  const result = isWhole ? { ...saved, setAside: [], partial: false } : saved;
  const { change, partial, setAside } = result;
  // A desk asks about no further trade, and its band does not rest on the underlyings' returns.
  const ofBook = presentBook({ ...result, nextTrade: null, sharpeRatio: null }, result.book);
  const figures = those(
    change && changeFigure(change),
    ofBook.headline,
    ...ofBook.details.map((group) => group.figures),
  );
  const wanted = [
    'cva.value',
    'change.cva',
    ...(result.book.model === 'intensity' ? [] : ['adjustment']),
    'peakExposure',
    'adjusted',
    'lower',
    'upper',
    'defaultFree',
  ];
  const headline = wanted
    .flatMap((key) => figures.find((figure) => figure.key === key) ?? [])
    .slice(0, HEADLINE_FIGURES);
  const details = [{ title: 'Value', figures: ofBook.headline }, ...ofBook.details]
    .map((group) => ({ ...group, figures: group.figures.filter((figure) => !headline.includes(figure)) }))
    .filter((group) => group.figures.length > 0);
  const leftOut = partial ? ` The totals leave out ${counted(setAside.length, 'trade')} set aside.` : '';
  return {
    ...ofBook,
    summary: change ? changeSentence(change) + leftOut : ofBook.summary,
    remarks: those(
      change ? ofBook.summary : 'This run follows no earlier one, so it has no change to explain.',
      ofBook.remarks,
      basis(result, input),
    ),
    headline: headline.map((figure) =>
      figure.key === 'peakExposure'
        ? { ...figure, note: noted(result, figure.note) }
        : { ...figure, label: LABELS[String(figure.key)] ?? figure.label },
    ),
    details,
    drill: ofBook.drill && { ...ofBook.drill, replaces: [...ofBook.drill.replaces, FRONT_TITLE] },
    tables: [
      ...(change?.causes.length ? [causesTable(change)] : []),
      frontTable(result),
      ...ofBook.tables.filter(isFront),
      creditTable(result),
      marketTable(result),
      ...ofBook.tables
        .filter((table) => !isFront(table))
        .map((table) => (table.placement === 'front' ? { ...table, placement: 'appendix' as const } : table)),
    ],
  };
}
