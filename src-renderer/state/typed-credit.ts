/** A counterparty known only by its CDS spread or its rating, as the blocks that a calibration would offer. */
import { USUAL_RECOVERY } from '../../src-core/credit/recovery.ts';
import type { ProbabilityMeasure } from '../../src-core/credit/survival-curve.ts';
import type { Problem } from '../../src-core/errors.ts';
import type { Field } from '../../src-core/jobs/framework/form.ts';
import type { Offer } from '../../src-core/jobs/framework/slots.ts';
import { SPREAD_TENOR } from '../../src-core/market/shock.ts';
import { inWords } from '../../src-core/report/format.ts';

/** A number may still be text that could not be read. */
export interface TypedCredit {
  spread?: number | string;
  rating?: string;
  recovery?: number | string;
}

const BENCHMARK_YEARS = 3;
const MAX_RECOVERY = 0.99;

/** Three-year default rates of credit quality steps 1 to 6: Regulation (EU) 2016/1799, Annex I, table 1, mid values. */
const BENCHMARKS: Record<string, number> = {
  'AAA to AA': 0.001,
  A: 0.0025,
  BBB: 0.01,
  BB: 0.075,
  B: 0.2,
  CCC: 0.34,
};

export const ratingField: Field = {
  key: 'rating',
  label: 'Rating',
  help: 'Gives a real-world PD, and so a good-deal band. It takes the EU’s benchmark default rates: for your own, calibrate Rating curves.',
  optional: true,
  control: 'choice',
  choices: Object.keys(BENCHMARKS).map((value) => ({ value, label: value })),
};

export const typedCreditFields: Field[] = [
  {
    key: 'spread',
    label: '5Y CDS spread',
    help: 'Taken as a flat curve: hazard rate = spread / LGD. For a term structure, calibrate a CDS curve.',
    optional: true,
    control: 'number',
    unit: 'bp',
    plausible: [5e-4, 0.5],
  },
  ratingField,
  {
    key: 'recovery',
    label: 'Recovery',
    help: 'LGD is 100% less this. Senior debt is quoted at 40%.',
    optional: false,
    default: USUAL_RECOVERY,
    control: 'number',
    unit: 'percent',
    plausible: [0.05, 0.9],
  },
];

export function creditProblems({ spread = 0, recovery = USUAL_RECOVERY }: TypedCredit): Problem[] {
  const isUpTo = (most: number, value: unknown) => typeof value === 'number' && value >= 0 && value <= most;
  const problem = (key: string, message: string) => [{ field: `counterparty.${key}`, message }];
  return [
    ...(isUpTo(1, spread) ? [] : problem('spread', '5Y CDS spread must be from 0 to 10,000 bp.')),
    ...(isUpTo(MAX_RECOVERY, recovery) ? [] : problem('recovery', 'Recovery must be from 0% to 99%.')),
  ];
}

const flat = (value: number, measure: ProbabilityMeasure) => ({
  steps: [{ until: SPREAD_TENOR, value }],
  measure,
});

/** The bounds start from the rating's default rate where there is one. Replication and standard CVA need the spread. */
export function creditOffers(credit: TypedCredit): Offer[] {
  if (creditProblems(credit).length > 0) return [];
  const { spread, rating } = credit;
  const recovery = Number(credit.recovery ?? USUAL_RECOVERY);
  const lossGivenDefault = 1 - recovery;
  const market = typeof spread === 'number' && flat(spread / lossGivenDefault, 'risk-neutral');
  const intensity = rating ? flat(-Math.log1p(-BENCHMARKS[rating]) / BENCHMARK_YEARS, 'real-world') : market;
  if (!intensity) return [];
  const own: Offer = { slot: 'intensity-counterparty', value: { lossGivenDefault, intensity } };
  if (!market) return [own];
  const value = { recovery, intensity: market };
  return [own, { slot: 'hazard-counterparty', value }, { slot: 'market-credit', value }];
}

/** For a report, which otherwise has only the hazard rates. */
export function creditInWords({ spread, rating, recovery = USUAL_RECOVERY }: TypedCredit): string {
  const terms = [
    spread !== undefined && `5Y CDS spread ${inWords(Number(spread), 'bp')}`,
    rating && `rating ${rating}, at the EU benchmark 3Y PD of ${inWords(BENCHMARKS[rating], 'percent')}`,
    `recovery ${inWords(Number(recovery), 'percent')}`,
  ];
  return `Typed: ${terms.filter(Boolean).join('; ')}`;
}
