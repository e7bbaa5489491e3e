import type { z } from 'zod';
import {
  inversions,
  ratingCurves,
  ratingTable,
  type RatingRow,
} from '../../../calibration/ratings/transition-matrix.ts';
import { Refusal } from '../../../errors.ts';
import type { DefaultRate } from '../../../market/data-set.ts';
import { findRating } from '../../../market/ratings.ts';
import type { Matrix } from '../../../numerics/linear-algebra.ts';
import { inWords } from '../../../report/format.ts';
import { firstFew } from '../../../wording.ts';
import { MAX_YEARS } from '../../fields/common.ts';
import { recoveryField, transitionsField } from '../../fields/credit.ts';
import { group, numbers, text } from '../../framework/fields.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { namedCurve, type NamedCurve } from '../named-curves.ts';

export const schema = group(
  { label: 'Rating curves' },
  {
    transitions: transitionsField(),
    rating: text({
      label: 'Rating',
      role: 'credit',
      help: 'The counterparty’s, on any agency’s scale: BBB+ or Baa1. Left empty, each link chooses its own.',
    }).optional(),
    name: text({ label: 'Name', role: 'credit', help: 'The counterparty that has this rating.' }).optional(),
    maturities: numbers({
      label: 'Maturities',
      role: 'time',
      help: 'In years. The default rates are listed at these, and a linked intensity or counterparty is fitted to them.',
    })
      .max(100)
      .refine(
        (all) => all.every((years) => years >= 0.001 && years <= MAX_YEARS),
        `must each lie between 0.001 and ${MAX_YEARS} years`,
      )
      .refine((all) => new Set(all).size === all.length, 'must not repeat a maturity')
      .default([1, 2, 3, 5, 7, 10]),
    recovery: recoveryField,
  },
);

export type FitRatingsInput = z.infer<typeof schema>;

export interface FitRatingsResult {
  /** In the matrix's order. */
  ratings: (RatingRow & { defaultRates: DefaultRate[] })[];
  /** For each of `ratings`. */
  curves: NamedCurve[];
  /** The position of the rating asked for. */
  chosen: number | null;
  /** For one year, with withdrawn ratings spread. Default is the last column. */
  matrix: Matrix;
  /** The rates of the matrix's logarithm that were below zero. Null when it has no logarithm. */
  negativeRates: number | null;
}

function choose(names: string[], rating: string, context: JobContext): number {
  const found = findRating(names, rating);
  if (!found) {
    const message = `Rating (rating) must be one that the matrix has, not "${rating}". It has ${firstFew(names, 25)}.`;
    throw Refusal.of({ code: 'unknown-rating', field: 'rating', message });
  }
  if (!found.exact) {
    context.warn({
      code: 'rating-by-grade',
      about: 'rating',
      message: `The matrix has no row of its own for ${rating}, so that of ${names[found.index]} is used.`,
      remedy: 'A matrix by notch tells them apart.',
    });
  }
  return found.index;
}

export function run(input: FitRatingsInput, context: JobContext): FitRatingsResult {
  const table = ratingTable(input.transitions, 'transitions');
  const names = table.rows.map(({ name }) => name);
  const chosen = input.rating === undefined ? null : choose(names, input.rating, context);
  for (const caveat of table.caveats) context.warn(caveat);
  const rising = input.maturities.toSorted((a, b) => a - b);
  const inverted = inversions(table, rising);
  if (inverted.length > 0) {
    const pairs = inverted.map(
      ({ better, worse, maturity }) => `${better} than ${worse} by ${inWords(maturity, 'years')}`,
    );
    context.warn({
      code: 'ratings-out-of-order',
      about: 'transitions',
      message: `A better rating defaults more than a worse one: ${firstFew(pairs, 8)}.`,
      remedy: 'Check those rows. Thin samples do this by notch, and a matrix by letter grade is steadier.',
    });
  }
  const chances = input.maturities.map((maturity) => table.chain.defaultProbabilities(maturity));
  if (chosen !== null && table.chain.defaultProbabilities(1)[chosen] === 0) {
    context.warn({
      code: 'no-default-seen',
      about: 'rating',
      message: `The matrix shows no default of ${names[chosen]} within a year, so a shorter trade gets no CVA from it.`,
    });
  }
  return {
    ratings: table.rows.map((row, i) => ({
      ...row,
      defaultRates: input.maturities.map((maturity, t) => ({ maturity, probability: chances[t][i] })),
    })),
    curves: ratingCurves(table, input.maturities).map((curve, i) =>
      namedCurve(names[i], curve.steps(), 'real-world', input.recovery),
    ),
    chosen,
    matrix: table.matrix.slice(0, -1),
    negativeRates: table.chain.negativeRates,
  };
}
