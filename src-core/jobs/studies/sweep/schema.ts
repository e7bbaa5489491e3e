import type { z } from 'zod';
import { FIGURE_NOTES } from '../inner-job.ts';
import { choice, group, job, number, numbers, text } from '../../framework/fields.ts';
import type { JobKind } from '../../framework/job-kind.ts';

const MAX_AXIS_POINTS = 1000;

const axis = (label: string) =>
  group(
    { label },
    {
      field: text({
        label: 'Input',
        help: 'A dotted path into the job’s input, such as stock.spot, or a market shock such as shock.spread.',
      }),
      from: number({ label: 'From', unit: 'number' }).optional(),
      to: number({ label: 'To', unit: 'number' }).optional(),
      points: number({ label: 'Points', unit: 'integer', help: '21 unless given.' })
        .min(2)
        .max(MAX_AXIS_POINTS)
        .optional(),
      spacing: choice({ label: 'Spacing' }, { even: 'Even', geometric: 'Geometric' }).optional(),
      values: numbers({ label: 'Values', help: 'In place of from, to and points.' })
        .max(MAX_AXIS_POINTS)
        .optional(),
    },
  );

export const sweepSchema = (pricers: JobKind[]) =>
  group(
    { label: 'Sweep' },
    {
      x: axis('First input'),
      y: axis('Second input').optional(),
      figure: text(FIGURE_NOTES).optional(),
      job: job({ label: 'Job' }, pricers),
    },
  );

export type SweepInput = z.infer<ReturnType<typeof sweepSchema>>;
