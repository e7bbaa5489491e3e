import type { z } from 'zod';
import { Refusal } from '../../../errors.ts';
import { shapleyValues } from '../../../numerics/shapley.ts';
import { chosenFigure, FIGURE_NOTES, kindOf, priceOrReason, studyMethod, type Priced } from '../inner-job.ts';
import { describe, group, job, text } from '../../framework/fields.ts';
import { defineJob, type JobContext, type JobKind } from '../../framework/job-kind.ts';
import { valueAt, withValueAt } from '../../framework/paths.ts';
import { changedGroups } from './groups.ts';
import { present, type ExplainResult } from './present.ts';

const explainSchema = (pricers: JobKind[]) =>
  group(
    { label: 'Explanation' },
    {
      figure: text(FIGURE_NOTES).optional(),
      from: job({ label: 'From' }, pricers),
      to: job({ label: 'To' }, pricers),
    },
  );

type ExplainInput = z.infer<ReturnType<typeof explainSchema>>;

function groupsOf({ from, to }: ExplainInput, pricers: JobKind[]) {
  if (from.kind === to.kind)
    return changedGroups(describe(kindOf(from, pricers).schema), from.input, to.input);
  throw new Refusal(
    `To explain a difference, both jobs must be of one kind, and these are ${from.kind} and ${to.kind}. To set models side by side, use all-models.`,
    'to.kind',
  );
}

/** Bit k of `subset` says whether group k has moved to its new values. */
function priceMix(
  input: ExplainInput,
  subset: number,
  context: JobContext,
  pricers: JobKind[],
): Priced['figures'] {
  const moved = groupsOf(input, pricers).filter((_, index) => subset & (1 << index));
  const mix = moved
    .flatMap((changed) => changed.fields)
    .reduce((mixed, { path }) => withValueAt(mixed, path, valueAt(input.to.input, path)), input.from.input);
  const priced = priceOrReason(kindOf(input.from, pricers), mix, context);
  if (typeof priced !== 'string') return priced.figures;
  const names = moved.map((changed) => changed.name.toLowerCase()).join(' and ');
  throw new Refusal(
    `The difference cannot be split: with ${names ? `only the ${names} inputs` : 'nothing'} changed there is no price. ${priced}`,
  );
}

function run(input: ExplainInput, mixes: Priced['figures'][], pricers: JobKind[]): ExplainResult {
  const { label, unit = 'number' } =
    mixes[0][
      chosenFigure(
        mixes[0].map((figure) => figure.label),
        input.figure,
      )
    ];
  const figures = mixes.map((mix) => mix.find((figure) => figure.label === label));
  const worth = figures.map((figure) => {
    if (typeof figure?.value === 'number') return figure.value;
    throw new Refusal(
      `${label} has no value for some mix of the two inputs. Choose another figure.`,
      'figure',
    );
  });
  const shares = shapleyValues(worth);
  return {
    label,
    unit,
    accuracy: Math.max(...figures.map((figure) => figure?.accuracy ?? 0)),
    from: worth[0],
    to: worth[worth.length - 1],
    groups: groupsOf(input, pricers).map(({ name, fields }, index) => ({
      name,
      effect: shares[index],
      alone: worth[1 << index] - worth[0],
      inputs: fields.map((field) => field.label),
    })),
  };
}

export const explain = (pricers: JobKind[]) => {
  const before = { kind: pricers[0].kind, input: pricers[0].example };
  const moves = { 'stock.spot': 104, 'stock.garch.variance': 4e-4, 'counterparty.assets': 88 };
  const after = Object.entries(moves).reduce<unknown>(
    (moved, [path, value]) => withValueAt(moved, `input.${path}`, value),
    before,
  );
  return defineJob({
    kind: 'explain',
    title: 'Explanation of a difference',
    section: 'study',
    purpose:
      'Splits the difference between two prices into the effects of contract, market, volatility and credit.',
    method: studyMethod(
      {
        use: 'To say why a price moved between two runs of one model.',
        assumptions: [
          'The inputs that differ are sorted into groups, and the job is priced for every mix of old and new groups.',
          'A group’s effect is its Shapley value: what it adds, averaged over every order of changing the groups. So the effects add up exactly and no order is favoured.',
        ],
        equations: [
          'effect(g) = Σ over sets S without g of |S|! (n − |S| − 1)! / n! × [price(S and g) − price(S)]',
        ],
      },
      'L. S. Shapley, “A value for n-person games”, 1953.',
    ),
    schema: explainSchema(pricers),
    example: { from: before, to: after },
    split: {
      stage: 'Pricing each mix',
      count: (input) => 2 ** groupsOf(input, pricers).length,
      run: (input, subset, context) => priceMix(input, subset, context, pricers),
    },
    run: (input, _context, mixes) => run(input, mixes, pricers),
    present,
    name: ({ label }) => `Why the ${label.toLowerCase()} differs`,
  });
};
