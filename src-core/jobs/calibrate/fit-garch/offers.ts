import { NO_VARIANCE } from '../../../volatility/heston-nandi/garch.ts';
import { averageVolatility } from '../../../volatility/volatility.ts';
import type { Offer } from '../../framework/slots.ts';
import { MODEL_NAMES } from '../garch-summary.ts';
import type { FitResult } from './result.ts';
import type { FitGarchInput } from './schema.ts';

/** The processes themselves, which only a model with a pricing measure has. */
function forHybrid(
  { name, spot, pricing, market, marketBeta = 0 }: FitResult,
  { stepsPerYear }: FitGarchInput,
): Offer[] {
  if (!pricing) return [];
  const implies = { stepsPerYear };
  const index: Offer = market?.pricing
    ? { slot: 'garch-market', value: { garch: market.pricing }, implies, name: market.name, uses: ['market'] }
    : { slot: 'garch-market', value: { garch: pricing }, implies };
  const own: Offer = { slot: 'own-garch', value: pricing, implies, secondary: true };
  if (spot === undefined) return [index, own];
  const value = { spot, marketBeta: 1, garch: NO_VARIANCE };
  const indexItself: Offer = { slot: 'garch-stock', part: 'index', name, value, implies, secondary: true };
  return [
    index,
    // Fitted alone, a series is usually an index. As a stock it is independent of the market.
    { slot: 'garch-stock', value: { spot, marketBeta, garch: pricing }, implies, secondary: !market },
    ...(market ? [] : [indexItself]),
    own,
  ];
}

/** A model that the hybrid pricer takes gives the history's constant volatility unless asked. The others give their forecast. */
function forLognormal(
  { name, spot, pricing, lognormal, termStructure }: FitResult,
  { model }: FitGarchInput,
): Offer[] {
  if (spot === undefined) return [];
  const about = { name, series: name };
  const constant = { ...about, value: { spot, ...lognormal } };
  const ordinary: Offer[] = [
    { slot: 'lognormal-stock', ...constant },
    { slot: 'stepped-stock', ...constant },
  ];
  if (!termStructure) return ordinary;
  const forecast = { ...about, value: { spot, ...lognormal, volatility: termStructure } };
  if (pricing)
    return [...ordinary, { slot: 'stepped-stock', ...forecast, part: 'forecast', secondary: true }];
  return [
    { slot: 'stepped-stock', ...forecast },
    { slot: 'stepped-stock', ...constant, part: 'constant', secondary: true },
    {
      slot: 'lognormal-stock',
      ...about,
      value: { spot, ...lognormal, volatility: averageVolatility(termStructure, 1) },
      caution: `This pricer takes one volatility, so ${name} has the ${MODEL_NAMES[model]} forecast’s average over the next year, whatever the maturity.`,
    },
  ];
}

export function offers(result: FitResult, input: FitGarchInput): Offer[] {
  // A stock's history may run on after its index's, and the fit ends with the earlier.
  const dated = typeof result.lastDate === 'string' && { asOf: result.lastDate };
  return [...forHybrid(result, input), ...forLognormal(result, input)].map((offer) => ({
    ...offer,
    ...dated,
  }));
}
