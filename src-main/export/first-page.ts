/** Keeps a report's summary to one page. What it cannot hold follows at once, so that nothing is lost. */
import { sum } from '../../src-core/numerics/statistics.ts';
import type { Block, Document } from '../../src-core/report/blocks.ts';
import { inWords } from '../../src-core/report/format.ts';
import type { Cell, Table } from '../../src-core/report/presentation.ts';
import { quantityOf } from '../../src-core/report/tables.ts';

export const CONTINUED = 'Summary, continued';
/** A table on the first page keeps at least this many rows. */
const FEWEST_ROWS = 3;
/** No page holds more. */
const MOST_ROWS = 60;

const isLongerThan = (block: Block, rows: number): block is { table: Table } =>
  'table' in block && block.table.rows.length - Number(block.table.hasTotal ?? 0) > rows + 1;

/** Its first rows, the others as one, and its total. */
function cutTo(table: Table, count: number): Table {
  const { rows, columns, hasTotal, note } = table;
  const total = hasTotal ? rows.slice(-1) : [];
  const all = rows.length - total.length;
  const others = columns.map((column, at): Cell => {
    if (!column.adds) return at === 0 ? `${inWords(all - count, 'integer')} more` : '';
    const cells = rows.slice(count, all).map((row) => quantityOf(row[at], column));
    if (cells.some(({ value }) => typeof value !== 'number')) return '';
    const typicalError = Math.hypot(...cells.map((cell) => cell.typicalError ?? 0));
    return { ...cells[0], value: sum(cells.map(({ value }) => Number(value))), typicalError };
  });
  const where = `All ${inWords(all, 'integer')} follow, under “${CONTINUED}”.`;
  return {
    ...table,
    rows: [...rows.slice(0, count), others, ...total],
    note: note ? `${note} ${where}` : where,
  };
}

/** The summary with at most `rows` rows of each table and `charts` charts. */
export function withShortSummary(document: Document, rows: number, charts = Infinity): Document {
  const [summary, ...rest] = document.sections;
  const moved = summary.blocks.filter((block) => 'chart' in block).slice(charts) as Block[];
  const whole = summary.blocks.filter((block) => isLongerThan(block, rows));
  const blocks = summary.blocks
    .filter((block) => !moved.includes(block))
    .map((block) => (isLongerThan(block, rows) ? { table: cutTo(block.table, rows) } : block));
  // A chart is not worth a page of its own. It joins the evidence, where there is any.
  const evidence = rest.map((section, at) =>
    at > 0 ? section : { ...section, blocks: [...moved, ...section.blocks] },
  );
  const later = [...(whole.length > 0 ? [{ title: CONTINUED, blocks: whole }] : []), ...evidence];
  return { ...document, sections: [{ ...summary, blocks }, ...later] };
}

/** How the first page is set: its charts' height in pixels, and whether its text is smaller. */
export interface FirstPage {
  chartHeight: number;
  isTight: boolean;
}

export const USUAL: FirstPage = { chartHeight: 228, isTight: false };
const LOWER_CHARTS = [195, 165];

/** Gives up the charts' height, then the charts, then the tables' last rows, then the size of the text. */
export async function fitFirstPage(
  document: Document,
  fits: (document: Document, page: FirstPage) => Promise<boolean>,
): Promise<[Document, FirstPage]> {
  const { blocks } = document.sections[0];
  const longest = Math.max(...blocks.map((block) => ('table' in block ? block.table.rows.length : 0)));
  const bare = (rows: number) => withShortSummary(document, rows, 0);
  if (longest < MOST_ROWS && (await fits(bare(Infinity), USUAL))) {
    for (let charts = blocks.filter((block) => ('chart' in block)).length; charts > 0; charts--)
      for (const chartHeight of [USUAL.chartHeight, ...LOWER_CHARTS]) {
        const [kept, page] = [withShortSummary(document, Infinity, charts), { ...USUAL, chartHeight }];
        if (await fits(kept, page)) return [kept, page];
      }
    return [bare(Infinity), USUAL];
  }
  const tight = { ...USUAL, isTight: true };
  if (longest < MOST_ROWS && (await fits(bare(Infinity), tight))) return [bare(Infinity), tight];
  let [fitting, failing] = [FEWEST_ROWS, Math.min(longest, MOST_ROWS)];
  while (failing - fitting > 1) {
    const rows = Math.floor((fitting + failing) / 2);
    if (await fits(bare(rows), tight)) fitting = rows;
    else failing = rows;
  }
  return [bare(fitting), tight];
}
