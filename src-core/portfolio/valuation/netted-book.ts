/** A book as it is valued: its counterparties, their netting sets, and what is wanted of them. */
import type { MarketCredit } from '../../credit/standard-cva.ts';
import type { HybridCounterparty } from '../../models/hybrid/model.ts';
import { callsMargin, type Collateral, type Credit, type Default, type Market, type Trade } from '../book.ts';
import { cutAt, inWholeSteps, observing, PathSchedule, periodsFor } from '../paths/periods.ts';
import { isForward } from '../pricing/prices.ts';
import type { RiskPrices } from '../pricing/risk-prices.ts';
import { hasSeries, type CorrelatedFirm } from '../pricing/values.ts';
import type { Basis } from './figures.ts';

type Model = 'intensity' | 'structural' | 'hybrid';

export interface BookSet {
  /** Empty for the trades that name no set. */
  name: string;
  /** Positions in the book's trades. */
  trades: number[];
  collateral: Collateral | null;
  basis: Basis;
}

export interface Party {
  name: string;
  stream: number;
  sets: BookSet[];
  /** Where the what-if trade goes if there are none. */
  newSet: BookSet;
  /** The parameters of each model, where they were given. */
  credit: Credit | null;
  /** The curve of standard CVA. */
  standard: MarketCredit | null;
  firm: CorrelatedFirm | null;
  hybrid: HybridCounterparty | null;
  /** The market's own curve, where one was given. */
  quoted: MarketCredit | null;
  pfeLimit: number | null;
}

export interface NettedBook {
  model: Model;
  market: Market;
  /** So many of the market's first assets are stocks. */
  stocks: number;
  prices: RiskPrices[];
  /** Those that can be valued, with the position of each in the table that they came from, and its id. */
  trades: Trade[];
  rows: number[];
  ids: (string | null)[];
  parties: Party[];
  /** The what-if trade. */
  candidate: Trade | null;
  own: Default | null;
  horizon: number;
  hasBand: boolean;
  /** Whether every set is simulated, for its profile. */
  hasExposure: boolean;
  /** Where sensitivities are wanted: the market with each stock's, or each currency's, volatility a point higher. */
  volatilityUp: ((isCurrency: boolean) => Market) | null;
  simulation: Record<'paths' | 'dates' | 'quantile' | 'seed' | 'creditCorrelation', number> & {
    netting: boolean;
    observe?: number[];
  };
  schedule: PathSchedule;
}

/** Whether the paths take the hybrid model's own default, in place of an intensity. */
export const defaultsOnPaths = ({ model, market }: Pick<NettedBook, 'model' | 'market'>) =>
  model === 'hybrid' && market.garch !== null;

export const largestSet = ({ sets, newSet }: Party) =>
  sets.reduce((largest, set) => (set.trades.length > largest.trades.length ? set : largest), newSet);

/** Why the chosen model's formula cannot value a trade, or `model` if it can. */
export function basisOf(model: Model, market: Market, trade: Trade): Basis {
  if (trade.quantity < 0) return 'short';
  return isForward(trade) || (model === 'hybrid' && !hasSeries(market, trade)) ? 'contract' : 'model';
}

/** Adds the schedule. Exposure jumps at each maturity, and where the first margin call replaces an opening balance. */
export function scheduled<Given extends Omit<NettedBook, 'schedule'>>(
  book: Given,
): Given & Pick<NettedBook, 'schedule'> {
  const { simulation, market, trades, parties, horizon } = book;
  const lags = parties
    .flatMap((party) => party.sets)
    .flatMap(({ collateral }) => (callsMargin(collateral) ? [collateral.marginPeriod] : []));
  const events = [
    ...trades.map((trade) => trade.maturity),
    ...lags.filter((time) => time > 0 && time < horizon),
    horizon,
  ];
  const observed = (simulation.observe ?? []).filter((time) => time <= horizon);
  const periods = cutAt(periodsFor(events, simulation.dates), observed);
  if (!market.garch) return { ...book, schedule: new PathSchedule(observing(periods, observed), lags) };
  const { stepsPerYear } = market.garch;
  const whole = inWholeSteps(periods, stepsPerYear, defaultsOnPaths(book));
  const onSteps = observed.map((time) => Math.round(time * stepsPerYear) / stepsPerYear);
  return { ...book, schedule: new PathSchedule(observing(whole, onSteps), lags, stepsPerYear) };
}

/**
 * The hybrid series has no bounds, so the band of a set that it values is simulated under the model's own default.
 * Where the book's paths are lognormal, this is the book of those sets on GARCH paths.
 */
export function bandBookOf(book: NettedBook): NettedBook | null {
  const { market } = book;
  const law = market.assets[0].law;
  if (!book.hasBand || book.model !== 'hybrid' || market.garch || !law) return null;
  const parties = book.parties.map((party) => ({
    ...party,
    sets: party.sets.filter((set) => set.basis === 'model'),
  }));
  return scheduled({ ...book, market: { ...market, garch: law }, parties });
}

/** The share of its exposure that is lost if a counterparty defaults today. */
export function lossAtDefault({ credit, firm, hybrid }: Party, model: Model): number {
  if (model === 'structural' && firm)
    return 1 - (1 - firm.deadweightCost) * Math.min(firm.assets / firm.debt, 1);
  if (model === 'hybrid' && hybrid) return 1 - hybrid.recovery * Math.min(hybrid.assets / hybrid.debt, 1);
  return credit?.lossGivenDefault ?? 0;
}
