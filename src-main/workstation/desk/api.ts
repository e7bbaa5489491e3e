/** The desk's part of the API. */
import { z } from 'zod';
import type { Problem } from '../../../src-core/errors.ts';
import { readOptionsSchema } from '../../../src-core/import/reading.ts';
import type { NameRow } from '../../../src-core/jobs/desk/result.ts';
import type { Presentation } from '../../../src-core/report/presentation.ts';
import type { RunSummary } from '../../../src-core/report/run.ts';

const id = z.int().positive();
const run = z.union([id, z.string().min(1).max(500)]);
const input = z.record(z.string(), z.unknown());

export const deskParameters = {
  'desk.list': z.strictObject({}),
  'desk.add': z.strictObject({ input, files: z.array(id).min(1).max(500) }),
  'desk.preview': z.strictObject({
    kept: z.string(),
    name: z.string().max(1000),
    options: readOptionsSchema,
  }),
  'desk.survey': z.strictObject({ input }),
  /** With `after`, it joins that run's history. */
  'desk.run': z.strictObject({ input, after: run.optional() }),
  'desk.fill': z.strictObject({ run, from: z.iso.date(), to: z.iso.date().optional() }),
  'desk.backtest': z.strictObject({ run }),
  'runs.history': z.strictObject({ run }),
};

export interface DeskSurvey {
  asOf: string | null;
  names: NameRow[];
  /** What the files hold, for the choice of an alias, an index or a rating. */
  prices: { name: string; reference: unknown }[];
  spreads: string[];
  credits: string[];
  ratings: string[];
  index: string | null;
  /** The number of rows or series in each, and its last date. */
  files: { field: string; count: number; date: string | null }[];
  problem: Problem | null;
}

export interface DeskResults<Preview = unknown> {
  /** The newest run of each desk. */
  'desk.list': RunSummary[];
  'desk.add': { input: unknown; unplaced: { name: string; reason: string }[] };
  /** With the field of a desk that would take the file. */
  'desk.preview': Preview & { key: string | null };
  'desk.survey': DeskSurvey;
  'desk.run': RunSummary;
  'desk.fill': RunSummary[];
  'desk.backtest': { result: unknown; presentation: Presentation };
  /** One run for each date, the oldest first. */
  'runs.history': {
    runs: (Record<string, unknown> & { id: number; asOf: string | null })[];
    presentation: Presentation;
  };
}
