import type { Figure, Presentation, Table } from '../../report/presentation.ts';
import { inWords } from '../../report/format.ts';
import { label, tableOf, totalColumns } from '../book/columns.ts';
import { counted } from '../book/names.ts';
import { present as presentBook } from '../book/present.ts';
import { noted, ranked } from '../book/quantities.ts';
import type { CounterpartyResult } from '../book/result.ts';
import { TITLES } from '../book/tables.ts';
import { changeAccuracy, changeSentence } from './cause-words.ts';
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

const FRONT_TITLE = 'Exposure and CVA by counterparty';

const isFront = ({ placement, title }: Table) => placement === 'front' && title !== TITLES.counterparties;

function causesTable(change: Change): Table {
  const { from, cva, adjusted, causes } = change;
  const column = (label: string) => ({
    label,
    unit: 'money' as const,
    accuracy: changeAccuracy(change),
  });
  return {
    title: 'Why it moved',
    columns: [{ label: 'Cause' }, { label: 'Factor' }, column('CVA'), column('Adjusted value')],
    rows: [
      ...causes.map(({ text, factor, ...own }) => [
        text.startsWith(own.name) ? text : text[0].toUpperCase() + text.slice(1),
        FACTORS[factor],
        own.cva,
        own.adjusted,
      ]),
      [`Change since ${from}`, '', cva, adjusted],
    ],
    note: 'Changed one after another on the same random numbers: time, rates, spots, volatilities, credit, then trades.',
  };
}

const THREE_MEASURES =
  'CVA is the simulated loss from default. The adjustment is what the model takes off the value: its own formula for a netting set of ' +
  'bought options, and otherwise the CVA. Standard CVA is LGD × PD × expected exposure, with no wrong-way risk.';

function frontTable(result: DeskResult): Table {
  const of = totalColumns(result, result.book);
  const note =
    'Exposure is today’s, after netting and collateral. The bounds are the good-deal band of the value after its adjustment.';
  return tableOf<CounterpartyResult>(
    { title: FRONT_TITLE, placement: 'front', note: noted(result, note) },
    ranked(result),
    [
      label('Counterparty', ({ name }) => name),
      { label: '5Y spread', unit: 'bp', digits: 3, cell: ({ spread }) => spread },
      ...[of.today, of.peak, of.cva, of.adjustment, of.lower, of.upper],
    ],
  );
}

function creditTable({ counterparties, names, book }: DeskResult): Table {
  const rows = new Map(names.filter(({ role }) => role === 'counterparty').map((row) => [row.name, row]));
  return {
    title: 'Credit curves',
    columns: [
      { label: 'Counterparty' },
      { label: 'Source' },
      { label: 'In the files' },
      { label: 'Date' },
      { label: '5Y spread', unit: 'bp' },
      { label: 'LGD', unit: 'percent', digits: 3 },
    ],
    rows: counterparties.map(({ name, source, date, spread }, position) => [
      name,
      SOURCES[source],
      rows.get(name)?.credit ?? null,
      date,
      spread,
      book.counterparties[position].lossGivenDefault ?? null,
    ]),
  };
}

function marketTable({ underlyings, book }: DeskResult): Table {
  const percent = (label: string) => ({ label, unit: 'percent' as const, digits: 3 });
  return {
    title: 'Spots and volatilities',
    columns: [
      { label: 'Underlying' },
      { label: 'Date' },
      { label: 'Spot', unit: 'money' },
      percent('Volatility now'),
      percent('Long run'),
      { label: 'Market beta', unit: 'number', digits: 3 },
      percent('Dividend yield'),
    ],
    rows: underlyings.map(({ name, date, spot, fit }, position) => {
      const { volatility, dividendYield } = book.underlyings[position];
      const typed = typeof volatility === 'number' ? volatility : null;
      return [
        name,
        date,
        spot,
        fit?.currentVolatility ?? typed,
        fit?.longRunVolatility ?? typed,
        fit?.marketBeta ?? null,
        dividendYield,
      ];
    }),
  };
}

function basis({ book }: DeskResult, { lookback, creditSharpe, dates }: DeskInput): string {
  const paths = `${inWords(book.simulation.paths, 'integer')} ${book.simulation.dynamics === 'garch' ? 'GARCH' : 'lognormal'} paths`;
  const curve = dates?.rate
    ? `the curve of ${dates.rate}`
    : typeof book.rate === 'number'
      ? `a flat rate of ${inWords(book.rate, 'percent')}`
      : 'an undated curve';
  const band = ` The band assumes a credit Sharpe ratio of ${inWords(creditSharpe)}.`;
  const dividends = book.underlyings.some(({ dividendYield }) => dividendYield !== 0)
    ? ''
    : ' No dividends are assumed.';
  return `Valued under the ${book.model} model on ${paths}, fitted to up to ${inWords(lookback, 'years')} of prices, and discounted on ${curve}.${band}${dividends}`;
}

export function present(result: DeskResult, input: DeskInput): Presentation {
  const { change, partial, setAside } = result;
  // A desk asks about no further trade, and its band does not rest on the underlyings' returns.
  const ofBook = presentBook({ ...result, nextTrade: null, sharpeRatio: null }, result.book);
  const moved: Figure[] = change
    ? [
        {
          key: 'change.cva',
          label: 'Change in CVA',
          value: change.cva,
          unit: 'money',
          accuracy: changeAccuracy(change),
          note: `Since ${change.from}`,
        },
      ]
    : [];
  const figures = [...moved, ...ofBook.headline, ...ofBook.details.flatMap((group) => group.figures)];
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
    remarks: [
      ...(change ? [ofBook.summary] : []),
      THREE_MEASURES,
      ...(result.book.model === 'intensity' ? [] : (ofBook.remarks ?? [])),
      basis(result, input),
    ],
    headline,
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
        .map((table) => (table.placement === 'front' ? { ...table, placement: undefined } : table)),
    ],
  };
}
