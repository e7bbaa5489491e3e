/**
 * The default dates of the latest prices, which are nearly all of their cost. A sweep or a key press that changes only
 * the strike, the spot, the type, the recovery, the leverage or the rates finds them here.
 */
import { reusing } from '../../numerics/reuse.ts';
import type { StockNodes } from './claims.ts';
import { DefaultDates } from './default-loss.ts';
import { StockSide } from './factors.ts';
import type { HybridModel } from './model.ts';
import type { Survival } from './survival.ts';

/** Enough for one side of a large grid, whichever way it is walked. */
const recent = reusing<DefaultDates>(64);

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
  const key = JSON.stringify([dynamics, steps, nodes, tolerance]);
  return recent(key, () => {
    // A copy, since later dates are computed after the caller has its model back.
    const copy: typeof dynamics = JSON.parse(key)[0];
    return new DefaultDates(copy, survival, new StockSide(copy.market, copy.stock, steps, nodes), tolerance);
  });
}
