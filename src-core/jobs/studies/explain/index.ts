import type { z } from 'zod';
import { orRefusal, Refusal } from '../../../errors.ts';
import { apportion, shapleyValues } from '../../../numerics/shapley.ts';
import { describe, group, job, text } from '../../framework/fields.ts';
import { defineJob, type JobContext, type JobKind } from '../../framework/job-kind.ts';
import { valueAt, withValueAt } from '../../framework/paths.ts';
import {
  chosenFigure,
  FIGURE_NOTES,
  figureHeading,
  figureIn,
  kindOf,
  passedOn,
  price,
  studyMethod,
  type KeyedFigure,
} from '../inner-job.ts';
import { causesIn, changedGroups, type ChangedInput } from './groups.ts';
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

/** The inputs that have their new values in each price that is needed: every set of groups, then each cause alone. */
function mixesOf(input: ExplainInput, pricers: JobKind[]) {
  const groups = groupsOf(input, pricers);
  // Bit k of a subset says whether group k has moved.
  const subsets = Array.from({ length: 2 ** groups.length }, (_, subset) =>
    groups.filter((_, k) => subset & (1 << k)),
  );
  const causes = groups.map(causesIn);
  const mixes = [...subsets, ...causes.flatMap((own) => (own.length > 1 ? own.map((cause) => [cause]) : []))];
  return { groups, causes, mixes, last: subsets.length - 1 };
}

/** Null for a cause that has no price by itself. */
function priceMix(
  input: ExplainInput,
  index: number,
  context: JobContext,
  pricers: JobKind[],
): KeyedFigure[] | null {
  const { mixes, last } = mixesOf(input, pricers);
  const mix = mixes[index]
    .flatMap((changed): ChangedInput[] => changed.fields)
    .reduce((mixed, { path }) => withValueAt(mixed, path, valueAt(input.to.input, path)), input.from.input);
  const priced = orRefusal(() => price(kindOf(input.from, pricers), mix, context));
  if (!(priced instanceof Refusal)) {
    if (index === last) for (const caveat of priced.caveats) context.warn(passedOn(caveat));
    return priced.figures;
  }
  if (index > last) return null;
  const names = mixes[index].map((changed) => changed.name.toLowerCase()).join(' and ');
  throw new Refusal(
    `The difference cannot be split: with ${names ? `only the ${names} inputs` : 'nothing'} changed there is no price. ${priced.message}`,
  );
}

function run(input: ExplainInput, prices: (KeyedFigure[] | null)[], pricers: JobKind[]): ExplainResult {
  const { groups, causes, last } = mixesOf(input, pricers);
  const given = prices[0] ?? [];
  const { key, label, unit } = figureHeading(
    given[chosenFigure(given, input.figure, kindOf(input.from, pricers))],
  );
  const figures = prices.map((own) => figureIn(own ?? [], key));
  const worth = figures.slice(0, last + 1).map((figure) => {
    if (figure) return figure.value;
    throw new Refusal(
      `${label} has no value for some mix of the two inputs. Choose another figure.`,
      'figure',
    );
  });
  const shares = shapleyValues(worth);
  const lone = figures.slice(last + 1).map((figure) => figure && figure.value - worth[0]);
  const labels = (fields: ChangedInput[]) => fields.map((field) => field.label);
  return {
    key,
    label,
    unit,
    accuracy: Math.max(...figures.map((figure) => figure?.accuracy ?? 0)),
    from: worth[0],
    to: worth[last],
    groups: groups.map(({ name, fields }, k) => ({
      name,
      effect: shares[k],
      alone: worth[1 << k] - worth[0],
      inputs: labels(fields),
    })),
    causes: groups.flatMap((whole, k) => {
      const together = worth[1 << k] - worth[0];
      const own = causes[k].length > 1 ? lone.splice(0, causes[k].length) : [together];
      // Causes that have no price apart are told as one.
      const areApart = own.every((change) => change !== undefined);
      const told = areApart
        ? causes[k]
        : [{ name: causes[k].map(({ name }) => name).join(' and '), fields: whole.fields }];
      const alone = areApart ? own : [together];
      const effects = areApart ? apportion(shares[k], alone) : [shares[k]];
      return told.map(({ name, fields }, i) => ({
        name,
        group: whole.name,
        effect: effects[i],
        alone: alone[i],
        inputs: labels(fields),
      }));
    }),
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
    purpose: 'Splits the difference between two prices into named causes that add up.',
    method: studyMethod(
      {
        use: 'To say why a price moved between two runs of one model.',
        assumptions: [
          'The inputs that differ are sorted into groups, and the job is priced for every mix of old and new groups.',
          'A group’s effect is its Shapley value: what it adds, averaged over every order of changing the groups. So the effects add up exactly and no order is favoured.',
          'Within a group, each named cause gets the change that it makes alone, and a share of the rest in proportion to the size of that.',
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
      count: (input) => mixesOf(input, pricers).mixes.length,
      run: (input, subset, context) => priceMix(input, subset, context, pricers),
    },
    run: (input, _context, mixes) => run(input, mixes, pricers),
    present,
    name: ({ label }) => `Why the ${label.toLowerCase()} differs`,
  });
};
