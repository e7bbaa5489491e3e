/** What each trade is worth today if nobody defaults, in the book's currency. */
import { BARRIER_TYPES, familyOf, piecesOf } from '../../contracts/contract.ts';
import { partition } from '../../market/steps.ts';
import { claimOf, type Claim } from '../../models/good-deal/claim.ts';
import { closedFormPrices, type Move } from '../../models/good-deal/closed-form.ts';
import { groupBy } from '../../numerics/grouping.ts';
import {
  hasBarrier,
  logForward,
  unitValue,
  type Asset,
  type BarrierTrade,
  type Market,
  type Price,
  type Trade,
} from '../book.ts';
import { isLive, isUneven, staticHedge } from './barrier-hedge.ts';
import { coarsened, knockOutPrice } from './barrier-steps.ts';
import { knockOutPrices } from './garch-barriers.ts';
import { eachCorrection, variancesToday, type Corrections } from './garch-law.ts';
import { wholeSteps } from '../../volatility/volatility.ts';
import { impliedAt } from './smiles.ts';
import { blackValue, garchValue, tailsOf } from './tails.ts';

/** Of a transform, as a share of the forward. */
const TOLERANCE = 1e-9;

export const isForward = (trade: Trade) => familyOf(trade.type) === 'forward';

/** One unit of the trade. */
export function claimOn(market: Market, trade: Trade): Claim {
  const asset = market.assets[trade.underlying];
  const stock = { spot: asset.spot, volatility: 0, drift: 0 };
  const claim = claimOf(trade, { curve: asset.curve, stock, correlation: 0, sharpeBound: 0 });
  return { ...claim, unitPrice: unitValue(market, asset, trade.maturity) };
}

function moveOver(asset: Asset, from: number, to: number, given?: number): Move {
  const variance = given ?? asset.variance.integral(to) - asset.variance.integral(from);
  return {
    mean: logForward(asset, to) - logForward(asset, from) - variance / 2,
    deviation: Math.sqrt(variance),
  };
}

function lognormalPrice(market: Market, trade: Trade): Price {
  const { maturity } = trade;
  const asset = market.assets[trade.underlying];
  const move = moveOver(asset, 0, maturity);
  const claim = trade.barrier && claimOn(market, trade);
  if (!claim) {
    const value = blackValue(tailsOf(piecesOf(trade)), logForward(asset, maturity), move.deviation);
    return {
      value: unitValue(market, asset, maturity) * (isForward(trade) ? value : Math.max(value, 0)),
      error: 0,
    };
  }
  const { barrier, ...plain } = claim;
  const [atAverages] = closedFormPrices(claim, move);
  if (!barrier || !isUneven(asset, trade)) return { value: atAverages, error: 0 };
  const times = partition(
    0,
    maturity,
    [asset.curve, asset.payout, asset.variance].flatMap(({ knots }) => knots),
  );
  const [whole] = closedFormPrices(plain, move);
  const stretches = times.slice(1).map((end, i) => moveOver(asset, times[i], end));
  const moves = coarsened(stretches);
  const out = Math.min(knockOutPrice(claim, barrier, moves), whole);
  const value = barrier.knocksIn ? whole - out : out;
  // Averaging short stretches with their neighbours leaves a small part of what averaging all would.
  return {
    value,
    error: (moves.length < stretches.length ? Math.abs(value - atAverages) / 20 : 0) + 1e-8 * whole,
  };
}

/** The share by which lognormal paths miss a barrier's price today. */
export function revaluationGap(market: Market, trade: BarrierTrade): number {
  const asset = market.assets[trade.underlying];
  if (!isLive(asset, trade) || !isUneven(asset, trade)) return 0;
  const [{ value }, whole] = [trade, { ...trade, barrier: undefined }].map((own) =>
    lognormalPrice(market, own),
  );
  const { deviation } = moveOver(asset, 0, trade.maturity);
  const out =
    unitValue(market, asset, trade.maturity) *
    blackValue(staticHedge(asset, trade), logForward(asset, trade.maturity), deviation);
  const onPaths = BARRIER_TYPES[trade.barrier.type].knocksIn ? whole.value - out : out;
  return Math.abs(onPaths - value) / Math.max(value, 1e-4 * whole.value, Number.MIN_VALUE);
}

/** One unit of an option without its barrier, when the forward to its maturity is eˣ times today's. */
export function garchPrice(market: Market, trade: Trade, corrections: Corrections, x = 0): Price {
  const asset = market.assets[trade.underlying];
  const { value, error } = garchValue(
    tailsOf(piecesOf(trade)),
    logForward(asset, trade.maturity) + x,
    corrections,
  );
  const unit = unitValue(market, asset, trade.maturity);
  return { value: unit * Math.max(value, 0), error: unit * error };
}

/** The implied variance at the trade's strike, or as near to it as a price tells one. */
function impliedVariance(asset: Asset, { strike, maturity }: Trade, corrections: Corrections): number {
  const moneyness = Math.log(strike) - logForward(asset, maturity);
  const implied = [1, 0.7, 0.4].reduce<number | null>(
    (found, share) => found ?? impliedAt(corrections, share * moneyness),
    null,
  );
  return implied ? implied ** 2 : corrections.variance;
}

/** The options that a GARCH law prices, by underlying. A smile alone does not reach barriers. */
function underLaws({ assets }: Market, trades: Trade[]) {
  if (!assets.some((asset) => asset.law)) return [];
  const groups = groupBy(trades.keys(), (position) => trades[position].underlying);
  return [...groups].flatMap(([underlying, positions]) => {
    const asset = assets[underlying];
    const { law } = asset;
    if (!law) return [];
    const variances = variancesToday(law);
    const options = positions
      .filter((position) => !isForward(trades[position]) && !(asset.isSmile && trades[position].barrier))
      .map((position) => ({
        position,
        steps: wholeSteps(trades[position].maturity, law.stepsPerYear),
        variances,
      }));
    return [{ asset, law, options }];
  });
}

/** Of each whole position. */
export function defaultFreePrices(
  market: Market,
  trades: Trade[],
  progress: (fraction: number) => void = () => {},
): Price[] {
  const prices = new Array<Price>(trades.length);
  underLaws(market, trades).forEach(({ asset, law, options }, done, { length }) => {
    progress(done / length);
    eachCorrection(law, options, TOLERANCE, ({ position }, corrections) => {
      prices[position] = garchPrice(market, trades[position], corrections);
    });
    const positions = options.map(({ position }) => position).filter((position) => trades[position].barrier);
    const barriers = positions.map((position) => trades[position]).filter(hasBarrier);
    knockOutPrices(asset, law, barriers).forEach(({ value, error }, at) => {
      const [{ maturity, barrier }, whole] = [barriers[at], prices[positions[at]]];
      const unit = unitValue(market, asset, maturity);
      prices[positions[at]] = BARRIER_TYPES[barrier.type].knocksIn
        ? { value: Math.max(whole.value - unit * value, 0), error: whole.error + unit * error }
        : { value: unit * value, error: unit * error };
    });
  });
  return trades.map((trade, position) => {
    const { value, error } = prices[position] ?? lognormalPrice(market, trade);
    return { value: trade.quantity * value, error: Math.abs(trade.quantity) * error };
  });
}

/** Gives each option under a smile the `stretch` at which lognormal paths keep its price. */
export function withSmiles(market: Market, trades: Trade[]): Trade[] {
  const stretched = [...trades];
  if (!market.assets.some((asset) => asset.isSmile)) return stretched;
  for (const { asset, law, options } of underLaws(market, trades))
    eachCorrection(law, options, TOLERANCE, ({ position }, corrections) => {
      const trade = trades[position];
      const variance = impliedVariance(asset, trade, corrections);
      stretched[position] = {
        ...trade,
        stretch: Math.sqrt(variance / asset.variance.integral(trade.maturity)),
      };
    });
  return stretched;
}
