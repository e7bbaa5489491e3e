/** What each trade is worth today if nobody defaults, in the book's currency. */
import { familyOf } from '../../contracts/contract.ts';
import { partition } from '../../market/steps.ts';
import { claimOf, type Claim } from '../../models/good-deal/claim.ts';
import { closedFormPrices, type Move } from '../../models/good-deal/closed-form.ts';
import { logForward, unitValue, type Asset, type Market, type Trade } from '../book.ts';
import { coarsened, knockOutPrice } from './barrier-steps.ts';
import { GarchTransform, variancesToday, wholeSteps, type Corrections } from './garch-law.ts';
import { impliedAt } from './smiles.ts';
import { tailsOf } from './tails.ts';

/** Of the whole position. */
export interface Price {
  value: number;
  error: number;
}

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
  const claim = claimOn(market, trade);
  if (isForward(trade)) {
    const [{ constant, slope }] = claim.pieces;
    return { value: claim.unitPrice * (constant + slope * Math.exp(logForward(asset, maturity))), error: 0 };
  }
  const { barrier, ...plain } = claim;
  const move = moveOver(asset, 0, maturity);
  const [atAverages] = closedFormPrices(claim, move);
  const times = barrier
    ? partition(
        0,
        maturity,
        [asset.curve, asset.payout, asset.variance].flatMap((c) => c.knots),
      )
    : [];
  if (!barrier || times.length === 2) return { value: atAverages, error: 0 };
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

/** Paths revalue a barrier at the average growth and volatility to its maturity. This is the share by which that misses today. */
export function averagingGap(market: Market, trade: Trade): number {
  const { value } = lognormalPrice(market, trade);
  const claim = claimOn(market, trade);
  const [atAverages] = closedFormPrices(claim, moveOver(market.assets[trade.underlying], 0, trade.maturity));
  const least = 1e-4 * Math.abs(lognormalPrice(market, { ...trade, barrier: undefined }).value);
  return Math.abs(atAverages - value) / Math.max(value, least, Number.MIN_VALUE);
}

/** One unit of an option, when the forward to its maturity is `growth` times today's. It has no barrier. */
export function garchPrice(market: Market, trade: Trade, corrections: Corrections, growth = 1): Price {
  const asset = market.assets[trade.underlying];
  const claim = claimOn(market, trade);
  const move = moveOver(asset, 0, trade.maturity, corrections.variance);
  const forward = growth * Math.exp(logForward(asset, trade.maturity));
  let [value] = closedFormPrices({ ...claim, start: claim.start + Math.log(growth) }, move);
  let size = 0;
  for (const { level, side, constant, slope } of tailsOf(claim.pieces)) {
    const { vanilla, digital } = corrections.at(level - Math.log(forward));
    value +=
      claim.unitPrice * side * (slope * forward * vanilla + (constant + slope * Math.exp(level)) * digital);
    size += claim.unitPrice * (slope ? Math.abs(slope) * forward : Math.abs(constant));
  }
  return { value: Math.max(value, 0), error: size * corrections.error };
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

/** Visits each chosen option that a GARCH law prices. Maturities within a factor of two share one transform. */
function eachUnderLaw(
  { assets }: Market,
  trades: Trade[],
  isChosen: (trade: Trade, asset: Asset) => boolean,
  visit: (position: number, corrections: Corrections) => void,
): void {
  const bands = new Map<string, { position: number; steps: number }[]>();
  trades.forEach((trade, position) => {
    const asset = assets[trade.underlying];
    if (!asset.law || isForward(trade) || (asset.isSmile && trade.barrier) || !isChosen(trade, asset)) return;
    const steps = wholeSteps(trade.maturity, asset.law.stepsPerYear);
    const key = `${trade.underlying} ${Math.floor(Math.log2(steps))}`;
    if (!bands.get(key)?.push({ position, steps })) bands.set(key, [{ position, steps }]);
  });
  for (const band of bands.values()) {
    const { law } = assets[trades[band[0].position].underlying];
    if (!law) continue;
    band.sort((a, b) => a.steps - b.steps);
    const today = variancesToday(law);
    const transform = new GarchTransform(
      law,
      [band[0].steps, band[band.length - 1].steps],
      [today, today],
      1e-9,
    );
    let corrections = transform.corrections(band[0].steps, today);
    band.forEach(({ position, steps }, at) => {
      if (at > 0 && steps > band[at - 1].steps) corrections = transform.corrections(steps, today);
      visit(position, corrections);
    });
  }
}

/** A GARCH law has no formula for a barrier, which takes the lognormal one at its strike's implied volatility. */
export function defaultFreePrices(market: Market, trades: Trade[]): Price[] {
  const prices = new Array<Price | undefined>(trades.length);
  eachUnderLaw(
    market,
    trades,
    () => true,
    (position, corrections) => {
      const trade = trades[position];
      const asset = market.assets[trade.underlying];
      if (!trade.barrier) return void (prices[position] = garchPrice(market, trade, corrections));
      const move = moveOver(asset, 0, trade.maturity, impliedVariance(asset, trade, corrections));
      prices[position] = { value: closedFormPrices(claimOn(market, trade), move)[0], error: 0 };
    },
  );
  return trades.map((trade, position) => {
    const { value, error } = prices[position] ?? lognormalPrice(market, trade);
    return { value: trade.quantity * value, error: Math.abs(trade.quantity) * error };
  });
}

/** Gives each option under a smile the `stretch` at which lognormal paths keep its price. */
export function withSmiles(market: Market, trades: Trade[]): Trade[] {
  const stretched = [...trades];
  eachUnderLaw(
    market,
    trades,
    (_, asset) => asset.isSmile,
    (position, corrections) => {
      const trade = trades[position];
      const asset = market.assets[trade.underlying];
      const variance = impliedVariance(asset, trade, corrections);
      stretched[position] = {
        ...trade,
        stretch: Math.sqrt(variance / asset.variance.integral(trade.maturity)),
      };
    },
  );
  return stretched;
}
