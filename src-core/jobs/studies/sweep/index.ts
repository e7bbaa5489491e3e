import { studyMethod } from '../inner-job.ts';
import { defineJob, type JobKind } from '../../framework/job-kind.ts';
import { inSentence, present, sketch } from './present.ts';
import { gather, pointsByPart, sweepPart, sweptSoFar, type SweepPart } from './run.ts';
import { sweepSchema } from './schema.ts';

export const sweep = (pricers: JobKind[]) =>
  defineJob({
    kind: 'sweep',
    title: 'Sweep',
    section: 'study',
    purpose: 'Varies one or two numeric inputs of a pricing job, as lines or a heat map.',
    method: studyMethod({
      use: 'To see how a price depends on an input, or on two together.',
      assumptions: [
        'Each point is a full repricing, with every other input held as given. Nothing is recalibrated.',
        'A point that the job refuses is left blank, and a warning says why.',
      ],
      equations: [],
    }),
    schema: sweepSchema(pricers),
    example: {
      x: { field: 'stock.spot', from: 80, to: 120, points: 9 },
      job: { kind: pricers[0].kind, input: pricers[0].example },
    },
    split: {
      stage: 'Sweeping',
      count: (input) => pointsByPart(input, pricers).length,
      sizes: (input) => pointsByPart(input, pricers),
      run: (input, index, context): SweepPart => sweepPart(input, index, context, pricers),
      sketch: (input, parts) => sketch(sweptSoFar(input, parts, pricers), input),
    },
    run: (input, context, parts) => gather(input, context, parts, pricers),
    present,
    name: ({ x, y, figures, chosen }) =>
      `${figures[chosen].label} by ${(y ? [x, y] : [x]).map(inSentence).join(' and ')}`,
  });
