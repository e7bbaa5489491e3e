/** What a price is about, for the top of its report. None of it changes a number. */
import type { Contract } from '../../contracts/contract.ts';
import { inWords } from '../../report/format.ts';
import type { Subject } from '../../report/presentation.ts';
import { text } from '../framework/fields.ts';
import { contractInWords } from './contract.ts';

const named = (label: string, help: string) => text({ label, help, advanced: true }).optional();

export const subjectFields = {
  currency: text({
    label: 'Currency',
    help: 'Of spot, strike and price, such as USD. Nothing is converted.',
  }).optional(),
  counterpartyName: named('Counterparty’s name', 'For the report. A link brings its own.'),
  underlyingName: named('Underlying’s name', 'For the report. A link brings its own.'),
  creditSource: named('Source of its credit', 'For the report, such as “5Y CDS at 150 bp”.'),
};

export type Stated = Partial<Record<keyof typeof subjectFields, string>>;

export interface OptionTerms extends Stated {
  option?: Omit<Contract, 'maturity'> & { maturity: number | string };
  stock?: { spot: number };
  valuationDate?: string;
}

/** "Put struck at 125, expiring on 2024-12-20 (spot 127.889)". */
function optionInWords({ option, stock }: OptionTerms): string | undefined {
  if (!option) return undefined;
  const { strike, barrier, maturity } = option;
  const terms = [
    contractInWords(option).replace(/^./, (first) => first.toUpperCase()),
    strike === undefined ? '' : ` struck at ${inWords(strike, 'money')}`,
    barrier ? `, barrier ${inWords(barrier.level, 'money')}` : '',
    `, expiring ${typeof maturity === 'string' ? `on ${maturity}` : `in ${inWords(maturity, 'years', 3)}`}`,
    stock && strike !== undefined ? ` (spot ${inWords(stock.spot, 'money')})` : '',
  ];
  return terms.join('');
}

export function subjectOf(input: OptionTerms): Subject {
  const { currency, counterpartyName, underlyingName, creditSource, valuationDate } = input;
  return {
    what: optionInWords(input),
    underlyings: underlyingName ? [underlyingName] : [],
    counterparties: counterpartyName ? [counterpartyName] : [],
    credit: creditSource,
    asOf: valuationDate,
    currency,
  };
}
