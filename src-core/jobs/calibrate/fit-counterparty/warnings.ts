import { fitsPoorly, worstRate } from '../../../calibration/intensity/fitted-rates.ts';
import type { Caveat } from '../../../errors.ts';
import { inWords } from '../../../report/format.ts';
import type { FitCounterpartyResult } from './result.ts';
import type { FitCounterpartyInput } from './schema.ts';

/** A change in the default probability, as a share of it, that a user should hear of. */
const MATERIAL = 0.15;
/** With more of the triggers than this ending in default, the assets have little say. */
const MOSTLY = 0.9;
/** A probability below this is no risk worth a warning. */
const NEGLIGIBLE = 1e-6;

const percent = (value: number) => (value < NEGLIGIBLE ? 'almost nothing' : inWords(value, 'percent', 3));

export function counterpartyCaveats(result: FitCounterpartyResult, input: FitCounterpartyInput): Caveat[] {
  const { points, hybrid } = result;
  const caveats: Caveat[] = [];
  const worst = worstRate(points);
  const miss = `${percent(worst.fitted)} by ${inWords(worst.maturity, 'years', 2)}, against a target of ${percent(worst.target)}`;
  if (!result.reached) {
    caveats.push({
      code: 'curve-out-of-reach',
      about: 'debt',
      message: `The credit curve is out of reach: the model gives ${miss}.`,
      ...(input.fitDebt
        ? { remedy: 'Shorten the longest maturity, or raise the tolerance.' }
        : {
            remedy:
              'Assets lie too far above the debt, so prices will understate the risk. Fit the default point (fitDebt) to close the gap.',
            fix: { label: 'Fit the default point', set: { fitDebt: true } },
          }),
    });
  } else if (fitsPoorly(points)) {
    caveats.push({
      code: 'poor-fit',
      about: 'longestMaturity',
      message: `One mean-reverting intensity cannot follow this curve: it gives ${miss}.`,
      remedy: 'Shorten the longest maturity.',
    });
  }

  const last = points[points.length - 1];
  if (input.target === 'trigger' && last.defaultProbability < (1 - MATERIAL) * last.target) {
    caveats.push({
      code: 'trigger-understates-default',
      about: 'target',
      message: `Only some triggers end in default: by ${inWords(last.maturity, 'years', 2)} the hybrid model gives ${percent(last.defaultProbability)}, against the curve’s ${percent(last.target)}.`,
      remedy: 'Match true default to price the whole curve.',
      fix: { label: 'Match true default', set: { target: 'default' } },
    });
  }
  if (hybrid.debt > input.debt && result.defaultProbability / result.triggerProbability > MOSTLY) {
    caveats.push({
      code: 'high-default-point',
      about: 'debt',
      message: `The curve needs a default point of ${inWords(hybrid.debt / hybrid.assets, 'percent', 3)} of today’s assets. Nearly every early trigger is then a default, so hybrid prices will show the curve’s risk but little wrong-way risk.`,
      remedy:
        'A shorter longest maturity lowers the point; so, for a bank, does giving borrowings as the debt in place of total liabilities.',
    });
  }
  return caveats;
}
