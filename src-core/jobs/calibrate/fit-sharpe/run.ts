import { curveThrough } from '../../../calibration/cds/market.ts';
import { ratingCurves, ratingTable } from '../../../calibration/ratings/transition-matrix.ts';
import {
  covering,
  sharpeStretches,
  summariseRatios,
  wholeBound,
  widest,
  type SharpeStretch,
} from '../../../calibration/sharpe/implied.ts';
import { MEASURE_NAMES, SurvivalCurve, type ProbabilityMeasure } from '../../../credit/survival-curve.ts';
import { Refusal, type Fix } from '../../../errors.ts';
import type { IsoDate } from '../../../market/dates.ts';
import { findRating } from '../../../market/ratings.ts';
import { MAX_SHARPE_BOUND } from '../../../models/good-deal/market.ts';
import { inWords } from '../../../report/format.ts';
import { firstFew } from '../../../wording.ts';
import { valuationDateOf } from '../../fields/credit.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import { peersOf } from '../peers.ts';
import type { FitSharpeInput } from './schema.ts';

export interface PanelName {
  name: string;
  rating: string;
  /** The row of the matrix that it was set against. */
  row: string;
  /** The two hazard rates on the stretch that sets its ratio. */
  binding: SharpeStretch;
  creditSharpe: number;
}

export interface FitSharpeResult {
  /** y, and √(stockSharpe² + y²). */
  creditSharpe: number;
  sharpeBound: number;
  /** For one name: each stretch of time up to the horizon, and the one that sets y. */
  stretches: SharpeStretch[] | null;
  binding: SharpeStretch | null;
  /** For a panel. Ratings are in the matrix's order. */
  valuationDate: IsoDate | null;
  names: PanelName[] | null;
  ratings: ({ name: string } & ReturnType<typeof summariseRatios>)[] | null;
}

const FLOOR: Fix = { label: 'Floor it at 3 bp a year', set: { floor: 0.0003 } };
/** Why a name of a panel is left out, by the warning's code. */
const LEFT_OUT = {
  'unknown-rating': 'the matrix has no row for their rating',
  'unreachable-quote': 'no hazard rates give their spreads',
  'no-real-world-default': 'their rating never defaults at first, which no finite bound can price',
};
const NO_PANEL = { valuationDate: null, names: null, ratings: null };

function forName(input: FitSharpeInput, context: JobContext): Omit<FitSharpeResult, 'sharpeBound'> {
  const curveAt = (field: 'realWorld' | 'market', label: string, measure: ProbabilityMeasure) => {
    const curve = new SurvivalCurve(required(input[field], field, label, 'for one name'));
    if (curve.measure && curve.measure !== measure) {
      const message = `${label} (${field}) holds a ${MEASURE_NAMES[curve.measure].toLowerCase()} curve, so the ratio measures no premium for default risk.`;
      const remedy = 'Set a rating curve against CDS or bonds.';
      context.warn({ code: 'measure-mismatch', about: field, message, remedy });
    }
    return curve;
  };
  const real = curveAt('realWorld', 'Real-world intensity', 'real-world');
  const priced = curveAt('market', 'Market intensity', 'risk-neutral');
  const stretches = sharpeStretches(real, priced, input.horizon, input.floor);
  const binding = widest(stretches);
  if (binding.sharpe === Infinity) {
    throw Refusal.of({
      code: 'no-real-world-default',
      field: 'realWorld',
      message: `Real-world intensity (realWorld) is zero at ${inWords(binding.from, 'years')}, where the market’s is not, and no finite bound admits that. Set a least real-world intensity (floor).`,
      fix: FLOOR,
    });
  }
  return { creditSharpe: binding.sharpe, stretches, binding, ...NO_PANEL };
}

function forPanel(input: FitSharpeInput, context: JobContext): Omit<FitSharpeResult, 'sharpeBound'> {
  const reason = 'for a panel';
  const rows = required(input.peers, 'peers', 'Peers', reason);
  const transitions = required(input.transitions, 'transitions', 'Transition matrix', reason);
  const table = ratingTable(transitions, 'transitions');
  const rate = required(input.rate, 'rate', 'Interest rate', reason);
  const valuationDate = valuationDateOf(input.valuationDate, rows, context);
  for (const caveat of table.caveats) context.warn(caveat);
  const [grades, real] = [table.rows.map(({ name }) => name), ratingCurves(table)];
  const peers = peersOf(rows, valuationDate, rate);
  const outcomes = peers.map(({ name, rating, quotes }, i): PanelName | keyof typeof LEFT_OUT => {
    context.progress(i / peers.length, 'Bootstrapping');
    const found = findRating(grades, rating);
    if (!found) return 'unknown-rating';
    const { steps, dropped } = curveThrough(quotes, input.recovery);
    if (dropped.length > 0) return 'unreachable-quote';
    const priced = new SurvivalCurve({ steps });
    const binding = widest(sharpeStretches(real[found.index], priced, input.horizon, input.floor));
    if (binding.sharpe === Infinity) return 'no-real-world-default';
    return { name, rating, row: grades[found.index], binding, creditSharpe: binding.sharpe };
  });
  const names = outcomes.filter((outcome) => typeof outcome !== 'string');
  const caveats = Object.entries(LEFT_OUT).flatMap(([code, why]) => {
    const left = peers
      .filter((_, i) => outcomes[i] === code)
      .map(({ name, rating }) => `${name} (${rating})`);
    const fix = code === 'no-real-world-default' ? FLOOR : undefined;
    return left.length > 0
      ? { code, about: 'peers', fix, message: `Left out, as ${why}: ${firstFew(left)}.` }
      : [];
  });
  if (names.length === 0)
    throw Refusal.of({
      ...caveats[0],
      field: 'peers',
      message: `No name of the panel (peers) is left. ${caveats[0].message}`,
    });
  for (const caveat of caveats) context.warn(caveat);

  const ratiosOf = (own: PanelName[]) => own.map(({ creditSharpe }) => creditSharpe);
  const ratings = grades.flatMap((name) => {
    const ratios = ratiosOf(names.filter(({ row }) => row === name));
    return ratios.length > 0 ? { name, ...summariseRatios(ratios, input.coverage, input.stockSharpe) } : [];
  });
  const creditSharpe = covering(ratiosOf(names), input.coverage);
  return { creditSharpe, stretches: null, binding: null, valuationDate, names, ratings };
}

export function run(input: FitSharpeInput, context: JobContext): FitSharpeResult {
  const found = (input.source === 'name' ? forName : forPanel)(input, context);
  const sharpeBound = wholeBound(input.stockSharpe, found.creditSharpe);
  if (sharpeBound > MAX_SHARPE_BOUND) {
    context.warn({
      code: 'bound-too-high',
      message: `The bound is above ${MAX_SHARPE_BOUND}, the most that a pricer takes.`,
      remedy: 'Check the intensities’ units, or set a least real-world intensity (floor).',
      ...(input.floor === 0 && { fix: FLOOR }),
    });
  }
  return { ...found, sharpeBound };
}
