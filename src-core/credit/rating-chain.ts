/** Ratings as a Markov chain in which default absorbs. */
import { dot, multiply, type Matrix } from '../numerics/linear-algebra.ts';
import { sum } from '../numerics/statistics.ts';

const MOST_TERMS = 400;
/** A rating that nobody keeps for a year is left at this rate. */
const LEAST_STAY = 1e-3;

/** ln P = A − A²/2 + A³/3 − …, with A = P − I. Null where the series does not settle. */
function logarithm(matrix: Matrix): Matrix | null {
  const step = matrix.map((row, i) => row.map((value, j) => value - Number(i === j)));
  let [power, total] = [step, step];
  for (let k = 2; k <= MOST_TERMS; k++) {
    power = multiply(power, step);
    total = total.map((row, i) => row.map((value, j) => value + ((k % 2 ? 1 : -1) * power[i][j]) / k));
    if (power.every((row) => row.every((value) => Math.abs(value) < 1e-14 * k))) return total;
  }
  return null;
}

/** The rates under which a name moves at most once a year. */
function oneMoveRates(matrix: Matrix): Matrix {
  return matrix.map((row, i) => {
    const stay = Math.max(row[i], LEAST_STAY);
    return row.map((value) => (stay < 1 ? (value * Math.log(stay)) / (stay - 1) : 0));
  });
}

export class RatingChain {
  /** Rates of moving, a year. Negative ones are set to zero, and the diagonal takes up the difference. */
  readonly generator: Matrix;
  /** How many rates were negative. Null for a matrix that has no logarithm. */
  readonly negativeRates: number | null;
  private readonly matrix: Matrix;
  /** By whole year, each state's chance of default. */
  private readonly yearly: number[][];

  /** `matrix` is for one year. Its rows add up to one, and its last state is default. */
  constructor(matrix: Matrix) {
    this.matrix = matrix;
    const log = logarithm(matrix);
    this.negativeRates =
      log && log.flatMap((row, i) => row.filter((rate, j) => j !== i && rate < -1e-12)).length;
    this.generator = (log ?? oneMoveRates(matrix)).map((row, i) => {
      const moves = row.map((rate, j) => (j === i ? 0 : Math.max(rate, 0)));
      return moves.with(i, -sum(moves));
    });
    this.yearly = [matrix.map((_, i) => Number(i === matrix.length - 1))];
  }

  /** The default column of exp(generator × years), by uniformisation, whose terms are all positive. */
  private underGenerator(years: number): number[] {
    const pace = Math.max(...this.generator.map((row, i) => -row[i]), 1);
    let weight = Math.exp(-pace * years);
    let term = this.yearly[0];
    let total = term.map((value) => weight * value);
    for (let k = 1; k < pace * years || weight > 1e-18; k++) {
      const before = term;
      term = this.generator.map((row, i) => before[i] + dot(row, before) / pace);
      weight *= (pace * years) / k;
      total = total.map((value, i) => value + weight * term[i]);
    }
    return total;
  }

  private afterAYear(defaults: number[]): number[] {
    return this.matrix.map((row) => Math.min(dot(row, defaults), 1));
  }

  /**
   * Each state's chance of default. Whole years are powers of the matrix. Within a year the generator says when the
   * matrix's defaults fall, so the curve passes through the powers and never turns down.
   */
  defaultProbabilities(years: number): number[] {
    const { yearly } = this;
    const whole = Math.floor(years);
    while (yearly.length < whole + 2) yearly.push(this.afterAYear(yearly[yearly.length - 1]));
    if (years === whole) return yearly[whole];
    const [part, full] = [this.underGenerator(years - whole), this.underGenerator(1)];
    let defaults = yearly[1].map((chance, i) => chance * (full[i] > 0 ? part[i] / full[i] : years - whole));
    for (let year = 0; year < whole; year++) defaults = this.afterAYear(defaults);
    return defaults;
  }
}
