import type { PillarValues } from '../../../calibration/cds/market.ts';
import type { IsoDate } from '../../../market/dates.ts';
import { largestSize } from '../../../numerics/extremes.ts';
import { groupBy } from '../../../numerics/grouping.ts';
import type { LeftOut } from '../each-name.ts';
import { namedCurve, nearestFiveYears, type NamedCurve } from '../named-curves.ts';
import type { FitCdsInput } from './schema.ts';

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
  refused: LeftOut[];
  /** Always true: a curve that does not reprice its quotes is refused. */
  converged: boolean;
  /** The pillars whose hazard rate is zero. */
  activeBounds: string[];
  largestError: number;
}

export type CdsCurve = NamedCurve & { pillars: FittedPillar[] };

export const largestErrorOf = (pillars: FittedPillar[]) =>
  largestSize(pillars.map((pillar) => pillar.repricingError));

/** A result's pillars, gathered by name. A curve's recovery is that of its benchmark. */
export function curvesOf({ pillars }: Pick<FitCdsResult, 'pillars'>, input: FitCdsInput): CdsCurve[] {
  return Array.from(
    groupBy(pillars, ({ name }) => name),
    ([name, own]) => {
      const steps = own.map((pillar) => ({ until: pillar.years, value: pillar.hazard }));
      const recovery = nearestFiveYears(own).recovery ?? input.recovery;
      return { ...namedCurve(name, steps, 'risk-neutral', recovery), pillars: own };
    },
  );
}
