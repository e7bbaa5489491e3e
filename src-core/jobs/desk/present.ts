import type { Figure, Presentation, Table } from '../../report/presentation.ts';
import { inWords } from '../../report/format.ts';
import { counted } from '../book/names.ts';
import { present as presentBook } from '../book/present.ts';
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

const isFront = ({ placement }: Table) => placement === 'front';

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

function creditTable({ counterparties, names, book }: DeskResult): Table {
  const rows = new Map(names.filter(({ role }) => role === 'counterparty').map((row) => [row.name, row]));
  return {
    title: 'Credit curves',
    columns: [
      { label: 'Counterparty' },
      { label: 'Source' },
      { label: 'In the files' },
      { label: 'Date' },
      { label: 'Five-year spread', unit: 'bp' },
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
  const band =
    book.model === 'hybrid' ? '' : ` The band assumes a credit Sharpe ratio of ${inWords(creditSharpe)}.`;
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
      ...(result.book.model === 'intensity' ? [] : (ofBook.remarks ?? [])),
      basis(result, input),
    ],
    headline,
    details,
    tables: [
      ...(change?.causes.length ? [causesTable(change)] : []),
      ...ofBook.tables.filter(isFront),
      creditTable(result),
      marketTable(result),
      ...ofBook.tables.filter((table) => !isFront(table)),
    ],
  };
}
