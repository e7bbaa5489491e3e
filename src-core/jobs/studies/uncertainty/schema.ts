import type { z } from 'zod';
import { groupBy } from '../../../numerics/grouping.ts';
import { seedField } from '../../fields/common.ts';
import { group, job, list, number, table, text, toggle } from '../../framework/fields.ts';
import type { JobKind, LinkedRun } from '../../framework/job-kind.ts';
import { isUnder } from '../../framework/walk.ts';
import { FIGURE_NOTES } from '../inner-job.ts';

const MOST_CALIBRATIONS = 200;

const calibration = (fits: JobKind[]) =>
  group(
    { label: 'Calibration' },
    {
      name: text({ label: 'Name' }).optional(),
      fills: table(
        { label: 'Fills', help: 'Where its parameters go.' },
        {
          field: text({ label: 'Input', help: 'A dotted path into the job’s input, such as stock.' }),
          part: text({ label: 'Part', help: 'As in a link.' }).optional(),
        },
      ).max(1000),
      linked: toggle({
        label: 'Linked',
        help: 'The job already holds this fit’s values, and any that differ were overridden and stay as they are. Otherwise the fit’s values replace the job’s.',
      }).default(false),
      job: job({ label: 'Fit' }, fits),
    },
  );

export const schemaFor = (pricers: JobKind[], fits: JobKind[]) =>
  group(
    { label: 'Uncertainty', role: 'numerical' },
    {
      draws: number({
        label: 'Draws',
        unit: 'integer',
        help: 'Each is a repricing. Four times as many halve the interval’s sampling error.',
      })
        .min(20)
        .max(5000)
        .default(200),
      confidence: number({ label: 'Confidence', unit: 'percent', plausible: [0.6, 0.99] })
        .min(0.5)
        .max(0.999)
        .default(0.95),
      seed: seedField(),
      figure: text(FIGURE_NOTES).optional(),
      job: job({ label: 'Job' }, pricers),
      calibrations: list(
        { label: 'Calibrations', advanced: true, help: 'Left out, they are the runs that the job links to.' },
        calibration(fits),
      )
        .max(MOST_CALIBRATIONS)
        .optional(),
    },
  );

export type UncertaintyInput = z.infer<ReturnType<typeof schemaFor>>;
export type LinkedCalibration = NonNullable<UncertaintyInput['calibrations']>[number];

const IN_JOB = 'job.input';

/** One calibration for each run, however many inputs it fills, as they must be drawn together. */
export function calibrationsOf(links: LinkedRun[], fits: JobKind[]): LinkedCalibration[] {
  const ofFits = links.filter(
    ({ field, kind }) => isUnder(field, IN_JOB) && fits.some((fit) => fit.kind === kind),
  );
  return [...groupBy(ofFits, ({ id, name }) => id ?? name).values()].map((same) => ({
    name: same[0].name.slice(0, 200),
    fills: same.map(({ field }) => ({ field: field.slice(IN_JOB.length + 1) })),
    linked: true,
    job: { kind: same[0].kind, input: same[0].input },
  }));
}
