import {
  TRADE_COLUMNS,
  type Chain,
  type DataContents,
  type DataSet,
  type ReturnSeries,
  type Series,
  type TradeRow,
} from '../market/data-set.ts';
import type { Axis, Chart, Figure, Presentation, Unit } from './presentation.ts';

export interface DataSummary {
  /** Prices, quotes or points. */
  observations: number;
  firstDate: string | null;
  lastDate: string | null;
  /** The ends of a history. */
  first: number | null;
  last: number | null;
}

export function summariseData(set: DataSet): DataSummary {
  if (set.type === 'prices' || set.type === 'spreads' || set.type === 'returns') {
    const { dates, values } = set.content;
    const end = values.length - 1;
    return {
      observations: values.length,
      firstDate: dates?.[0] ?? null,
      lastDate: dates?.[end] ?? null,
      first: values[0],
      last: values[end],
    };
  }
  const date = set.type === 'chain' ? set.content.quoteDate : (set.asOf ?? null);
  const { length } = set.type === 'chain' ? set.content.quotes : set.content;
  return { observations: length, firstDate: date, lastDate: date, first: null, last: null };
}

const MATURITY: Axis = { label: 'Maturity', unit: 'years' };
const count = (label: string, value: number): Figure => ({ label, value, unit: 'integer' });
const shown = (headline: Figure[], charts: Chart[], tables: Presentation['tables'] = []): Presentation => ({
  summary: '',
  headline,
  charts,
  details: [],
  tables,
});

function history({ dates, values }: Series, label: string, unit: Unit): Presentation {
  const x: Axis = { label: 'Date', unit: 'date' };
  const changes = values.slice(1).map((value, i) => (values[i] > 0 ? value / values[i] - 1 : null));
  return shown(
    [
      { label: 'Last', value: values[values.length - 1], unit },
      count('Observations', dates.length),
      { label: 'From', value: dates[0] },
      { label: 'To', value: dates[dates.length - 1] },
    ],
    [
      { title: label, x, y: { label, unit }, series: [{ name: label, style: 'line', x: dates, y: values }] },
      {
        title: 'Change from the observation before',
        x,
        y: { label: 'Change', unit: 'percent' },
        series: [{ name: 'Change', style: 'line', x: dates.slice(1), y: changes }],
      },
    ],
  );
}

function returns({ dates, values }: ReturnSeries): Presentation {
  const x: Axis = dates ? { label: 'Date', unit: 'date' } : { label: 'Observation', unit: 'integer' };
  const series = {
    name: 'Return',
    style: 'line' as const,
    x: dates ?? values.map((_, t) => t + 1),
    y: values,
  };
  return shown(
    [
      count('Observations', values.length),
      { label: 'From', value: dates?.[0] ?? null },
      { label: 'To', value: dates?.at(-1) ?? null },
    ],
    [{ title: 'Return', x, y: { label: 'Return', unit: 'percent' }, series: [series] }],
  );
}

function chain({ quotes, quoteDate, spot, exercise }: Chain): Presentation {
  const expiries = [...new Set(quotes.map((quote) => quote.expiry))].sort();
  const series = (['call', 'put'] as const).flatMap((type) => {
    const own = quotes.filter((quote) => quote.type === type && quote.ask > 0);
    const [x, y] = [own.map((quote) => quote.strike), own.map((quote) => (quote.bid + quote.ask) / 2)];
    return own.length > 0
      ? [{ name: type === 'call' ? 'Calls' : 'Puts', style: 'points' as const, x, y }]
      : [];
  });
  const rows = expiries.map((expiry) => {
    const own = quotes.filter((quote) => quote.expiry === expiry);
    const calls = own.filter((quote) => quote.type === 'call').length;
    return [expiry, calls, own.length - calls];
  });
  return shown(
    [
      { label: 'Spot', value: spot, unit: 'money' },
      { label: 'Quote date', value: quoteDate },
      count('Quotes', quotes.length),
      count('Expiries', expiries.length),
      { label: 'Exercise', value: exercise },
    ],
    [
      {
        title: 'Mid prices',
        x: { label: 'Strike', unit: 'money' },
        y: { label: 'Mid price', unit: 'money' },
        series,
      },
    ],
    [
      {
        title: 'Expiries',
        columns: [
          { label: 'Expiry' },
          { label: 'Calls', unit: 'integer' },
          { label: 'Puts', unit: 'integer' },
        ],
        rows,
      },
    ],
  );
}

function termStructure(label: string, points: [number, number][]): Presentation {
  const [x, y] = [points.map((point) => point[0]), points.map((point) => point[1])];
  return shown(
    [
      count('Points', points.length),
      { label: 'Longest maturity', value: Math.max(...x), unit: 'years', digits: 3 },
    ],
    [
      {
        title: label,
        x: MATURITY,
        y: { label, unit: 'percent' },
        series: [{ name: label, style: 'line', x, y }],
      },
    ],
    [
      {
        title: 'Points',
        columns: [
          { label: 'Maturity', unit: 'years' },
          { label, unit: 'percent' },
        ],
        rows: points,
      },
    ],
  );
}

function cdsQuotes(quotes: DataContents['cds-quotes']): Presentation {
  const names = [...new Set(quotes.map((quote) => quote.name))];
  const inSpreads = quotes.some((quote) => quote.spread !== undefined);
  const y: Axis = inSpreads ? { label: 'Par spread', unit: 'bp' } : { label: 'Upfront', unit: 'percent' };
  const series = names.slice(0, 12).map((name) => {
    const own = quotes.filter((quote) => quote.name === name);
    const values = own.map((quote) => (inSpreads ? quote.spread : quote.upfront) ?? null);
    return { name: name ?? y.label, style: 'line' as const, x: own.map((quote) => quote.tenor), y: values };
  });
  return shown(
    [count('Quotes', quotes.length), count('Names', names.length)],
    [{ title: 'Quotes by tenor', x: { label: 'Tenor', unit: 'category' }, y, series }],
    [
      {
        title: 'Quotes',
        columns: [
          { label: 'Name' },
          { label: 'Tenor' },
          { label: 'Spread', unit: 'bp' },
          { label: 'Upfront', unit: 'percent' },
          { label: 'Coupon', unit: 'bp' },
          { label: 'Recovery', unit: 'percent' },
        ],
        rows: quotes.map(({ name, tenor, spread, upfront, coupon, recovery }) =>
          [name, tenor, spread, upfront, coupon, recovery].map((cell) => cell ?? null),
        ),
      },
    ],
  );
}

const TRADE_HEADINGS: Record<keyof TradeRow, { label: string; unit?: Unit }> = {
  id: { label: 'Id' },
  counterparty: { label: 'Counterparty' },
  nettingSet: { label: 'Netting set' },
  underlying: { label: 'Underlying' },
  type: { label: 'Type' },
  strike: { label: 'Strike', unit: 'number' },
  maturity: { label: 'Maturity', unit: 'number' },
  quantity: { label: 'Quantity', unit: 'number' },
  currency: { label: 'Currency' },
  barrierType: { label: 'Barrier' },
  barrierLevel: { label: 'Barrier level', unit: 'number' },
  exercise: { label: 'Exercise' },
  problem: { label: 'Cannot be valued' },
};

const LISTED_TRADES = 20_000;

function trades(rows: DataContents['trades']): Presentation {
  const distinct = (key: 'counterparty' | 'underlying') => new Set(rows.map((row) => row[key])).size;
  const note =
    rows.length > LISTED_TRADES && `The first ${LISTED_TRADES.toLocaleString('en-US')} are listed.`;
  const keys = TRADE_COLUMNS.filter((key) => rows.some((row) => key in row));
  const columns = keys.map((key) => TRADE_HEADINGS[key]);
  const cells = (row: TradeRow) =>
    keys.map((key) => ({ value: row[key] ?? null, digits: 12, trimmed: true }));
  return shown(
    [
      count('Trades', rows.length),
      count('Counterparties', distinct('counterparty')),
      count('Underlyings', distinct('underlying')),
    ],
    [],
    [{ title: 'Trades', columns, rows: rows.slice(0, LISTED_TRADES).map(cells), ...(note && { note }) }],
  );
}

function transitions(entries: DataContents['transitions']): Presentation {
  const [starts, ends] = (['from', 'to'] as const).map((side) => [
    ...new Set(entries.map((entry) => entry[side])),
  ]);
  const cells = new Map(entries.map(({ from, to, probability }) => [`${from}\n${to}`, probability]));
  const columns = [
    { label: 'From' },
    ...ends.slice(0, 60).map((label) => ({ label, unit: 'percent' as const })),
  ];
  const rows = starts.map((from) => [
    from,
    ...ends
      .slice(0, 60)
      .map((to) => ({ value: cells.get(`${from}\n${to}`) ?? 0, unit: 'percent' as const, trimmed: true })),
  ]);
  return shown([count('Ratings', starts.length)], [], [{ title: 'Within one year', columns, rows }]);
}

/** The rows of a list of quotes, in those of these columns that any row fills. */
function quoteList<Row extends { name?: string }>(
  quotes: Row[],
  all: [keyof Row, string, Unit?][],
): Presentation {
  const filled = all.filter(([key]) => quotes.some((quote) => quote[key] !== undefined));
  const columns = filled.map(([, label, unit]) => ({ label, unit, digits: 6 }));
  const rows = quotes.map((quote) => filled.map(([key]) => (quote[key] ?? null) as string | number | null));
  const names = new Set(quotes.map((quote) => quote.name)).size;
  return shown(
    [count('Quotes', quotes.length), count('Names', names)],
    [],
    [{ title: 'Quotes', columns, rows }],
  );
}

export function presentData(set: DataSet): Presentation {
  const own = presentContent(set);
  const isDated = set.asOf && !['chain', 'prices', 'spreads', 'returns'].includes(set.type);
  return isDated ? { ...own, headline: [...own.headline, { label: 'As of', value: set.asOf ?? null }] } : own;
}

function presentContent(set: DataSet): Presentation {
  switch (set.type) {
    case 'prices':
      return history(set.content, 'Price', 'money');
    case 'spreads':
      return history(set.content, 'Spread', 'bp');
    case 'returns':
      return returns(set.content);
    case 'chain':
      return chain(set.content);
    case 'curve':
      return termStructure(
        'Zero rate',
        set.content.map((point) => [point.maturity, point.rate]),
      );
    case 'default-rates':
      return termStructure(
        'Cumulative default rate',
        set.content.map((point) => [point.maturity, point.probability]),
      );
    case 'cds-quotes':
      return cdsQuotes(set.content);
    case 'transitions':
      return transitions(set.content);
    case 'bond-quotes':
      return quoteList(set.content, [
        ['name', 'Issuer'],
        ['id', 'Bond'],
        ['maturity', 'Maturity'],
        ['coupon', 'Coupon', 'percent'],
        ['frequency', 'Coupons a year', 'integer'],
        ['price', 'Clean price', 'number'],
        ['yield', 'Yield', 'percent'],
        ['currency', 'Currency'],
      ]);
    case 'peers':
      return quoteList(set.content, [
        ['name', 'Name'],
        ['rating', 'Rating'],
        ['sector', 'Sector'],
        ['region', 'Region'],
        ['tenor', 'Tenor'],
        ['spread', 'Spread', 'bp'],
      ]);
    case 'trades':
      return trades(set.content);
  }
}
