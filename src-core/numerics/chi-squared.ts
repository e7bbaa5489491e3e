import { normalCdf } from './normal.ts';

/**
 * P(χ² > statistic) for a few whole degrees of freedom, as a finite sum (Abramowitz and Stegun 26.4.4 and 26.4.5).
 * stdlib's incomplete gamma function would add some 150 modules to every start.
 */
export function chiSquaredTail(statistic: number, degreesOfFreedom: number): number {
  const isOdd = degreesOfFreedom % 2 === 1;
  let tail = isOdd ? 2 * normalCdf(-Math.sqrt(statistic)) : 0;
  let term = Math.exp(-statistic / 2) * (isOdd ? Math.sqrt((2 * statistic) / Math.PI) : 1);
  for (let degrees = isOdd ? 3 : 2; degrees <= degreesOfFreedom && term > 0; degrees += 2) {
    tail += term;
    term *= statistic / degrees;
  }
  return Math.min(tail, 1);
}
