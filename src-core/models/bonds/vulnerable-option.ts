/** Exact replication of a European option whose writer may default: Bielecki, Jeanblanc and Rutkowski, section 3.6. */
import type { DiscountCurve } from '../../market/discount-curve.ts';
import { blackHoldings } from '../../contracts/black.ts';
import { payoffAt, type Piece } from '../../contracts/contract.ts';
import type { SurvivalCurve } from '../../credit/survival-curve.ts';
import type { HedgeProblem } from './hedge-simulation.ts';

export interface VulnerableOption {
  pieces: Piece[];
  strike: number;
  years: number;
  spot: number;
  volatility: number;
  dividendYield: number;
  /** Case B: the stock falls to zero when the writer defaults. */
  stockDefaults: boolean;
  /** The share, paid at default, of what the option would then be worth from a safe writer. */
  recovery: number;
  hazard: SurvivalCurve;
  curve: DiscountCurve;
}

/** What the portfolio depends on at one time, apart from the stock. */
interface Horizon {
  /** The chance of surviving from then to maturity. */
  survival: number;
  /** The dividends' discount factor from then to maturity. */
  carry: number;
  deviation: number;
  /** Today's price of 1 at maturity. */
  discount: number;
}

/** Money in each instrument, and what the option pays on default, all discounted to today. */
export interface OptionPortfolio {
  stock: number;
  defaultableZero: number;
  defaultFreeZero: number;
  recovered: number;
}

function horizonAt(option: VulnerableOption, time: number): Horizon {
  const { years, hazard } = option;
  return {
    survival: Math.exp(hazard.cumulativeHazard(time) - hazard.cumulativeHazard(years)),
    carry: Math.exp(-option.dividendYield * (years - time)),
    deviation: option.volatility * Math.sqrt(years - time),
    discount: option.curve.discount(years),
  };
}

/** Whatever survives default must be worth the recovery, and the rest of the price sits in what does not. */
function portfolioAt(option: VulnerableOption, horizon: Horizon, spot: number): OptionPortfolio {
  const { pieces, recovery } = option;
  const { survival, carry, deviation, discount } = horizon;
  if (option.stockDefaults) {
    const { stock, bond } = blackHoldings(pieces, spot * carry, discount * survival, deviation);
    const recovered = recovery * discount * payoffAt(pieces, -Infinity);
    return { stock, defaultableZero: bond - recovered * survival, defaultFreeZero: recovered, recovered };
  }
  const safe = blackHoldings(pieces, spot * carry, discount, deviation);
  const value = Math.max(safe.stock + safe.bond, 0);
  const stock = safe.stock * (survival + recovery * (1 - survival));
  const recovered = recovery * value;
  return {
    stock,
    defaultableZero: (value - recovered) * survival,
    defaultFreeZero: recovered - stock,
    recovered,
  };
}

/** Today's portfolio and its cost. */
export function replicateOption(option: VulnerableOption): OptionPortfolio & { price: number } {
  const portfolio = portfolioAt(option, horizonAt(option, 0), option.spot);
  // The large positions that offset each other are added first.
  const price = portfolio.stock + portfolio.defaultFreeZero + portfolio.defaultableZero;
  return { ...portfolio, price: Math.max(price, 0) };
}

/**
 * The buyer sells the replicating portfolio, and closes it at default or at maturity. `drift` is the stock's total
 * expected return, default included; without one it earns the interest rate.
 */
export function optionHedge(option: VulnerableOption, drift?: number): HedgeProblem {
  const { years, hazard, curve, volatility, dividendYield, stockDefaults } = option;
  const { price } = replicateOption(option);
  const drawDefault = hazard.defaultTimes(years);
  /** The mean log of the discounted price before default, less today's. */
  const trend = (time: number) =>
    (drift === undefined ? 0 : drift * time - curve.integral(time)) +
    (stockDefaults ? hazard.cumulativeHazard(time) : 0) -
    (dividendYield + volatility ** 2 / 2) * time;
  const move = (from: number, to: number) => ({
    logMean: trend(to) - trend(from),
    deviation: volatility * Math.sqrt(to - from),
    dividends: Math.exp(dividendYield * (to - from)),
  });
  const { discount } = horizonAt(option, years);
  return {
    years,
    theory: { hedged: { mean: 0, deviation: 0 }, unhedged: null },
    strategy(times) {
      const horizons = times.map((time) => horizonAt(option, time));
      const moves = times.slice(1).map((to, i) => move(times[i], to));
      return (random) => {
        const defaultTime = drawDefault(random.uniform());
        let [spot, gains] = [option.spot, 0];
        for (let i = 0; i < moves.length; i++) {
          const held = portfolioAt(option, horizons[i], spot);
          const defaults = defaultTime < times[i + 1];
          const { logMean, deviation, dividends } = defaults ? move(times[i], defaultTime) : moves[i];
          const growth = defaults && stockDefaults ? 0 : Math.exp(logMean + deviation * random.normal());
          gains += held.stock * (growth * dividends - 1);
          spot *= growth;
          if (defaults) {
            const unhedged = portfolioAt(option, horizonAt(option, defaultTime), spot).recovered - price;
            return { unhedged, hedged: unhedged - gains + held.defaultableZero, defaulted: true };
          }
          gains += held.defaultableZero * (horizons[i + 1].survival / horizons[i].survival - 1);
        }
        const unhedged = discount * payoffAt(option.pieces, Math.log(spot / discount)) - price;
        return { unhedged, hedged: unhedged - gains, defaulted: false };
      };
    },
  };
}
