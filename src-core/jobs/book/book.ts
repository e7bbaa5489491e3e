/** From a valid input to the book that the models take: names become positions, and trades fall into netting sets. */
import { Refusal, type Caveat, type Problem } from '../../errors.ts';
import { longest, type Market, type Trade } from '../../portfolio/book.ts';
import { isForward, withSmiles } from '../../portfolio/pricing/prices.ts';
import { bestSharpe, type RiskPrices } from '../../portfolio/pricing/risk-prices.ts';
import { ladderOf } from '../../portfolio/pricing/values.ts';
import { basisOf, scheduled, type BookSet, type NettedBook } from '../../portfolio/valuation/netted-book.ts';
import { wholeSteps } from '../../volatility/volatility.ts';
import { yearsTo } from '../fields/common.ts';
import { assetsIn, marketOf, partyOf, riskPricesIn } from './market.ts';
import { finder, nameKey } from './names.ts';
import { withVolatilityUp } from './pricer.ts';
import {
  longestUnderGarch,
  missingForPaths,
  missingParameters,
  problem,
  refuse,
  tooLong,
} from './requirements.ts';
import { hasOwnDefault, usesGarch, wantsExposure, type BookInput } from './schema.ts';
import { screenTrades, type SetAside } from './trades.ts';

export interface Book extends NettedBook {
  input: BookInput;
  setAside: SetAside[];
  /** Why there is no what-if trade. */
  leftOut: Caveat | null;
}

const DAYS_A_YEAR = 365;
/** Past this many series, a simulation of the hybrid model's own default is the quicker way to the same figure. */
const MOST_SERIES = 400;

/** Under a GARCH model a maturity is a whole number of steps. */
const snapped = (input: BookInput, years: number) =>
  usesGarch(input) ? wholeSteps(years, input.stepsPerYear) / input.stepsPerYear : years;

function tradesOf(input: BookInput, rows: number[]): Trade[] {
  const find = finder(assetsIn(input));
  const trades = rows.map((row): Trade => {
    const { underlying, type, strike, maturity, quantity, barrierType, barrierLevel } = input.trades[row];
    const years = snapped(
      input,
      typeof maturity === 'number'
        ? maturity
        : yearsTo(maturity, input.valuationDate, `trades.${row}.maturity`),
    );
    const barrier = barrierType && barrierLevel ? { type: barrierType, level: barrierLevel } : undefined;
    return { underlying: find(underlying), type, strike, maturity: years, quantity, barrier };
  });
  const late = usesGarch(input) ? rows.filter((_, at) => trades[at].maturity > longestUnderGarch(input)) : [];
  refuse(late.map((row) => problem('Maturity', `trades.${row}.maturity`, tooLong(input), row)));
  return trades;
}

/** A what-if trade that cannot be valued costs only its own table. */
function whatIf(input: BookInput, trades: Trade[]): Trade | Caveat {
  const { underlying: name, type, strike, maturity, quantity, barrier } = input.nextTrade;
  const assets = assetsIn(input);
  const underlying = name === undefined ? 0 : finder(assets)(name);
  const leftOut = (about: string, reason: string) => ({
    code: 'what-if-left-out',
    about,
    message: `The what-if trade is left out: ${reason}.`,
  });
  if (underlying < 0) {
    const fix = { label: `Try it on ${assets[0].name}`, set: { 'nextTrade.underlying': null } };
    return { ...leftOut('nextTrade.underlying', `${name} is not one of the underlyings`), fix };
  }
  const years = snapped(input, maturity ?? Math.min(longest(trades), 1));
  if (usesGarch(input) && years > longestUnderGarch(input))
    return leftOut('nextTrade.maturity', `its maturity ${tooLong(input)}`);
  const trade = {
    underlying,
    type,
    strike: strike ?? assets[underlying].spot,
    maturity: years,
    quantity,
    barrier,
  };
  return barrier && isForward(trade)
    ? leftOut('nextTrade.barrier', 'only an option can have a barrier')
    : trade;
}

/** Each counterparty's netting sets, in the order that they first appear. */
function setsOf(input: BookInput, market: Market, trades: Trade[], rows: number[]): BookSet[][] {
  const find = finder(input.counterparties);
  const sets = input.counterparties.map(() => new Map<string, BookSet>());
  trades.forEach((trade, at) => {
    const { counterparty, nettingSet = '' } = input.trades[rows[at]];
    const own = sets[find(counterparty)];
    const set = own.get(nameKey(nettingSet)) ?? {
      name: nettingSet.trim(),
      trades: [],
      collateral: null,
      basis: 'model',
    };
    own.set(nameKey(nettingSet), set);
    set.trades.push(at);
    const basis = basisOf(input.model, market, trade);
    if (basis !== 'model' && set.basis !== 'short') set.basis = basis;
  });
  const keyOf = ({ counterparty, nettingSet = '' }: { counterparty: unknown; nettingSet?: unknown }) =>
    JSON.stringify([counterparty, nettingSet].map((name) => nameKey(String(name))));
  const named = new Set(rows.length < input.trades.length ? input.trades.map(keyOf) : []);
  const problems: Problem[] = [];
  input.collateral?.forEach((terms, row) => {
    const { counterparty, nettingSet = '', openingBalance, marginPeriod } = terms;
    const {
      threshold = Infinity,
      ownThreshold = Infinity,
      independentAmount = 0,
      minimumTransfer = 0,
    } = terms;
    const own = sets[find(counterparty)];
    const set = own.get(nameKey(nettingSet));
    if (set) {
      if (Math.min(threshold, ownThreshold) === Infinity && openingBalance === 0 && independentAmount === 0)
        return;
      set.collateral = {
        threshold,
        ownThreshold,
        independentAmount,
        minimumTransfer,
        openingBalance,
        marginPeriod: marginPeriod / DAYS_A_YEAR,
      };
      if (set.basis === 'model') set.basis = 'collateral';
    } else if (!named.has(keyOf(terms))) {
      const names = [...own.values()].slice(0, 8).map(({ name }) => name || 'left empty');
      const remedy = names.length > 0 ? `It can be ${names.join(' or ')}` : 'Remove the row';
      problems.push(
        problem(
          'Netting set',
          `collateral.${row}.nettingSet`,
          `has no trades with ${counterparty}. ${remedy}`,
          row,
        ),
      );
    }
  });
  refuse(problems);
  const all = sets.map((own) => [...own.values()]);
  const byFormula = hasOwnDefault(input) ? all.flat().filter((set) => set.basis === 'model') : [];
  const series = byFormula.reduce(
    (count, set) => count + new Set(set.trades.map((at) => ladderOf(trades[at]))).size,
    0,
  );
  if (series > MOST_SERIES) for (const set of byFormula) set.basis = 'size';
  return all;
}

export const isBoundTooLow = ({ sharpeBound, creditSharpe }: BookInput, prices: RiskPrices[]) =>
  creditSharpe === undefined && sharpeBound < bestSharpe(prices) * (1 - 1e-12);

/** A stress keeps the prices of risk of the book that it starts from, as `held`. */
export function bookOf(input: BookInput, held?: RiskPrices[]): Book {
  const { kept: rows, setAside } = screenTrades(input);
  if (rows.length === 0) {
    const reasons = setAside.map(({ row, reason }) => ({
      message: `Row ${row}: ${reason}`,
      field: `trades.${row - 1}`,
      code: 'unvalued-trade',
    }));
    throw new Refusal(
      'None of the trades (trades) can be valued.',
      'trades',
      reasons.slice(0, 100),
      'no-trades',
    );
  }
  refuse(missingParameters(input));
  const plain = tradesOf(input, rows);
  const tried = whatIf(input, plain);
  const horizon = Math.max(longest(plain), 'code' in tried ? 0 : tried.maturity);
  const market = marketOf(input, horizon);
  const trades = withSmiles(market, plain);
  const [sets, find] = [setsOf(input, market, trades, rows), finder(assetsIn(input))];
  const parties = sets.map((own, index) => ({ ...partyOf(input, index, find), sets: own }));
  refuse(
    missingForPaths(
      input,
      sets.map((own) => own.some((set) => set.basis !== 'model')),
    ),
  );
  const prices = held ?? riskPricesIn(input, market, horizon);
  const { model, simulation, creditCorrelation } = input;
  return scheduled({
    input,
    setAside,
    leftOut: 'code' in tried ? tried : null,
    model,
    market,
    stocks: input.underlyings.length,
    prices,
    trades,
    rows,
    ids: rows.map((row) => input.trades[row].id ?? null),
    parties,
    candidate: 'code' in tried ? null : withSmiles(market, [tried])[0],
    own: input.own ?? null,
    horizon,
    hasBand: input.bands && !isBoundTooLow(input, prices),
    hasExposure: wantsExposure(input),
    volatilityUp: input.sensitivities
      ? (isCurrency: boolean) => marketOf(withVolatilityUp(input, isCurrency), horizon)
      : null,
    simulation: { ...simulation, creditCorrelation },
  });
}
