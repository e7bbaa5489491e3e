import type { z } from 'zod';
import { USUAL_RECOVERY } from '../../../credit/recovery.ts';
import { MEASURE_NAMES, SurvivalCurve, type ProbabilityMeasure } from '../../../credit/survival-curve.ts';
import type { DefaultRate } from '../../../market/data-set.ts';
import { SPREAD_TENOR } from '../../../market/shock.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type { Chart, Presentation } from '../../../report/presentation.ts';
import { MAX_YEARS } from '../../fields/common.ts';
import { intensityField } from '../../fields/counterparty.ts';
import { faceRecoveryField } from '../../fields/credit.ts';
import { group, list, number, text } from '../../framework/fields.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { series, tableOf } from '../../framework/presenting.ts';
import { defaultRateColumns, MATURITY_AXIS, PROBABILITY_AXIS } from '../named-curves.ts';

const LISTED_YEARS = [1, 2, 3, 5, 7, 10, 15, 20, 30];

const schema = group(
  { label: 'Credit curves' },
  {
    name: text({ label: 'Name', role: 'credit' }).optional(),
    curves: list(
      {
        label: 'Curves',
        role: 'credit',
        help: 'Link each to a fit of CDS, bonds, a rating, a proxy or the firm’s assets.',
      },
      group(
        { label: 'Curve', slots: ['credit-curve'] },
        {
          source: text({ label: 'Source' }),
          intensity: intensityField,
          recovery: faceRecoveryField().default(USUAL_RECOVERY),
        },
      ),
    ).max(8),
    horizon: number({ label: 'Horizon', role: 'time', unit: 'years', plausible: [1, 30] })
      .min(1)
      .max(MAX_YEARS)
      .default(10),
  },
);

type Input = z.infer<typeof schema>;

interface Result {
  curves: {
    source: string;
    measure: ProbabilityMeasure | null;
    defaultRates: DefaultRate[];
    /** Both to five years. The spread is loss given default × the average hazard rate. */
    defaultProbability: number;
    spread: number;
    /** At each of `times`. */
    probabilities: number[];
    spreads: number[];
  }[];
  times: number[];
}

function run({ curves, horizon }: Input): Result {
  const times = evenlySpaced(0, horizon, 81);
  return {
    times,
    curves: curves.map(({ source, intensity, recovery }, i) => {
      const curve = new SurvivalCurve(intensity);
      const earlier = curves.slice(0, i).filter((other) => other.source === source).length;
      return {
        source: earlier > 0 ? `${source} (${earlier + 1})` : source,
        measure: curve.measure ?? null,
        defaultRates: curve.defaultRates(LISTED_YEARS.filter((years) => years <= horizon)),
        defaultProbability: curve.defaultProbability(SPREAD_TENOR),
        spread: curve.spread(SPREAD_TENOR, 1 - recovery),
        probabilities: times.map((time) => curve.defaultProbability(time)),
        spreads: times.map((time) => curve.spread(time, 1 - recovery)),
      };
    }),
  };
}

function present({ curves, times }: Result, { name }: Input): Presentation {
  const chart = (title: string, y: Chart['y'], key: 'probabilities' | 'spreads'): Chart => ({
    title,
    x: MATURITY_AXIS,
    y: { ...y, fromZero: true },
    series: curves.map((curve) =>
      series(curve.source, times, curve[key], curve.measure === 'real-world' ? 'dashed' : 'line'),
    ),
    note: 'Real-world curves are dashed. Each is extended at its last hazard rate.',
  });
  const chances = curves.map(
    ({ source, defaultProbability }) => `${inWords(defaultProbability, 'percent', 3)} (${source})`,
  );
  const isMixed = new Set(curves.flatMap(({ measure }) => measure ?? [])).size > 1;
  return {
    summary: `The five-year PD${name ? ` of ${name}` : ''} is ${chances.join(', ')}.${isMixed ? ' Risk-neutral curves hold a premium for risk, and real-world ones do not.' : ''}`,
    subject: { what: 'Credit curves side by side', counterparties: name ? [name] : [] },
    headline: curves.slice(0, 6).map(({ source, defaultProbability }, i) => ({
      key: `curves.${i}.defaultProbability`,
      label: source,
      value: defaultProbability,
      unit: 'percent',
      digits: 3,
      note: '5Y PD',
    })),
    charts: [
      { ...chart('Cumulative default probability', PROBABILITY_AXIS, 'probabilities'), placement: 'front' },
      chart('Credit spread', { label: 'LGD × average hazard rate', unit: 'bp' }, 'spreads'),
    ],
    details: [],
    tables: [
      tableOf('PD by source', curves, [
        ['Source', 'source'],
        ['Measure', ({ measure }) => measure && MEASURE_NAMES[measure]],
        ['5Y spread', 'spread', { unit: 'bp', digits: 3 }],
        ...defaultRateColumns(curves[0].defaultRates),
      ]),
    ],
  };
}

const stepped = (measure: ProbabilityMeasure, ...values: number[]) => ({
  steps: values.map((value, i) => ({ until: [2, 5, 10][i], value })),
  measure,
});

export const creditCurves = defineJob({
  kind: 'credit-curves',
  title: 'Curves side by side',
  section: 'calibrate',
  purpose: 'Chart one name’s credit curves from CDS, bonds, its rating and its shares together.',
  method: {
    use: 'Shows how far a name’s sources of credit agree, before one of them is chosen to price with.',
    assumptions: ['Each curve is drawn as its fit gave it, under its own measure and at its own recovery.'],
    equations: ['PD(t) = 1 − Q(t)', 'spread(t) = −(1 − R) ln Q(t) / t'],
    source: 'The linked calibrations',
  },
  schema,
  example: {
    curves: [
      { source: 'CDS', intensity: stepped('risk-neutral', 0.012, 0.023, 0.031) },
      { source: 'Bonds', intensity: stepped('risk-neutral', 0.016, 0.028, 0.034) },
      { source: 'Rating BBB', intensity: stepped('real-world', 0.002, 0.004, 0.006) },
    ],
  },
  run,
  present,
  name({ curves }, { name }) {
    const sources = curves.map(({ source }) => source).join(', ');
    return name ? `${name}: credit curves` : sources.slice(0, 100);
  },
});
