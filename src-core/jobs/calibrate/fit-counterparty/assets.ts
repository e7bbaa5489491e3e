/** From the job's share prices and index to the assets' history and their variance process. */
import { inferAssets, withInterest, type AssetHistory } from '../../../calibration/firm/assets.ts';
import { FEWEST_RETURNS, fitHistory, type HistoryFit } from '../../../calibration/garch/fit-history.ts';
import { caveatText, Refusal } from '../../../errors.ts';
import type { Series } from '../../../market/data-set.ts';
import { yearsBetween } from '../../../market/dates.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { onCommonDates } from '../../../market/series.ts';
import { inWords } from '../../../report/format.ts';
import { persistence } from '../../../volatility/heston-nandi/garch.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { STALE_YEARS } from '../../link-warnings.ts';
import { checkSeries, recentPart, seriesUsed, type SeriesUsed } from '../firm.ts';
import { garchWarnings, requireConverged } from '../garch-summary.ts';
import { historySteps } from '../history-steps.ts';
import { COUNTERPARTY_LOOKBACK, type FitCounterpartyInput } from './schema.ts';

const RELIABLE_YEARS = 1.9;

export interface FittedAssets {
  firm: AssetHistory;
  variances: Required<HistoryFit>;
  stepsPerYear: number;
  used: { prices: SeriesUsed; market: SeriesUsed };
}

function sharedDates(input: FitCounterpartyInput, context: JobContext) {
  const all = context.data(input.prices, 'prices');
  const index = context.data(input.market, 'market');
  const [shared] = onCommonDates(all, index);
  if (shared.dates.length <= FEWEST_RETURNS) {
    const span = ({ dates }: Series) => `${dates[0]} to ${dates.at(-1)}`;
    throw Refusal.of({
      code: 'short-history',
      field: all.dates.length <= FEWEST_RETURNS ? 'prices' : 'market',
      message: `The share prices (${span(all)}) and the index (${span(index)}) have ${shared.dates.length} dates in common. The fit needs over ${FEWEST_RETURNS}, and two years or more to be reliable.`,
    });
  }
  const [prices, market] = onCommonDates(recentPart(shared, input, COUNTERPARTY_LOOKBACK), index);
  const [first, last] = [prices.dates[0], prices.dates[prices.dates.length - 1]];
  if (yearsBetween(last, all.dates[all.dates.length - 1]) > STALE_YEARS) {
    const message = `The index ends on ${last}, so later share prices are not used. The counterparty is as of that date.`;
    context.warn({ code: 'index-ends-early', about: 'market', message });
  }
  if (yearsBetween(first, last) < RELIABLE_YEARS) {
    const message = `The history covers ${inWords(yearsBetween(first, last), 'years', 2)}. The variance processes need two years or more to be reliable.`;
    context.warn({ code: 'short-history', about: 'prices', message });
  }
  return { prices, market };
}

export function fitAssets(input: FitCounterpartyInput, context: JobContext): FittedAssets {
  const { prices, market: index } = sharedDates(input, context);
  const used = {
    prices: seriesUsed(prices, input.prices, context),
    market: seriesUsed(index, input.market, context),
  };
  const stepsPerYear = historySteps(input.stepsPerYear, { ...prices, name: used.prices.name }, context);
  const firm = inferAssets(prices, { ...input, stepsPerYear }, context);
  const faults = checkSeries(prices, input.prices, 'prices', context);
  const indexFaults = checkSeries(index, input.market, 'market', context);
  const stepRate = new DiscountCurve(input.rate).zeroRate(input.horizon) / stepsPerYear;
  const variances = fitHistory(
    { series: withInterest(firm, stepsPerYear), field: 'prices' },
    { stepRate, market: { series: index, field: 'market' }, peak: 'sound' },
  ) as Required<HistoryFit>;

  const { own, market } = variances;
  requireConverged(market, used.market.name, 'market', indexFaults.map(caveatText));
  requireConverged(own, 'the assets', 'prices', faults.map(caveatText));
  for (const [fit, name, field] of [
    [market, used.market.name, 'market'],
    [own, `${used.prices.name}’s assets`, 'prices'],
  ] as const) {
    if (persistence(fit.pricing) >= 1) {
      const message = `Over these dates the variance of ${name} (${field}) is explosive under the pricing measure. Use more years of history.`;
      throw Refusal.of({ code: 'explosive-variance', field, message });
    }
    for (const { code, about, message } of garchWarnings(fit, name))
      if (code === 'no-sound-peak') context.warn({ code, about, message });
  }
  return { firm, variances, stepsPerYear, used };
}
