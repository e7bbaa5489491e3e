/**
 * Exact replication of a European option whose writer may default: Bielecki, Jeanblanc and Rutkowski, section 3.6.
 * The extension to barriers and to two stocks is ours.
 */
import { blackHoldings, knockOutHoldings, reflectionPower } from '../../contracts/black.ts';
import { BARRIER_TYPES, isCrossed, payoffAt, type Barrier, type Piece } from '../../contracts/contract.ts';
import { breaksTo } from '../../credit/hazard.ts';
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { DiscountCurve } from '../../market/discount-curve.ts';
import { clamp } from '../../numerics/grids.ts';
import { Random } from '../../numerics/random.ts';
import type { HedgeProblem } from './hedge-simulation.ts';

export interface HedgedStock {
  spot: number;
  dividendYield: number;
  /** Its integral is the variance of the log price. */
  variance: DiscountCurve;
  /** The total expected return on simulated paths, default included. Without one it earns the interest rate. */
  drift?: number;
}

export interface VulnerableOption {
  pieces: Piece[];
  barrier?: Barrier;
  years: number;
  stock: HedgedStock;
  /** With one, the payoff is on the ratio of the stock to it, and in its shares. It survives the default. */
  second?: HedgedStock;
  /** Of the stock, or of that ratio. */
  variance: DiscountCurve;
  /** Case B: the stock falls to zero when the writer defaults. */
  stockDefaults: boolean;
  /** The share, paid at default, of what the option would then be worth from a safe writer. */
  recovery: number;
  hazard: SurvivalCurve;
  curve: DiscountCurve;
}

/** Prices discounted to today, and whether the barrier has been reached. */
interface State {
  spot: number;
  second: number;
  isKnocked: boolean;
}

/** What the portfolio depends on at one time, apart from the state. */
function horizonAt({ years, hazard, stock, second, variance, curve }: VulnerableOption, time: number) {
  const carryOf = (own?: HedgedStock) => Math.exp(-(own?.dividendYield ?? 0) * (years - time));
  return {
    /** The chance of surviving from then to maturity. */
    survival: Math.exp(hazard.cumulativeHazard(time) - hazard.cumulativeHazard(years)),
    /** The dividends' discount factors from then to maturity. */
    carry: carryOf(stock),
    secondCarry: carryOf(second),
    deviation: Math.sqrt(Math.max(variance.integral(years) - variance.integral(time), 0)),
    /** Today's prices of 1 at maturity, and of 1 then. */
    discount: curve.discount(years),
    discountThen: curve.discount(time),
  };
}

type Horizon = ReturnType<typeof horizonAt>;

const NOTHING = { stock: 0, bond: 0 };

/** Black and Scholes's portfolio, when one unit of the payoff costs `unit`. A knock-in is the plain payoff less the knock-out. */
function safeHoldings({ pieces, barrier }: VulnerableOption, horizon: Horizon, state: State, unit: number) {
  const { carry, deviation, discountThen } = horizon;
  const share = state.spot * carry;
  if (!barrier) return blackHoldings(pieces, share, unit, deviation);
  const gap = Math.log((barrier.level * discountThen) / state.spot);
  const growth = Math.log((carry * discountThen) / unit);
  const out = state.isKnocked ? NOTHING : knockOutHoldings(pieces, share, unit, deviation, gap, growth);
  if (!BARRIER_TYPES[barrier.type].knocksIn) return out;
  const plain = blackHoldings(pieces, share, unit, deviation);
  return { stock: plain.stock - out.stock, bond: plain.bond - out.bond };
}

/** The payoff, when the log of the underlying ends at `z`. */
function paidAt({ pieces, barrier }: VulnerableOption, z: number, isKnocked: boolean): number {
  return barrier && isKnocked !== BARRIER_TYPES[barrier.type].knocksIn ? 0 : payoffAt(pieces, z);
}

/** Today's price of one unit of the payoff: of 1 at maturity, or of a share of the second stock. */
const unitOf = ({ second }: VulnerableOption, horizon: Horizon, state: State) =>
  second ? state.second * horizon.secondCarry : horizon.discount;

/**
 * The money in each instrument and what the option pays on default, all discounted to today. Whatever survives default
 * must be worth that recovery, and the rest of the price sits in what does not.
 */
function portfolioAt(option: VulnerableOption, horizon: Horizon, state: State) {
  const { recovery, barrier, second } = option;
  const { survival } = horizon;
  const unit = unitOf(option, horizon, state);
  if (option.stockDefaults) {
    const { stock, bond } = safeHoldings(option, horizon, state, unit * survival);
    const isKnocked = state.isKnocked || (!!barrier && isCrossed(barrier, 0));
    const recovered = recovery * unit * paidAt(option, -Infinity, isKnocked);
    const secondStock = second ? bond + recovered * (1 - survival) : 0;
    return {
      stock,
      secondStock,
      defaultableZero: bond - recovered * survival,
      defaultFreeZero: recovered - secondStock,
      recovered,
    };
  }
  const safe = safeHoldings(option, horizon, state, unit);
  const value = Math.max(safe.stock + safe.bond, 0);
  const kept = survival + recovery * (1 - survival);
  const stock = safe.stock * kept;
  const secondStock = second ? safe.bond * kept : 0;
  const recovered = recovery * value;
  return {
    stock,
    secondStock,
    defaultableZero: (value - recovered) * survival,
    defaultFreeZero: recovered - stock - secondStock,
    recovered,
  };
}

/** Today's, if the stock were at `spot`. A barrier that its own spot has reached stays reached. */
const stateOf = ({ stock, second, barrier }: VulnerableOption, spot = stock.spot): State => ({
  spot,
  second: second?.spot ?? 1,
  isKnocked: !!barrier && (isCrossed(barrier, spot) || isCrossed(barrier, stock.spot)),
});

/** Today's portfolio and its cost. */
export function replicateOption(option: VulnerableOption, spot?: number) {
  const held = portfolioAt(option, horizonAt(option, 0), stateOf(option, spot));
  // The large positions that offset each other are added first.
  const price = held.stock + held.secondStock + held.defaultFreeZero + held.defaultableZero;
  return { ...held, price: Math.max(price, 0) };
}

/** ln of the weight of today's image in the barrier, or null where the growth or the volatility is not constant. */
export function barrierImage(option: VulnerableOption, { level }: Barrier): number | null {
  const { years, curve, hazard, variance, stock, stockDefaults } = option;
  const growthAt = (time: number) => curve.forwardRate(time) + (stockDefaults ? hazard.hazard(time) : 0);
  const isAsToday = (time: number) =>
    Math.abs(growthAt(time) - growthAt(0)) + Math.abs(variance.forwardRate(time) - variance.forwardRate(0)) <
    1e-12;
  if (!breaksTo(years, curve, hazard, variance).slice(0, -1).every(isAsToday)) return null;
  return (
    reflectionPower(growthAt(0) - stock.dividendYield, Math.sqrt(variance.forwardRate(0))) *
    Math.log(level / stock.spot)
  );
}

/** The law of the discounted log prices between two times, before default. */
function moveOf(
  { stock, second, variance, curve, hazard, stockDefaults }: VulnerableOption,
  from: number,
  to: number,
) {
  const over = (own: DiscountCurve) => own.integral(to) - own.integral(from);
  const lawOf = ({ drift, dividendYield, variance: own }: HedgedStock, compensation: number) => ({
    mean:
      (drift === undefined ? 0 : drift * (to - from) - over(curve)) +
      compensation -
      dividendYield * (to - from) -
      over(own) / 2,
    deviation: Math.sqrt(over(own)),
    dividends: Math.exp(dividendYield * (to - from)),
  });
  const first = lawOf(stock, stockDefaults ? hazard.cumulativeHazard(to) - hazard.cumulativeHazard(from) : 0);
  if (!second) return { first };
  const other = lawOf(second, 0);
  const covariance = (over(stock.variance) + over(second.variance) - over(variance)) / 2;
  return { first, other, correlation: clamp(covariance / (first.deviation * other.deviation), -1, 1) };
}

/** The buyer sells the replicating portfolio, and closes it at default or at maturity. */
export function optionHedge(option: VulnerableOption): HedgeProblem {
  const { years, hazard, barrier, stockDefaults } = option;
  const { price } = replicateOption(option);
  const drawDefault = hazard.defaultTimes(years);
  const stepOf = (from: number, to: number) => ({
    move: moveOf(option, from, to),
    start: horizonAt(option, from),
    end: horizonAt(option, to),
  });

  /** Moves the state over one step, and returns what the stocks in `held` gain. */
  function advance(
    state: State,
    held: ReturnType<typeof portfolioAt>,
    { move, start, end }: ReturnType<typeof stepOf>,
    isWipedOut: boolean,
    random: Random,
  ): number {
    const { first, other, correlation } = move;
    const shock = isWipedOut && !other ? 0 : random.normal();
    const growth = isWipedOut ? 0 : Math.exp(first.mean + first.deviation * shock);
    const before = state.spot;
    state.spot *= growth;
    if (barrier && !state.isKnocked && !isWipedOut) {
      // The chance that a Brownian bridge between the two ends touches the barrier.
      const gaps =
        Math.log((barrier.level * start.discountThen) / before) *
        Math.log((barrier.level * end.discountThen) / state.spot);
      state.isKnocked = random.uniform() < Math.exp((-2 * gaps) / first.deviation ** 2);
    }
    const gain = held.stock * (growth * first.dividends - 1);
    if (!other) return gain;
    const own = correlation * shock + Math.sqrt(1 - correlation ** 2) * random.normal();
    const otherGrowth = Math.exp(other.mean + other.deviation * own);
    state.second *= otherGrowth;
    return gain + held.secondStock * (otherGrowth * other.dividends - 1);
  }

  return {
    years,
    theory: { hedged: { mean: 0, deviation: 0 }, unhedged: null },
    strategy(times) {
      const steps = times.slice(1).map((to, i) => stepOf(times[i], to));
      return (random) => {
        const defaultTime = drawDefault(random.uniform());
        const state = stateOf(option);
        let gains = 0;
        for (let i = 0; i < steps.length; i++) {
          const step = steps[i];
          const held = portfolioAt(option, step.start, state);
          if (defaultTime < times[i + 1]) {
            const last = stepOf(times[i], defaultTime);
            gains += advance(state, held, last, stockDefaults, random);
            const unhedged = portfolioAt(option, last.end, state).recovered - price;
            return { unhedged, hedged: unhedged - gains + held.defaultableZero, defaulted: true };
          }
          gains += advance(state, held, step, false, random);
          gains += held.defaultableZero * (step.end.survival / step.start.survival - 1);
        }
        const unit = unitOf(option, steps[steps.length - 1].end, state);
        const unhedged = unit * paidAt(option, Math.log(state.spot / unit), state.isKnocked) - price;
        return { unhedged, hedged: unhedged - gains, defaulted: false };
      };
    },
  };
}
