import type { Step } from '../../../market/steps.ts';
import type { FitCdsResult, FittedPillar } from './run.ts';

export interface NamedCurve {
  name: string | null;
  pillars: FittedPillar[];
  steps: Step[];
}

/** A result's pillars, gathered by name. */
export function curvesOf({ pillars }: FitCdsResult): NamedCurve[] {
  const curves: NamedCurve[] = [];
  for (const pillar of pillars) {
    if (curves.at(-1)?.name !== pillar.name) curves.push({ name: pillar.name, pillars: [], steps: [] });
    const curve = curves[curves.length - 1];
    curve.pillars.push(pillar);
    curve.steps.push({ until: pillar.years, value: pillar.hazard });
  }
  return curves;
}

export const UNNAMED = 'Unnamed';
