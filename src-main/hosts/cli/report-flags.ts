import type { Command } from 'commander';

export interface ReportFlags {
  summary?: boolean;
  title?: string;
  firm?: string;
  comment?: string;
  currency?: string;
}

export function addReportFlags(command: Command): Command {
  return command
    .option('--summary', 'only the summary, without the evidence and the appendix')
    .option('--title <text>', 'the report’s title (default: the run’s name)')
    .option('--firm <name>', 'your firm, for the head and foot of the report')
    .option('--comment <text>', 'your comment, for the first page')
    .option('--currency <code>', 'the currency of the amounts, where the run does not state it');
}

export function reportOptionsOf({ summary, title, firm, comment, currency }: ReportFlags) {
  return { detail: summary ? ('summary' as const) : ('full' as const), title, firm, comment, currency };
}
