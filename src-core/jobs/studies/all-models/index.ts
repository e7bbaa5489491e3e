import type { Contract } from '../../../contracts/contract.ts';
import { Refusal } from '../../../errors.ts';
import { studyMethod } from '../inner-job.ts';
import { contractInWords } from '../../fields/contract.ts';
import { subjectFields } from '../../fields/subject.ts';
import { group, job, list, toggle } from '../../framework/fields.ts';
import { defineJob, type JobKind } from '../../framework/job-kind.ts';
import { valueAt } from '../../framework/paths.ts';
import { present, type AllModelsResult } from './present.ts';
import { priceAtStrike, STRIKE_MULTIPLES, type AtStrike } from './run.ts';

export function allModels(allPricers: JobKind[]) {
  const pricers = allPricers.filter(({ pricer }) => pricer?.options);
  const titleOf = (name: string) => pricers.find(({ kind }) => kind === name)?.title;
  return defineJob({
    kind: 'all-models',
    title: 'All models',
    section: 'study',
    purpose: 'Prices one option under every model that applies, with good-deal bounds as bands.',
    method: studyMethod({
      use: 'To see how much of a price is the choice of model.',
      assumptions: [
        'The contract, the spot, the dividend yield and the interest rate of the first job are used in every job. So is a second stock, but for its correlation with the counterparty, which is each job’s own, or else 0.',
        'Each job keeps its own counterparty. The prices are comparable only if those describe the same name, as when one calibration fills them all.',
        'With matched volatility, the lognormal models take the volatility that the GARCH model’s default-free price implies at each strike, or else the first job’s. For a digital it is that of the call, so the skew shows as a difference in default-free price.',
      ],
      equations: [],
    }),
    schema: group(
      { label: 'All models' },
      {
        ...subjectFields,
        matchVolatility: toggle({ label: 'Match the default-free price' }).default(true),
        jobs: list(
          { label: 'Jobs', help: 'At most one of each kind. The first supplies the contract.' },
          job({ label: 'Job' }, pricers),
        )
          .max(pricers.length)
          .refine(
            (jobs) => new Set(jobs.map(({ kind }) => kind)).size === jobs.length,
            'must not repeat a kind',
          ),
      },
    ),
    example: { jobs: pricers.map(({ kind, example }) => ({ kind, input: example })) },
    split: {
      stage: 'Pricing each strike',
      count: ({ jobs }) =>
        valueAt(jobs[0].input, 'option.strike') === undefined ? 1 : STRIKE_MULTIPLES.length,
      run: (input, index, context): AtStrike => priceAtStrike(input, index, context, pricers),
    },
    run(_input, context, parts): AllModelsResult {
      const [{ models, leftOut, caveats, matchedVolatility }] = parts;
      if (models.length === 0) throw new Refusal(`No model has a price. ${leftOut[0].reason}`, 'jobs');
      for (const { kind, reason } of leftOut)
        context.warn({
          code: 'model-left-out',
          about: kind,
          message: `${titleOf(kind)} is left out. ${reason}`,
        });
      for (const caveat of caveats) context.warn(caveat);
      const byStrike = parts.flatMap(({ strike, models: own }) =>
        strike === null ? [] : [{ strike, models: own }],
      );
      return {
        models,
        leftOut,
        matchedVolatility,
        byStrike: byStrike.toSorted((a, b) => a.strike - b.strike),
      };
    },
    present,
    name: ({ models }, { jobs }) =>
      `The ${contractInWords(valueAt(jobs[0].input, 'option') as Contract)} under ${models.length} models`,
  });
}
