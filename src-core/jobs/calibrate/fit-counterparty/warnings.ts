import { inWords } from '../../../report/format.ts';
import { fitsPoorly, worstRate } from '../credit-curve.ts';
import type { CounterpartyResult } from './result.ts';
import type { CounterpartyInput } from './schema.ts';

/** A change in the default probability, as a share of it, that a user should hear of. */
const MATERIAL = 0.15;
/** With more of the triggers than this ending in default, the assets have little say. */
const MOSTLY = 0.9;
/** A probability below this is no risk worth a warning. */
const NEGLIGIBLE = 1e-6;

const percent = (value: number) => (value < NEGLIGIBLE ? 'almost nothing' : inWords(value, 'percent', 3));

export function warningsOf(result: CounterpartyResult, input: CounterpartyInput): string[] {
  const { points, hybrid, defaultProbability, defaultProbabilityAtHigherRate } = result;
  const warnings: string[] = [];
  const worst = worstRate(points);
  const miss = `${percent(worst.fitted)} by ${inWords(worst.maturity, 'years', 2)}, against a target of ${percent(worst.target)}`;
  if (!result.reached) {
    warnings.push(
      `The credit curve is out of reach: the model gives ${miss}. ` +
        (input.fitDebt
          ? 'Shorten the longest maturity, or raise the tolerance.'
          : 'Assets lie too far above the debt, so prices will understate the risk. Free the default point (fitDebt) to close the gap.'),
    );
  } else if (fitsPoorly(points)) {
    warnings.push(
      `One mean-reverting intensity cannot follow this curve: it gives ${miss}. Shorten the longest maturity.`,
    );
  }

  const inFirstYear = defaultProbability / result.triggerProbability;
  const last = points[points.length - 1];
  if (input.target === 'trigger' && last.defaultProbability < (1 - MATERIAL) * last.target) {
    warnings.push(
      `Only some triggers end in default: by ${inWords(last.maturity, 'years', 2)} the hybrid model gives ${percent(last.defaultProbability)}, against the curve’s ${percent(last.target)}. Match true default to price the whole curve.`,
    );
  }
  if (hybrid.debt > input.debt && inFirstYear > MOSTLY) {
    warnings.push(
      `The curve needs a default point of ${inWords(hybrid.debt / hybrid.assets, 'percent', 3)} of today’s assets. ` +
        'Nearly every early trigger is then a default, so hybrid prices will show the curve’s risk but little wrong-way risk. ' +
        'A shorter longest maturity lowers the point; so, for a bank, does giving borrowings as the debt in place of total liabilities.',
    );
  }
  if (
    defaultProbability > NEGLIGIBLE &&
    defaultProbabilityAtHigherRate < (1 - MATERIAL) * defaultProbability
  ) {
    const rate = typeof input.rate === 'number' ? `rate of ${inWords(input.rate, 'percent')}` : 'curve';
    warnings.push(
      `Price with the interest ${rate} used here, or refit. One point more takes the hybrid model’s one-year default probability from ${percent(defaultProbability)} to ${percent(defaultProbabilityAtHigherRate)}.`,
    );
  }
  return warnings;
}
