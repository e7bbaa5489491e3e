import { dayNumber, fromDayNumber } from '../../src-core/market/dates.ts';
import { blackPrice } from '../../src-core/contracts/black.ts';
import { evenlySpaced } from '../../src-core/numerics/grids.ts';

const TODAY = '2024-03-01';
const DAYS = [12, 26, 54, 66, 82, 117, 145, 157, 236, 249, 327];
const QUOTES = 361;

/** An index's chain whose wings are steeper than any GARCH model gives, so that the fit works as hard as on real quotes. */
export function skewedChain() {
  const quotes = DAYS.flatMap((days, expiry) => {
    const years = days / 365;
    const count = Math.ceil((QUOTES - expiry) / DAYS.length);
    const reach = Math.min(0.19, 0.65 * Math.sqrt(years));
    return evenlySpaced(100 * (1 - reach), 100 * (1 + reach / 2), count).flatMap((strike) => {
      const distance = Math.log(strike / 100) / years ** 0.4;
      const volatility =
        0.12 + 0.06 * years ** 0.5 + 0.22 * (Math.hypot(distance - 0.08, 0.06) - 0.3 * distance - 0.05);
      return ['call', 'put'].map((type) => {
        const mid = blackPrice(type, 100, strike, volatility * Math.sqrt(years));
        const half = 0.02 * Math.min(mid, 1);
        return {
          expiry: fromDayNumber(dayNumber(TODAY) + days),
          type,
          strike,
          bid: mid - half,
          ask: mid + half,
        };
      });
    });
  });
  return {
    underlying: 'Index',
    quoteDate: TODAY,
    spot: 100,
    exercise: 'european',
    rate: 0,
    dividendYield: 0,
    quotes,
  };
}
