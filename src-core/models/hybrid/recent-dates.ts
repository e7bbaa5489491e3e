/**
 * The default dates of the latest prices, which are nearly all of their cost. A sweep or a key press that changes only
 * the strike, the spot, the type, the recovery, the leverage or the rates finds them here. The method is ours.
 */
import { reusing } from '../../numerics/reuse.ts';
import type { StockNodes } from './claims.ts';
import { DefaultDates } from './default-loss.ts';
import { StockSide } from './factors.ts';
import type { HybridModel } from './model.ts';
import type { Survival } from './survival.ts';

/** Enough for one side of a large grid, whichever way it is walked. */
export const GRID_SIDE = 64;
const recent = reusing<DefaultDates>(GRID_SIDE);
const recentSides = reusing<StockSide>(GRID_SIDE);

export function datesFor(
  model: HybridModel,
  survival: Survival,
  nodes: StockNodes,
  tolerance: number,
): DefaultDates {
  const steps = survival.firstTrigger.length;
  const dynamics = {
    market: model.market,
    stock: { ...model.stock, spot: 0, dividendYield: 0 },
    counterparty: { ...model.counterparty, recovery: 0, assets: 0, debt: 0 },
  };
  const stockKey = JSON.stringify([dynamics.market, dynamics.stock, steps, nodes]);
  const key = JSON.stringify([dynamics.counterparty, tolerance]);
  return recent(stockKey + key, () => {
    // Copies, since later dates are computed after the caller has its model back.
    const [[market, stock], [counterparty]] = [JSON.parse(stockKey), JSON.parse(key)];
    const side = recentSides(stockKey, () => new StockSide(market, stock, steps, nodes));
    return new DefaultDates({ market, counterparty }, survival, side, tolerance);
  });
}
