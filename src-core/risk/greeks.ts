/** Greeks in market terms, as finite differences of any pricer's figures under shocks. */

export const GREEKS = {
  delta: { label: 'Delta', move: 'Spot +1%', factor: 'spot', size: 0.01 },
  gamma: { label: 'Gamma', move: 'Change in delta for spot +1%', factor: 'spot', size: 0.01, isSecond: true },
  vega: { label: 'Vega', move: 'Implied volatility +1 point', factor: 'volatility', size: 0.01 },
  cs01: { label: 'CS01', move: 'Five-year spread +1 bp', factor: 'spread', size: 1e-4 },
  rho: { label: 'Rho', move: 'Interest rates +1 bp', factor: 'rate', size: 1e-4 },
  correlation: { label: 'Correlation', move: 'Correlation +0.01', factor: 'correlation', size: 0.01 },
} as const;

export type GreekName = keyof typeof GREEKS;

/** A figure with a bound on its error, or null where the pricer gave none. */
export type FigureValue = { value: number; accuracy: number } | null;

/** How far a factor moved and every figure there, or why there are none. */
export type ShockEnd<Figures = FigureValue[]> = { reached: number; figures: Figures } | string;

/** It has a change for every figure, or a reason why the job has no such risk. */
export interface Greek {
  name: GreekName;
  changes: FigureValue[] | null;
  reason: string | null;
}

/** `ends` are down and up. One that cannot be priced gives way to today's value, which makes the difference one-sided. */
export function greekOf(name: GreekName, base: NonNullable<FigureValue>[], ends: ShockEnd[]): Greek {
  const { size, isSecond } = { isSecond: false, ...GREEKS[name] };
  const [down, up] = ends.map((end) => (typeof end === 'string' ? { reached: 0, figures: base } : end));
  const width = (up.reached - down.reached) / size;
  const reason = ends.find((end) => typeof end === 'string') ?? 'The model cannot move it.';
  if (width < (isSecond ? 1.5 : 0.1)) return { name, changes: null, reason };
  const changes = base.map(({ value, accuracy }, index) => {
    const [low, high] = [down.figures[index], up.figures[index]];
    if (!low || !high) return null;
    const error = low.accuracy + high.accuracy + 1e-14 * Math.abs(value);
    return isSecond
      ? { value: high.value - 2 * value + low.value, accuracy: error + 2 * accuracy }
      : { value: (high.value - low.value) / width, accuracy: error / width };
  });
  return { name, changes, reason: null };
}
