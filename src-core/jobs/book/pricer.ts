/** Shocks in market terms to a whole book. Each is the single pricers' own, applied name by name. */
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { DiscountCurve } from '../../market/discount-curve.ts';
import { SPREAD_TENOR } from '../../market/shock.ts';
import type { CreditModel } from '../../models/hybrid/model.ts';
import { wholeSteps } from '../../volatility/volatility.ts';
import { assetGrowth } from '../../portfolio/pricing/values.ts';
import { within, type Moved } from '../../risk/dial.ts';
import {
  moveGarchCorrelation,
  moveGarchVolatility,
  moveTriggerSpread,
  triggerSpread,
} from '../../risk/garch-shocks.ts';
import {
  firmSpread,
  moveAssets,
  moveCorrelation,
  moveIntensity,
  moveRate,
  moveSpot,
  moveVolatility,
} from '../../risk/shocks.ts';
import { NO_VARIANCE } from '../../volatility/heston-nandi/garch.ts';
import { indexProcess } from '../../volatility/heston-nandi/index-process.ts';
import { yearsTo } from '../fields/common.ts';
import { shocksOf, type Pricer } from '../framework/pricer.ts';
import { lawOf, marketOf, partyOf, riskPricesIn } from './market.ts';
import { missingParameters, refuse } from './requirements.ts';
import type { BookResult } from './result.ts';
import { usesGarch, type BookInput, type CounterpartyInput, type UnderlyingInput } from './schema.ts';
import { screenTrades } from './trades.ts';

/** A move of every name, reported as that of the one that moved least. */
function together<Entry>(moves: Moved<Entry>[]): Moved<Entry[]> {
  const reach = ({ from, to }: Moved<Entry>) => Math.abs(to - from);
  const { from, to } = moves.reduce((least, move) => (reach(move) < reach(least) ? move : least));
  return { state: moves.map((move) => move.state), from, to };
}

function creditModelOf(
  { market, rate, stepsPerYear }: BookInput,
  { hybrid }: CounterpartyInput,
): CreditModel | undefined {
  return (
    market &&
    hybrid && {
      market: indexProcess(market, stepsPerYear),
      counterparty: hybrid,
      curve: new DiscountCurve(rate),
      stepsPerYear,
    }
  );
}

/** For each counterparty: its firm's spread, as a function of that firm. */
function firmSpreads(
  input: BookInput,
): (index: number) => (firm: NonNullable<CounterpartyInput['firm']>) => number {
  const market = marketOf(input, SPREAD_TENOR);
  const prices = riskPricesIn(input, market, SPREAD_TENOR);
  return (index) => {
    const { firm: own } = partyOf(input, index);
    const growth = own ? assetGrowth(market, prices, own, SPREAD_TENOR) : 0;
    return (firm) => firmSpread(firm, growth);
  };
}

/** Reads a counterparty's five-year spread off the chosen model's own curve. */
export function spreadReader(input: BookInput): (index: number) => number | null {
  const ofFirm = input.model === 'structural' ? firmSpreads(input) : null;
  return (index) => {
    const terms = input.counterparties[index];
    const { intensity, lossGivenDefault = 0, firm } = terms;
    const model = input.model === 'hybrid' && creditModelOf(input, terms);
    if (model) return triggerSpread(model);
    if (ofFirm && firm) return ofFirm(index)(firm);
    return intensity === undefined
      ? null
      : new SurvivalCurve(intensity).spread(SPREAD_TENOR, lossGivenDefault);
  };
}

/** An intensity moves under every model, since a simulation may take it. */
export function spreadMoves(input: BookInput, size: number): Moved<CounterpartyInput>[] {
  const ofFirm = input.model === 'structural' ? firmSpreads(input) : null;
  return input.counterparties.map((terms, index) => {
    const { intensity, lossGivenDefault = 0, firm } = terms;
    const moved =
      intensity === undefined
        ? { state: terms, from: 0, to: 0 }
        : within(terms, 'intensity', moveIntensity(intensity, size, lossGivenDefault));
    if (ofFirm && firm) return within(moved.state, 'firm', moveAssets(firm, size, ofFirm(index)));
    const model = input.model === 'hybrid' && creditModelOf(input, terms);
    if (!model) return moved;
    const { state, ...move } = moveTriggerSpread(model, size);
    return { ...move, state: { ...moved.state, hybrid: state.counterparty } };
  });
}

/** Implied volatility is read at a year, or at the longest trade if that is shorter. */
function volatilityTenor(input: BookInput): number {
  const years = screenTrades(input).kept.map((row) =>
    yearsTo(input.trades[row].maturity, input.valuationDate, `trades.${row}.maturity`),
  );
  return Math.min(
    years.reduce((most, maturity) => Math.max(most, maturity), 1 / 365),
    1,
  );
}

export function volatilityMoves(input: BookInput, size: number): Moved<UnderlyingInput>[] {
  const years = volatilityTenor(input);
  return input.underlyings.map((terms) => {
    const { volatility, spot, dividendYield, smile, hybrid } = terms;
    const moved =
      volatility === undefined
        ? { state: terms, from: 0, to: 0 }
        : moveVolatility({ ...terms, volatility }, size, years);
    const law = lawOf(input, terms);
    if (!law) return moved;
    const { index: market, stepsPerYear, ...loading } = law;
    const model = {
      market,
      stepsPerYear,
      curve: new DiscountCurve(0),
      stock: { ...loading, spot, dividendYield },
    };
    const { state, ...move } = moveGarchVolatility(model, size, wholeSteps(years, stepsPerYear));
    const { marketBeta, garch } = state.stock;
    const block = usesGarch(input)
      ? { hybrid: { ...hybrid, marketBeta, garch } }
      : smile && { smile: { ...smile, scale: marketBeta } };
    return { ...move, state: { ...moved.state, ...block } };
  });
}

const VOLATILITY_POINT = 0.01;

/** With the implied volatility of every stock, or of every currency, one point higher. */
export function withVolatilityUp(input: BookInput, isCurrency: boolean): BookInput {
  if (!isCurrency)
    return { ...input, underlyings: volatilityMoves(input, VOLATILITY_POINT).map((move) => move.state) };
  const years = volatilityTenor(input);
  return {
    ...input,
    currencies: input.currencies?.map((own) => moveVolatility(own, VOLATILITY_POINT, years).state),
  };
}

/** Between each counterparty and the market, or the underlying that it names. */
function correlationMoves(input: BookInput, size: number): Moved<CounterpartyInput>[] {
  return input.counterparties.map((terms) => {
    const { firm } = terms;
    if (input.model === 'structural' && firm)
      return within(terms, 'firm', within(firm, 'correlation', moveCorrelation(firm.correlation, size)));
    const model = input.model === 'hybrid' && creditModelOf(input, terms);
    if (!model) return within(terms, 'correlation', moveCorrelation(terms.correlation, size));
    const index = { spot: 1, dividendYield: 0, marketBeta: 1, garch: NO_VARIANCE };
    const { state, ...move } = moveGarchCorrelation({ ...model, stock: index }, size);
    return { ...move, state: { ...terms, hybrid: state.counterparty } };
  });
}

const NO_STOCKS = 'The book has no underlyings but currencies.';

const shock = shocksOf<BookInput>({
  spot: (input, size) =>
    input.underlyings.length === 0
      ? NO_STOCKS
      : within(input, 'underlyings', together(input.underlyings.map((terms) => moveSpot(terms, size)))),
  volatility: (input, size) =>
    input.underlyings.length === 0
      ? NO_STOCKS
      : within(input, 'underlyings', together(volatilityMoves(input, size))),
  spread: (input, size) => within(input, 'counterparties', together(spreadMoves(input, size))),
  correlation: (input, size) => within(input, 'counterparties', together(correlationMoves(input, size))),
  rate: (input, size) => {
    const currencies = input.currencies?.map((currency) => ({
      ...currency,
      rate: moveRate(currency.rate, size).state,
    }));
    return within({ ...input, ...(currencies && { currencies }) }, 'rate', moveRate(input.rate, size));
  },
});

export const pricer: Pricer<BookInput, BookResult> = {
  leading: ['adjusted', 'defaultFree', 'adjustment', 'lower', 'joint.lower', 'cva.value'],
  formerLabels: {
    'Lower bound, long sets': 'bounded.lower',
    'Upper bound, long sets': 'bounded.upper',
    'Joint lower bound, long sets': 'joint.lower',
  },
  shock(input, factor, size) {
    refuse(missingParameters(input));
    return shock(input, factor, size);
  },
};
