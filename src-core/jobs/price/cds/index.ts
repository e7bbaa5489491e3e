import { inWords } from '../../../report/format.ts';
import { ISDA_METHOD } from '../../fields/cds.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { present } from './present.ts';
import { run } from './run.ts';
import { schema } from './schema.ts';

export const cds = defineJob({
  kind: 'cds',
  title: 'Credit default swap',
  section: 'price',
  purpose: 'Converts between a CDS spread and its upfront, or values a contract on a fitted curve.',
  method: {
    use: 'For the cash that changes hands on a standard single-name CDS, and its risk.',
    ...ISDA_METHOD,
  },
  schema,
  example: {
    valuationDate: '2024-06-28',
    maturity: '5Y',
    notional: 10_000_000,
    coupon: 0.01,
    quotedSpread: 0.016,
    recovery: 0.4,
    rate: 0.04,
  },
  run,
  present,
  name: ({ maturity, parSpread }) => `CDS to ${maturity} at ${inWords(parSpread, 'bp')}`,
});
