/** Klein's price and its good-deal band, with all that is shown beside them. */
import { READABLE_REACH } from '../../models/good-deal/plane.ts';
import type { BandPricer } from '../../models/good-deal/pricer.ts';
import type { Firm } from '../../models/structural/klein.ts';
import { measuresOf, solvency, type StructuralMeasures } from '../../models/structural/measures.ts';
import { structuralPricer } from '../../models/structural/pricer.ts';
import { clamp, evenlySpaced } from '../../numerics/grids.ts';
import type { Monitor } from '../../numerics/monitor.ts';
import { analyseBand, CURVE_POINTS } from './analysis.ts';
import type { BandResult } from './result.ts';
import { POINT, volatilityBump, type Bump } from './sensitivities.ts';
import type { BandOptions, Setting } from './setting.ts';

export interface StructuralResult extends BandResult {
  complete: number;
  engine: 'closed-form' | 'grid-2d';
  measures: StructuralMeasures;
}

/** No chart goes further from default than this. */
const FURTHEST = 12;

function firmBumps(setting: Setting<Firm>): Bump<Firm>[] {
  const firm = setting.counterparty;
  const inFirm = (change: Partial<Firm>) => ({ ...setting, counterparty: { ...firm, ...change } });
  return [
    { name: 'assets', size: POINT, apply: (by) => inFirm({ assets: firm.assets * (1 + by) }) },
    volatilityBump('assetVolatility', firm.volatility, (volatility) => inFirm({ volatility })),
    { name: 'assetDrift', size: POINT, apply: (by) => inFirm({ drift: firm.drift + by }) },
    {
      name: 'deadweightCost',
      size: POINT,
      roomBelow: firm.deadweightCost,
      roomAbove: 1 - firm.deadweightCost,
      apply: (by) => inFirm({ deadweightCost: firm.deadweightCost + by }),
    },
  ];
}

/** From deep in default to where even the lower bound is safe, or as far as a grid can be read. */
function distances({ periods, layout }: BandPricer, { contract, market, counterparty }: Setting<Firm>) {
  const { distance: today, deviation } = solvency(counterparty, periods, () => counterparty.drift);
  const safe = 3 + market.sharpeBound * Math.sqrt(contract.maturity);
  const [from, to] = layout
    ? [today - READABLE_REACH, today + READABLE_REACH]
    : [clamp(today - 1, -FURTHEST, -3), Math.min(Math.max(today + 1, safe), FURTHEST)];
  return evenlySpaced(from, to, CURVE_POINTS).map((distance) => ({
    distance,
    shift: (distance - today) * deviation,
  }));
}

export function structuralBand(
  setting: Setting<Firm>,
  traded: boolean,
  input: BandOptions,
  context: Monitor,
): StructuralResult {
  const { pricer, band, shared } = analyseBand(
    {
      pricer: ({ contract, market, counterparty }, effort) =>
        structuralPricer(contract, market, counterparty, traded, effort),
      traded,
      holdsCentral: false,
      counterpartyBumps: firmBumps(setting),
      distances: (solved) => distances(solved, setting),
    },
    setting,
    input,
    context,
  );
  const firm = setting.counterparty;
  const measures = measuresOf(pricer, setting.market, firm, traded);
  if (firm.assets < firm.debt) {
    context.warn({
      code: 'assets-below-debt',
      about: 'counterparty.assets',
      message:
        'The counterparty’s assets are already below its debt. In this model it defaults only if they still are at maturity.',
    });
  }
  const realWorld = solvency(firm, pricer.periods, () => firm.drift);
  return {
    ...shared,
    complete: band.central,
    engine: pricer.layout ? 'grid-2d' : 'closed-form',
    distanceToDefault: realWorld.distance,
    defaultProbability: realWorld.defaultProbability,
    measures,
  };
}
