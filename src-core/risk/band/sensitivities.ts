/** Sensitivities of all four prices, by moving one input at a time. */
import { DiscountCurve } from '../../market/discount-curve.ts';
import { moveOf } from '../../models/good-deal/closed-form.ts';
import { spannedShare, type GoodDealMarket } from '../../models/good-deal/market.ts';
import { mapBand, roundingError, type Band, type BandPricer } from '../../models/good-deal/pricer.ts';
import { mapStepped, type Stepped } from '../../market/steps.ts';
import { clamp } from '../../numerics/grids.ts';
import { errorOf, type Checked } from '../../numerics/refinement.ts';
import { moveRate } from '../shocks.ts';
import type { Sensitivities, BandSensitivity } from './result.ts';
import { withBound, type Setting } from './setting.ts';

/** A move of `size` in one input. It is centred on today's value, unless there is too little room on one side. */
export interface Bump<Party> {
  name: BandSensitivity;
  size: number;
  roomBelow?: number;
  roomAbove?: number;
  apply(amount: number): Setting<Party>;
}

export const POINT = 0.01;

/** A parallel move of a volatility, which may not take it near zero. */
export function volatilityBump<Party>(
  name: BandSensitivity,
  volatility: Stepped,
  withVolatility: (moved: Stepped) => Setting<Party>,
): Bump<Party> {
  const least =
    typeof volatility === 'number' ? volatility : Math.min(...volatility.map((step) => step.value));
  const apply = (amount: number) => withVolatility(mapStepped(volatility, (value) => value + amount));
  return { name, size: POINT, roomBelow: least / 2, apply };
}

export function marketBumps<Party>(setting: Setting<Party>, leastBound: number): Bump<Party>[] {
  const { contract, market, rate } = setting;
  const { stock, secondStock, correlation, sharpeBound } = market;
  const inMarket = (change: Partial<GoodDealMarket>) => ({ ...setting, market: { ...market, ...change } });
  const inStock = (change: Partial<GoodDealMarket['stock']>) => inMarket({ stock: { ...stock, ...change } });
  const bumps: Bump<Party>[] = [
    volatilityBump('volatility', stock.volatility, (volatility) => inStock({ volatility })),
    {
      name: 'rate',
      size: POINT,
      apply: (by) => inMarket({ curve: new DiscountCurve(moveRate(rate, by).state) }),
    },
    {
      name: 'dividendYield',
      size: POINT,
      apply: (by) => inStock({ dividendYield: (stock.dividendYield ?? 0) + by }),
    },
    { name: 'drift', size: POINT, apply: (by) => inStock({ drift: stock.drift + by }) },
    {
      name: 'oneDay',
      size: 1 / 365,
      roomAbove: contract.maturity / 2,
      apply: (by) => ({ ...setting, contract: { ...contract, maturity: contract.maturity - by } }),
    },
    {
      name: 'sharpeBound',
      size: 0.1,
      roomBelow: sharpeBound - leastBound,
      apply: (by) => withBound(setting, sharpeBound + by),
    },
    {
      name: 'correlation',
      size: POINT,
      roomBelow: 1 + correlation,
      roomAbove: 1 - correlation,
      apply: (by) => inMarket({ correlation: clamp(correlation + by, -1, 1) }),
    },
  ];
  if (!secondStock) return bumps;
  const inSecond = (change: Partial<typeof secondStock>) =>
    inMarket({ secondStock: { ...secondStock, ...change } });
  return [
    ...bumps,
    volatilityBump('secondVolatility', secondStock.volatility, (volatility) => inSecond({ volatility })),
    {
      name: 'stockCorrelation',
      size: POINT,
      roomBelow: (1 + secondStock.stockCorrelation) / 2,
      roomAbove: (1 - secondStock.stockCorrelation) / 2,
      apply: (by) => inSecond({ stockCorrelation: secondStock.stockCorrelation + by }),
    },
  ];
}

/** The two ends of a move, or null when either has correlations that cannot hold together. */
export function endsOf<Party>({ size, roomBelow = size, roomAbove = size, apply }: Bump<Party>) {
  const from = clamp(-size / 2, -roomBelow, roomAbove - size);
  const ends = [apply(from), apply(from + size)];
  return ends.every(({ market }) => spannedShare(market) <= 1 + 1e-12) ? ends : null;
}

/** A weighted sum of prices, each of which may also be off by `rounding`. */
export function combine(
  bands: Band<Checked>[],
  weights: number[],
  rounding: number,
): Band & { errors: Band } {
  const total = (part: (band: Band<Checked>) => number) =>
    bands.reduce((sum, band, i) => sum + weights[i] * part(band), 0);
  const sums = mapBand((name) => ({
    value: total((band) => band[name].value),
    check: total((band) => band[name].check),
  }));
  const floor = rounding * weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  return { ...mapBand((name) => sums[name].value), errors: mapBand((name) => errorOf(sums[name]) + floor) };
}

/** Five-point differences, in twelfths. */
const CENTRED = { nodes: [-2, -1, 0, 1, 2], first: [1, -8, 0, 8, -1], second: [-1, 16, -30, 16, -1] };
const ONE_SIDED = { nodes: [0, 1, 2, 3, 4], first: [-25, 48, -36, 16, -3], second: [35, -104, 114, -56, 11] };

/** Derivatives in spot, from the solution that gave the price. Beside a barrier they look only away from it. */
export function spotSensitivities(pricer: BandPricer, { stock, secondStock }: GoodDealMarket): Sensitivities {
  const { claim, periods, prices } = pricer;
  const width = 0.005 * Math.min(moveOf(periods).deviation, 1);
  const gap = claim.barrier ? claim.barrier.level - claim.start : Infinity;
  const { nodes, first, second } = Math.abs(gap) > 2 * width ? CENTRED : ONE_SIDED;
  const step = -Math.sign(gap) * width;
  const bands = nodes.map((node) => mapBand((name) => prices[name](node * step, 0)));
  const slope = first.map((weight) => weight / (12 * step));
  // Rounding errors this close together are far smaller than the bound on any one of them.
  const weighted = (weight: (i: number) => number) =>
    combine(
      bands,
      nodes.map((_, i) => weight(i)),
      roundingError(claim, periods) / 100,
    );
  return {
    delta: weighted((i) => slope[i] / stock.spot),
    gamma: weighted((i) => (second[i] / (12 * step * step) - slope[i]) / stock.spot ** 2),
    // The price is homogeneous in the two stocks, so it is the sum of each delta times its spot.
    ...(secondStock && {
      secondDelta: weighted((i) => (Number(nodes[i] === 0) - slope[i]) / secondStock.spot),
    }),
  };
}
