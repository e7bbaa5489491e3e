import { inWords } from '../../../report/format.ts';
import { defineJob } from '../../framework/job-kind.ts';
import type { Offer } from '../../framework/slots.ts';
import { present } from './present.ts';
import { run } from './run.ts';
import { schema } from './schema.ts';

const NO_STOCK =
  'The Sharpe bound was fitted with no Sharpe ratio for the stock, so it leaves too little for default risk. Link the credit Sharpe ratio in its place.';

export const fitSharpe = defineJob({
  kind: 'fit-sharpe',
  title: 'Sharpe bound',
  section: 'calibrate',
  purpose: 'Find the Sharpe bound that the market’s own credit prices imply.',
  method: {
    use: 'Good-deal bounds need a bound. Names that have CDS show what the market asks for default risk, and so which bound to use for names that have none.',
    assumptions: [
      'The market asks no more for a name without quotes than for quoted names of its rating.',
      'All of the gap between the two hazard rates is a premium for default itself. A CIR curve is read through its hazard rate.',
    ],
    equations: ['y = max over t ≤ horizon of |λ*(t) − λ(t)| / √λ(t)', 'C = √(h² + y²)'],
    source: 'Murgoci’s thesis, chapter 3',
  },
  schema,
  example: {
    source: 'panel',
    peers: { file: 'data/simulated-peers.csv' },
    transitions: { file: 'data/simulated-transitions.csv' },
    rate: 0.04,
    stockSharpe: 0.3,
  },
  run,
  present,
  name: ({ creditSharpe, names }) =>
    `Credit Sharpe ratio of ${inWords(creditSharpe, 'number', 3)}${names ? ` from ${names.length} names` : ''}`,
  provides: ['credit-sharpe', 'sharpe-bound'],
  offers(result, { stockSharpe }) {
    const asOf = result.valuationDate ?? undefined;
    const caution = stockSharpe === 0 && { caution: NO_STOCK };
    return [{ ...result, name: undefined }, ...(result.ratings ?? [])].flatMap(
      ({ name: part, creditSharpe, sharpeBound }): Offer[] => [
        { slot: 'credit-sharpe', value: creditSharpe, part, asOf, secondary: part !== undefined },
        { slot: 'sharpe-bound', value: sharpeBound, part, asOf, secondary: true, ...caution },
      ],
    );
  },
  redraw: () => 'A Sharpe bound is a choice, and is held.',
});
