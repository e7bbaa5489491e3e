/** What a counterparty was fitted to, and where its models depart from what was typed. */
import { mostBy } from '../../../numerics/extremes.ts';
import { inWords } from '../../../report/format.ts';
import type { FigureGroup, Quantity, Substitution } from '../../../report/presentation.ts';
import { figuresOf, those } from '../../framework/presenting.ts';
import { spreadFigure } from '../credit-curve.ts';
import type { FitCounterpartyResult } from './result.ts';
import type { FitCounterpartyInput } from './schema.ts';

/** A default point rests on a volatility that is known to a few percent of itself. */
const DIGITS = 3;
const MONEY = { unit: 'money', digits: DIGITS } as const;
const fitted = (value: number): Quantity => ({ value: Number(value.toPrecision(DIGITS)), ...MONEY });
const share = (value: number): Quantity => ({ value, unit: 'percent', digits: DIGITS });

export function substitutionsOf(result: FitCounterpartyResult, input: FitCounterpartyInput): Substitution[] {
  const { hybrid, firm, assets, points } = result;
  const debt: Quantity = { value: input.debt, unit: 'money', trimmed: true };
  const recovery: Quantity = { value: input.recovery, unit: 'percent', trimmed: true };
  const ofAssets = (point: number) => `${inWords(point / assets, 'percent', DIGITS)} of today’s assets`;
  const percent = (value: number) =>
    value < 1e-5 ? 'almost no' : `at most a ${inWords(value, 'percent', 2)}`;
  const short = mostBy(points, ({ target, mostAtDebt }) => target - (mostAtDebt ?? 1));
  const gap =
    short.mostAtDebt !== null && short.mostAtDebt < short.target
      ? `At the typed debt the model gives ${percent(short.mostAtDebt)} PD by ${inWords(short.maturity, 'years', 2)}, and the credit curve has ${inWords(short.target, 'percent', 2)}.`
      : 'At the typed debt the model cannot follow the credit curve.';
  const paid = (used: number) =>
    used < 1
      ? `The model pays this share of assets / default point, which is below one at default. On average that is the typed ${inWords(input.recovery, 'percent')} of the claim.`
      : 'The model pays at most all of assets / default point, which on average is less than the typed recovery.';
  return those<Substitution>(
    hybrid.debt !== input.debt && {
      label: 'Debt, in the hybrid model',
      typed: debt,
      used: fitted(hybrid.debt),
      reason: `${gap} So the level at which it defaults is raised to ${ofAssets(hybrid.debt)}. It is a default point, and no estimate of the debt.`,
    },
    hybrid.recovery !== input.recovery && {
      label: 'Recovery, in the hybrid model',
      typed: recovery,
      used: share(hybrid.recovery),
      reason: paid(hybrid.recovery),
    },
    firm.debt !== input.debt && {
      label: 'Debt, in the structural model',
      typed: debt,
      used: fitted(firm.debt),
      reason: `It is the default point, ${ofAssets(firm.debt)}, that gives the credit curve’s PD at ${inWords(input.horizon, 'years')}.`,
    },
    Math.abs(1 - firm.deadweightCost - input.recovery) > 1e-12 && {
      label: 'Recovery, in the structural model',
      typed: recovery,
      used: share(1 - firm.deadweightCost),
      reason: `${paid(1 - firm.deadweightCost)} The rest is its deadweight cost.`,
    },
  );
}

export function dataUsed(
  { used }: FitCounterpartyResult,
  input: FitCounterpartyInput,
): FigureGroup | undefined {
  if (!used) return undefined;
  const figure = figuresOf({ used }, { unit: 'money', trimmed: true });
  const last = (key: 'prices' | 'market', label: string) =>
    figure(`used.${key}.last`, label, { note: `${used[key].name}, on ${used[key].lastDate}` });
  return {
    title: 'Data used',
    figures: those(
      last('prices', 'Last share price'),
      last('market', 'Last index level'),
      used.spreads && spreadFigure(used.spreads),
    ),
    note: `The credit curve is ${input.defaultRates ? 'the default rates given, listed under Target and fit' : 'flat at the last CDS spread'}.`,
  };
}
