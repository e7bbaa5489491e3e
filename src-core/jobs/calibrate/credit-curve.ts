/** Fields, checks and displays shared by the jobs that read or fit a credit curve. */
import { measureSpreadMoves, type SpreadMoves } from '../../calibration/intensity/spread-history.ts';
import { orderedRates, type ReversionSource } from '../../calibration/intensity/term-structure.ts';
import type { Cir } from '../../credit/cir.ts';
import { MEASURE_NAMES, SurvivalCurve, type ProbabilityMeasure } from '../../credit/survival-curve.ts';
import type { Trigger } from '../../credit/trigger.ts';
import { Refusal } from '../../errors.ts';
import type { DefaultRate } from '../../market/data-set.ts';
import { spreadCaveats } from '../../market/series-checks.ts';
import { inWords } from '../../report/format.ts';
import type { Figure } from '../../report/presentation.ts';
import { distinct, MAX_YEARS } from '../fields/common.ts';
import { recoveryField } from '../fields/credit.ts';
import { choice, data, number, table, type DataReference } from '../framework/fields.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { required } from '../framework/validate.ts';
import { seriesUsed, warnAbout, type SeriesUsed } from './firm.ts';

export const defaultRatesField = table(
  {
    label: 'Default rates',
    role: 'credit',
    sameName: true,
    data: 'default-rates',
    slots: ['default-rates'],
    help: 'Cumulative probabilities of default: a row of a rating table, or a fitted CDS curve. Without them, the latest quote of the spread history is used.',
  },
  {
    maturity: number({ label: 'Maturity', unit: 'years', plausible: [0.01, 50] })
      .min(0.001)
      .max(MAX_YEARS),
    probability: number({ label: 'Default rate', unit: 'percent', plausible: [0, 1] })
      .min(0)
      .max(1),
  },
)
  .max(200)
  .refine(...distinct('maturity'));

export const measureField = choice(
  {
    label: 'Given default rates are',
    when: { field: 'defaultRates' },
    role: 'credit',
    help: 'Rating tables are real-world and CDS curves risk-neutral, as is a spread history used alone. The label goes with the result, so that a pricer can warn of a mismatch.',
  },
  MEASURE_NAMES,
);

export const spreadHistoryFields = {
  spreads: data({ label: 'CDS spreads' }, 'spreads'),
  tenor: number({
    label: 'Tenor',
    plausible: [0.5, 30],
    unit: 'years',
    help: 'Of the quoted contract. Five years is the usual one.',
  })
    .min(0.25)
    .max(50)
    .default(5),
  recovery: recoveryField,
};

interface SpreadHistory {
  spreads: DataReference<'spreads'>;
  tenor: number;
  recovery: number;
}

/** A spread history as far as it was used, with its tenor in years. */
export type SpreadsUsed = SeriesUsed & { tenor: number };

function readSpreads({ spreads: reference, tenor, recovery }: SpreadHistory, context: JobContext) {
  const field = 'spreadHistory.spreads';
  const spreads = context.data(reference, field);
  const moves = measureSpreadMoves(spreads, tenor, recovery, field);
  const quote: SpreadsUsed = { ...seriesUsed(spreads, reference, context), tenor };
  warnAbout(quote.name, spreadCaveats(spreads, { field, omit: reference.omit }), context);
  if (moves.unchanged > 0.3) {
    context.warn({
      code: 'stale-spreads',
      about: field,
      message: `The spread of ${quote.name} is unchanged on ${inWords(moves.unchanged, 'percent', 2)} of days, so the quotes look stale and their volatility is uncertain.`,
      remedy: 'Use a more liquid tenor or period.',
    });
  }
  return { moves, quote };
}

export function spreadFigure({ name, last, lastDate, tenor }: SpreadsUsed): Figure {
  const shown = {
    unit: 'bp',
    digits: 5,
    trimmed: true,
    note: `${name}, ${inWords(tenor, 'years')}, on ${lastDate}`,
  } as const;
  return { key: 'used.spreads.last', label: 'Last CDS spread', value: last, ...shown };
}

/** The default rates in order: those given, or else the one that the spread history's latest quote implies. */
export function readCreditCurve(
  input: { defaultRates?: DefaultRate[]; measure: ProbabilityMeasure; spreadHistory?: SpreadHistory },
  context: JobContext,
): { rates: DefaultRate[]; measure: ProbabilityMeasure; moves?: SpreadMoves; quote?: SpreadsUsed } {
  const history = input.spreadHistory && readSpreads(input.spreadHistory, context);
  const moves = history?.moves;
  if (moves && !input.defaultRates) {
    const [latest] = new SurvivalCurve(moves.latestHazard).defaultRates([moves.tenor]);
    if (latest.probability < 1) return { rates: [latest], measure: 'risk-neutral', ...history };
    throw new Refusal(
      `The spread on ${moves.lastDate} (spreadHistory.spreads) makes default certain. Check its unit: basis points, percent or decimal.`,
      'spreadHistory.spreads',
    );
  }
  const reason = 'unless there is a spread history';
  const given = required(input.defaultRates, 'defaultRates', 'A credit curve', reason);
  return { rates: orderedRates(given, 'defaultRates'), measure: input.measure, ...history };
}

/** `remedy` starts the sentence that says what to try. */
export function unconverged(remedy: string): Refusal {
  return new Refusal(
    `The fit to these default rates did not converge. ${remedy}, or remove a rate that is out of line with the others.`,
    'defaultRates',
  );
}

const SOURCE_NOTES: Record<ReversionSource, string> = {
  fitted: 'Fitted to the default rates',
  input: 'Input',
  estimated: 'Estimated from the spread history',
  assumed: 'Assumed',
};

/** Parameters as figures under the result's `path`, each noting where it came from and whether it is on a bound. */
function parameterFigures<Name extends string>(labels: Record<Name, Omit<Figure, 'value'>>) {
  return (
    path: string,
    values: Record<Name, number>,
    sources: Partial<Record<Name, ReversionSource>>,
    bounds: string[],
  ): Figure[] =>
    (Object.keys(labels) as Name[]).map((name) => ({
      ...labels[name],
      key: `${path}.${name}`,
      value: values[name],
      note: SOURCE_NOTES[sources[name] ?? 'fitted'] + (bounds.includes(name) ? ', on its bound' : ''),
    }));
}

const TRIGGER_LABELS = {
  initial: { label: 'Initial intensity', symbol: 'Λ(1)', unit: 'perStep' },
  omega: { label: 'Constant', symbol: 'w', unit: 'perStep' },
  persistence: { label: 'Persistence', symbol: 'b', unit: 'number', digits: 7 },
  marketLoading: { label: 'Market loading', symbol: 'a', unit: 'perStep', digits: 4 },
  ownLoading: { label: 'Own loading', symbol: 'c', unit: 'perStep', digits: 4 },
} as const;

const CIR_LABELS = {
  initial: { label: 'Initial intensity', symbol: 'λ₀', unit: 'perYear' },
  meanReversion: { label: 'Mean reversion', symbol: 'κ', unit: 'perYear', digits: 4 },
  longRun: { label: 'Long-run intensity', symbol: 'θ', unit: 'perYear' },
  volatility: { label: 'Volatility', symbol: 'σ', unit: 'number', digits: 4 },
} as const;

export const triggerFigures = parameterFigures<keyof Trigger>(TRIGGER_LABELS);
export const cirFigures = parameterFigures<keyof Cir>(CIR_LABELS);

/** A parameter of either model, in words. */
export function parameterName(name: string): string {
  const labels: Record<string, { label: string } | undefined> = { ...TRIGGER_LABELS, ...CIR_LABELS };
  return labels[name]?.label.toLowerCase() ?? name;
}
