/** What the chosen model and the simulation need of a book, beyond what its schema can say. */
import type { Problem } from '../../errors.ts';
import type { Trade } from '../../portfolio/book.ts';
import { totalVariance } from '../../models/hybrid/tails.ts';
import { inWords } from '../../report/format.ts';
import type { Basis } from './result.ts';
import type { BookInput } from './schema.ts';

type Accounts = { sets: { basis: Basis }[] }[];

const MAX_HYBRID_STEPS = 12_600;
const MAX_PROBLEMS = 1000;
/** The numbers that one process may hold for a simulation: 400 MB. */
const MAX_NUMBERS = 5e7;
/** Every part of a simulation hands back its exposure at each date on each path. */
const MAX_PATH_DATES = 4e6;

export const wantsJointBound = ({ model, jointBound }: BookInput) => jointBound && model === 'intensity';

function problem(label: string, field: string, complaint: string): Problem {
  const row = /\.(\d+)\./.exec(field);
  return { message: `${label}${row ? ` in row ${Number(row[1]) + 1}` : ''} (${field}) ${complaint}.`, field };
}

function hybridProblems(
  { market, underlyings, counterparties, stepsPerYear }: BookInput,
  trades: Trade[],
  candidate: Trade,
) {
  if (!market) return [problem('Market index', 'market', 'is required under the hybrid model')];
  const still = Object.entries({ underlyings, counterparties }).flatMap(([list, items]) =>
    items.flatMap(({ hybrid }, index) =>
      hybrid && totalVariance(market.garch, hybrid, 1) * stepsPerYear < 1e-8
        ? [
            problem(
              'Next variance',
              `${list}.${index}.hybrid.garch.variance`,
              'is almost zero. Raise it, or give a market beta',
            ),
          ]
        : [],
    ),
  );
  const most = MAX_HYBRID_STEPS / stepsPerYear;
  const tooLong = `can be at most ${inWords(most, 'years')} under the hybrid model`;
  return [
    ...still,
    ...trades.flatMap(({ years }, row) =>
      years > most ? [problem('Maturity', `trades.${row}.maturity`, tooLong)] : [],
    ),
    ...(candidate.years > most ? [problem('Maturity', 'nextTrade.maturity', tooLong)] : []),
  ];
}

export function missingParameters(
  input: BookInput,
  accounts: Accounts,
  trades: Trade[],
  candidate: Trade,
): Problem[] {
  const { model } = input;
  const problems: Problem[] = [];
  const need = (value: unknown, label: string, field: string, reason = `under the ${model} model`) => {
    if (value === undefined) problems.push(problem(label, field, `is required ${reason}`));
  };
  input.underlyings.forEach(({ volatility, hybrid }, index) => {
    if (model === 'hybrid') need(hybrid, 'Hybrid model', `underlyings.${index}.hybrid`);
    else need(volatility, 'Volatility', `underlyings.${index}.volatility`);
  });
  input.counterparties.forEach(({ lossGivenDefault, intensity, firm, hybrid }, index) => {
    const field = `counterparties.${index}`;
    if (model === 'structural') need(firm, 'Structural model', `${field}.firm`);
    if (model === 'hybrid') need(hybrid, 'Hybrid model', `${field}.hybrid`);
    const isSimulated = accounts[index].sets.some((set) => set.basis !== 'model');
    if (model !== 'intensity' && !input.exposure && !isSimulated) return;
    const purpose = input.exposure
      ? 'to simulate exposure'
      : 'to simulate a netting set with short positions or collateral';
    const reason = model === 'intensity' ? undefined : purpose;
    need(lossGivenDefault, 'Loss given default', `${field}.lossGivenDefault`, reason);
    need(intensity, 'Default intensity', `${field}.intensity`, reason);
  });
  return [...problems, ...(model === 'hybrid' ? hybridProblems(input, trades, candidate) : [])].slice(
    0,
    MAX_PROBLEMS,
  );
}

/** Refuses a simulation that would not fit in memory. */
export function checkSize(input: BookInput, accounts: Accounts, periods: number): Problem | undefined {
  const sets = accounts
    .flatMap((account) => account.sets)
    .filter((set) => input.exposure || set.basis !== 'model');
  if (sets.length === 0 && !wantsJointBound(input)) return undefined;
  const numbersOnPath = sets.length + 6 * accounts.length + 10 * input.underlyings.length;
  const most = Math.floor(Math.min(MAX_NUMBERS / numbersOnPath, MAX_PATH_DATES / periods));
  if (input.simulation.paths <= most) return undefined;
  return problem(
    'Paths',
    'simulation.paths',
    `can be at most ${inWords(most, 'integer')} for this book and ${periods} dates`,
  );
}
