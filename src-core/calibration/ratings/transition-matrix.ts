/** From transitions as an agency prints them to each rating's survival curve. */
import { RatingChain } from '../../credit/rating-chain.ts';
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { Refusal, type Caveat } from '../../errors.ts';
import type { Transition } from '../../market/data-set.ts';
import { isDefaultState, isWithdrawnState, parseRating } from '../../market/ratings.ts';
import { mostBy } from '../../numerics/extremes.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import { zeros, type Matrix } from '../../numerics/linear-algebra.ts';
import { sum } from '../../numerics/statistics.ts';
import { inWords } from '../../report/format.ts';

const MOST_RATINGS = 40;
/** A row of figures printed to two decimals of a percent adds up to within this. */
const ROUNDING = 0.001 + 1e-9;
/** Where a curve's hazard rate may step, in years. */
const KNOTS = [0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, ...evenlySpaced(3, 30, 28)];

export interface RatingRow {
  name: string;
  /** Of the row as given. */
  total: number;
  withdrawn: number;
}

export interface RatingTable {
  rows: RatingRow[];
  /** With withdrawn ratings spread, and default as the last state. */
  matrix: Matrix;
  chain: RatingChain;
  caveats: Caveat[];
}

const isRated = (state: string) => !isDefaultState(state) && !isWithdrawnState(state);

function caveatsOf(rows: RatingRow[], transitions: Transition[], field: string): Caveat[] {
  const caveats: Caveat[] = [];
  const uneven = rows.filter(({ total }) => Math.abs(total - 1) > ROUNDING);
  if (uneven.length > 0) {
    caveats.push({
      code: 'row-does-not-add-up',
      about: field,
      message: `These rows do not add up to 100%, and were scaled to it: ${uneven.map(({ name, total }) => `${name} (${inWords(total, 'percent', 5)})`).join(', ')}.`,
      remedy: 'That is right if the matrix leaves out withdrawn ratings. Otherwise check the rows.',
    });
  }
  const most = mostBy(rows, (row) => row.withdrawn);
  if (most.withdrawn > 0) {
    caveats.push({
      code: 'withdrawn-ratings',
      about: field,
      message: `Withdrawn ratings, up to ${inWords(most.withdrawn, 'percent', 3)} a year for ${most.name}, were spread over the other states in proportion.`,
    });
  }
  if (
    transitions.some(
      ({ from, to, probability }) => isDefaultState(from) && !isDefaultState(to) && probability > 0,
    )
  )
    caveats.push({
      code: 'default-absorbs',
      about: field,
      message: 'The matrix lets names leave default. That row is not used: default is final.',
    });
  return caveats;
}

export function ratingTable(transitions: Transition[], field: string): RatingTable {
  const names = [...new Set(transitions.map(({ from }) => from))].filter(isRated);
  if (names.length === 0 || names.length > MOST_RATINGS)
    throw new Refusal(
      `The matrix (${field}) must have from 1 to ${MOST_RATINGS} ratings, not ${names.length}.`,
      field,
    );
  if (!transitions.some(({ to }) => isDefaultState(to)))
    throw new Refusal(`The matrix (${field}) has no state of default. Name it D or Default.`, field);
  const given = zeros(names.length, names.length + 1);
  const withdrawn = names.map(() => 0);
  const seen = new Set<string>();
  transitions.forEach(({ from, to, probability }, row) => {
    const at = `${field}.${row}.to`;
    if (seen.has(`${from}\n${to}`))
      throw new Refusal(`The move from ${from} to ${to} (${at}) is given twice.`, at);
    seen.add(`${from}\n${to}`);
    const [start, end] = [names.indexOf(from), isDefaultState(to) ? names.length : names.indexOf(to)];
    if (start < 0 || probability === 0) return;
    if (isWithdrawnState(to)) withdrawn[start] += probability;
    else if (end >= 0) given[start][end] += probability;
    else
      throw new Refusal(
        `Names move from ${from} to ${to} (${at}), but no row says where they go from ${to}. Add that row.`,
        at,
      );
  });
  const rows = names.map((name, i) => ({
    name,
    total: sum(given[i]) + withdrawn[i],
    withdrawn: withdrawn[i],
  }));
  const wrong = rows.find((row) => row.total < 0.5 || row.total > 1.25 || row.total === row.withdrawn);
  if (wrong) {
    throw new Refusal(
      `The row of ${wrong.name} (${field}) adds up to ${inWords(wrong.total, 'percent')}, of which ${inWords(wrong.withdrawn, 'percent')} is withdrawn. Its moves, staying included, must come to about 100%.`,
      field,
    );
  }
  const matrix = [...given.map((row) => row.map((value) => value / sum(row))), [...names.map(() => 0), 1]];
  return { rows, matrix, chain: new RatingChain(matrix), caveats: caveatsOf(rows, transitions, field) };
}

/** Each rating's real-world curve, exact at `maturities` and at whole years up to 30. */
export function ratingCurves({ rows, chain }: RatingTable, maturities: number[] = []): SurvivalCurve[] {
  const times = [...new Set([...KNOTS, ...maturities])].sort((a, b) => a - b);
  const highest = rows.map(() => 0);
  // The running maximum keeps rounding from making a hazard rate negative.
  const chances = times.map((time) => {
    const found = chain.defaultProbabilities(time);
    return rows.map((_, i) => (highest[i] = Math.max(highest[i], found[i])));
  });
  return rows.map((_, i) =>
    SurvivalCurve.through(
      times.map((maturity, t) => ({ maturity, probability: chances[t][i] })),
      'real-world',
    ),
  );
}

/** Neighbouring ratings of which the better defaults more. A bank's own grades are taken to be listed best first. */
export function inversions({ rows, chain }: RatingTable, maturities: number[]) {
  const notches = rows.map(({ name }) => parseRating(name)?.best);
  const order = [...rows.keys()].sort((a, b) =>
    notches.includes(undefined) ? a - b : Number(notches[a]) - Number(notches[b]),
  );
  const chances = maturities.map((maturity) => chain.defaultProbabilities(maturity));
  return order.slice(1).flatMap((worse, place) => {
    const better = order[place];
    const first = chances.findIndex((chance) => chance[better] > chance[worse] + 1e-12);
    return first < 0
      ? []
      : { better: rows[better].name, worse: rows[worse].name, maturity: maturities[first] };
  });
}
