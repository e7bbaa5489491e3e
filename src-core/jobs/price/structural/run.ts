import { Refusal } from '../../../errors.ts';
import { READABLE_REACH } from '../../../models/good-deal/plane.ts';
import type { Pricer } from '../../../models/good-deal/pricer.ts';
import type { Firm } from '../../../models/structural/klein.ts';
import { measuresOf, solvency, type Measures } from '../../../models/structural/measures.ts';
import { structuralPricer } from '../../../models/structural/pricer.ts';
import { clamp, evenlySpaced } from '../../../numerics/grids.ts';
import { analyseBand, CURVE_POINTS } from '../band/analysis.ts';
import type { BandResult } from '../band/result.ts';
import { POINT, volatilityBump, type Bump } from '../band/sensitivities.ts';
import { settingOf, type Setting } from '../band/setting.ts';
import { warnIfMatchedElsewhere } from '../../fields/good-deal.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import type { StructuralInput } from './schema.ts';

export interface StructuralResult extends BandResult {
  complete: number;
  engine: 'closed-form' | 'grid-2d';
  measures: Measures;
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
function distances({ periods, layout }: Pricer, { contract, market, counterparty }: Setting<Firm>) {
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

export function run(input: StructuralInput, context: JobContext): StructuralResult {
  const setting = settingOf<Firm>(input, context);
  const { traded } = input.stock;
  if (!traded && input.secondStock) {
    throw new Refusal(
      'A payoff on two stocks needs both to be traded. Turn on Traded (stock.traded), or choose a payoff on one stock.',
      'stock.traded',
    );
  }
  warnIfMatchedElsewhere(input.counterparty, [setting.contract.maturity], 'The counterparty', context);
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
    context.warn(
      'The counterparty’s assets are already below its debt. In this model it defaults only if they still are at maturity.',
    );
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
