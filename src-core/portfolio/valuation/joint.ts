/** The lower bound of the sets of bought options, when all counterparties share one Sharpe budget. */
import { sum } from '../../numerics/statistics.ts';
import { shareBudget, type BudgetShares, type JointHolding } from '../joint-bound.ts';
import { withHedges } from '../pricing/barrier-hedge.ts';
import { defaultFreePrices } from '../pricing/prices.ts';
import { intensityShares } from '../pricing/values.ts';
import type { PartyValuation } from './closed-forms.ts';
import type { JointBound, SetResult } from './figures.ts';
import { basisOf, type NettedBook } from './netted-book.ts';
import { budgetsOf, samplingOf } from './simulation.ts';
import { addValues, type Assembly } from './totals.ts';

export interface JointShares {
  /** Each counterparty's part of the joint bound. */
  lowers: number[];
  shared: BudgetShares | null;
}

/** Each counterparty's bound is solved again with its share of the budget, so the result stays inside the band. */
export function jointShares(book: NettedBook, progress: (fraction: number) => void): JointShares {
  const { model, market, prices, schedule, candidate } = book;
  if (!book.hasBand) return { lowers: [], shared: null };
  const holdings = book.parties.flatMap(({ credit, sets }): JointHolding[] => {
    const trades = sets.flatMap((set) =>
      set.basis === 'model' ? set.trades.map((at) => book.trades[at]) : [],
    );
    return credit ? [{ credit, trades: withHedges(market, trades) }] : [];
  });
  const settings = {
    schedule,
    sampling: samplingOf(book),
    creditCorrelation: book.simulation.creditCorrelation,
    budgets: budgetsOf(book),
    candidate:
      candidate && basisOf(model, market, candidate) === 'model' ? withHedges(market, [candidate])[0] : null,
  };
  const shared = shareBudget(market, holdings, settings, (done) => progress(0.9 * done));
  const lowers = holdings.map(({ credit, trades }, index) => {
    progress(0.9 + (0.1 * index) / holdings.length);
    const shares = intensityShares(prices, credit, trades, shared.shares[index]);
    return sum(defaultFreePrices(market, trades).map(({ value }, at) => value * (shares[at].lower ?? 0)));
  });
  return { lowers, shared };
}

/** The sets whose band is the model's own formula. */
export function boundedOf(sets: SetResult[]) {
  const covered = sets.filter((set) => set.basis === 'model');
  const { defaultFree, adjustment, lower, upper } = addValues(covered);
  if (covered.length === 0 || lower === null || upper === null) return null;
  return { nettingSets: covered.length, defaultFree, adjusted: defaultFree - adjustment, lower, upper };
}

/** Also fills in each counterparty's part of the joint bound, and what one more trade would add to it. */
export function jointOf(
  { lowers, shared }: JointShares,
  { counterparties, nettingSets }: Assembly,
  valuations: PartyValuation[],
): JointBound | null {
  if (!shared) return null;
  counterparties.forEach((party, index) => {
    const own = boundedOf(nettingSets.filter((set) => set.counterparty === party.name));
    // The two bounds come from separate grids, whose errors must not reverse their order.
    party.jointLower = own && Math.max(lowers[index], own.lower);
    const { adjustment, lower } = party.nextTrade;
    if (adjustment === null || lower === null) return;
    const adjusted = (valuations[index].candidate?.defaultFree ?? 0) - adjustment;
    party.nextTrade.jointLower = adjusted - shared.candidateShares[index] * (adjusted - lower);
  });
  const bounded = boundedOf(nettingSets);
  if (!bounded) return null;
  const lower = sum(counterparties.map((party) => party.jointLower ?? 0));
  return {
    lower,
    standardError: shared.ratioError * (bounded.adjusted - bounded.lower),
    diversification: Math.max(lower - bounded.lower, 0),
    firstOrderLower: bounded.adjusted - shared.firstOrderCost,
  };
}
