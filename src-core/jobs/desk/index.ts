import { defineJob } from '../framework/job-kind.ts';
import { present } from './present.ts';
import { recipe } from './recipe.ts';
import { schema } from './schema.ts';
import { follow } from './steps.ts';

const series = (file: string, ...columns: string[]) =>
  columns.map((column) => ({ file: `data/${file}`, column }));

export const desk = defineJob({
  kind: 'desk',
  title: 'Desk',
  section: 'book',
  purpose: 'From a trade list and market files to a valued book: calibrates every name as of one date.',
  method: {
    use: 'For the daily run. It matches the names in the trades to the series in the files, calibrates each as an ordinary run, and values the book.',
    assumptions: [
      'Nothing after the as-of date is used. A series with no value that day gives its latest earlier one.',
      'Each stock has Heston-Nandi GARCH against the index, at the highest sound peak of its likelihood. Volatilities come from history, and not from options.',
      'A single CDS spread gives a flat hazard rate. Recovery is 40% and dividends are nil, unless they are given.',
      'Under the intensity model, default is independent of the underlyings. The hybrid and structural models hold wrong-way risk.',
      'Trades of a name with no data, or whose calibration fails, are set aside, and the totals are then partial.',
    ],
    equations: [
      'CVA = LGD · E[∫ D(t) · exposure(t) · dPD(t)]',
      'cause k = CVA(after changes 1 to k) − CVA(after changes 1 to k − 1), on the same random numbers',
    ],
    source: 'The methods of the calibrations and of the book, each of which is a run of its own.',
  },
  schema,
  example: {
    trades: { file: 'data/desk-trades.csv' },
    prices: series('desk-prices.csv', 'ALDR US Equity', 'MAPL US Equity', 'ROWN US Equity'),
    index: { file: 'data/desk-index.csv' },
    spreads: series('desk-spreads.csv', 'Birch Bank CDS 5Y', 'Cedar Capital CDS 5Y', 'Elm Securities CDS 5Y'),
    rate: { file: 'data/desk-curves.csv' },
    simulation: { paths: 1000 },
  },
  run: (input, context) => follow(recipe(input, context), context),
  present,
  name: ({ asOf }) => `Desk on ${asOf}`,
});
