/** From a job's prices or returns to what is fitted. */
import { checkLength, returnsOf, varies, type Returns } from '../../../calibration/garch/fit-history.ts';
import { TRADING_DAYS } from '../../../calibration/garch/frequency.ts';
import { Refusal, type Caveat } from '../../../errors.ts';
import { yearsBetween } from '../../../market/dates.ts';
import { calendarCaveats, priceCaveats } from '../../../market/series-checks.ts';
import { between, onCommonDates } from '../../../market/series.ts';
import { variance } from '../../../numerics/statistics.ts';
import { inWords } from '../../../report/format.ts';
import type { DataReference } from '../../framework/fields.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { historySteps } from '../history-steps.ts';
import type { ReturnStamp } from './result.ts';
import type { GivenInput } from './schema.ts';

/** A history as the user knows it, with what its data checks found. */
export interface Named {
  name: string;
  field: string;
  faults: Caveat[];
}

export interface ReturnSource {
  own: Named;
  index?: Named;
  returns: Returns;
  /** One for each return and, with prices, one before them. */
  stamps: ReturnStamp[];
  spot?: number;
  stepsPerYear: number;
  /** Annual. The returns are over it. */
  rate: number;
}

/** More than a week of the stock's latest prices left out is worth a warning. */
const UNUSED_YEARS = 7.5 / 365;
/** Annual volatilities outside these suggest returns read in the wrong unit. */
const PLAUSIBLE_VOLATILITY = [0.01, 3];

/** Only Heston-Nandi's mean return is over the interest rate. */
const rateOf = ({ model, rate }: GivenInput) => (model === 'heston-nandi' ? rate : 0);

function fromPrices(prices: DataReference<'prices'>, input: GivenInput, context: JobContext): ReturnSource {
  const load = (reference: typeof prices, field: string) => ({
    series: context.data(reference, field),
    name: context.dataName(reference),
    field,
    omit: reference.omit,
  });
  const own = load(prices, 'prices');
  const index = input.market && load(input.market, 'market');
  const [{ dates: shared }] = index ? onCommonDates(own.series, index.series) : [own.series];
  const stepsPerYear = historySteps(input.stepsPerYear, { dates: shared, name: own.name }, context);
  const rate = rateOf(input);
  const { series, returns } = returnsOf(own, { stepRate: rate / stepsPerYear, market: index });
  const [first, last] = [shared[0], shared[shared.length - 1]];
  const ownEnd = own.series.dates[own.series.dates.length - 1];
  if (yearsBetween(last, ownEnd) > UNUSED_YEARS) {
    context.warn({
      code: 'index-ends-early',
      about: 'market',
      message: `${own.name} runs to ${ownEnd}, but shares no date with the index after ${last}. The fit and its last price are as of that date.`,
    });
  }
  const checked = ({ name, field, omit, series: whole }: typeof own): Named => ({
    name,
    field,
    faults: priceCaveats(index ? between(whole, first, last) : whole, { field, omit }),
  });
  const spot = series.values[series.values.length - 1];
  return {
    own: checked(own),
    index: index && checked(index),
    returns,
    stamps: shared,
    spot,
    stepsPerYear,
    rate,
  };
}

function fromReturns(
  reference: DataReference<'returns'>,
  input: GivenInput,
  context: JobContext,
): ReturnSource {
  if (input.market) throw new Refusal('A fit against an index (market) needs prices, not returns.', 'market');
  const { dates, values } = context.data(reference, 'returns');
  const name = context.dataName(reference);
  const stamps = dates ?? values.map((_, t) => t + 1);
  checkLength(values.length, 'return', 'returns');
  const ruin = input.simpleReturns ? values.findIndex((value) => value <= -1) : -1;
  if (ruin >= 0) {
    throw new Refusal(
      `The return at ${stamps[ruin]} (returns) is ${inWords(values[ruin], 'percent')}, a loss of more than everything. Check the unit.`,
      'returns',
    );
  }
  const stepsPerYear = dates
    ? historySteps(input.stepsPerYear, { dates, name }, context)
    : (input.stepsPerYear ?? TRADING_DAYS);
  if (!dates && input.stepsPerYear === undefined) {
    context.warn({
      code: 'steps-assumed',
      about: 'stepsPerYear',
      message: `${name} has no dates, so its returns are taken as daily, ${TRADING_DAYS} to a year, and oldest first.`,
      remedy: 'Set the steps per year if they are not daily.',
    });
  }
  const rate = rateOf(input);
  const own = Float64Array.from(
    values,
    (value) => (input.simpleReturns ? Math.log1p(value) : value) - rate / stepsPerYear,
  );
  const message = 'There is no variance to fit: the returns are all the same.';
  if (!varies(own)) throw Refusal.of({ code: 'no-variance', field: 'returns', message });
  const faults = dates ? calendarCaveats({ dates, values }) : [];
  const volatility = Math.sqrt(stepsPerYear * variance(own));
  if (volatility < PLAUSIBLE_VOLATILITY[0] || volatility > PLAUSIBLE_VOLATILITY[1]) {
    faults.push({
      code: 'returns-unit',
      about: 'returns',
      message: `The returns have a volatility of ${inWords(volatility, 'percent', 3)} a year.`,
      remedy: 'Check whether the file holds decimals or percent.',
    });
  }
  const { spot } = input;
  return { own: { name, field: 'returns', faults }, returns: { own }, stamps, spot, stepsPerYear, rate };
}

export function sourceOf(input: GivenInput, context: JobContext): ReturnSource {
  const { prices, returns } = input;
  if (prices && returns) throw new Refusal('Give prices or returns, not both.', 'returns');
  if (returns) return fromReturns(returns, input, context);
  if (!prices) throw new Refusal('A price history (prices) is required, unless returns are given.', 'prices');
  if (input.spot !== undefined)
    throw new Refusal('Last price (spot) applies only to returns: prices have their own.', 'spot');
  return fromPrices(prices, input, context);
}
