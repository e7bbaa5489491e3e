import type { Comparison } from '../../src-core/report/comparison.ts';
import {
  comparisonDocument,
  listDocument,
  runDocument,
  type Document,
  type ReportContext,
} from '../../src-core/report/document.ts';
import type { RunSummary, RunView } from '../../src-core/report/run.ts';
import { runRecord } from './json.ts';

export type Subject = { run: RunView } | { runs: RunView[]; comparison: Comparison } | { list: RunSummary[] };

export interface ExportRequest {
  subject: Subject;
  context: ReportContext;
  format: 'pdf' | 'html' | 'xlsx' | 'csv' | 'json';
  version: string;
}

function documentOf(subject: Subject, context: ReportContext): Document {
  if ('list' in subject) return listDocument(subject.list, context);
  return 'run' in subject
    ? runDocument(subject.run, context)
    : comparisonDocument(subject.comparison, subject.runs, context);
}

function jsonOf(subject: Subject): unknown {
  if ('list' in subject) return subject.list;
  return 'run' in subject ? runRecord(subject.run) : subject.runs.map(runRecord);
}

export async function render(request: ExportRequest): Promise<{ bytes: Uint8Array; warnings?: string[] }> {
  const { subject, context, format, version } = request;
  const text = (content: string) => ({ bytes: new TextEncoder().encode(content) });
  if (format === 'json') return text(`${JSON.stringify(jsonOf(subject), null, 2)}\n`);
  const document = documentOf(subject, { ...context, forSpreadsheet: format === 'csv' || format === 'xlsx' });
  const producer = `Counterweight ${version}`;
  const isList = 'list' in subject;
  switch (format) {
    case 'csv':
      return text((await import('./csv.ts')).toCsv(document));
    case 'xlsx':
      return { bytes: await (await import('./xlsx.ts')).toXlsx(document) };
    case 'html':
      return text((await import('./html.ts')).toHtml(document, producer, isList));
    case 'pdf':
      return (await import('./pdf.ts')).toPdf(document, producer, isList);
  }
}
