/**
 * Knock-outs under a GARCH law, which has no formula for them. One is worth its static hedge, less the mean value that
 * the hedge still has at the end of the step on which the barrier is touched. The first is exact, by transform. The
 * second is simulated, and is small, so a few paths serve.
 */
import { clamp } from '../../numerics/grids.ts';
import { dot } from '../../numerics/linear-algebra.ts';
import { mean, sum, variance } from '../../numerics/statistics.ts';
import { logForward, type Asset, type BarrierTrade, type Price } from '../book.ts';
import { isLive, liveTails, staticHedge } from './barrier-hedge.ts';
import { eachCorrection, variancesToday, type GarchLaw } from './garch-law.ts';
import { wholeSteps } from '../../volatility/volatility.ts';
import { smilesOf } from './smiles.ts';
import { garchValue, type Tail } from './tails.ts';
import { mapTouches, type Touch } from './touches.ts';

/** Jumps past a barrier leave more to simulate. */
const pathsFor = ({ index }: GarchLaw) => (index.jumps ? 8192 : 2048);
/** A trade takes the first paths, until this share of the number have touched its barrier. */
const TOUCHING_SHARE = 0.25;
/** Touches are valued by the smile tables. So many are valued by transform too, which takes out the tables' error. */
const EXACT_TOUCHES = 24;
/** The stated error is this many standard errors. */
export const STANDARD_ERRORS = 3;

/** The hedge's value at a touch, less its part that is odd in the overshoot, which has no mean and most of the noise. */
function leftAt(law: GarchLaw, tails: Tail[], touch: Touch): number {
  const { steps, forward, variances, before, overshoot, mirrored } = touch;
  const value = smilesOf(law).pricer(steps, variances)(tails, forward);
  if (overshoot === 0) return value;
  const priced = smilesOf(law).pricer(steps, before);
  return value - mirrored * (priced(tails, forward) - priced(tails, forward - 2 * overshoot));
}

/** One unit of each trade as a knock-out, undiscounted and in the asset's currency. */
export function knockOutPrices(asset: Asset, law: GarchLaw, trades: BarrierTrade[]): Price[] {
  const today = variancesToday(law);
  const [most, limit] = [pathsFor(law), pathsFor(law) * TOUCHING_SHARE];
  const live = trades.filter((trade) => isLive(asset, trade));
  const simulated = mapTouches(asset, law, live, most, (trade, all) => {
    const [tails, touches] = [staticHedge(asset, trade, law, all), all.slice(0, limit)];
    const [paths, left] = [all[limit]?.path ?? most, touches.map((touch) => leftAt(law, tails, touch))];
    const unexpired = touches.filter(({ steps }) => steps > 0);
    return {
      trade,
      tails,
      steps: wholeSteps(trade.maturity, law.stepsPerYear),
      variances: today,
      count: left.length,
      left: sum(left) / paths,
      scatter: Math.max(dot(left, left) / paths - (sum(left) / paths) ** 2, 0) / paths,
      share: unexpired.length / paths,
      checked: unexpired.slice(0, EXACT_TOUCHES),
      misses: [] as number[],
    };
  });
  const checks = simulated.flatMap(({ checked, tails, misses }) =>
    checked.map((touch) => ({ ...touch, tails, misses })),
  );
  eachCorrection(law, checks, 1e-6, ({ steps, variances, forward, tails, misses }, corrections) =>
    misses.push(
      garchValue(tails, forward, corrections).value - smilesOf(law).pricer(steps, variances)(tails, forward),
    ),
  );
  const prices = new Map<BarrierTrade, Price>();
  eachCorrection(
    law,
    simulated,
    1e-9,
    ({ trade, tails, count, left, scatter, share, misses }, corrections) => {
      const forward = logForward(asset, trade.maturity);
      const [hedge, plain] = [tails, liveTails(trade)].map((own) => garchValue(own, forward, corrections));
      const [miss, missScatter] =
        misses.length > 1 ? [mean(misses), variance(misses) / misses.length] : [0, 0];
      // A few touches say little of their own scatter, so a share of what the barrier takes off is added.
      const unseen = Math.abs(plain.value - hedge.value) / (1 + count) ** 1.5;
      prices.set(trade, {
        value: clamp(hedge.value - left - share * miss, 0, Math.max(plain.value, 0)),
        error:
          hedge.error + Math.hypot(STANDARD_ERRORS * Math.sqrt(scatter + share ** 2 * missScatter), unseen),
      });
    },
  );
  return trades.map((trade) => prices.get(trade) ?? { value: 0, error: 0 });
}
