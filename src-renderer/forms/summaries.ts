/** Per-step parameters in the annual terms that an analyst can judge. */
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { isLink, valueAt } from '../../src-core/jobs/framework/paths.ts';
import { inWords } from '../../src-core/report/format.ts';
import { longRunVariance, persistence, type Garch } from '../../src-core/volatility/heston-nandi/garch.ts';
import { offersOf } from '../state/offers.svelte.ts';

const TRADING_DAYS = 252;

/** As the first link that says so has it. */
export function stepsPerYearIn(input: unknown): number {
  const implied = (value: unknown): unknown[] => {
    if (typeof value !== 'object' || value === null) return [];
    const own = isLink(value) ? (offersOf(value.run)?.offers ?? []) : [];
    return [
      ...own.flatMap(({ implies }) => implies?.stepsPerYear ?? []),
      ...Object.values(value).flatMap(implied),
    ];
  };
  return Number(implied(input)[0] ?? TRADING_DAYS);
}

/** Nothing while the parameters are incomplete or explosive. */
export function summaryOf(kind: NonNullable<Field['summary']>, block: unknown, stepsPerYear: number): string {
  if (kind === 'trigger') {
    const initial = valueAt(block, 'initial');
    return typeof initial === 'number' ? `${inWords(initial * stepsPerYear, 'percent', 3)} a year now` : '';
  }
  const garch = (block ?? {}) as Garch;
  const [now, longRun] = [garch.variance, longRunVariance(garch)].map((step) =>
    Math.sqrt(step * stepsPerYear),
  );
  const halfLife = Math.log(0.5) / Math.log(persistence(garch));
  if (![now, longRun, halfLife].every(Number.isFinite)) return '';
  const steps = inWords(halfLife, stepsPerYear >= 240 ? 'days' : 'steps', 2);
  return `Volatility ${inWords(now, 'percent', 3)}, ${inWords(longRun, 'percent', 3)} long run; half-life ${steps}`;
}
