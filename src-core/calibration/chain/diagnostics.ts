/** How far a chain's fit can be trusted: on quotes that it did not see, and parameter by parameter. */
import type { Underlying } from '../../models/hybrid/market-surface.ts';
import { gram } from '../../numerics/least-squares.ts';
import { dot, invertPositiveDefinite } from '../../numerics/linear-algebra.ts';
import { persistence, type Garch } from '../../volatility/heston-nandi/garch.ts';
import { rootMeanSquare } from '../misses.ts';
import type { ChainModel } from './coordinates.ts';
import type { SmileFit } from './fit-smiles.ts';
import { quotesWhere, SmileProblem } from './problem.ts';

export interface HeldOutTest {
  quotes: number;
  /** On those quotes: of a fit to the others, and of the fit to all. */
  impliedVolRmse: number;
  inSampleRmse: number;
}

/** Null where too few quotes would be left to fit. */
export type HeldOut = Record<'strikes' | 'expiries', HeldOutTest | null>;

const REFIT = { maxIterations: 25, tolerance: 1e-5, stall: 2e-3 };

function heldOutTest(
  { problem, x, volatilities }: SmileFit,
  isHeld: (smile: number, quote: number) => boolean,
): HeldOutTest | null {
  const { smiles, coordinates, market } = problem;
  const held = smiles.flatMap(({ kinks }, smile) => kinks.map((_, quote) => isHeld(smile, quote)));
  const quotes = held.filter(Boolean).length;
  if (quotes === 0 || market.length - quotes <= x.length) return null;
  const refit = new SmileProblem(
    quotesWhere(smiles, (smile, quote) => !isHeld(smile, quote)),
    coordinates,
  ).fit(x, REFIT);
  const errorOf = (model: number[]) =>
    rootMeanSquare(model.flatMap((volatility, i) => (held[i] ? volatility - market[i] : [])));
  const impliedVolRmse = errorOf(problem.at(refit.x)?.volatilities ?? []);
  return Number.isFinite(impliedVolRmse)
    ? { quotes, impliedVolRmse, inSampleRmse: errorOf(volatilities) }
    : null;
}

/** Fits again without every other strike, and without every other expiry. Each refit starts from the whole fit. */
export function heldOutTests(fit: SmileFit): HeldOut {
  return {
    strikes: heldOutTest(fit, (_, quote) => quote % 2 === 1),
    expiries: fit.problem.smiles.length >= 3 ? heldOutTest(fit, (smile) => smile % 2 === 1) : null,
  };
}

export interface ParameterLeeway {
  /** Its path in the result. */
  name: string;
  value: number;
  /** How far it can move, with the others refitted, before the fit is noticeably worse. */
  leeway: number;
  /** The leeway exceeds half its size. */
  loose: boolean;
  /** The parameter that most nearly makes up for it, where one does. */
  tradesWith: string | null;
}

/** Noticeably worse: the sum of squared misses rises by this share, so their root mean square by 5%. */
const NOTICEABLE = 0.1025;
const TRADE_OFF = 0.9;

/** Each parameter's name, its value, and the size by which its leeway is judged. */
function parametersOf({ market, stock }: Underlying, { given }: ChainModel, stepsPerYear: number) {
  const ofGarch = (path: string, garch: Garch): [string, number, number][] => [
    [`${path}.variance`, garch.variance, garch.variance],
    [`${path}.omega`, garch.omega, garch.omega + garch.alpha],
    [`${path}.alpha`, garch.alpha, garch.alpha],
    [`${path}.beta`, garch.beta, Math.max(garch.beta, 1 - garch.beta)],
    // Leverage is measured against one standard deviation, as in z − γ√h.
    [
      `${path}.gamma`,
      garch.gamma,
      Math.max(
        Math.abs(garch.gamma),
        0.2 * Math.sqrt((1 - persistence(garch)) / (garch.omega + garch.alpha)),
      ),
    ],
  ];
  const { jumps, second } = market;
  const rows = ofGarch('garch', given ? stock.garch : market);
  if (given)
    return given.marketBeta === undefined
      ? [...rows, ['marketBeta', stock.marketBeta, Math.max(stock.marketBeta, 0.5)] as const]
      : rows;
  if (second) rows.push(...ofGarch('secondGarch', second));
  if (!jumps) return rows;
  const rate = jumps.perStep * stepsPerYear;
  const size = (part: number) => Math.max(Math.abs(part), Math.hypot(jumps.mean, jumps.deviation) / 2);
  rows.push(
    ['jumps.rate', rate, rate],
    ['jumps.mean', jumps.mean, size(jumps.mean)],
    ['jumps.deviation', jumps.deviation, size(jumps.deviation)],
  );
  return rows;
}

/**
 * From the curvature of the cost at the fit. A model's misses are not noise, so standard errors would flatter it.
 * `halfSpreads` are in volatility: a rise in the cost by one quote's is never noticeable. Empty when it cannot be had.
 */
export function leeways(
  { problem, x }: SmileFit,
  halfSpreads: number[],
  stepsPerYear: number,
): ParameterLeeway[] {
  const { coordinates, weights } = problem;
  const { lower, upper, model } = coordinates;
  const residuals = problem.residuals(x);
  const columns = problem.jacobian(x).map((column) => column ?? residuals.map(() => 0));
  const noise = rootMeanSquare(halfSpreads.map((half, i) => weights[i] * half));
  const allowed = Math.max(NOTICEABLE * dot(residuals, residuals), noise ** 2, 1e-14);
  const precision = gram(columns).map((row) => row.map((entry) => entry / allowed));
  columns.forEach((column, i) => {
    // No coordinate can leave its box, and one on a bound meets a cost of the first order.
    const push = x[i] === lower[i] || x[i] === upper[i] ? (2 * dot(column, residuals)) / allowed : 0;
    precision[i][i] = (1 + 1e-12) * precision[i][i] + push ** 2 + 1 / (upper[i] - lower[i] || 1) ** 2;
  });
  const covariance = invertPositiveDefinite(precision);
  if (!covariance) return [];

  const at = (point: number[]) => parametersOf(coordinates.underlyingAt(point), model, stepsPerYear);
  const [here, steps] = [at(x), problem.stepsFrom(x)];
  const moved = steps.map((step, i) => at(x.with(i, x[i] + step)));
  const gradients = here.map(([, value], p) =>
    steps.map((step, i) => (step === 0 ? 0 : (moved[i][p][1] - value) / step)),
  );
  const between = (p: number, q: number) =>
    dot(
      gradients[p],
      covariance.map((row) => dot(row, gradients[q])),
    );
  const spans = here.map((_, p) => Math.sqrt(Math.max(between(p, p), 0)));
  return here.map(([name, value, size], p) => {
    const ties = here.map((_, q) => (q === p ? 0 : Math.abs(between(p, q)) / (spans[p] * spans[q]) || 0));
    const closest = Math.max(...ties);
    return {
      name,
      value,
      leeway: spans[p],
      loose: spans[p] > size / 2,
      tradesWith: closest > TRADE_OFF ? here[ties.indexOf(closest)][0] : null,
    };
  });
}
