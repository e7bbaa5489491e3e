/** From share prices to the assets' history and their variance process. */
import type { GarchFit } from '../../../calibration/garch/fit.ts';
import { FEWEST_RETURNS, fitHistory, type HistoryFit } from '../../../calibration/garch/fit-history.ts';
import { Refusal } from '../../../errors.ts';
import { yearsBetween } from '../../../market/dates.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { priceWarnings } from '../../../market/series-checks.ts';
import { onCommonDates } from '../../../market/series.ts';
import { persistence } from '../../../volatility/heston-nandi/garch.ts';
import { inWords } from '../../../report/format.ts';
import { inferAssets, recentPart, type AssetHistory } from '../firm.ts';
import { requireConverged } from '../garch-summary.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { STALE_YEARS } from '../../link-warnings.ts';
import { USUAL_YEARS, type CounterpartyInput } from './schema.ts';

const RELIABLE_YEARS = 1.9;

/** With β at zero, the variance follows only the direction of returns: a peak of the likelihood, but no model to price with. */
const canPrice = ({ converged, pricing, activeBounds, persistence: realWorld }: GarchFit) =>
  converged && persistence(pricing) < 1 && !(activeBounds.includes('beta') && realWorld > 0.5);

function sharedDates(input: CounterpartyInput, context: JobContext) {
  const all = context.data(input.prices, 'prices');
  const index = context.data(input.market, 'market');
  const [shared] = onCommonDates(all, index);
  if (shared.dates.length <= FEWEST_RETURNS) {
    const span = ({ dates }: typeof all) => `${dates[0]} to ${dates.at(-1)}`;
    const field = all.dates.length <= FEWEST_RETURNS ? 'prices' : 'market';
    throw new Refusal(
      `The share prices (${span(all)}) and the index (${span(index)}) have ${shared.dates.length} dates in common. The fit needs over ${FEWEST_RETURNS}, and two years or more to be reliable.`,
      field,
    );
  }
  const [prices, market] = onCommonDates(recentPart(shared, input, USUAL_YEARS), index);
  const [first, last] = [prices.dates[0], prices.dates[prices.dates.length - 1]];
  if (yearsBetween(last, all.dates[all.dates.length - 1]) > STALE_YEARS)
    context.warn(
      `The index ends on ${last}, so later share prices are not used. The counterparty is as of that date.`,
    );
  if (yearsBetween(first, last) < RELIABLE_YEARS) {
    context.warn(
      `The history covers ${inWords(yearsBetween(first, last), 'years', 2)}. The variance processes need two years or more to be reliable.`,
    );
  }
  return { prices, market };
}

export function fitAssets(
  input: CounterpartyInput,
  context: JobContext,
): { firm: AssetHistory; own: GarchFit; market: GarchFit } {
  const { prices, market: index } = sharedDates(input, context);
  const firm = inferAssets(prices, input, context);
  const indexName = context.dataName(input.market);
  const faults = priceWarnings(index);
  for (const fault of faults) context.warn(`${indexName}: ${fault}`);

  // With the interest on the debt put back, the assets earn a total return, as the hybrid model has them do.
  const { dates, values } = firm.assets;
  const withInterest = values.map((value, t) => value * Math.exp((firm.payout * t) / input.stepsPerYear));
  const fit = (fixed = {}) =>
    fitHistory(
      { series: { dates, values: withInterest }, field: 'prices' },
      {
        stepRate: new DiscountCurve(input.rate).zeroRate(input.horizon) / input.stepsPerYear,
        market: { series: index, field: 'market' },
        fixed,
      },
    ) as Required<HistoryFit>;

  const { own, market } = fit();
  requireConverged(market, indexName, 'market', faults);
  if (persistence(market.pricing) >= 1) {
    throw new Refusal(
      `Over these dates the variance of ${indexName} (market) is explosive under the pricing measure. Use more years of history.`,
      'market',
    );
  }
  if (canPrice(own)) return { firm, own, market };

  const symmetric = fit({ gamma: 0, lambda: -0.5 }).own;
  requireConverged(symmetric, 'the assets', 'prices', priceWarnings(prices));
  context.warn(
    'The best fit to the assets’ own variance is too fragile to price with, so it is refitted with no leverage (γ = 0) and no price of risk.',
  );
  return { firm, own: symmetric, market };
}
