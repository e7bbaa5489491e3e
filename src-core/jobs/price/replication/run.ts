import { payoffAt, piecesOf } from '../../../contracts/contract.ts';
import { Refusal } from '../../../errors.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { couponBondHedge } from '../../../models/bonds/coupon-bond.ts';
import { calendarCouponTimes, evenCouponTimes } from '../../../models/bonds/coupon-dates.ts';
import { bondReplica, optionReplica } from '../../../models/bonds/replicas.ts';
import { optionHedge } from '../../../models/bonds/vulnerable-option.ts';
import { yearsTo } from '../../fields/common.ts';
import { hazardOf } from '../../fields/counterparty.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import { runSimulation } from '../hedge-simulator.ts';
import type { ReplicationResult } from './result.ts';
import type { ReplicationInput } from './schema.ts';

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

function replicateOption(input: ReplicationInput, context: JobContext) {
  const terms = required(input.option, 'option', 'Option', 'unless claim is bond');
  const stock = required(input.stock, 'stock', 'Stock', 'for an option');
  const { stockDefaults } = input;
  const option = {
    ...terms,
    pieces: piecesOf(terms),
    ...stock,
    stockDefaults,
    ...marketOf(input, terms.maturity, context),
  };
  if (stockDefaults && payoffAt(option.pieces, -Infinity) === 0 && option.recovery > 0)
    context.warn({
      code: 'idle-recovery',
      about: 'counterparty.recovery',
      message: 'Recovery adds nothing here: a call on a stock that has defaulted is worthless.',
    });
  return {
    market: option,
    replica: optionReplica(option, context.brief),
    hedge: () => optionHedge(option, stock.drift),
  };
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
