/** Reports as plain content. Each export format and the command line only lay it out. */
import type { Chart, Figure, Placement, Presentation, Table } from './presentation.ts';
import { figuresTable } from './tables.ts';

export type Block =
  | { text: string; isHeading?: boolean }
  /** With `areCaveats`, set off so that no reader passes over them. */
  | { items: string[]; areCaveats?: boolean }
  | { equations: string[] }
  /** With `areFacts`, words that say what the report is about, set small. */
  | { figures: Figure[]; areFacts?: boolean }
  | { chart: Chart }
  | { table: Table };

export interface Section {
  /** Empty when the document has no other section. */
  title: string;
  /** The terminal leaves the method to `kinds`. */
  isMethod?: boolean;
  blocks: Block[];
}

export interface Document {
  title: string;
  subtitle: string;
  firm?: string;
  /** Of every amount, where one is known. */
  currency?: string;
  /** The first is the summary, which a PDF fits on its first page where it can. */
  sections: Section[];
}

/** What the user chooses about a report. */
export interface ReportOptions {
  detail?: 'summary' | 'full';
  title?: string;
  firm?: string;
  comment?: string;
  /** For a run that does not state its own. */
  currency?: string;
}

export const heading = (text: string): Block => ({ text, isHeading: true });

export const tablesWithRows = (...tables: Table[]): Block[] =>
  tables.filter((table) => table.rows.length > 0).map((table) => ({ table }));

export const chartBlocks = (charts: Chart[]): Block[] => charts.map((chart) => ({ chart }));

/** Groups of figures, as tables, and then the tables. */
export function tablesOf({ details, tables }: Presentation): Table[] {
  return [...details.map((group) => ({ ...figuresTable(group), placement: group.placement })), ...tables];
}

export const detailBlocks = (presentation: Presentation) => tablesWithRows(...tablesOf(presentation));

export const placed = <Part extends { placement?: Placement }>(parts: Part[], placement: Placement) =>
  parts.filter((part) => part.placement === placement);
