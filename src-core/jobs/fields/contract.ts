/** The one form of an option, and the words for one. */
import {
  BARRIER_TYPES,
  familyOf,
  isCrossed,
  nounOf,
  typesIn,
  whereNegative,
  type BarrierType,
  type Contract,
  type Family,
  type Holding,
} from '../../contracts/contract.ts';
import { Refusal } from '../../errors.ts';
import { inWords } from '../../report/format.ts';
import { choice, group, number, table } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { required } from '../framework/validate.ts';
import { amountField, distinct, maturityField } from './common.ts';

const strikeField = (notes?: Partial<FieldNotes>) => amountField({ label: 'Strike', symbol: 'K', ...notes });

const typeField = <Families extends Family>(families: readonly Families[], more = '') =>
  choice(
    { label: 'Type', help: `European. A digital pays 1.${more} A book prices forwards.` },
    typesIn(families),
  );

export const barrierField = (notes?: Partial<FieldNotes>) =>
  group(
    { label: 'Barrier', help: 'Watched continuously, with no rebate.', ...notes },
    {
      type: choice(
        { label: 'Barrier type' },
        Object.fromEntries(Object.entries(BARRIER_TYPES).map(([type, { label }]) => [type, label])) as Record<
          BarrierType,
          string
        >,
      ),
      level: amountField({ label: 'Barrier level', symbol: 'L' }),
    },
  );

/** On one stock, with no barrier. */
export const plainOptionField = <Families extends Family>(families: readonly Families[]) =>
  group(
    { label: 'Contract', role: 'contract' },
    { type: typeField(families), strike: strikeField(), maturity: maturityField },
  );

/** The families whose payoff is never negative. */
export const OPTION_FAMILIES = ['vanilla', 'digital', 'exchange'] as const;

const onOneStock = { field: 'type', is: Object.keys(typesIn(['vanilla', 'digital'])) };

const shares = (label: string) => number({ label, unit: 'number' }).min(-1e9).max(1e9);

export const anyOptionField = (notes?: Partial<FieldNotes>) =>
  group(
    { label: 'Contract', role: 'contract', ...notes },
    {
      type: typeField(OPTION_FAMILIES, ' An exchange option gives the stock for the second stock.'),
      strike: strikeField({ when: onOneStock, needed: true }).optional(),
      maturity: maturityField,
      barrier: barrierField({ when: onOneStock }).optional(),
      pieces: table(
        {
          label: 'Payoff',
          when: { field: 'type', is: ['piecewise-linear'] },
          needed: true,
          help: 'The shares delivered when stock / second stock ends between this row’s ratio and the next. Below the first, none.',
        },
        {
          fromRatio: number({ label: 'From ratio', unit: 'number' }).min(0).max(1e9),
          firstShares: shares('Stock'),
          secondShares: shares('Second stock'),
        },
      )
        .max(100)
        .refine(...distinct('fromRatio'))
        .optional(),
    },
  );

type Terms = Omit<Contract, 'maturity'>;

/** "down-and-out call". */
export function contractInWords({ type, barrier }: Terms): string {
  return (barrier ? `${barrier.type} ` : '') + nounOf(type);
}

/** "Down-and-out call at 30, 1 year". */
export function contractName(option: Terms, years: number): string {
  const words = contractInWords(option);
  const strike = option.strike === undefined ? '' : ` at ${inWords(option.strike, 'money')}`;
  return `${words[0].toUpperCase()}${words.slice(1)}${strike}, ${inWords(years, 'years', 3)}`;
}

export function warnOfFarStrike(strike: number, spot: number, context: JobContext): void {
  if (Math.abs(Math.log(strike / spot)) <= Math.log(5)) return;
  context.warn({
    code: 'far-strike',
    about: 'option.strike',
    message: `The strike is ${inWords(strike / spot, 'percent', 3)} of spot.`,
    remedy: 'Check that both are in the same units.',
  });
}

interface OnStocks {
  option: Terms;
  stock: { spot: number };
  secondStock?: object;
}

function refuseNegativePayoff(holdings: Holding[]): void {
  holdings.forEach((holding, row) => {
    const where = whereNegative(holding, holdings);
    if (where === undefined) return;
    throw new Refusal(
      `Payoff in row ${row + 1} (option.pieces.${row}) is negative ${where === Infinity ? 'at high ratios' : `at a ratio of ${where}`}. ` +
        'The model is for claims that the holder never owes on: change the shares, or add a row where the payoff reaches zero.',
      `option.pieces.${row}.firstShares`,
    );
  });
}

function checkOneStock({ option, stock, secondStock }: OnStocks, context: JobContext): void {
  const strike = required(option.strike, 'option.strike', 'Strike', `when option.type is ${option.type}`);
  if (secondStock) {
    throw new Refusal(
      'Second stock (secondStock) applies only to a payoff on two stocks. Remove it, or change option.type.',
      'secondStock',
    );
  }
  warnOfFarStrike(strike, stock.spot, context);
  const { barrier } = option;
  if (!barrier || !isCrossed(barrier, stock.spot)) return;
  const outcome = BARRIER_TYPES[barrier.type].knocksIn
    ? 'knocked in and is priced as if it had no barrier'
    : 'knocked out and is worth nothing';
  context.warn({
    code: 'barrier-crossed',
    about: 'option.barrier',
    message:
      `Spot, ${inWords(stock.spot, 'money')}, has already reached the ${barrier.type} barrier at ` +
      `${inWords(barrier.level, 'money')}, so the option has ${outcome}.`,
  });
}

/** For `anyOptionField`: that the contract has the terms and the stocks that its type needs. */
export function checkContract(input: OnStocks, context: JobContext): void {
  const { option, secondStock } = input;
  const reason = `when option.type is ${option.type}`;
  if (familyOf(option.type) === 'exchange') required(secondStock, 'secondStock', 'Second stock', reason);
  else checkOneStock(input, context);
  if (option.type === 'piecewise-linear')
    refuseNegativePayoff(required(option.pieces, 'option.pieces', 'Payoff', reason));
}
