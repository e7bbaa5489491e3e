/** The best mean-square hedge of Dong, Korobenko and Sezer, theorems 1 and 3. */
import {
  alphaGrowth,
  cappedClaim,
  payoffMoments,
  proxyBeta,
  valueDebt,
  type FirmModel,
} from './firm-bond.ts';
import type { HedgeProblem } from './hedge-simulation.ts';
import { returnSteps } from './traded-asset.ts';

/**
 * The buyer pays `price` for the debt and sells the portfolio that best tracks it. That portfolio starts at b and holds
 * β·v·∂b/∂v + (θ / σ₂)(b − its own value) in the proxy. `error` is √c.
 */
export function firmHedge(model: FirmModel, years: number, price: number, error: number): HedgeProblem {
  const { curve, correlation, volatility } = model;
  const debt = model.debt * curve.discount(years);
  const totalAlpha = alphaGrowth(model, years);
  const cost = valueDebt(model, years, totalAlpha).value;
  const payoff = payoffMoments(model, years);
  const beta = proxyBeta(model);
  const ownShare = Math.sqrt(1 - correlation ** 2);
  return {
    years,
    theory: {
      hedged: { mean: cost - price, deviation: error },
      unhedged: { mean: payoff.mean - price, deviation: payoff.deviation },
    },
    strategy(times) {
      const assetSteps = returnSteps(model, curve, times);
      const steps = returnSteps(model.proxy, curve, times).map((proxy, i) => ({
        proxy,
        firm: assetSteps[i],
        growthLeft: Math.exp(totalAlpha - alphaGrowth(model, times[i])),
        deviationLeft: volatility * Math.sqrt(years - times[i]),
      }));
      return (random) => {
        let [assets, portfolio] = [model.assets, cost];
        for (const { proxy, firm, growthLeft, deviationLeft } of steps) {
          const { value, exposure } = cappedClaim(assets * growthLeft, debt, deviationLeft);
          const held = beta * exposure + proxy.feedback * (value - portfolio);
          const shock = random.normal();
          portfolio += held * Math.expm1(proxy.logMean + proxy.deviation * shock);
          assets *= Math.exp(
            firm.logMean + firm.deviation * (correlation * shock + ownShare * random.normal()),
          );
        }
        const unhedged = Math.min(assets, debt) - price;
        return { unhedged, hedged: unhedged - (portfolio - cost), defaulted: assets < debt };
      };
    },
  };
}
