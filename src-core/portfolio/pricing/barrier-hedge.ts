/**
 * A knock-out as a static hedge: its own payoff short of the barrier, and a few options struck beyond it, in the amounts
 * that leave the whole worth as near nothing as can be when the barrier is touched. Until then the hedge is worth what
 * the knock-out is, and its options need only European prices, skew and term structure included.
 */
import { BARRIER_TYPES, isCrossed, piecesBeyond, piecesOf } from '../../contracts/contract.ts';
import { groupBy } from '../../numerics/grouping.ts';
import { cholesky, choleskySolve, dot } from '../../numerics/linear-algebra.ts';
import { normalCdf } from '../../numerics/normal.ts';
import { mean, sum } from '../../numerics/statistics.ts';
import { hasBarrier, logForward, type Asset, type BarrierTrade, type Market, type Trade } from '../book.ts';
import { varianceAhead, variancesToday, type GarchLaw } from './garch-law.ts';
import { wholeSteps } from '../../volatility/volatility.ts';
import { smilesOf } from './smiles.ts';
import { blackValue, optionTail, tailsOf, type Tail } from './tails.ts';
import { mapTouches, type Touch } from './touches.ts';

/** What a knock-out pays if it is never knocked out. */
export function liveTails(trade: BarrierTrade): Tail[] {
  const { side } = BARRIER_TYPES[trade.barrier.type];
  return tailsOf(piecesBeyond(piecesOf(trade), Math.log(trade.barrier.level), -side), -side);
}

export const isLive = ({ spot }: Asset, trade: BarrierTrade) =>
  !isCrossed(trade.barrier, spot) && liveTails(trade).length > 0;

/** A GARCH hedge is fitted to the first touches on these paths, in so many groups by date. */
const FITTED_PATHS = 1024;
const MOST_FITTED = 256;
const DATES = 16;
/** Beside the mirror image of the trade's own strike, options are struck this many deviations beyond the barrier. */
const STRIKES = [0, 0.4, 1.1];
const RIDGE = 1e-7;

/** States in which the barrier has just been touched. The hedge's mean value over them should be zero. */
interface Condition {
  weight: number;
  /** Undiscounted. */
  values: ((tails: Tail[]) => number)[];
}

/** At the barrier on each of some dates, which weigh 1 in all, and mostly by the chance of a first touch then. */
function onDates(
  asset: Asset,
  law: GarchLaw | null,
  { maturity, barrier }: BarrierTrade,
  varianceBy: (time: number) => number,
): Condition[] {
  const level = Math.log(barrier.level);
  const touchedBy = (time: number) =>
    time > 0 ? normalCdf(-Math.abs(level - Math.log(asset.spot)) / Math.sqrt(varianceBy(time))) : 0;
  // The dates crowd at the start, for a near barrier, and at maturity, where values change fastest.
  const timeAt = (place: number) => maturity * Math.sin((Math.PI * place) / (2 * DATES)) ** 2;
  return Array.from({ length: DATES }, (_, date) => {
    const [start, time, end] = [0, 0.5, 1].map((part) => timeAt(date + part));
    const forward = level + logForward(asset, maturity) - logForward(asset, time);
    const deviation = Math.sqrt(varianceBy(maturity) - varianceBy(time));
    const priced =
      law && smilesOf(law).pricer(wholeSteps(maturity - time, law.stepsPerYear), variancesToday(law));
    return {
      weight: 0.1 / DATES + (0.9 * (touchedBy(end) - touchedBy(start))) / (touchedBy(maturity) || 1),
      values: [(tails) => (priced ? priced(tails, forward) : blackValue(tails, forward, deviation))],
    };
  });
}

/** Simulated touches, which weigh 1 each, in groups of like dates. Each is moved back to the barrier, unless it jumped past. */
function atTouches(law: GarchLaw, touches: Touch[]): Condition[] {
  const fitted = touches.filter(({ path }) => path < FITTED_PATHS).slice(0, MOST_FITTED);
  const groups = groupBy(fitted.sort((a, b) => a.steps - b.steps).keys(), (at) =>
    Math.floor((DATES * at) / fitted.length),
  );
  return [...groups.values()].map((group) => ({
    weight: group.length,
    values: group.map((at) => {
      const { steps, forward, overshoot, variances } = fitted[at];
      const priced = smilesOf(law).pricer(steps, variances);
      return (tails) => priced(tails, forward - overshoot);
    }),
  }));
}

/** For one unit of the knock-out: under a GARCH law, given its touches, or else on lognormal paths. */
export function staticHedge(
  asset: Asset,
  trade: BarrierTrade,
  law: GarchLaw | null = null,
  touches: Touch[] = [],
): Tail[] {
  const varianceBy = (time: number) =>
    law ? varianceAhead(law, time * law.stepsPerYear) : asset.variance.integral(time);
  const [level, { side }] = [Math.log(trade.barrier.level), BARRIER_TYPES[trade.barrier.type]];
  const deviation = Math.sqrt(varianceBy(trade.maturity));
  const distance = Math.max(side * (level - Math.log(trade.strike)), 0.15 * deviation);
  const aways = [distance, ...STRIKES.map((share) => share * deviation)];
  // Each is worth about 1 when it is one deviation in the money.
  const options = [
    { level, side, constant: 1, slope: 0 },
    ...aways.map((away) => optionTail(level + side * away, side, 1 / (trade.barrier.level * deviation))),
  ];
  const conditions = [...onDates(asset, law, trade, varianceBy), ...(law ? atTouches(law, touches) : [])];
  const [own, total] = [liveTails(trade), sum(conditions.map(({ weight }) => weight))];
  const [target, ...columns] = [own, ...options.map((option) => [option])].map((tails) =>
    conditions.map(
      ({ weight, values }) => Math.sqrt(weight / total) * mean(values.map((valueOf) => valueOf(tails))),
    ),
  );
  const lower = cholesky(columns.map((a, i) => columns.map((b, j) => dot(a, b) + (i === j ? RIDGE : 0))));
  const amounts = lower
    ? choleskySolve(
        lower,
        columns.map((column) => -dot(column, target)),
      )
    : [];
  return [
    ...own,
    ...amounts.map((amount, i) => ({
      ...options[i],
      constant: amount * options[i].constant,
      slope: amount * options[i].slope,
    })),
  ];
}

/** Whether an asset's growth or volatility changes before a maturity, so that a barrier has no closed form. */
export const isUneven = ({ curve, payout, variance }: Asset, { maturity }: Trade) =>
  [curve, payout, variance].some(({ knots }) => knots.some((knot) => knot < maturity));

/** Gives a `hedge` to each barrier option that the market's paths have no formula for. */
export function withHedges({ assets, garch }: Market, trades: Trade[]): Trade[] {
  const hedges = new Map<Trade, Tail[]>();
  for (const [underlying, own] of groupBy(trades.filter(hasBarrier), (trade) => trade.underlying)) {
    const asset = assets[underlying];
    const [law, live] = [garch && asset.law, own.filter((trade) => isLive(asset, trade))];
    if (law)
      mapTouches(asset, law, live, FITTED_PATHS, (trade, touches) =>
        hedges.set(trade, staticHedge(asset, trade, law, touches)),
      );
    else for (const trade of live) if (isUneven(asset, trade)) hedges.set(trade, staticHedge(asset, trade));
  }
  return trades.map((trade) => (hedges.has(trade) ? { ...trade, hedge: hedges.get(trade) } : trade));
}
