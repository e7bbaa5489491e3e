import { Refusal } from '../../errors.ts';
import type { Series } from '../../market/data-set.ts';
import { yearsBetween, type IsoDate } from '../../market/dates.ts';
import { hazardOfSpread } from '../../credit/recovery.ts';
import type { Random } from '../../numerics/random.ts';
import { mean, sum, variance } from '../../numerics/statistics.ts';

/** How much a CDS spread moved, in terms of the average hazard rate x = spread / (1 − recovery) over its tenor. */
export interface SpreadMoves {
  /** Years. */
  tenor: number;
  observations: number;
  firstDate: IsoDate;
  lastDate: IsoDate;
  meanHazard: number;
  latestHazard: number;
  /** The sum of squared changes in x, per year. */
  variancePerYear: number;
  /** The standard error of the root of that variance, as a share of the root. */
  relativeError: number;
  /** The share of days on which the spread did not move. */
  unchanged: number;
}

const FEWEST_SPREADS = 30;

export function measureSpreadMoves(
  spreads: Series,
  tenor: number,
  recovery: number,
  field: string,
): SpreadMoves {
  const { dates, values } = spreads;
  if (values.length < FEWEST_SPREADS) {
    throw new Refusal(
      `The spread history (${field}) has ${values.length} quotes. A volatility needs at least ${FEWEST_SPREADS}, and a year of them is better.`,
      field,
    );
  }
  const bad = values.findIndex((spread) => spread <= 0);
  if (bad >= 0) throw new Refusal(`The spread on ${dates[bad]} (${field}) is not above zero.`, field);
  const hazards = values.map((spread) => hazardOfSpread(spread, recovery));
  const squares = hazards.slice(1).map((hazard, i) => (hazard - hazards[i]) ** 2);
  if (sum(squares) === 0)
    throw new Refusal(`The spread history (${field}) never moves, so it gives no volatility.`, field);
  const [firstDate, lastDate] = [dates[0], dates[dates.length - 1]];
  return {
    tenor,
    observations: values.length,
    firstDate,
    lastDate,
    meanHazard: mean(hazards),
    latestHazard: hazards[hazards.length - 1],
    variancePerYear: sum(squares) / yearsBetween(firstDate, lastDate),
    relativeError: Math.sqrt(variance(squares) / squares.length) / (2 * mean(squares)),
    unchanged: squares.filter((square) => square === 0).length / squares.length,
  };
}

/** With the spread's volatility drawn lognormally, at its standard error. */
export function drawMoves(moves: SpreadMoves, random: Random): SpreadMoves {
  return {
    ...moves,
    variancePerYear: moves.variancePerYear * Math.exp(2 * moves.relativeError * random.normal()),
  };
}
