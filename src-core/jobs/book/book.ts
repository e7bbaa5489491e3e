/** From a valid input to the book that the models take: names become positions, and trades fall into netting sets. */
import type { MarketCredit } from '../../credit/standard-cva.ts';
import { Refusal, type Caveat, type Problem } from '../../errors.ts';
import type { HybridCounterparty } from '../../models/hybrid/model.ts';
import {
  callsMargin,
  longest,
  type Collateral,
  type Credit,
  type Market,
  type Trade,
} from '../../portfolio/book.ts';
import { streamOf } from '../../portfolio/kernels/block.ts';
import { cutAt, inWholeSteps, observing, periodsFor, PathSchedule } from '../../portfolio/paths/periods.ts';
import { wholeSteps } from '../../volatility/volatility.ts';
import { isForward, withSmiles } from '../../portfolio/pricing/prices.ts';
import { bestSharpe, riskPricesOf, type RiskPrices } from '../../portfolio/pricing/risk-prices.ts';
import { hasSeries, ladderOf, type CorrelatedFirm } from '../../portfolio/pricing/values.ts';
import { yearsTo } from '../fields/common.ts';
import { assetsIn, marketOf } from './market.ts';
import { finder, nameKey } from './names.ts';
import {
  longestUnderGarch,
  missingForPaths,
  missingParameters,
  problem,
  refuse,
  tooLong,
} from './requirements.ts';
import type { Basis } from './result.ts';
import { hasGarchPaths, hasOwnDefault, needsBandBook, usesGarch, type BookInput } from './schema.ts';
import { screen, type SetAside } from './trades.ts';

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
}

export interface Book {
  input: BookInput;
  market: Market;
  prices: RiskPrices[];
  hasBand: boolean;
  /** Those that can be valued, and the position of each in the input. */
  trades: Trade[];
  rows: number[];
  setAside: SetAside[];
  parties: Party[];
  /** The what-if trade, or why there is none. */
  candidate: Trade | Caveat;
  horizon: number;
  schedule: PathSchedule;
}

const DAYS_A_YEAR = 365;
/** Past this many series, a simulation of the hybrid model's own default is the quicker way to the same figure. */
const MOST_SERIES = 400;

export const candidateOf = ({ candidate }: Book) => ('code' in candidate ? null : candidate);

/** Under a GARCH model a maturity is a whole number of steps. */
const snapped = (input: BookInput, years: number) =>
  usesGarch(input) ? wholeSteps(years, input.stepsPerYear) / input.stepsPerYear : years;

function tradesOf(input: BookInput, rows: number[]): Trade[] {
  const find = finder(assetsIn(input));
  const trades = rows.map((row): Trade => {
    const { underlying, type, strike, maturity, quantity, barrierType, barrierLevel } = input.trades[row];
    const years = snapped(input, yearsTo(maturity, input.valuationDate, `trades.${row}.maturity`));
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

/** Why the chosen model's formula cannot value a trade, or `model` if it can. */
export function basisOf({ model }: BookInput, market: Market, trade: Trade): Basis {
  if (trade.quantity < 0) return 'short';
  return isForward(trade) || (model === 'hybrid' && !hasSeries(market, trade)) ? 'contract' : 'model';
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
    const basis = basisOf(input, market, trade);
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

export function partyOf(
  input: BookInput,
  index: number,
  find = finder(assetsIn(input)),
): Omit<Party, 'sets'> {
  const {
    name,
    lossGivenDefault,
    intensity,
    correlation,
    correlatedWith,
    firm,
    hybrid = null,
  } = input.counterparties[index];
  const [driver, stream] = [
    correlatedWith === undefined ? null : find(correlatedWith),
    streamOf(nameKey(name)),
  ];
  const hasCredit = lossGivenDefault !== undefined && intensity !== undefined;
  return {
    name,
    stream,
    newSet: { name: '', trades: [], collateral: null, basis: 'model' },
    credit: hasCredit ? { lossGivenDefault, intensity, correlation, driver, stream } : null,
    standard:
      input.counterparties[index].marketCredit ??
      (hasCredit ? { recovery: 1 - lossGivenDefault, intensity } : null),
    firm: firm ? { ...firm, driver } : null,
    hybrid,
  };
}

/** Exposure jumps at each maturity, and where the first margin call replaces an opening balance. */
function scheduleOf(input: BookInput, trades: Trade[], parties: Party[], horizon: number): PathSchedule {
  const { simulation, stepsPerYear } = input;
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
  if (!hasGarchPaths(input)) return new PathSchedule(observing(periods, observed), lags);
  const whole = inWholeSteps(periods, stepsPerYear, hasOwnDefault(input));
  return new PathSchedule(
    observing(
      whole,
      observed.map((time) => Math.round(time * stepsPerYear) / stepsPerYear),
    ),
    lags,
    stepsPerYear,
  );
}

export const riskPricesIn = (input: BookInput, market: Market, horizon: number) =>
  riskPricesOf(
    market,
    input.underlyings.map((underlying) => underlying.drift),
    input,
    horizon,
  );

export const isBoundTooLow = ({ sharpeBound, creditSharpe }: BookInput, prices: RiskPrices[]) =>
  creditSharpe === undefined && sharpeBound < bestSharpe(prices) * (1 - 1e-12);

/** A stress keeps the prices of risk of the book that it starts from, as `held`. */
export function bookOf(input: BookInput, held?: RiskPrices[]): Book {
  const { kept: rows, setAside } = screen(input);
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
  return {
    input,
    market,
    prices,
    hasBand: input.bands && !isBoundTooLow(input, prices),
    trades,
    rows,
    setAside,
    parties,
    candidate: 'code' in tried ? tried : withSmiles(market, [tried])[0],
    horizon,
    schedule: scheduleOf(input, trades, parties, horizon),
  };
}

/**
 * The hybrid series has no bounds, so the band of a set that it values is simulated under the model's own default.
 * Where the book's paths are lognormal, this is the book of those sets on GARCH paths.
 */
export function bandBookOf(book: Book): Book | null {
  if (!book.hasBand || !needsBandBook(book.input)) return null;
  const input = { ...book.input, simulation: { ...book.input.simulation, dynamics: 'garch' as const } };
  const parties = book.parties.map((party) => ({
    ...party,
    sets: party.sets.filter((set) => set.basis === 'model'),
  }));
  const { trades, horizon } = book;
  return {
    ...book,
    input,
    market: marketOf(input, horizon),
    parties,
    schedule: scheduleOf(input, trades, parties, horizon),
  };
}
