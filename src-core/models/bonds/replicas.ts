/** The replicating portfolios of Bielecki, Jeanblanc and Rutkowski, sections 3.5 and 3.6, instrument by instrument. */
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { clamp, evenlySpaced } from '../../numerics/grids.ts';
import {
  defaultFreeValue,
  promisedValue,
  recoveryLeg,
  paymentsOf,
  spreadOver,
  type CouponBond,
} from './coupon-bond.ts';
import { replicateOption, type VulnerableOption } from './vulnerable-option.ts';

export type Instrument = 'stock' | 'secondStock' | 'defaultableZero' | 'defaultFreeZero' | 'cash';

export interface ReplicaPosition {
  instrument: Instrument;
  /** Null for the stock and for cash. */
  maturity: number | null;
  /** Shares, or the face of a zero. */
  units: number;
  unitPrice: number;
  value: number;
  /** If default came at once. */
  valueAfterDefault: number;
}

/** The claim and its portfolio before default, at one spot (for an option) or one future time (for a bond). */
export interface ProfilePoint {
  at: number;
  price: number;
  defaultFree: number;
  /** Money in each instrument. */
  held: Partial<Record<Instrument, number>>;
}

export interface Replica {
  /** A bond's includes accrued interest. */
  price: number;
  /** With no default of the writer or of the stock. */
  defaultFree: number;
  /** The part of the price that is owed to recovery. */
  recoveryValue: number;
  holdings: ReplicaPosition[];
  profile: ProfilePoint[];
  /** Null for an option. */
  bond: { accrued: number; cleanPrice: number; spread: number } | null;
}

const PROFILE_POINTS = 81;
const SAFE = new SurvivalCurve(0);

function holding(
  instrument: Instrument,
  maturity: number | null,
  value: number,
  unitPrice: number,
  survives = instrument !== 'defaultableZero',
): ReplicaPosition {
  return {
    instrument,
    maturity,
    units: value / unitPrice,
    unitPrice,
    value,
    valueAfterDefault: survives ? value : 0,
  };
}

function optionAt(option: VulnerableOption, spot: number): ProfilePoint {
  const { price, recovered, secondStock, ...held } = replicateOption(option, spot);
  const defaultFree = replicateOption({ ...option, hazard: SAFE }, spot).price;
  return { at: spot, price, defaultFree, held: option.second ? { ...held, secondStock } : held };
}

/** The profile spans the spot and `strike`, which for two stocks is the second's spot. */
export function optionReplica(option: VulnerableOption, strike: number, brief: boolean): Replica {
  const { years, second } = option;
  const { spot } = option.stock;
  const { price, stock, secondStock, defaultableZero, defaultFreeZero, recovered } = replicateOption(option);
  const discount = option.curve.discount(years);
  const survival = option.hazard.survival(years);
  const reach = Math.exp(clamp(1.5 * Math.sqrt(option.variance.integral(years)), 0.02, 0.7));
  const spots = evenlySpaced(Math.min(spot, strike) / reach, Math.max(spot, strike) * reach, PROFILE_POINTS);
  return {
    price,
    defaultFree: optionAt(option, spot).defaultFree,
    recoveryValue: recovered * (1 - survival),
    holdings: [
      holding('stock', null, stock, spot, !option.stockDefaults),
      ...(second ? [holding('secondStock', null, secondStock, second.spot)] : []),
      holding('defaultableZero', years, defaultableZero, discount * survival),
      holding('defaultFreeZero', years, defaultFreeZero, discount),
    ],
    profile: brief ? [] : spots.map((at) => optionAt(option, at)),
    bond: null,
  };
}

/** Just before and at each payment, where the value drops, and evenly in between. */
function bondProfile(bond: CouponBond): ProfilePoint[] {
  const { years, curve, hazard } = bond;
  const { payments } = paymentsOf(bond);
  const dates = payments.length <= 4 * PROFILE_POINTS ? payments.map((payment) => payment.time) : [years];
  const times = [
    ...evenlySpaced(0, years, PROFILE_POINTS),
    ...dates.flatMap((time) => [time * (1 - 1e-9), time]),
  ]
    .filter((time) => time < years)
    .sort((a, b) => a - b);
  return recoveryLeg(bond, times).map(({ value, cash, defaultableZero }, i) => {
    const [at, discount] = [times[i], curve.discount(times[i])];
    const promised = promisedValue(payments, hazard, at);
    return {
      at,
      price: (promised + value) / discount,
      defaultFree: defaultFreeValue(payments.filter((payment) => payment.time > at)) / discount,
      held: { defaultableZero: (promised + defaultableZero) / discount, cash: cash / discount },
    };
  });
}

export function bondReplica(bond: CouponBond, brief: boolean): Replica {
  const { payments, accrued } = paymentsOf(bond);
  const [recovery] = recoveryLeg(bond, [0]);
  const price = promisedValue(payments, bond.hazard, 0) + recovery.value;
  const zeros = payments.map(({ time, amount, discount, survival }) => {
    const unitPrice = discount * survival;
    const againstRecovery = time === bond.years ? recovery.defaultableZero : 0;
    return holding('defaultableZero', time, amount * unitPrice + againstRecovery, unitPrice);
  });
  return {
    price,
    defaultFree: defaultFreeValue(payments),
    recoveryValue: recovery.value,
    holdings: [holding('cash', null, recovery.cash, 1), ...zeros],
    profile: brief ? [] : bondProfile(bond),
    bond: { accrued, cleanPrice: price - accrued, spread: spreadOver(payments, price) },
  };
}
