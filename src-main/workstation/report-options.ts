import { z } from 'zod';

/** What the user may choose about a report, as the API takes it. */
export const reportOptions = {
  detail: z.enum(['summary', 'full']).optional(),
  title: z.string().trim().max(200).optional(),
  firm: z.string().trim().max(200).optional(),
  comment: z.string().trim().max(5000).optional(),
  currency: z.string().trim().max(12).optional(),
};
