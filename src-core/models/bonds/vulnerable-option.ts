/** Exact replication of a European option whose writer may default: Bielecki, Jeanblanc and Rutkowski, section 3.6. */
import type { DiscountCurve } from '../../market/discount-curve.ts';
import { normalCdf } from '../../numerics/normal.ts';
import { intrinsicValue } from '../../contracts/black.ts';
import type { OptionType } from '../../contracts/contract.ts';
import { defaultTimes, type Hazard } from '../../credit/hazard.ts';
import type { HedgeProblem } from './hedge-simulation.ts';

export interface VulnerableOption {
  type: OptionType;
  strike: number;
  years: number;
  spot: number;
  volatility: number;
  dividendYield: number;
  /** Case B: the stock falls to zero when the writer defaults. */
  stockDefaults: boolean;
  /** The share, paid at default, of what the option would then be worth from a safe writer. */
  recovery: number;
  hazard: Hazard;
  curve: DiscountCurve;
}

/** What the portfolio depends on at one time, apart from the stock. */
interface Horizon {
  /** The chance of surviving from then to maturity. */
  survival: number;
  /** The dividends' discount factor from then to maturity. */
  carry: number;
  deviation: number;
  /** The strike in today's money. */
  strike: number;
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
    survival: Math.exp(hazard.integral(time) - hazard.integral(years)),
    carry: Math.exp(-option.dividendYield * (years - time)),
    deviation: option.volatility * Math.sqrt(years - time),
    strike: option.strike * option.curve.discount(years),
  };
}

/** Black and Scholes's portfolio, for a stock and a strike valued in the same money. */
function blackHoldings(type: OptionType, stock: number, strike: number, deviation: number) {
  const sign = type === 'call' ? 1 : -1;
  const d1 = Math.log(stock / strike) / deviation + deviation / 2;
  return {
    stock: sign * stock * normalCdf(sign * d1),
    bond: -sign * strike * normalCdf(sign * (d1 - deviation)),
  };
}

/** Whatever survives default must be worth the recovery, and the rest of the price sits in what does not. */
function portfolioAt(option: VulnerableOption, horizon: Horizon, spot: number): OptionPortfolio {
  const { type, recovery } = option;
  const { survival, carry, deviation, strike } = horizon;
  if (option.stockDefaults) {
    const { stock, bond } = blackHoldings(type, spot * carry, strike * survival, deviation);
    const recovered = type === 'put' ? recovery * strike : 0;
    return { stock, defaultableZero: bond - recovered * survival, defaultFreeZero: recovered, recovered };
  }
  const safe = blackHoldings(type, spot * carry, strike, deviation);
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
  const drawDefault = defaultTimes(hazard, years);
  /** The mean log of the discounted price before default, less today's. */
  const trend = (time: number) =>
    (drift === undefined ? 0 : drift * time - curve.integral(time)) +
    (stockDefaults ? hazard.integral(time) : 0) -
    (dividendYield + volatility ** 2 / 2) * time;
  const move = (from: number, to: number) => ({
    logMean: trend(to) - trend(from),
    deviation: volatility * Math.sqrt(to - from),
    dividends: Math.exp(dividendYield * (to - from)),
  });
  const { strike } = horizonAt(option, years);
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
        const unhedged = intrinsicValue(option.type, spot, strike) - price;
        return { unhedged, hedged: unhedged - gains, defaulted: false };
      };
    },
  };
}
