import { defineJob, type JobKind } from '../../framework/job-kind.ts';
import { valueAt } from '../../framework/paths.ts';
import { kindOf, studyMethod } from '../inner-job.ts';
import { present } from './present.ts';
import { PARTS, run, drawPart } from './run.ts';
import { calibrationsOf, schemaFor } from './schema.ts';

const history = (column: string) => ({ file: 'data/simulated-prices.csv', column });

export const uncertainty = (pricers: JobKind[], fits: JobKind[]) =>
  defineJob({
    kind: 'uncertainty',
    title: 'Uncertainty',
    section: 'study',
    purpose:
      'Gives a price the interval that its calibrations leave open, and says which of them matters most.',
    method: studyMethod({
      use: 'To see how many digits of a price the data support, and which calibration more data would help.',
      assumptions: [
        'The models are right: only their parameters are in doubt. Typed inputs, and those overridden under a link, are held.',
        'Calibrations are drawn independently, even where they share a history. What a calibration itself took from another run is held.',
        'A history is simulated from its fit and fitted again within the same constraints, and today’s variance is filtered again from the real returns. Quotes are drawn inside their bid-ask spreads.',
      ],
      equations: ['share of calibration i = Var(figure, drawing i alone) / Σⱼ Var(figure, drawing j alone)'],
    }),
    schema: schemaFor(pricers, fits),
    example: {
      draws: 40,
      job: {
        kind: 'intensity',
        input: {
          option: { type: 'call', strike: 100, maturity: 1 },
          rate: 0.03,
          stock: { spot: 100, volatility: 0.25, drift: 0.08 },
          counterparty: { lossGivenDefault: 0.6, intensity: 0.02 },
          creditSharpe: 0.3,
        },
      },
      calibrations: [
        {
          fills: [{ field: 'stock' }],
          job: { kind: 'fit-garch', input: { prices: history('Stock'), model: 'gjr' } },
        },
      ],
    },
    fromLinks: (input, links) =>
      valueAt(input, 'calibrations') ? {} : { calibrations: calibrationsOf(links, fits) },
    split: {
      stage: 'Drawing and repricing',
      count: () => PARTS,
      run: (input, part, context) =>
        drawPart(input, part, { pricer: kindOf(input.job, pricers), fits }, context),
    },
    run: (input, context, parts) => run(input, kindOf(input.job, pricers), context, parts),
    present,
    name: ({ headline, chosen }) => `Uncertainty of the ${headline[chosen].label.toLowerCase()}`,
  });
