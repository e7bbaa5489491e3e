import { assetsAtWiderSpread } from '../../portfolio/values.ts';
import { persistence } from '../../volatility/heston-nandi/garch.ts';
import type { Counterparty, Exposure } from '../../models/hybrid/model.ts';
import { totalVariance } from '../../models/hybrid/tails.ts';
import { isCir, shiftIntensity, type Intensity } from '../../credit/intensity.ts';
import { longest, type Book, type Party } from './book.ts';
import type { Scenario } from './result.ts';

const MAX_INTENSITY = 100;

/** A spread is loss × intensity. Where nothing is lost, no intensity widens it. */
const intensityRise = (shift: number, loss: number) => (loss > 0 ? Math.min(shift / loss, MAX_INTENSITY) : 0);

function raised(intensity: Intensity, rise: number): Intensity {
  const shifted = shiftIntensity(intensity, rise);
  return isCir(shifted) ? { ...shifted, longRun: shifted.longRun + rise } : shifted;
}

function raisedTrigger(counterparty: Counterparty, shift: number, stepsPerYear: number): Counterparty {
  const { intensity: trigger, recovery } = counterparty;
  const rise = intensityRise(shift, 1 - recovery) / stepsPerYear;
  const omega = trigger.omega + rise * Math.max(1 - trigger.persistence, 0);
  return { ...counterparty, intensity: { ...trigger, initial: trigger.initial + rise, omega } };
}

function withWiderSpreads(book: Book): Book {
  const { market, prices, input } = book;
  const shift = input.shocks.spreadRise;
  const parties = book.parties.map(({ credit, firm, hybrid, ...party }): Party => {
    const years = longest(party.sets.flatMap((set) => set.rows.map((row) => book.trades[row])));
    const movesAssets = firm && input.model === 'structural' && years > 0;
    return {
      ...party,
      credit: credit && {
        ...credit,
        intensity: raised(credit.intensity, intensityRise(shift, credit.lossGivenDefault)),
      },
      firm: movesAssets ? { ...firm, assets: assetsAtWiderSpread(market, prices, firm, years, shift) } : firm,
      hybrid: hybrid && raisedTrigger(hybrid, shift, input.stepsPerYear),
    };
  });
  return { ...book, parties };
}

function withLowerMarkets(book: Book): Book {
  const kept = 1 - book.input.shocks.marketFall;
  const underlyings = book.market.underlyings.map((stock) => ({ ...stock, spot: stock.spot * kept }));
  return { ...book, market: { ...book.market, underlyings } };
}

/** A GARCH stock's own variance rises by the same amount at every horizon: enough to lift today's volatility by the shock. */
function withHigherVolatility(book: Book): Book {
  const { market, garch, input } = book;
  const rise = input.shocks.volatilityRise;
  const underlyings = market.underlyings.map((stock) => ({ ...stock, volatility: stock.volatility + rise }));
  if (!garch) return { ...book, market: { ...market, underlyings } };
  const stocks = garch.stocks.map((stock): Exposure => {
    const variance = totalVariance(garch.market, stock, 1);
    const extra = (Math.sqrt(variance) + rise / Math.sqrt(input.stepsPerYear)) ** 2 - variance;
    const own = stock.garch;
    const omega = own.omega + extra * (1 - persistence(own));
    return { ...stock, garch: { ...own, variance: own.variance + extra, omega } };
  });
  return { ...book, market: { ...market, underlyings }, garch: { ...garch, stocks } };
}

/** The Sharpe ratios of the underlyings stay as they are, and so do the random numbers. */
export function stressed(book: Book, scenario: Scenario): Book {
  if (scenario === 'all') return withHigherVolatility(withLowerMarkets(withWiderSpreads(book)));
  return { spreads: withWiderSpreads, markets: withLowerMarkets, volatility: withHigherVolatility }[scenario](
    book,
  );
}

/** The share of its exposure that is lost if a counterparty defaults today. */
export function lossAtDefault({ credit, firm, hybrid }: Party, model: Book['input']['model']): number {
  if (model === 'structural' && firm)
    return 1 - (1 - firm.deadweightCost) * Math.min(firm.assets / firm.debt, 1);
  if (model === 'hybrid' && hybrid) return 1 - hybrid.recovery * Math.min(hybrid.assets / hybrid.debt, 1);
  return credit?.lossGivenDefault ?? 0;
}
