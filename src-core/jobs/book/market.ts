/** From a valid input to the market that the models take. */
import { Refusal } from '../../errors.ts';
import { DiscountCurve } from '../../market/discount-curve.ts';
import type { Asset, Market } from '../../portfolio/book.ts';
import { Correlation } from '../../portfolio/correlation.ts';
import { streamOf } from '../../portfolio/kernels/block.ts';
import { varianceAhead, type GarchLaw } from '../../portfolio/pricing/garch-law.ts';
import { loadedVolatility, varianceCurve, wholeSteps } from '../../volatility/volatility.ts';
import { riskPricesOf } from '../../portfolio/pricing/risk-prices.ts';
import type { Party } from '../../portfolio/valuation/netted-book.ts';
import { inWords } from '../../report/format.ts';
import { NO_VARIANCE } from '../../volatility/heston-nandi/garch.ts';
import { indexProcess } from '../../volatility/heston-nandi/index-process.ts';
import { finder, nameKey } from './names.ts';
import { hasGarchPaths, usesGarch, type BookInput, type UnderlyingInput } from './schema.ts';

/** In the order of the market's assets. */
export const assetsIn = ({ underlyings, currencies = [] }: BookInput) => [...underlyings, ...currencies];

function correlationOf(input: BookInput): Correlation {
  const { underlyingCorrelation, correlations } = input;
  const [assets, stocks] = [assetsIn(input), input.underlyings.length];
  const find = finder(assets);
  const matrix = assets.map((_, i) =>
    assets.map((__, j) => (i === j ? 1 : Math.max(i, j) < stocks ? underlyingCorrelation : 0)),
  );
  for (const { first, second, correlation } of correlations ?? [])
    matrix[find(first)][find(second)] = matrix[find(second)][find(first)] = correlation;
  const correlation = Correlation.of(matrix, stocks);
  if (correlation) return correlation;
  if (correlations) {
    throw new Refusal(
      'Correlated pairs (correlations) cannot all hold: with the correlation of the other pairs, their matrix is not ' +
        'positive definite. Bring the largest nearer to zero.',
      'correlations',
    );
  }
  const least = inWords(-1 / (stocks - 1), 'number', 4);
  throw new Refusal(
    `Correlation of underlyings (underlyingCorrelation) must be above ${least} and below 1 for ${stocks} underlyings.`,
    'underlyingCorrelation',
  );
}

/** The GARCH law that prices an underlying's options, if any does. */
export function lawOf(input: BookInput, { hybrid, smile }: UnderlyingInput): GarchLaw | null {
  const { market, stepsPerYear } = input;
  if (!usesGarch(input))
    return smile
      ? {
          index: indexProcess(smile, stepsPerYear),
          marketBeta: smile.scale ?? 1,
          garch: NO_VARIANCE,
          stepsPerYear,
        }
      : null;
  if (!hybrid || !market) return null;
  return {
    index: indexProcess(market, stepsPerYear),
    marketBeta: hybrid.marketBeta,
    garch: hybrid.garch,
    stepsPerYear,
  };
}

/** A GARCH stock with no volatility takes its average up to the `horizon`, and one with a smile that smile's term structure. */
export function marketOf(input: BookInput, horizon: number): Market {
  const { underlyings, currencies = [], stepsPerYear } = input;
  const curve = new DiscountCurve(input.rate);
  const findCurrency = finder(currencies);
  const foreign = currencies.map(({ name, spot, rate, volatility }): Asset => ({
    stream: streamOf(nameKey(name)),
    spot,
    currency: null,
    curve,
    payout: new DiscountCurve(rate),
    variance: varianceCurve(volatility),
    law: null,
    isSmile: false,
  }));
  const steps = wholeSteps(horizon, stepsPerYear);
  const stocks = underlyings.map((terms): Asset => {
    const [law, position, isSmile] = [
      lawOf(input, terms),
      findCurrency(terms.currency ?? ''),
      !usesGarch(input),
    ];
    const ofLaw = () =>
      law &&
      (isSmile
        ? varianceCurve(loadedVolatility(law))
        : new DiscountCurve((varianceAhead(law, steps) * stepsPerYear) / steps));
    return {
      stream: streamOf(nameKey(terms.name)),
      spot: terms.spot,
      currency: position < 0 ? null : underlyings.length + position,
      curve: foreign[position]?.payout ?? curve,
      payout: new DiscountCurve(terms.dividendYield),
      variance: (terms.volatility === undefined && ofLaw()) || varianceCurve(terms.volatility ?? 0),
      law,
      isSmile: isSmile && law !== null,
    };
  });
  const garch =
    hasGarchPaths(input) && input.market
      ? { index: indexProcess(input.market, stepsPerYear), stepsPerYear }
      : null;
  return { curve, assets: [...stocks, ...foreign], correlation: correlationOf(input), garch };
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
    quoted: input.counterparties[index].marketCredit ?? null,
    pfeLimit: input.counterparties[index].pfeLimit ?? null,
  };
}

export const riskPricesIn = (input: BookInput, market: Market, horizon: number) =>
  riskPricesOf(
    market,
    input.underlyings.map((underlying) => underlying.drift),
    input,
    horizon,
  );
