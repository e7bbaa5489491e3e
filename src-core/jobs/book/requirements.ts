/** What the chosen model and the simulation need of a book, beyond what its schema can say. */
import { Refusal, type Problem } from '../../errors.ts';
import { varianceAhead } from '../../portfolio/pricing/garch-law.ts';
import { inWords } from '../../report/format.ts';
import { lawOf } from './market.ts';
import { hasOwnDefault, usesGarch, wantsExposure, type BookInput } from './schema.ts';

const MAX_GARCH_STEPS = 12_600;
const MAX_PROBLEMS = 1000;

export const USE_GARCH_PATHS = { label: 'Use GARCH paths', set: { 'simulation.dynamics': 'garch' } };
export const USE_OWN_DEFAULT = { ...USE_GARCH_PATHS, label: 'Use GARCH paths and the model’s own default' };

export function refuse([first, ...others]: Problem[]): void {
  if (first) throw Refusal.of({ ...first, others: others.slice(0, MAX_PROBLEMS) });
}

/** `row` counts from 0 in the list or table that holds the field. */
export function problem(label: string, field: string, complaint: string, row?: number): Problem {
  return {
    message: `${label}${row === undefined ? '' : ` in row ${row + 1}`} (${field}) ${complaint}.`,
    field,
  };
}

const missing = (value: unknown, label: string, field: string, reason: string, row?: number): Problem[] =>
  value === undefined
    ? [{ ...problem(label, field, `is required ${reason}`, row), code: 'missing-parameter' }]
    : [];

/** In years. */
export const longestUnderGarch = ({ stepsPerYear }: BookInput) => MAX_GARCH_STEPS / stepsPerYear;

/** Of the underlyings and each counterparty's model. */
export function missingParameters(input: BookInput): Problem[] {
  const { model, underlyings, counterparties, stepsPerYear } = input;
  const underModel = `under the ${model} model`;
  const forGarch = model === 'hybrid' ? underModel : 'for GARCH paths';
  const still = (
    loading: BookInput['underlyings'][number]['hybrid'],
    list: string,
    row: number,
  ): Problem[] => {
    const law = usesGarch(input) && lawOf(input, { name: '', spot: 1, dividendYield: 0, hybrid: loading });
    if (!law || varianceAhead(law, 1) * stepsPerYear >= 1e-8) return [];
    return [
      problem(
        'Next variance',
        `${list}.${row}.hybrid.garch.variance`,
        'is almost zero. Raise it, or give a market beta',
        row,
      ),
    ];
  };
  return [
    ...underlyings.flatMap((terms, row) => {
      const [field, law] = [`underlyings.${row}`, lawOf(input, terms)];
      if (usesGarch(input))
        return [
          ...missing(terms.hybrid, 'GARCH process', `${field}.hybrid`, forGarch, row),
          ...still(terms.hybrid, 'underlyings', row),
        ];
      if (law && varianceAhead(law, 1) * stepsPerYear < 1e-8)
        return [problem('Next variance', `${field}.smile.garch.variance`, 'is almost zero', row)];
      return missing(terms.volatility ?? terms.smile, 'Volatility', `${field}.volatility`, underModel, row);
    }),
    ...counterparties.flatMap(({ firm, hybrid }, row) => {
      const field = `counterparties.${row}`;
      if (model === 'structural') return missing(firm, 'Structural model', `${field}.firm`, underModel, row);
      if (model === 'intensity') return missingIntensity(input, row, underModel);
      return [
        ...missing(hybrid, 'Hybrid model', `${field}.hybrid`, underModel, row),
        ...still(hybrid, 'counterparties', row),
      ];
    }),
    ...(usesGarch(input) ? missing(input.market, 'Market index', 'market', forGarch) : []),
  ];
}

function missingIntensity({ counterparties }: BookInput, row: number, reason: string): Problem[] {
  const { lossGivenDefault, intensity } = counterparties[row];
  return [
    ...missing(lossGivenDefault, 'LGD', `counterparties.${row}.lossGivenDefault`, reason, row),
    ...missing(intensity, 'Default intensity', `counterparties.${row}.intensity`, reason, row),
  ];
}

/** `needsPaths` says of each counterparty whether it has a set that only simulation can value. */
export function missingForPaths(input: BookInput, needsPaths: boolean[]): Problem[] {
  if (hasOwnDefault(input)) return [];
  const reason = wantsExposure(input)
    ? 'to simulate exposure'
    : 'to simulate a netting set that the model has no formula for';
  return needsPaths
    .flatMap((needs, row) => (needs || wantsExposure(input) ? missingIntensity(input, row, reason) : []))
    .map((found) => ({ ...found, ...(input.model === 'hybrid' && { fix: USE_OWN_DEFAULT }) }));
}

export const tooLong = (input: BookInput) =>
  `can be at most ${inWords(longestUnderGarch(input), 'years')} under a GARCH model`;
