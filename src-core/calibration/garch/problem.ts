import { clamp } from '../../numerics/grids.ts';
import { dot, zeros, type Matrix } from '../../numerics/linear-algebra.ts';
import type { Evaluation, SmoothProblem } from '../../numerics/newton.ts';
import { variance } from '../../numerics/statistics.ts';
import { longRunOf, persistenceOf } from '../../volatility/process.ts';
import { costOfTrace, informationOfTrace, scoreProducts, TRACE_WIDTH } from './likelihood.ts';
import type { RecursionTerms, Cost } from './likelihood.ts';
import { dynamicsOf, type FitParameters, type Sample, type Specification } from './model.ts';
import { egarchProcess } from './processes/egarch.ts';
import { gjrProcess } from './processes/gjr.ts';
import { hestonNandiProcess } from './processes/heston-nandi.ts';
import type { Bound, BoundNames, Process } from './processes/process.ts';

/** Below the first the variance of a shock is all in its tails. Above the second it is as good as normal. */
export const DEGREES = { least: 2.1, most: 500 };
const USUAL_DEGREES = 7;
const CHART_STEP = 1e-5;
const INFORMATION_ROWS = { normal: 250, student: 600 };

/** Scratch space: nothing in it outlives a call. */
let scratch = new Float64Array(0);

function processFor(sample: Sample, { model, fixed }: Specification): Process {
  if (model === 'heston-nandi') return hestonNandiProcess(sample, fixed);
  if (model === 'egarch') return egarchProcess(sample, fixed);
  return gjrProcess(sample, model === 'garch' ? { ...fixed, gamma: 0 } : fixed);
}

/** outer × inner × outerᵀ, for a symmetric `inner`. */
export function sandwich(outer: Matrix, inner: Matrix): Matrix {
  const product = zeros(outer.length);
  for (let i = 0; i < outer.length; i++) {
    const row = outer[i];
    for (let k = 0; k < inner.length; k++) {
      const column = inner[k];
      let half = 0;
      for (let m = 0; m < column.length; m++) half += row[m] * column[m];
      for (let j = 0; j <= i; j++) product[i][j] += half * outer[j][k];
    }
    for (let j = 0; j < i; j++) product[j][i] = product[i][j];
  }
  return product;
}

/** The cost of a sample in its process's coordinates, to which Student's shocks add 1/ν. */
export class LikelihoodProblem implements SmoothProblem {
  readonly lower: number[];
  readonly upper: number[];
  readonly sample: Sample;
  readonly specification: Specification;
  readonly process: Process;
  /** How many times the returns have been run through. */
  passes = 0;
  private readonly isStudent: boolean;

  constructor(sample: Sample, specification: Specification, process = processFor(sample, specification)) {
    const { degreesOfFreedom } = specification.fixed;
    this.sample = sample;
    this.specification = specification;
    this.process = process;
    this.isStudent = specification.shocks === 'student';
    const tails = (limit: number) => (this.isStudent ? [1 / (degreesOfFreedom ?? limit)] : []);
    this.lower = [...process.lower, ...tails(DEGREES.most)];
    this.upper = [...process.upper, ...tails(DEGREES.least)];
  }

  get freeParameters(): number {
    return this.lower.filter((low, i) => low < this.upper[i]).length;
  }

  /** The nearest point in the box to one of the process's starts. */
  startAt(start: number[]): number[] {
    return this.lower.map((low, i) => clamp(start[i] ?? 1 / USUAL_DEGREES, low, this.upper[i]));
  }

  /** The same problem on the last `count` returns, if there are many more and those vary. Coordinates scale with the sample. */
  latest(count: number): LikelihoodProblem {
    const [excess, shock, shockVariance] = [
      this.sample.excess,
      this.sample.shock,
      this.sample.shockVariance,
    ].map((values) => values.subarray(-count));
    const isShorter =
      this.sample.excess.length > 2 * count && variance(excess) > 0.01 * variance(this.sample.excess);
    return isShorter ? new LikelihoodProblem({ excess, shock, shockVariance }, this.specification) : this;
  }

  /** The same problem without the kinks near `x`. */
  smoothAround(x: number[]): LikelihoodProblem {
    const smooth = this.process.smoothAround?.(x);
    return smooth ? new LikelihoodProblem(this.sample, this.specification, smooth) : this;
  }

  parametersAt(x: number[]): FitParameters {
    const parameters = this.process.parametersAt(x);
    if (!this.isStudent) return parameters;
    return {
      ...parameters,
      degreesOfFreedom: this.specification.fixed.degreesOfFreedom ?? 1 / x[x.length - 1],
    };
  }

  estimatesAt(x: number[]) {
    const parameters = this.parametersAt(x);
    const dynamics = dynamicsOf({ model: this.specification.model, parameters });
    const longRunVariance = this.process.longRunAt?.(x) ?? longRunOf(dynamics);
    return { parameters, persistence: persistenceOf(dynamics), longRunVariance };
  }

  private coefficientsAt(x: number[]): RecursionTerms {
    const coefficients = this.process.coefficientsAt(x);
    if (this.isStudent) coefficients.push(x[x.length - 1]);
    return coefficients;
  }

  /** Row i is the derivative of the coefficients in coordinate i. The charts are smooth across their bounds. */
  private chain(x: number[], size: number): Matrix {
    const moved = [...x];
    return x.map((value, i) => {
      if (this.lower[i] === this.upper[i]) return zeros(1, size)[0];
      moved[i] = value + CHART_STEP;
      const slope = this.coefficientsAt(moved);
      moved[i] = value - CHART_STEP;
      const below = this.coefficientsAt(moved);
      moved[i] = value;
      for (let k = 0; k < slope.length; k++) slope[k] = (slope[k] - below[k]) / (2 * CHART_STEP);
      return slope;
    });
  }

  private trace(coefficients: RecursionTerms): Float64Array {
    const size = TRACE_WIDTH * this.sample.excess.length;
    if (scratch.length < size) scratch = new Float64Array(size);
    const trace = scratch.subarray(0, size);
    this.process.trace(coefficients, trace);
    return trace;
  }

  private cost(coefficients: RecursionTerms, stride: number): Cost {
    if (this.process.normalCost && !this.isStudent) return this.process.normalCost(coefficients, stride);
    const trace = this.trace(coefficients);
    const cost = costOfTrace(trace, coefficients);
    return stride > 0 ? { ...cost, information: informationOfTrace(trace, coefficients, stride) } : cost;
  }

  /** With a `stride`, the information in every such return stands for the Hessian. */
  evaluate(x: number[], stride = 0): Evaluation {
    this.passes++;
    const { value, gradient, information } = this.cost(this.coefficientsAt(x), stride);
    const chain = this.chain(x, gradient.length);
    return {
      value,
      gradient: chain.map((row) => dot(row, gradient)),
      curvature: information && sandwich(chain, information),
    };
  }

  /** The same problem for Fisher scoring, where a Hessian costs one pass in place of seven. */
  scoring() {
    const stride = Math.ceil(this.sample.excess.length / INFORMATION_ROWS[this.specification.shocks]);
    const evaluate = (x: number[]) => this.evaluate(x, stride) as Required<Evaluation>;
    return { lower: this.lower, upper: this.upper, evaluate };
  }

  /** Σ ssᵀ, where s is the gradient of one return's cost. */
  scoreProducts(x: number[]): Matrix {
    const coefficients = this.coefficientsAt(x);
    return sandwich(
      this.chain(x, coefficients.length),
      scoreProducts(this.trace(coefficients), coefficients),
    );
  }

  activeBounds(x: number[]): Bound[] {
    const names: BoundNames = [...this.process.boundNames, ['degreesOfFreedom', 'tails']];
    const active = x.flatMap((value, i) => {
      if (this.lower[i] === this.upper[i]) return [];
      return value <= this.lower[i] ? names[i][0] : value >= this.upper[i] ? names[i][1] : [];
    });
    return [...new Set(active)];
  }
}
