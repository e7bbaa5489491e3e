/** The one form of an option, and the words for one. */
import {
  BARRIER_TYPES,
  nounOf,
  typesIn,
  type BarrierType,
  type Contract,
  type Family,
} from '../../contracts/contract.ts';
import { inWords } from '../../report/format.ts';
import { choice, group, number, table } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { amountField, distinct, maturityField } from './common.ts';

const strikeField = (notes?: Partial<FieldNotes>) => amountField({ label: 'Strike', symbol: 'K', ...notes });

const typeField = <Families extends Family>(families: readonly Families[], more = '') =>
  choice({ label: 'Type', help: `European. A digital pays 1.${more}` }, typesIn(families));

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
export const plainOptionField = <Families extends Family>(
  families: readonly Families[],
  notes?: Partial<FieldNotes>,
) =>
  group(
    { label: 'Contract', role: 'contract', ...notes },
    { type: typeField(families), strike: strikeField(), maturity: maturityField },
  );

/** The families whose payoff is never negative. */
export const OPTION_FAMILIES = ['vanilla', 'digital', 'exchange'] as const;

const onOneStock = { field: 'type', is: Object.keys(typesIn(['vanilla', 'digital'])) };

const shares = (label: string) => number({ label, unit: 'number' }).min(-1e9).max(1e9);

export const anyOptionField = group(
  { label: 'Contract', role: 'contract' },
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
