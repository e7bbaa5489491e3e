import { isCrossed, nounOf, payoffAt, piecesOf } from '../../../contracts/contract.ts';
import { Refusal } from '../../../errors.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { couponBondHedge } from '../../../models/bonds/coupon-bond.ts';
import { calendarCouponTimes, evenCouponTimes } from '../../../models/bonds/coupon-dates.ts';
import type { HedgeSimulation } from '../../../models/bonds/hedge-simulation.ts';
import { bondReplica, optionReplica, type Replica } from '../../../models/bonds/replicas.ts';
import { barrierImage, optionHedge, type VulnerableOption } from '../../../models/bonds/vulnerable-option.ts';
import { ratioVolatility, varianceCurve } from '../../../volatility/volatility.ts';
import { yearsTo } from '../../fields/common.ts';
import { checkContract } from '../../fields/contract.ts';
import { hazardOf } from '../../fields/counterparty.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import { runSimulation } from '../hedge-simulator.ts';
import type { ReplicationInput } from './schema.ts';

export interface ReplicationResult extends Replica {
  /** Default-free less price. */
  adjustment: number;
  defaultProbability: number;
  years: number;
  simulation: HedgeSimulation | null;
}

function marketOf(input: ReplicationInput, maturity: number | string, context: JobContext) {
  const years = yearsTo(maturity, input.valuationDate, `${input.claim}.maturity`);
  const { intensity, recovery } = input.counterparty;
  const hazard = hazardOf(intensity, years, 'risk-neutral', context);
  return { years, recovery, hazard, curve: new DiscountCurve(input.rate) };
}

function couponTimesOf(
  terms: NonNullable<ReplicationInput['bond']>,
  years: number,
  today?: string,
): number[] {
  const { maturity, couponsPerYear } = terms;
  if (typeof maturity === 'number' || today === undefined) return evenCouponTimes(years, couponsPerYear);
  if (12 % couponsPerYear === 0) return calendarCouponTimes(today, maturity, 12 / couponsPerYear);
  throw new Refusal(
    'Coupons per year (bond.couponsPerYear) must be 1, 2, 3, 4, 6 or 12 when the maturity is a date.',
    'bond.couponsPerYear',
  );
}

function replicateBond(input: ReplicationInput, context: JobContext) {
  const terms = required(input.bond, 'bond', 'Bond', 'when claim is bond');
  const market = marketOf(input, terms.maturity, context);
  const bond = { ...terms, ...market, couponTimes: couponTimesOf(terms, market.years, input.valuationDate) };
  const replica = bondReplica(bond, context.brief);
  if (replica.price > replica.defaultFree * (1 + 1e-12)) {
    context.warn({
      code: 'above-default-free',
      about: 'counterparty.recovery',
      message:
        'The bond is worth more than a default-free one, because its recovery is paid early and exceeds the value of the payments that it replaces.',
      remedy: 'A long bond with a low coupon calls for a lower recovery.',
    });
  }
  return { market, replica, hedge: () => couponBondHedge(bond) };
}

/** Beyond this logarithm, the weight of a barrier's image outruns the precision of what it multiplies. */
const LARGEST_IMAGE = 300;

function checkBarrier(option: VulnerableOption): void {
  const { barrier, stock, stockDefaults, recovery, pieces } = option;
  if (!barrier || isCrossed(barrier, stock.spot)) return;
  const refuse = (need: string, remedy: string) =>
    new Refusal(`The hedge of a barrier (option.barrier) ${need}. ${remedy}`, 'option.barrier');
  const logWeight = barrierImage(option, barrier);
  const elsewhere = 'The structural and intensity models price it.';
  if (logWeight === null)
    throw refuse(
      `needs a flat rate${stockDefaults ? ', intensity' : ''} and volatility to maturity`,
      elsewhere,
    );
  if (logWeight > LARGEST_IMAGE)
    throw refuse('needs a higher volatility, or a barrier nearer the spot', elsewhere);
  if (stockDefaults && recovery > 0 && payoffAt(pieces, -Infinity) > 0 && !isCrossed(barrier, 0))
    throw refuse(
      'above a stock that defaults has no formula when a put recovers anything',
      'Set the recovery to 0.',
    );
}

function replicateOption(input: ReplicationInput, context: JobContext) {
  const terms = required(input.option, 'option', 'Option', 'unless claim is bond');
  const stock = required(input.stock, 'stock', 'Stock', 'for an option');
  const { stockDefaults, secondStock: second } = input;
  checkContract({ option: terms, stock, secondStock: second }, context);
  const hedged = (own: typeof stock) => ({ ...own, variance: varianceCurve(own.volatility) });
  const option = {
    pieces: piecesOf(terms),
    barrier: terms.barrier,
    stock: hedged(stock),
    second: second && hedged(second),
    variance: varianceCurve(
      second
        ? ratioVolatility(stock.volatility, second.volatility, second.stockCorrelation)
        : stock.volatility,
    ),
    stockDefaults,
    ...marketOf(input, terms.maturity, context),
  };
  checkBarrier(option);
  const replica = optionReplica(option, terms.strike ?? second?.spot ?? stock.spot, context.brief);
  if (stockDefaults && payoffAt(option.pieces, -Infinity) === 0 && option.recovery > 0)
    context.warn({
      code: 'idle-recovery',
      about: 'counterparty.recovery',
      message: `Recovery adds nothing here: the ${nounOf(terms.type)} is worthless once the stock has defaulted.`,
    });
  return { market: option, replica, hedge: () => optionHedge(option) };
}

export function run(input: ReplicationInput, context: JobContext): ReplicationResult {
  const { market, replica, hedge } = (input.claim === 'bond' ? replicateBond : replicateOption)(
    input,
    context,
  );
  const defaultProbability = market.hazard.defaultProbability(market.years);
  return {
    ...replica,
    adjustment: replica.defaultFree - replica.price,
    defaultProbability,
    years: market.years,
    simulation:
      input.simulation && !context.brief
        ? runSimulation(hedge(), input.simulation, defaultProbability, context)
        : null,
  };
}
