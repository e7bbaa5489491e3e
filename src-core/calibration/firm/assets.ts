/** From a firm's shares to its assets, in money. Refusals name the fields of the jobs that use it. */
import { assetsOfEquity } from '../../credit/merton.ts';
import { Refusal } from '../../errors.ts';
import type { Series } from '../../market/data-set.ts';
import { DiscountCurve, type Rate } from '../../market/discount-curve.ts';
import { logReturns, onCommonDates } from '../../market/series.ts';
import { clamp } from '../../numerics/grids.ts';
import type { Monitor } from '../../numerics/monitor.ts';
import type { Random } from '../../numerics/random.ts';
import { covariance, mean, variance } from '../../numerics/statistics.ts';
import { inWords } from '../../report/format.ts';
import { requirePositive } from '../garch/fit-history.ts';
import { fitEquityHistory, fitSnapshot, type DuanFit } from './from-equity.ts';

const FEWEST_PRICES = 60;
const MOST_PRICES = 50_000;
/** Beyond this ratio of equity to debt, either way, the smaller is lost in the rounding of the larger. */
const WIDEST_RATIO = 1e6;

export interface Debt {
  debt: number;
  /** In years: when it falls due. */
  horizon: number;
  rate: Rate;
}

/** The unit of money in Merton's model. */
export const discountedDebt = ({ debt, horizon, rate }: Debt) =>
  debt * new DiscountCurve(rate).discount(horizon);

/** Equity and debt in different units are the commonest slip. `field` is the one that scales equity. */
function checkLeverage(equity: number, debt: number, field: string, monitor: Monitor): void {
  const [ofEquity, ofDebt] = [equity, debt].map((sum) => inWords(Number(sum.toPrecision(4)), 'money'));
  const sizes = `Equity comes to ${ofEquity} against debt of ${ofDebt}`;
  const remedy = `Check that ${field} and debt are both in full, and not one of them in millions.`;
  const ratio = Math.max(equity / debt, debt / equity);
  if (ratio > WIDEST_RATIO)
    throw new Refusal(`${sizes}, over a million times apart. ${remedy}`, field, [], 'units-differ');
  if (ratio > 200) monitor.warn({ code: 'units-differ', about: field, message: `${sizes}.`, remedy });
}

function checkPrices({ dates, values }: Series, field: string, where = ''): void {
  if (values.length < FEWEST_PRICES || values.length > MOST_PRICES) {
    throw new Refusal(
      `The history (${field}) has ${values.length} prices${where}. The fit takes from ${FEWEST_PRICES} to ${inWords(MOST_PRICES, 'integer')}, and a year of daily prices or more is best.`,
      field,
    );
  }
  requirePositive({ dates, values }, field);
  if (!(variance(logReturns(values)) > 1e-16))
    throw new Refusal(
      `The prices (${field}) have no variance to fit. Check the column and the dates.`,
      field,
    );
}

export function assetsOfSnapshot(equity: number, equityVolatility: number, terms: Debt, monitor: Monitor) {
  checkLeverage(equity, terms.debt, 'equity', monitor);
  const unit = discountedDebt(terms);
  const fit = fitSnapshot(equity / unit, equityVolatility, terms.horizon);
  if (fit) return { assets: unit * fit.assets, volatility: fit.volatility };
  throw new Refusal(
    'Equity is too small beside the debt’s present value to tell the assets. Check the debt, its horizon and the rate.',
    'debt',
  );
}

/** Duan's fit, in money. Its drift is the total return: the growth of the assets plus their payout. */
export interface AssetHistory extends Omit<DuanFit, 'assets'> {
  assets: Series;
  equity: number[];
  /** Debt that stays level is paid its interest out of the assets. This is that interest a year, as a share of them. */
  payout: number;
}

export function inferAssets(
  prices: Series,
  terms: Debt & { shares: number; stepsPerYear: number },
  monitor: Monitor,
): AssetHistory {
  checkPrices(prices, 'prices');
  const equity = prices.values.map((price) => price * terms.shares);
  checkLeverage(equity[equity.length - 1], terms.debt, 'shares', monitor);
  const unit = discountedDebt(terms);
  const scaled = equity.map((value) => value / unit);
  const fit = fitEquityHistory(scaled, terms.horizon, terms.stepsPerYear);
  if (!fit) {
    throw new Refusal(
      'The likelihood of these share prices (prices) has no peak in the assets’ volatility. Check them for splits and errors, or use other dates.',
      'prices',
    );
  }
  const debtShare = mean(fit.assets.map((assets, t) => 1 - scaled[t] / assets));
  const payout = debtShare * new DiscountCurve(terms.rate).zeroRate(terms.horizon);
  return {
    ...fit,
    drift: fit.drift + payout,
    payout,
    standardErrors: { ...fit.standardErrors, assets: unit * fit.standardErrors.assets },
    assets: { dates: prices.dates, values: fit.assets.map((value) => value * unit) },
    equity,
  };
}

/** With the interest on the debt put back, the assets earn a total return, as the hybrid model has them do. */
export function withInterest(
  { assets: { dates, values }, payout }: AssetHistory,
  stepsPerYear: number,
): Series {
  return { dates, values: values.map((value, t) => value * Math.exp((payout * t) / stepsPerYear)) };
}

export interface AssetCorrelation {
  value: number;
  standardError: number;
  observations: number;
}

/** Of log returns, on the dates that the two share. */
export function correlate(assets: Series, stock: Series): AssetCorrelation {
  const [firm, other] = onCommonDates(assets, stock);
  checkPrices(other, 'stock', ` on the firm’s dates, ${assets.dates[0]} to ${assets.dates.at(-1)}`);
  checkPrices(firm, 'prices');
  const [x, y] = [logReturns(firm.values), logReturns(other.values)];
  const value = clamp(covariance(x, y) / Math.sqrt(variance(x) * variance(y)), -1, 1);
  return { value, standardError: (1 - value ** 2) / Math.sqrt(x.length), observations: x.length };
}

/** Normal in Fisher's z, so that it stays between −1 and 1. */
export function drawCorrelation<Estimate extends AssetCorrelation>(
  estimate: Estimate,
  random: Random,
): Estimate {
  return {
    ...estimate,
    value: Math.tanh(Math.atanh(estimate.value) + random.normal() / Math.sqrt(estimate.observations)),
  };
}

/** A lognormal volatility and a normal drift, with their standard errors, and the assets that then give today's equity. */
export function drawFirm(
  fit: {
    equity: number;
    volatility: number;
    drift: number;
    standardErrors: { volatility: number; drift: number };
  },
  terms: Debt,
  random: Random,
) {
  const volatility =
    fit.volatility * Math.exp((fit.standardErrors.volatility / fit.volatility) * random.normal());
  const unit = discountedDebt(terms);
  return {
    assets: unit * assetsOfEquity(fit.equity / unit, volatility * Math.sqrt(terms.horizon)),
    volatility,
    drift: fit.drift + fit.standardErrors.drift * random.normal(),
  };
}
