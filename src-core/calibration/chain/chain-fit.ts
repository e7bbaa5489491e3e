/** From the quotes of a chain to a fitted model, with its prices and its misses. */
import { blackVega, intrinsicValue } from '../../contracts/black.ts';
import type { OptionQuote } from '../../market/data-set.ts';
import type { Underlying } from '../../models/hybrid/market-surface.ts';
import { loadedVariance } from '../../models/hybrid/tails.ts';
import { largestSize } from '../../numerics/extremes.ts';
import type { Random } from '../../numerics/random.ts';
import { mean, median } from '../../numerics/statistics.ts';
import { longRunVariance, persistence, type Garch } from '../../volatility/heston-nandi/garch.ts';
import { halfLifeOf } from '../garch/fit.ts';
import { rootMeanSquare } from '../misses.ts';
import { Coordinates, type ChainModel } from './coordinates.ts';
import type { SmileFit } from './fit-smiles.ts';
import { PRICE_FLOOR, SmileProblem, varianceLevel, type Smile } from './problem.ts';
import { impliedVolatilityOf, type Carry, type SmileQuote } from './smiles.ts';

export type Weighting = 'equal' | 'vega' | 'spread';

export interface QuotedSmile extends Carry {
  years: number;
  quotes: SmileQuote[];
}

/** Errors are the model's volatility less the market's, as decimals: 0.01 is one point. They are never weighted. */
export interface FitQuality {
  quotes: number;
  impliedVolRmse: number;
  meanError: number;
  largestError: number;
  /** Of the quotes, those whose model price lies between bid and ask. */
  shareInsideSpread: number;
}

export interface FittedQuote extends Omit<OptionQuote, 'expiry'> {
  /** With `earlyExercise`, so that it compares with the bid and the ask. */
  modelPrice: number;
  /** Of an American quote: the premium that was taken out of its mid. */
  earlyExercise?: number;
  marketVolatility: number;
  /** Null where the model's price is too small to imply one. */
  modelVolatility: number | null;
}

/** No quote counts as tighter than this share of the median spread, or a few would decide the fit. */
const TIGHTEST = 0.25;
const REDRAWING = { maxIterations: 2, tolerance: 1e-6 };

/** In money, for one unit of volatility. */
const vegasOf = ({ forward, discount, years, quotes }: QuotedSmile) =>
  quotes.map(
    ({ strike, volatility }) =>
      discount * Math.sqrt(years) * blackVega(forward, strike, volatility * Math.sqrt(years)),
  );

/** Half of each quote's spread, in volatility. */
export const halfSpreadsOf = (smile: QuotedSmile) =>
  vegasOf(smile).map((vega, i) =>
    Math.min((smile.quotes[i].ask - smile.quotes[i].bid) / 2 / vega, smile.quotes[i].volatility),
  );

/** Their root mean square is 1. By vega, a weighted miss is one in price; by spread, one in spreads. */
function weightsOf(smiles: QuotedSmile[], weighting: Weighting): number[][] {
  if (weighting === 'equal') return [];
  const halves = smiles.map(halfSpreadsOf);
  const least = TIGHTEST * median(halves.flat().filter((half) => half > 0)) || 1;
  const raw =
    weighting === 'vega'
      ? smiles.map(vegasOf)
      : halves.map((smile) => smile.map((half) => 1 / Math.max(half, least)));
  const size = rootMeanSquare(raw.flat());
  return raw.map((smile) => smile.map((weight) => weight / size));
}

export function targetsOf(smiles: QuotedSmile[], weighting: Weighting, stepsPerYear: number): Smile[] {
  const weights = weightsOf(smiles, weighting);
  return smiles.map(({ years, forward, quotes }, index) => ({
    years,
    steps: Math.max(Math.round(years * stepsPerYear), 1),
    kinks: quotes.map(({ strike }) => Math.log(strike / forward)),
    volatilities: quotes.map((quote) => quote.volatility),
    weights: weights.at(index),
  }));
}

function qualityOf(quotes: FittedQuote[], errors: number[]): FitQuality {
  return {
    quotes: quotes.length,
    impliedVolRmse: rootMeanSquare(errors),
    meanError: mean(errors),
    largestError: largestSize(errors),
    shareInsideSpread: mean(
      quotes.map(({ bid, ask, modelPrice }) => Number(bid <= modelPrice && modelPrice <= ask)),
    ),
  };
}

/** Every quote beside the model's price for it, and the errors by expiry and in all. */
export function compared(smiles: QuotedSmile[], { prices, volatilities, problem }: SmileFit) {
  const errors = volatilities.map((volatility, i) => volatility - problem.market[i]);
  let done = 0;
  const expiries = smiles.map(({ forward, discount, quotes }) => {
    const first = done;
    const smile = quotes.map(({ strike, type, bid, ask, volatility, earlyExercise }): FittedQuote => {
      const timeValue = Math.max(prices[done++], 0);
      const modelPrice =
        discount * (forward * timeValue + intrinsicValue(type, forward, strike)) + earlyExercise;
      const modelVolatility = timeValue > 30 * PRICE_FLOOR ? volatilities[done - 1] : null;
      const quote = { strike, type, bid, ask, modelPrice, marketVolatility: volatility, modelVolatility };
      return earlyExercise > 0 ? { ...quote, earlyExercise } : quote;
    });
    return { ...qualityOf(smile, errors.slice(first, done)), smile };
  });
  const all = expiries.flatMap(({ smile }) => smile);
  return { whole: qualityOf(all, errors), expiries };
}

/** In steps, of a shock to the variance. */
export const halfLife = (garch: Garch) => halfLifeOf({ persistence: persistence(garch) });

/** Annual and of the whole return, jumps included: at the next step, and once every variance has settled. */
export function volatilitiesOf({ market, stock }: Underlying, stepsPerYear: number) {
  const settled = <Process extends Garch>(garch: Process): Process => ({
    ...garch,
    variance: longRunVariance(garch),
  });
  const atRest = { ...settled(market), second: market.second && settled(market.second) };
  return {
    currentVolatility: Math.sqrt(loadedVariance(market, stock, 1) * stepsPerYear),
    longRunVolatility: Math.sqrt(
      loadedVariance(atRest, { ...stock, garch: settled(stock.garch) }, 1) * stepsPerYear,
    ),
  };
}

/** Each call draws every quote evenly inside its spread, and fits again from `fitted`. Null when that fails. */
export function redrawing(smiles: QuotedSmile[], targets: Smile[], model: ChainModel, fitted: Underlying) {
  const coordinates = new Coordinates(model, varianceLevel(targets));
  const start = coordinates.pointOf(fitted);
  return (random: Random): Underlying | null => {
    const drawn = smiles.map((smile, index) => ({
      ...targets[index],
      volatilities: smile.quotes.map((quote) => {
        const price = quote.bid + random.uniform() * (quote.ask - quote.bid) - quote.earlyExercise;
        return impliedVolatilityOf(quote, price, smile, smile.years) ?? quote.volatility;
      }),
    }));
    const { x, cost } = new SmileProblem(drawn, coordinates).fit(start, REDRAWING);
    return Number.isFinite(cost) ? coordinates.underlyingAt(x) : null;
  };
}
