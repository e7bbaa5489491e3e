/** What the manual's generated pages share. */
import { format, resolveConfig } from 'prettier';

/** The first row is the header. */
export const table = (rows: unknown[][]) =>
  [rows[0], rows[0].map(() => '-'), ...rows.slice(1)].map((row) => `| ${row.join(' | ')} |`).join('\n');

/** A page as the formatter would leave it. */
export const formatted = async (text: string, page: URL) =>
  format(text, { ...(await resolveConfig(page)), parser: 'markdown' });
