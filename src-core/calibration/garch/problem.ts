import { clamp } from '../../numerics/grids.ts';
import { dot, type Matrix } from '../../numerics/linear-algebra.ts';
import type { Evaluation, SmoothProblem } from '../../numerics/newton.ts';
import { covariance, mean, variance } from '../../numerics/statistics.ts';
import { varianceChart, type Bound, type Shape, type VarianceChart } from './coordinates.ts';
import {
  coefficientsOf,
  COEFFICIENT_COUNT,
  costAndInformation,
  traceFor,
  costAndGradient,
  type Coefficients,
  type GarchParameters,
  type Sample,
} from './likelihood.ts';

/** Of the mean return, in standard deviations a step. */
const MAX_SHARPE = 10;
const MAX_MARKET_BETA = 100;
const CHART_STEP = 1e-5;
const INFORMATION_ROWS = 250;
const UNMOVED = new Array<number>(COEFFICIENT_COUNT).fill(0);

/** outer × inner × outerᵀ, for a symmetric `inner`. */
export function sandwich(outer: Matrix, inner: Matrix): Matrix {
  return outer.map((row) => {
    const half = inner.map((column) => dot(row, column));
    return outer.map((other) => dot(half, other));
  });
}

/** The least-squares market beta, and the mean and variance of the return that is left after it. */
export function regressOnMarket({ excess, shock }: Sample, fixedBeta?: number) {
  const marketBeta = fixedBeta ?? covariance(excess, shock) / variance(shock);
  const own = excess.map((value, t) => value - marketBeta * shock[t]);
  return { marketBeta, ownMean: mean(own), ownVariance: variance(own) };
}

/**
 * Minus the log-likelihood, without its constant, in six coordinates: the variance chart's four, λ × the typical
 * deviation, and the market beta. A fixed parameter has equal bounds.
 */
export class LikelihoodProblem implements SmoothProblem {
  readonly lower: number[];
  readonly upper: number[];
  readonly sample: Sample;
  /** How many times the returns have been run through. */
  passes = 0;
  private readonly chart: VarianceChart;
  private readonly deviation: number;
  private readonly meanStart: number[];
  private readonly fixedLambda: number | undefined;

  constructor(sample: Sample, fixed: Partial<GarchParameters>) {
    const { marketBeta, ownMean, ownVariance } = regressOnMarket(sample, fixed.marketBeta);
    this.sample = sample;
    this.chart = varianceChart(ownVariance, fixed);
    this.deviation = Math.sqrt(ownVariance);
    this.fixedLambda = fixed.lambda;
    this.meanStart = [ownMean / this.deviation, marketBeta];
    const sharpe = fixed.lambda === undefined ? MAX_SHARPE : 0;
    this.lower = [...this.chart.lower, -sharpe, fixed.marketBeta ?? -MAX_MARKET_BETA];
    this.upper = [...this.chart.upper, sharpe, fixed.marketBeta ?? MAX_MARKET_BETA];
  }

  get freeParameters(): number {
    return this.lower.filter((low, i) => low < this.upper[i]).length;
  }

  /** The point in the box most like this shape. */
  locate(shape: Shape): number[] {
    const [sharpe, marketBeta] = this.meanStart;
    return [...this.chart.locate(shape), sharpe + (shape.drift ?? 0), marketBeta].map((value, i) =>
      clamp(value, this.lower[i], this.upper[i]),
    );
  }

  parametersAt(x: number[]): GarchParameters & { longRunVariance: number } {
    const { omega, alpha, beta, gamma, longRunVariance } = this.chart.dynamicsAt(x);
    const lambda = this.fixedLambda ?? x[4] / this.deviation;
    return { omega, alpha, beta, gamma, lambda, marketBeta: x[5], longRunVariance };
  }

  coefficientsAt(x: number[]): Coefficients {
    const parameters = this.parametersAt(x);
    return coefficientsOf(parameters, parameters.longRunVariance);
  }

  /** One row for each coordinate in `along`: the derivative of `quantities`. The charts are smooth across their bounds. */
  slopes(x: number[], quantities: (x: number[]) => number[], step: number, along: number[]): Matrix {
    return along.map((i) => {
      const [up, down] = [quantities(x.with(i, x[i] + step)), quantities(x.with(i, x[i] - step))];
      return up.map((above, k) => (above - down[k]) / (2 * step));
    });
  }

  /** Row i is the derivative of the coefficients in coordinate i. */
  private chain(x: number[]): Matrix {
    const moved = [...x];
    return x.map((value, i) => {
      if (this.lower[i] === this.upper[i]) return UNMOVED;
      moved[i] = value + CHART_STEP;
      const slope = this.coefficientsAt(moved);
      moved[i] = value - CHART_STEP;
      const below = this.coefficientsAt(moved);
      moved[i] = value;
      for (let k = 0; k < slope.length; k++) slope[k] = (slope[k] - below[k]) / (2 * CHART_STEP);
      return slope;
    });
  }

  evaluate(x: number[]): Evaluation {
    this.passes++;
    const { value, gradient } = costAndGradient(this.sample, this.coefficientsAt(x));
    return { value, gradient: this.chain(x).map((row) => dot(row, gradient)) };
  }

  /** The same problem with Fisher's information for a Hessian, which costs one pass in place of seven. */
  scoring() {
    const { sample, lower, upper } = this;
    const stride = Math.ceil(sample.excess.length / INFORMATION_ROWS);
    const trace = traceFor(sample, stride);
    const evaluate = (x: number[]) => {
      this.passes++;
      const { value, gradient, information } = costAndInformation(
        sample,
        this.coefficientsAt(x),
        trace,
        stride,
      );
      const chain = this.chain(x);
      return {
        value,
        gradient: chain.map((row) => dot(row, gradient)),
        curvature: sandwich(chain, information),
      };
    };
    return { lower, upper, evaluate };
  }

  activeBounds(x: number[]): Bound[] {
    const names = [...this.chart.boundNames, ['lambda', 'lambda'], ['marketBeta', 'marketBeta']] as const;
    const active = x.map((value, i) => {
      if (this.lower[i] === this.upper[i]) return null;
      return value <= this.lower[i] ? names[i][0] : value >= this.upper[i] ? names[i][1] : null;
    });
    return [...new Set(active.filter((name) => name !== null))];
  }
}
