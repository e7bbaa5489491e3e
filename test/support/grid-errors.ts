/** The structural grid on contracts that also have a closed form. */
import { DiscountCurve } from '../../src-core/market/discount-curve.ts';
import { structuralPricer, tradedGridPricer } from '../../src-core/models/structural/pricer.ts';
import { analyseBand } from '../../src-core/risk/band/analysis.ts';

const QUIET = { brief: true, warn() {}, progress() {} };
const TYPES = ['call', 'put', 'digital-call', 'digital-put'] as const;
const BARRIERS = [undefined, 'down-and-out', 'down-and-in', 'up-and-out', 'up-and-in'] as const;

/** Each twenty hold every type and barrier. More than half have a correlation beyond ±0.65. */
export function randomSetting(random, n) {
  const between = (low: number, high: number) => low + (high - low) * random.uniform();
  const type = BARRIERS[n % 5];
  const barrier = type && { type, level: type.startsWith('up') ? between(33, 55) : between(16, 28) };
  const contract = { type: TYPES[n % 4], strike: between(22, 40), maturity: between(0.2, 4), barrier };
  const stock = { spot: 30, volatility: between(0.15, 0.6), drift: 0.07 };
  const correlation = Math.sin(between(-Math.PI / 2, Math.PI / 2));
  const market = { curve: new DiscountCurve(0.04), stock, correlation, sharpeBound: between(0.25, 1.5) };
  const firm = {
    assets: between(28, 50),
    debt: 30,
    volatility: between(0.1, 0.4),
    drift: 0.07,
    deadweightCost: between(0, 1),
  };
  return { contract, market, firm };
}

/** The error of each of the grid's three prices, over its estimate. */
export function errorShares({ contract, market, firm }): number[] {
  const exact = structuralPricer(contract, market, firm, true, {});
  const model = {
    pricer: (_, effort) => tradedGridPricer(exact.claim, exact.periods, firm, effort),
    traded: true,
    holdsCentral: false,
    counterpartyBumps: [],
    distances: () => [],
  };
  const setting = { contract, market, rate: 0.04, counterparty: firm };
  const { band, shared } = analyseBand(model, setting, { accuracy: 1e-3, sensitivities: false }, QUIET);
  return ['central', 'lower', 'upper'].map(
    (name) => Math.abs(band[name] - exact.prices[name](0, 0).value) / shared.errors[name] || 0,
  );
}
