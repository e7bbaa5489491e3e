/**
 * The structural model's prices: in closed form where there is one, and else from the HJB equation on a grid.
 * Murgoci (2009), chapter 2, sections 3.3 and 3.4.
 */
import { DiscountCurve } from '../../market/discount-curve.ts';
import { exactly } from '../../numerics/refinement.ts';
import { claimOf, type Claim } from '../good-deal/claim.ts';
import type { Contract } from '../../contracts/contract.ts';
import { hasClosedForm, moveOf } from '../good-deal/closed-form.ts';
import { accumulate, periodsOf, type GoodDealMarket, type Period } from '../good-deal/market.ts';
import { cellsFor, GRID_REACH, spacingFor } from '../good-deal/plane.ts';
import {
  defaultFreeSurface,
  gridsOf,
  referencePrice,
  refinedSurface,
  type Effort,
  type BandPricer,
  type Surface,
} from '../good-deal/pricer.ts';
import { jumpsOf } from '../../market/steps.ts';
import { assetAxis, resolvingCells, type FreeRisk } from './asset-axis.ts';
import {
  assetDrift,
  assetVolatility,
  kleinPrices,
  writerOf,
  type Firm,
  type StructuralPrices,
} from './klein.ts';

/** The errors of third and fourth order may cancel in the gap between two extrapolations, and not in the finer one. */
const CAUTION = 2.5;

/** The dynamics with no kernel, and what a kernel may add to them. */
interface Dynamics {
  periods: Period[];
  assetDrift(period: Period): number;
  freeRisk(period: Period): FreeRisk;
}

/** The surface of each direction of the kernel, and their layout. */
function onGrid(claim: Claim, firm: Firm, dynamics: Dynamics, defaultFree: Surface, effort: Effort) {
  const { periods, freeRisk } = dynamics;
  const move = moveOf(periods);
  const writer = writerOf(firm, periods, move, [accumulate(periods, dynamics.assetDrift)]);
  const push = accumulate(periods, (period) => freeRisk(period).bound * freeRisk(period).stock);
  const assetPush = accumulate(periods, (period) => freeRisk(period).bound * freeRisk(period).assets);
  const drift = assetPush / writer.deviation;
  const cells = cellsFor({ claim, periods, push }, push / move.deviation);
  const budget =
    Math.max(...periods.map((period) => freeRisk(period).bound ** 2)) * accumulate(periods, () => 1);
  const layout = effort.layout ?? {
    cells,
    creditCells: Math.ceil((2 * (GRID_REACH + drift)) / spacingFor(drift)),
    steps: Math.ceil(cells / 3 + budget),
  };
  const reference = () => referencePrice(claim, periods, defaultFree(0, 0).value);
  const resolvingCuts = resolvingCells(writer, assetPush) / layout.creditCells;
  const ending = { ...move, mean: claim.start + move.mean };
  const surface = (direction: number) => {
    const axis = (count: number) =>
      assetAxis({ firm, writer, ending, push: assetPush, direction, freeRisk }, count);
    const grids = gridsOf({ claim, periods, push, axis }, layout, effort);
    return refinedSurface(grids, { periods, layout, reference, caution: CAUTION, resolvingCuts }, effort);
  };
  return { layout, surface };
}

function formulaPricer(claim: Claim, periods: Period[], firm: Firm): BandPricer {
  const surface =
    (name: keyof StructuralPrices): Surface =>
    (logSpot, logAssets) => {
      const moved = { ...firm, assets: firm.assets * Math.exp(logAssets) };
      return exactly(kleinPrices({ ...claim, start: claim.start + logSpot }, periods, moved)[name]);
    };
  const [defaultFree, central, lower, upper] = (['defaultFree', 'complete', 'lower', 'upper'] as const).map(
    surface,
  );
  return { claim, periods, prices: { defaultFree, central, lower, upper } };
}

/** Traded stocks on a grid. The stocks are hedged, so a kernel acts only on the assets' own noise. */
export function tradedGridPricer(claim: Claim, periods: Period[], firm: Firm, effort: Effort): BandPricer {
  const defaultFree = defaultFreeSurface(claim, periods, effort);
  const freeRisk = (period: Period) => ({
    bound: period.residualBound,
    stock: 0,
    assets: assetVolatility(firm, period) * period.unspanned,
  });
  const withDrift = (drift: Dynamics['assetDrift']) =>
    onGrid(claim, firm, { periods, assetDrift: drift, freeRisk }, defaultFree, effort);
  const { layout, surface } = withDrift((period) => assetDrift(firm, period, 0));
  const central = withDrift((period) => period.rate).surface(0);
  return { claim, periods, layout, prices: { defaultFree, central, lower: surface(-1), upper: surface(1) } };
}

/**
 * The counterparty's state is the log of its assets. When the stock is not `traded`, both drifts are free
 * (Murgoci 2006, section 3.5), and the default-free and complete prices are those that a traded stock would have.
 */
export function structuralPricer(
  contract: Contract,
  market: GoodDealMarket,
  firm: Firm,
  traded: boolean,
  effort: Effort,
): BandPricer {
  const claim = claimOf(contract, market);
  const periods = periodsOf(market, contract.maturity, jumpsOf(firm.volatility));
  const ifTraded = hasClosedForm(claim, periods)
    ? formulaPricer(claim, periods, firm)
    : tradedGridPricer(claim, periods, firm, effort);
  if (traded) return ifTraded;
  const growth = market.stock.drift - (market.stock.dividendYield ?? 0);
  const realWorld: Dynamics = {
    // Rates now only discount, so the curve's knots need no time steps of their own.
    periods: periodsOf(
      { ...market, curve: new DiscountCurve(0) },
      contract.maturity,
      jumpsOf(firm.volatility),
    ).map((period) => ({ ...period, growth })),
    assetDrift: () => firm.drift,
    freeRisk: (period) => ({
      bound: market.sharpeBound,
      stock: period.volatility,
      assets: assetVolatility(firm, period),
    }),
  };
  const { layout, surface } = onGrid(claim, firm, realWorld, ifTraded.prices.defaultFree, effort);
  return { claim, periods, layout, prices: { ...ifTraded.prices, lower: surface(-1), upper: surface(1) } };
}
