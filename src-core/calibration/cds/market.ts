/** Standard CDS contracts on one day and one discount curve, and the curves that their quotes imply. */
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { dayNumber, fromDayNumber, type IsoDate } from '../../market/dates.ts';
import { DiscountCurve, type Rate } from '../../market/discount-curve.ts';
import type { Step } from '../../market/steps.ts';
import { CdsContract } from '../../models/cds/contract.ts';
import { scheduleOf } from '../../models/cds/schedule.ts';
import { BASIS_POINT, bootstrap, type Pillar } from './bootstrap.ts';

/** Names share contracts: there are few maturities, however many quotes. */
export function contractsOn(valuationDate: IsoDate, rate: Rate): (maturityDay: number) => CdsContract {
  const [today, discount] = [dayNumber(valuationDate), new DiscountCurve(rate)];
  const made = new Map<number, CdsContract>();
  return (day) => {
    if (!made.has(day)) made.set(day, new CdsContract(scheduleOf(today, day), discount));
    return made.get(day) as CdsContract;
  };
}

export const maturityOf = (contract: CdsContract) => fromDayNumber(contract.schedule.maturityDay);

export const parSpreadOn = (contract: CdsContract, steps: Step[], recovery: number) =>
  contract.parSpread(contract.legs(steps), recovery);

/** The curve through par spreads whose maturities rise. One that no hazard rate gives is passed over, and listed. */
export function curveThrough<Quote extends { contract: CdsContract; spread: number }>(
  quotes: Quote[],
  recovery: number,
): { steps: Step[]; dropped: Quote[] } {
  const { steps, unreachable } = bootstrap(
    quotes.map(({ contract, spread }) => ({ contract, coupon: spread, upfront: 0 })),
    recovery,
  );
  if (steps) return { steps, dropped: [] };
  const rest = curveThrough(quotes.toSpliced(unreachable.index, 1), recovery);
  return { ...rest, dropped: [quotes[unreachable.index], ...rest.dropped] };
}

export interface PillarValues {
  maturity: IsoDate;
  years: number;
  parSpread: number;
  /** Per year, from the pillar before to this one. */
  hazard: number;
  survival: number;
  defaultProbability: number;
  riskyAnnuity: number;
  /** The buyer's gain on the quoted contract when every par spread rises by 1 bp. Null when no curve fits then. */
  cs01: number | null;
  /** On the curve, as a share of notional. */
  upfront: number;
}

/** What the curve that `pillars` gave says of each of them. */
export function valuePillars(pillars: Required<Pillar>[], steps: Step[], notional: number): PillarValues[] {
  const curve = new SurvivalCurve({ steps });
  const legs = pillars.map(({ contract }) => contract.legs(steps));
  const spreads = pillars.map(({ contract, recovery }, i) => contract.parSpread(legs[i], recovery));
  const wider = bootstrap(
    pillars.map((pillar, i) => ({ ...pillar, coupon: spreads[i] + BASIS_POINT, upfront: 0 })),
    0,
  ).steps;
  return pillars.map(({ contract, coupon, upfront, recovery }, i) => ({
    maturity: maturityOf(contract),
    years: contract.years,
    parSpread: spreads[i],
    hazard: steps[i].value,
    survival: curve.survival(contract.years),
    defaultProbability: curve.defaultProbability(contract.years),
    riskyAnnuity: contract.annuity(legs[i]),
    cs01: wider ? notional * (contract.upfront(contract.legs(wider), coupon, recovery) - upfront) : null,
    upfront: contract.upfront(legs[i], coupon, recovery),
  }));
}
