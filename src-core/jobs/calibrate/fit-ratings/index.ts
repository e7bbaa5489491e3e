import { defineJob } from '../../framework/job-kind.ts';
import { CURVE_SLOTS, curveOffers, partOf } from '../named-curves.ts';
import { present } from './present.ts';
import { run, schema } from './run.ts';

export const fitRatings = defineJob({
  kind: 'fit-ratings',
  title: 'Rating curves',
  section: 'calibrate',
  purpose: 'Turn a rating transition matrix into a default curve for each rating.',
  method: {
    use: 'For a counterparty known only by its rating. The curve is real-world, which is what good-deal bounds start from.',
    assumptions: [
      'Next year’s rating depends only on today’s, by the same matrix every year. Default is final.',
      'Names whose rating is withdrawn fare as the others do.',
      'Between whole years, defaults fall as the matrix’s generator has them, scaled to meet the matrix.',
    ],
    equations: [
      'PD(n) = (Pⁿ)[rating, D]',
      'PD(n + f) = (Pⁿ d)[rating],  dᵢ = P[i, D] × exp(fQ)[i, D] / exp(Q)[i, D]',
      'Q = ln P, with negative rates set to zero',
    ],
    source: 'A Markov chain on ratings',
  },
  schema,
  example: { transitions: { file: 'data/simulated-transitions.csv' }, rating: 'BBB' },
  run,
  present,
  name: ({ chosen }, { name, rating }) =>
    chosen === null ? 'Default curves by rating' : `${name ? `${name}: ` : ''}${rating} default curve`,
  provides: CURVE_SLOTS,
  offers({ curves, chosen }, { name, maturities }) {
    const own = chosen === null ? curves : [curves[chosen]];
    return own.flatMap((curve) => {
      const part = chosen === null ? partOf(curve, curves) : undefined;
      return curveOffers(
        { ...curve, name: name ?? null },
        { source: `Rating ${curve.name}`, part, maturities },
      );
    });
  },
  redraw: () => 'A transition matrix does not say how many names it was counted from.',
});
