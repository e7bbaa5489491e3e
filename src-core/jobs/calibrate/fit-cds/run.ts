import { BASIS_POINT, bootstrap, curveOfSpreads, type Pillar } from '../../../calibration/cds/bootstrap.ts';
import { Refusal, toProblem } from '../../../errors.ts';
import { dayNumber, fromDayNumber, type IsoDate } from '../../../market/dates.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { CdsContract } from '../../../models/cds/contract.ts';
import { scheduleOf } from '../../../models/cds/schedule.ts';
import { inWords } from '../../../report/format.ts';
import { maturityDayOf, warnOfEarlyRoll, unitWarning, whyUnreachable } from '../../fields/cds.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import type { FitCdsInput } from './schema.ts';

export interface FittedPillar {
  /** Null for quotes that carry no name. */
  name: string | null;
  tenor: string;
  maturity: IsoDate;
  years: number;
  quotedAs: 'spread' | 'upfront';
  parSpread: number;
  /** Per year, from the pillar before to this one. */
  hazard: number;
  survival: number;
  defaultProbability: number;
  riskyAnnuity: number;
  /** The buyer's gain on the quoted contract when every par spread rises by 1 bp. Null when no curve fits then. */
  cs01: number | null;
  /** The curve's quote less the market's, as a spread or as a share of notional. */
  repricingError: number;
}

export interface FitCdsResult {
  /** By name, in the order first met, and then by maturity. */
  pillars: FittedPillar[];
  /** Names that were left out, when others could be fitted. */
  refused: { name: string | null; reason: string }[];
  /** Always true: a curve that does not reprice its quotes is refused. */
  converged: boolean;
  /** The pillars whose hazard rate is zero. */
  activeBounds: string[];
  largestError: number;
}

type Quote = Pillar & Pick<FittedPillar, 'tenor' | 'quotedAs'> & { row: number };

const MAX_PILLARS = 200;
const LISTED = 5;
/** Where fewer than this survive, a quote's last digit moves the hazard rate beyond all meaning. */
const FEW_SURVIVORS = 1e-3;

const titleOf = (name: string | null, tenor: string) => (name ? `${name} ${tenor}` : tenor);

/** Names share contracts: there are few maturities, however many quotes. */
function contractMaker(input: FitCdsInput): (row: number) => CdsContract {
  const today = dayNumber(input.valuationDate);
  const discount = new DiscountCurve(input.rate);
  const made = new Map<string, CdsContract>();
  return (row) => {
    const { tenor } = input.quotes[row];
    let contract = made.get(tenor);
    if (!contract) {
      const maturity = maturityDayOf(tenor, input, `Tenor in row ${row + 1}`, `quotes.${row}.tenor`);
      made.set(tenor, (contract = new CdsContract(scheduleOf(today, maturity), discount)));
    }
    return contract;
  };
}

function quoteAt(row: number, contract: CdsContract, input: FitCdsInput, context: JobContext): Quote {
  const { tenor, spread, upfront, coupon } = input.quotes[row];
  const needed = (value: number | undefined, key: string, label: string, reason: string) =>
    required(value, `quotes.${row}.${key}`, `${label} in row ${row + 1}`, reason);
  if (upfront === undefined) {
    const par = needed(spread, 'spread', 'Spread', 'unless the row has an upfront and a coupon');
    return { row, tenor, contract, quotedAs: 'spread', coupon: par, upfront: 0 };
  }
  if (spread !== undefined)
    context.warn('Where a row has both a spread and an upfront, the upfront is used.');
  const running = needed(coupon, 'coupon', 'Coupon', 'beside an upfront');
  return { row, tenor, contract, quotedAs: 'upfront', coupon: running, upfront };
}

function refuseRepeats(quotes: Quote[]): void {
  if (quotes.length > MAX_PILLARS)
    throw new Refusal(`One name can have at most ${MAX_PILLARS} quotes, not ${quotes.length}.`, 'quotes');
  const repeat = quotes.findIndex((quote, i) => quote.contract.years === quotes[i - 1]?.contract.years);
  if (repeat < 0) return;
  const [first, second] = [quotes[repeat - 1], quotes[repeat]];
  throw new Refusal(
    `Rows ${first.row + 1} and ${second.row + 1} both mature on ${fromDayNumber(first.contract.schedule.maturityDay)}. ` +
      'Keep one, or give them different names.',
    `quotes.${second.row}.tenor`,
  );
}

function fitName(name: string | null, quotes: Quote[], { recovery, notional }: FitCdsInput): FittedPillar[] {
  refuseRepeats(quotes);
  const { steps, curve, unreachable } = bootstrap(quotes, recovery);
  if (unreachable) {
    const quote = quotes[unreachable.index];
    const field = `quotes.${quote.row}.${quote.quotedAs}`;
    const level =
      quote.quotedAs === 'spread' ? inWords(quote.coupon, 'bp', 8) : inWords(quote.upfront, 'percent', 8);
    throw new Refusal(
      `The ${titleOf(name, quote.tenor)} ${quote.quotedAs} of ${level} (${field}) ${whyUnreachable(quote, unreachable, quote.quotedAs, recovery)}`,
      field,
    );
  }
  const contracts = quotes.map((quote) => quote.contract);
  const legs = contracts.map((contract) => contract.legs(steps));
  const spreads = contracts.map((contract, i) => contract.parSpread(legs[i], recovery));
  const wider = curveOfSpreads(
    contracts,
    spreads.map((spread) => spread + BASIS_POINT),
    recovery,
  );
  return quotes.map(({ contract, tenor, quotedAs, coupon, upfront }, i) => ({
    name,
    tenor,
    maturity: fromDayNumber(contract.schedule.maturityDay),
    years: contract.years,
    quotedAs,
    parSpread: quotedAs === 'spread' ? coupon : spreads[i],
    hazard: steps[i].value,
    survival: curve.survival(contract.years),
    defaultProbability: curve.defaultProbability(contract.years),
    riskyAnnuity: contract.annuity(legs[i]),
    cs01: wider && notional * (contract.upfront(contract.legs(wider), coupon, recovery) - upfront),
    repricingError:
      quotedAs === 'spread' ? spreads[i] - coupon : contract.upfront(legs[i], coupon, recovery) - upfront,
  }));
}

function warnOf({ pillars, refused }: Pick<FitCdsResult, 'pillars' | 'refused'>, context: JobContext): void {
  for (const { name, reason } of refused.slice(0, LISTED))
    context.warn(`${name ?? 'The curve with no name'} is left out. ${reason}`);
  if (refused.length > LISTED)
    context.warn(`${refused.length} names are left out in all. The result lists them.`);
  const doubt = unitWarning(pillars.reduce((widest, pillar) => Math.max(widest, pillar.parSpread), 0));
  if (doubt) context.warn(doubt);
  const remote = pillars.filter(
    (pillar, i) =>
      pillar.survival < FEW_SURVIVORS &&
      pillars[i + 1]?.name === pillar.name &&
      !(pillars[i - 1]?.survival < FEW_SURVIVORS),
  );
  for (const { name, tenor } of remote.slice(0, LISTED)) {
    context.warn(
      `Survival to ${titleOf(name, tenor)} is below ${inWords(FEW_SURVIVORS, 'percent')}, so the later quotes say little about their hazard rates.`,
    );
  }
}

export function run(input: FitCdsInput, context: JobContext): FitCdsResult {
  warnOfEarlyRoll(
    input.quotes.map(({ tenor }) => String(tenor)),
    input,
    context,
  );
  const contractAt = contractMaker(input);
  const byName = new Map<string | null, Quote[]>();
  input.quotes.forEach(({ name = null }, row) => {
    const quotes = byName.get(name) ?? [];
    quotes.push(quoteAt(row, contractAt(row), input, context));
    byName.set(name, quotes);
  });

  const failures: { name: string | null; refusal: Refusal }[] = [];
  const pillars = [...byName].flatMap(([name, quotes], index) => {
    context.progress(index / byName.size, 'Bootstrapping');
    quotes.sort((a, b) => a.contract.years - b.contract.years);
    try {
      return fitName(name, quotes, input);
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      failures.push({ name, refusal });
      return [];
    }
  });
  if (pillars.length === 0) {
    const [first, ...others] = failures.map(({ refusal }) => toProblem(refusal));
    throw Refusal.of({ ...first, others });
  }
  const refused = failures.map(({ name, refusal }) => ({ name, reason: refusal.message }));
  warnOf({ pillars, refused }, context);
  return {
    pillars,
    refused,
    converged: true,
    activeBounds: pillars
      .filter((pillar) => pillar.hazard === 0)
      .map(({ name, tenor }) => titleOf(name, tenor)),
    largestError: pillars.reduce((worst, pillar) => Math.max(worst, Math.abs(pillar.repricingError)), 0),
  };
}
