import type { Comparison } from '../../src-core/report/comparison.ts';
import {
  comparisonDocument,
  listDocument,
  runDocument,
  type Document,
} from '../../src-core/report/document.ts';
import type { RunSummary, RunView } from '../../src-core/report/run.ts';
import { runRecord } from './json.ts';

export type Subject = { run: RunView } | { runs: RunView[]; comparison: Comparison } | { list: RunSummary[] };

export interface ExportRequest {
  subject: Subject;
  format: 'pdf' | 'html' | 'xlsx' | 'csv' | 'json';
  version: string;
}

function documentOf(subject: Subject, forSpreadsheet: boolean): Document {
  if ('list' in subject) return listDocument(subject.list, forSpreadsheet);
  return 'run' in subject
    ? runDocument(subject.run)
    : comparisonDocument(subject.comparison, subject.runs, forSpreadsheet);
}

function jsonOf(subject: Subject): unknown {
  if ('list' in subject) return subject.list;
  return 'run' in subject ? runRecord(subject.run) : subject.runs.map(runRecord);
}

export async function render({ subject, format, version }: ExportRequest): Promise<Uint8Array> {
  const text = (content: string) => new TextEncoder().encode(content);
  const producer = `Counterweight ${version}`;
  const isList = 'list' in subject;
  switch (format) {
    case 'json':
      return text(`${JSON.stringify(jsonOf(subject), null, 2)}\n`);
    case 'csv':
      return text((await import('./csv.ts')).toCsv(documentOf(subject, true)));
    case 'xlsx':
      return (await import('./xlsx.ts')).toXlsx(documentOf(subject, true));
    case 'html':
      return text((await import('./html.ts')).toHtml(documentOf(subject, false), producer, isList));
    case 'pdf':
      return (await import('./pdf.ts')).layOutPdf(documentOf(subject, false), producer, isList).getBuffer();
  }
}
