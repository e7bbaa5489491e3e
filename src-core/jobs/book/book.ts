/** From a valid input to the book that the models take: names become positions, and trades fall into netting sets. */
import { Refusal, type Problem } from '../../errors.ts';
import { DiscountCurve } from '../../market/discount-curve.ts';
import type { Collateral, Credit, Market, Trade } from '../../portfolio/book.ts';
import { Correlation } from '../../portfolio/correlation.ts';
import type { ExposureSettings } from '../../portfolio/exposure.ts';
import { periodsFor } from '../../portfolio/periods.ts';
import { riskPricesOf, type RiskPrices } from '../../portfolio/risk-prices.ts';
import { hybridSteps, type CorrelatedFirm } from '../../portfolio/values.ts';
import type { Garch } from '../../volatility/heston-nandi/garch.ts';
import { indexProcess } from '../../volatility/heston-nandi/index-process.ts';
import type { Counterparty, Exposure } from '../../models/hybrid/model.ts';
import { totalVariance } from '../../models/hybrid/tails.ts';
import { inWords } from '../../report/format.ts';
import { yearsTo } from '../fields/common.ts';
import { requireSharpeBound } from '../fields/good-deal.ts';
import { nameKey } from './names.ts';
import { checkSize, missingParameters } from './requirements.ts';
import type { Basis } from './result.ts';
import type { BookInput } from './schema.ts';

export interface BookSet {
  /** Empty for the trades that name no set. */
  name: string;
  /** Positions in the table of trades. */
  rows: number[];
  collateral: Collateral | null;
  basis: Basis;
}

export interface Party {
  name: string;
  sets: BookSet[];
  /** The parameters of each model, where they were given. */
  credit: Credit | null;
  firm: CorrelatedFirm | null;
  hybrid: Counterparty | null;
}

export interface Book {
  input: BookInput;
  market: Market;
  prices: RiskPrices[];
  /** Under the hybrid model. */
  garch: { market: Garch; stocks: Exposure[] } | null;
  trades: Trade[];
  parties: Party[];
  candidate: Trade;
  settings: ExposureSettings;
}

const DAYS_A_YEAR = 365;

export const longest = (trades: Trade[]) => trades.reduce((years, trade) => Math.max(years, trade.years), 0);

function finder(items: { name: string }[]): (name: string) => number {
  const positions = new Map(items.map(({ name }, position) => [nameKey(name), position]));
  return (name) => positions.get(nameKey(name)) ?? -1;
}

function correlationOf({ underlyings, underlyingCorrelation, correlations }: BookInput): Correlation {
  const find = finder(underlyings);
  const matrix = underlyings.map((_, i) => underlyings.map((__, j) => (i === j ? 1 : underlyingCorrelation)));
  for (const { first, second, correlation } of correlations ?? []) {
    matrix[find(first)][find(second)] = matrix[find(second)][find(first)] = correlation;
  }
  const correlation = Correlation.of(matrix);
  if (correlation) return correlation;
  if (correlations) {
    throw new Refusal(
      'Correlated pairs (correlations) cannot all hold: with the correlation of the other pairs, their matrix is not ' +
        'positive definite. Bring the largest nearer to zero.',
      'correlations',
    );
  }
  const least = inWords(-1 / (underlyings.length - 1), 'number', 4);
  throw new Refusal(
    `Correlation of underlyings (underlyingCorrelation) must be above ${least} and below 1 for ${underlyings.length} underlyings.`,
    'underlyingCorrelation',
  );
}

/** Each counterparty's netting sets, in the order that they first appear. */
function setsOf({ trades, counterparties, collateral = [] }: BookInput): BookSet[][] {
  const find = finder(counterparties);
  const sets = counterparties.map(() => new Map<string, BookSet>());
  trades.forEach(({ counterparty, nettingSet = '', quantity }, row) => {
    const own = sets[find(counterparty)];
    const set = own.get(nameKey(nettingSet)) ?? {
      name: nettingSet.trim(),
      rows: [],
      collateral: null,
      basis: 'model',
    };
    own.set(nameKey(nettingSet), set);
    set.rows.push(row);
    if (quantity < 0) set.basis = 'short';
  });
  const problems: Problem[] = [];
  collateral.forEach(({ counterparty, nettingSet = '', threshold, openingBalance, marginPeriod }, row) => {
    const own = sets[find(counterparty)];
    const set = own.get(nameKey(nettingSet));
    if (set) {
      if (threshold === undefined && openingBalance === 0) return;
      set.collateral = { threshold, openingBalance, marginPeriod: marginPeriod / DAYS_A_YEAR };
      if (set.basis === 'model') set.basis = 'collateral';
      return;
    }
    const field = `collateral.${row}.nettingSet`;
    const names = [...own.values()].slice(0, 8).map(({ name }) => name || 'left empty');
    const remedy = names.length > 0 ? `It can be ${names.join(' or ')}.` : 'Remove the row.';
    problems.push({
      message: `Netting set in row ${row + 1} (${field}) has no trades with ${counterparty}. ${remedy}`,
      field,
    });
  });
  refuse(problems);
  return sets.map((own) => [...own.values()]);
}

function refuse([first, ...others]: (Problem | undefined)[]): void {
  if (first) throw Refusal.of({ ...first, others: others.filter((problem) => problem !== undefined) });
}

function partiesOf(input: BookInput): Party[] {
  const find = finder(input.underlyings);
  const sets = setsOf(input);
  return input.counterparties.map((terms, stream) => {
    const { name, lossGivenDefault, intensity, correlation, correlatedWith, firm, hybrid = null } = terms;
    const driver = correlatedWith === undefined ? null : find(correlatedWith);
    const hasCredit = lossGivenDefault !== undefined && intensity !== undefined;
    return {
      name,
      sets: sets[stream],
      credit: hasCredit ? { lossGivenDefault, intensity, correlation, driver, stream } : null,
      firm: firm ? { ...firm, driver } : null,
      hybrid,
    };
  });
}

/** Exposure jumps at each maturity, and where the first margin call replaces an opening balance. */
function settingsOf({ simulation }: BookInput, trades: Trade[], parties: Party[], candidate: Trade) {
  const horizon = Math.max(longest(trades), candidate.years);
  const firstCalls = parties
    .flatMap((party) => party.sets)
    .flatMap(({ collateral }) => (collateral?.threshold === undefined ? [] : [collateral.marginPeriod]))
    .filter((time) => time > 0 && time < horizon);
  const events = [...trades.map((trade) => trade.years), ...firstCalls, horizon];
  return { ...simulation, periods: periodsFor(events, simulation.dates) };
}

export function bookOf(input: BookInput): Book {
  const { model, nextTrade, stepsPerYear } = input;
  const findUnderlying = finder(input.underlyings);
  const trades = input.trades.map(({ underlying, type, strike, maturity, quantity }, row) => ({
    underlying: findUnderlying(underlying),
    type,
    strike,
    years: yearsTo(maturity, input.valuationDate, `trades.${row}.maturity`),
    quantity,
  }));
  const chosen = nextTrade.underlying === undefined ? 0 : findUnderlying(nextTrade.underlying);
  const candidate = {
    underlying: chosen,
    type: nextTrade.type,
    strike: nextTrade.strike ?? input.underlyings[chosen].spot,
    years: nextTrade.maturity ?? Math.min(longest(trades), 1),
    quantity: nextTrade.quantity,
  };
  const parties = partiesOf(input);
  refuse(missingParameters(input, parties, trades, candidate));
  const settings = settingsOf(input, trades, parties, candidate);
  refuse([checkSize(input, parties, settings.periods.length)]);

  const horizon = Math.max(longest(trades), candidate.years);
  const stocks = input.underlyings.flatMap((underlying) => underlying.hybrid ?? []);
  const garch =
    model === 'hybrid' && input.market
      ? { market: indexProcess(input.market, input.stepsPerYear), stocks }
      : null;
  const steps = hybridSteps(horizon, stepsPerYear);
  const averageVolatility = (index: number) =>
    garch ? Math.sqrt((totalVariance(garch.market, stocks[index], steps) * stepsPerYear) / steps) : 0;
  const market: Market = {
    curve: new DiscountCurve(input.rate),
    correlation: correlationOf(input),
    underlyings: input.underlyings.map(({ spot, volatility, dividendYield }, index) => ({
      spot,
      volatility: volatility ?? averageVolatility(index),
      dividendYield,
    })),
  };
  const drifts = input.underlyings.map((underlying) => underlying.drift);
  const prices = garch ? [] : riskPricesOf(market, drifts, input.sharpeBound, horizon);
  requireSharpeBound(input.sharpeBound, bestSharpe(prices), drifts.length);
  return { input, market, prices, garch, trades, parties, candidate, settings };
}

export const bestSharpe = (prices: RiskPrices[]) => Math.max(0, ...prices.map((stretch) => stretch.sharpe));
