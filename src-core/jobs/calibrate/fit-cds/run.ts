import { bootstrap, type Pillar } from '../../../calibration/cds/bootstrap.ts';
import { maturityOf, valuePillars } from '../../../calibration/cds/market.ts';
import { Refusal } from '../../../errors.ts';
import type { CdsContract } from '../../../models/cds/contract.ts';
import { largestSize } from '../../../numerics/extremes.ts';
import { inWords } from '../../../report/format.ts';
import { firstFew } from '../../../wording.ts';
import { warnOfEarlyRoll, warnOfUnit, whyUnreachable } from '../../fields/cds.ts';
import { valuationDateOf } from '../../fields/credit.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import { contractsByRow, fitEach } from '../each-name.ts';
import { curvesOf, largestErrorOf, type CdsCurve, type FitCdsResult, type FittedPillar } from './curves.ts';
import type { FitCdsInput } from './schema.ts';

type Quote = Required<Pillar> & Pick<FittedPillar, 'name' | 'tenor' | 'quotedAs'> & { row: number };

const MAX_PILLARS = 200;
/** Where fewer than this survive, a quote's last digit moves the hazard rate beyond all meaning. */
const FEW_SURVIVORS = 1e-3;

const titleOf = ({ name, tenor }: Pick<FittedPillar, 'name' | 'tenor'>) =>
  name ? `${name} ${tenor}` : tenor;

function quoteAt(row: number, contract: CdsContract, input: FitCdsInput, context: JobContext): Quote {
  const { name = null, tenor, spread, upfront, coupon, recovery = input.recovery } = input.quotes[row];
  const terms = { row, name, tenor, contract, recovery };
  const needed = (value: number | undefined, key: string, label: string, reason: string) =>
    required(value, `quotes.${row}.${key}`, `${label} in row ${row + 1}`, reason);
  if (upfront === undefined) {
    const par = needed(spread, 'spread', 'Spread', 'unless the row has an upfront and a coupon');
    return { ...terms, quotedAs: 'spread', coupon: par, upfront: 0 };
  }
  if (spread !== undefined)
    context.warn({
      code: 'spread-and-upfront',
      about: 'quotes',
      message: 'Where a row has both a spread and an upfront, the upfront is used.',
    });
  const running = needed(coupon, 'coupon', 'Coupon', 'beside an upfront');
  return { ...terms, quotedAs: 'upfront', coupon: running, upfront };
}

function refuseRepeats(quotes: Quote[]): void {
  if (quotes.length > MAX_PILLARS)
    throw new Refusal(`One name can have at most ${MAX_PILLARS} quotes, not ${quotes.length}.`, 'quotes');
  const repeat = quotes.findIndex((quote, i) => quote.contract.years === quotes[i - 1]?.contract.years);
  if (repeat < 0) return;
  const [first, second] = [quotes[repeat - 1], quotes[repeat]];
  throw new Refusal(
    `Rows ${first.row + 1} and ${second.row + 1} both mature on ${maturityOf(first.contract)}. ` +
      'Keep one, or give them different names.',
    `quotes.${second.row}.tenor`,
  );
}

function fitName(quotes: Quote[], { recovery, notional }: FitCdsInput): FittedPillar[] {
  quotes.sort((a, b) => a.contract.years - b.contract.years);
  refuseRepeats(quotes);
  const { steps, unreachable } = bootstrap(quotes, recovery);
  if (unreachable) {
    const quote = quotes[unreachable.index];
    const field = `quotes.${quote.row}.${quote.quotedAs}`;
    const level =
      quote.quotedAs === 'spread' ? inWords(quote.coupon, 'bp', 8) : inWords(quote.upfront, 'percent', 8);
    const reason = whyUnreachable(quote, unreachable, quote.quotedAs, quote.recovery);
    const message = `The ${titleOf(quote)} ${quote.quotedAs} of ${level} (${field}) ${reason}`;
    throw Refusal.of({ code: 'unreachable-quote', field, message });
  }
  return valuePillars(quotes, steps, notional).map(({ upfront, ...values }, i) => {
    const { name, tenor, quotedAs, coupon, recovery } = quotes[i];
    const quoted =
      quotedAs === 'spread'
        ? { parSpread: coupon, repricingError: values.parSpread - coupon }
        : { repricingError: upfront - quotes[i].upfront };
    return { name, tenor, quotedAs, recovery, ...values, ...quoted };
  });
}

function warnOf(curves: CdsCurve[], context: JobContext): void {
  warnOfUnit(
    largestSize(curves.flatMap(({ pillars }) => pillars.map(({ parSpread }) => parSpread))),
    context,
  );
  const remote = curves.flatMap(
    ({ pillars }) => pillars.slice(0, -1).find((pillar) => pillar.survival < FEW_SURVIVORS) ?? [],
  );
  if (remote.length > 0) {
    context.warn({
      code: 'few-survivors',
      about: 'quotes',
      message: `Survival to ${firstFew(remote.map(titleOf))} is below ${inWords(FEW_SURVIVORS, 'percent')}, so the later quotes say little about their hazard rates.`,
    });
  }
  const mixed = curves.filter(({ pillars, recovery }) =>
    pillars.some((pillar) => pillar.recovery !== recovery),
  );
  if (mixed.length > 0) {
    context.warn({
      code: 'mixed-recoveries',
      about: 'quotes',
      message: `The quotes of ${firstFew(mixed.map(({ name }) => name ?? 'one curve'))} have different recoveries. Each is repriced at its own, and links take that of the quote nearest five years.`,
      remedy: 'Give senior and subordinated quotes different names.',
    });
  }
}

export function run(input: FitCdsInput, context: JobContext): FitCdsResult {
  const valuationDate = valuationDateOf(input.valuationDate, input.quotes, context);
  const dates = { valuationDate, roll: input.roll };
  const tenors = input.quotes.map(({ tenor }) => tenor);
  warnOfEarlyRoll(tenors, dates, context);
  const contractOf = contractsByRow(dates, input.rate, ['quotes', 'tenor', 'Tenor']);
  const quotes = tenors.map((tenor, row) => quoteAt(row, contractOf(tenor, row), input, context));
  const { fits, refused } = fitEach(quotes, (own) => fitName(own, input), context);
  const pillars = fits.flat();
  const curves = curvesOf({ pillars }, input);
  warnOf(curves, context);
  return {
    valuationDate,
    pillars,
    curves: curves.map(({ pillars: _, ...curve }) => curve),
    refused,
    converged: true,
    activeBounds: pillars.filter((pillar) => pillar.hazard === 0).map(titleOf),
    largestError: largestErrorOf(pillars),
  };
}
