import type { CounterpartyCurves, CounterpartyPoint } from '../../../calibration/counterparty/outlook.ts';
import type { GarchSummary } from '../../../calibration/garch/summary.ts';
import type { ReversionSource } from '../../../calibration/intensity/term-structure.ts';
import type { Cir } from '../../../credit/cir.ts';
import type { ProbabilityMeasure } from '../../../credit/survival-curve.ts';
import type { Trigger } from '../../../credit/trigger.ts';
import type { Series } from '../../../market/data-set.ts';
import type { IsoDate } from '../../../market/dates.ts';
import type { HybridCounterparty } from '../../../models/hybrid/model.ts';
import type { Slots } from '../../framework/slots.ts';
import type { SpreadsUsed } from '../credit-curve.ts';
import type { SeriesUsed, StockCorrelation } from '../firm.ts';

export interface FitCounterpartyResult {
  name: string;
  firstDate: IsoDate;
  lastDate: IsoDate;
  /** Results saved without it have their input's. */
  stepsPerYear?: number;
  used?: { prices: SeriesUsed; market: SeriesUsed; spreads: SpreadsUsed | null };
  measure: ProbabilityMeasure;
  equity: number;
  assets: number;
  /** The hybrid model's, within a year. */
  defaultProbability: number;
  triggerProbability: number;
  /** The default probability with interest rates one point higher, and nothing refitted. */
  defaultProbabilityAtHigherRate: number;
  /** Whether the curve is met with the debt as typed, and whether it is met in the end. */
  reachedAtDebt: boolean;
  reached: boolean;
  /** In probability. */
  largestError: number;
  points: CounterpartyPoint[];
  /** Each pricer's block. The `debt` of the first two is their default point. */
  hybrid: HybridCounterparty;
  firm: Slots['firm'] & { drift: number; deadweightCost: number };
  cir: Cir;
  sources: { trigger: Record<keyof Trigger, ReversionSource>; cir: Record<keyof Cir, ReversionSource> };
  standardErrors: { assets?: number; volatility: number; drift: number };
  /** The assets' own variance and the index's. */
  own: GarchSummary;
  market: GarchSummary & { name: string };
  correlation: StockCorrelation | null;
  /** Always true: the job is refused if any of its fits does not converge. */
  converged: boolean;
  /** Each starts with its block: "trigger.omega", "cir.initial", "own.beta", "market.omega". */
  activeBounds: string[];
  path: Series | null;
  curve: CounterpartyCurves | null;
}
