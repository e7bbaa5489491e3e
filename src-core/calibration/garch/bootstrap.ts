/** What a history leaves open about a fit to it. */
import { minimiseNewton } from '../../numerics/newton.ts';
import type { Random } from '../../numerics/random.ts';
import { mean, variance } from '../../numerics/statistics.ts';
import { varianceAfter } from '../../volatility/process.ts';
import { forPricing, isPriceable, isSound, type VarianceFit } from './fit.ts';
import type { Fits } from './fit-history.ts';
import { dynamicsOf, filterVariances, sampleAgainst, sampleAlone, type Sample } from './model.ts';
import { LikelihoodProblem } from './problem.ts';
import { SCORING } from './search.ts';

const pick = (count: number, random: Random) => Math.floor(random.uniform() * count);

/** The modelled returns of a history as long as the fit's, with shocks drawn from its own residuals. */
function simulate(fit: VarianceFit, random: Random): Float64Array {
  const { residuals, parameters } = fit;
  const dynamics = dynamicsOf(fit);
  const centre = mean(residuals);
  // Student's likelihood does not make the residuals' variance 1, and its scale is right as they are.
  const scale = fit.shocks === 'normal' ? Math.sqrt(variance(residuals)) : 1;
  let h = fit.variances[0];
  return residuals.map(() => {
    const z = (residuals[pick(residuals.length, random)] - (fit.shocks === 'normal' ? centre : 0)) / scale;
    const value = (parameters.mean ?? 0) + (parameters.lambda ?? 0) * h + Math.sqrt(h) * z;
    h = varianceAfter(dynamics, h, z);
    return value;
  });
}

/** The fit with the parameters that `simulated` gives, run through the `real` sample. Null if they are of no use. */
function refit<Fit extends VarianceFit>(fit: Fit, simulated: Sample, real: Sample) {
  const problem = new LikelihoodProblem(simulated, fit);
  const { x, converged } = minimiseNewton(problem.scoring(), fit.point, { ...SCORING, maxIterations: 100 });
  const moved = { ...fit, ...problem.estimatesAt(x), sample: real };
  if (!converged || (isSound(fit, fit.parameters) && !isSound(fit, moved.parameters))) return null;
  const filtered = filterVariances(moved, real);
  const today = filtered.variances[real.excess.length];
  if (!(today > 0 && Number.isFinite(today + moved.longRunVariance))) return null;
  return { ...moved, ...filtered, ...(isPriceable(fit) && forPricing(moved.parameters, today)) };
}

/**
 * A bootstrap of the fitted model: a history is simulated from it and fitted within the same constraints, from the same
 * peak, and today's variance is filtered again from the real returns. An index and its stock are drawn together. The
 * parameters, variances, residuals and pricing process are the draw's; the standard errors are still the fit's.
 */
export const historyDraws =
  <Fit extends VarianceFit>({ own, market }: Fits<Fit>) =>
  (random: Random): Fits<Fit> | null => {
    if (!market) {
      const drawn = refit(own, sampleAlone(simulate(own, random)), own.sample);
      return drawn && { own: drawn };
    }
    const indexSample = sampleAlone(simulate(market, random));
    const index = refit(market, indexSample, market.sample);
    if (!index) return null;
    const b = own.parameters.marketBeta ?? 0;
    const { variances } = filterVariances(market, indexSample);
    const excess = simulate(own, random).map(
      (value, t) => value + b * indexSample.excess[t] + 0.5 * b * (1 - b) * variances[t],
    );
    const drawn = refit(
      own,
      sampleAgainst(excess, indexSample.excess, filterVariances(index, indexSample).variances),
      sampleAgainst(own.sample.excess, market.sample.excess, index.variances),
    );
    return drawn && { own: drawn, market: index };
  };

/** For a mean or a variance of the returns themselves: runs of them, long enough to keep volatility's clusters. */
export function blockResample(returns: Float64Array, random: Random): Float64Array {
  const length = Math.ceil(2 * Math.sqrt(returns.length));
  let from = 0;
  return returns.map((_, t) => {
    if (t % length === 0) from = pick(returns.length, random);
    return returns[(from + (t % length)) % returns.length];
  });
}

/** The constant volatility and total expected return that fit returns over the interest rate. */
export function lognormalFit(excess: Float64Array, rate: number, stepsPerYear: number) {
  const annualVariance = stepsPerYear * variance(excess);
  return {
    volatility: Math.sqrt(annualVariance),
    drift: rate + stepsPerYear * mean(excess) + annualVariance / 2,
  };
}
