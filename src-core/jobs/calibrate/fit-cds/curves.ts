import type { IsoDate } from '../../../market/dates.ts';
import { SPREAD_TENOR } from '../../../market/shock.ts';
import { namedCurve, type NamedCurve } from '../named-curves.ts';
import type { FitCdsInput } from './schema.ts';
import type { PillarValues } from '../../../calibration/cds/market.ts';

export interface FittedPillar extends Omit<PillarValues, 'upfront'> {
  /** Null for quotes that carry no name. */
  name: string | null;
  tenor: string;
  quotedAs: 'spread' | 'upfront';
  /** Results saved without it have their input's. */
  recovery?: number;
  /** The curve's quote less the market's, as a spread or as a share of notional. */
  repricingError: number;
}

export interface FitCdsResult {
  /** Results saved without it have their input's. */
  valuationDate?: IsoDate;
  /** By name, in the order first met, and then by maturity. */
  pillars: FittedPillar[];
  curves?: NamedCurve[];
  /** Names that were left out, when others could be fitted. */
  refused: { name: string | null; reason: string }[];
  /** Always true: a curve that does not reprice its quotes is refused. */
  converged: boolean;
  /** The pillars whose hazard rate is zero. */
  activeBounds: string[];
  largestError: number;
}

export type CdsCurve = NamedCurve & { pillars: FittedPillar[] };

/** The pillar nearest five years. */
export const benchmarkOf = (pillars: FittedPillar[]) =>
  pillars.reduce((best, pillar) =>
    Math.abs(pillar.years - SPREAD_TENOR) < Math.abs(best.years - SPREAD_TENOR) ? pillar : best,
  );

/** A result's pillars, gathered by name. A curve's recovery is that of its benchmark. */
export function curvesOf({ pillars }: Pick<FitCdsResult, 'pillars'>, input: FitCdsInput): CdsCurve[] {
  const groups: FittedPillar[][] = [];
  for (const pillar of pillars) {
    if (groups.at(-1)?.[0].name === pillar.name) groups[groups.length - 1].push(pillar);
    else groups.push([pillar]);
  }
  return groups.map((own) => {
    const steps = own.map((pillar) => ({ until: pillar.years, value: pillar.hazard }));
    return {
      ...namedCurve(own[0].name, steps, 'risk-neutral', benchmarkOf(own).recovery ?? input.recovery),
      pillars: own,
    };
  });
}
