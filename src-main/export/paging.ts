import { hasSlantedNames, NAMED_CATEGORIES } from '../../src-core/report/chart-options.ts';
import { inWords } from '../../src-core/report/format.ts';
import type { Chart, Table } from '../../src-core/report/presentation.ts';

const MAX_PRINTED_ROWS = 500;
/** Each cell of a heat map is a shape of its own, and thousands of them make a file slow to write and to open. */
const MAX_PRINTED_CELLS_ACROSS = 60;
/** The fewest rows that a table leaves at the foot or the top of a page. */
const FEWEST_ROWS = 3;
/** Rows that are kept together must fit a page, however narrow their columns. */
const MOST_TOGETHER = { rows: 25, characters: 1200 };

/** Without its blank columns, such as one for notes where there are none. */
function withoutBlanks(table: Table): Table {
  const isUsed = table.columns.map(
    (column, at) => at === 0 || column.unit !== undefined || table.rows.some((row) => row[at] !== ''),
  );
  const kept = <Item>(items: Item[]) => items.filter((_, at) => isUsed[at]);
  const columns = kept(table.columns).map(({ errorColumn, ...column }) => ({
    ...column,
    errorColumn: errorColumn && kept(table.columns).indexOf(table.columns[errorColumn]),
  }));
  return { ...table, columns, rows: table.rows.map(kept) };
}

/** A table cut to a length that people will read, with a note of where the rest is. */
export function shortened(whole: Table): Table {
  const table = withoutBlanks(whole);
  if (table.rows.length <= MAX_PRINTED_ROWS) return table;
  const cut = `The first ${MAX_PRINTED_ROWS} of ${inWords(table.rows.length, 'integer')} rows. The XLSX and CSV exports hold them all.`;
  return {
    ...table,
    rows: table.rows.slice(0, MAX_PRINTED_ROWS),
    note: [table.note, cut].filter(Boolean).join(' '),
  };
}

/** A heat map on no finer a grid than a page can show, with a note of where the rest is. */
function coarsened(chart: Chart): Chart {
  const { heat } = chart;
  if (!heat || Math.max(heat.x.length, heat.y.length) <= MAX_PRINTED_CELLS_ACROSS) return chart;
  const thinned = <Item>(items: Item[]) => {
    const count = Math.min(items.length, MAX_PRINTED_CELLS_ACROSS);
    const step = (items.length - 1) / Math.max(count - 1, 1);
    return Array.from({ length: count }, (_, index) => items[Math.round(index * step)]);
  };
  const [x, y] = [heat.x, heat.y].map(thinned);
  const cut = `Drawn from ${x.length} × ${y.length} of the ${heat.x.length} × ${heat.y.length} points. The XLSX and CSV exports hold them all.`;
  return {
    ...chart,
    heat: { ...heat, x, y, values: thinned(heat.values).map(thinned) },
    note: [chart.note, cut].filter(Boolean).join(' '),
  };
}

/** Bars for many names, as several charts on one scale, so that each name can be read. */
function inParts(chart: Chart): Chart[] {
  const { title, x, y, series } = chart;
  const names = x.unit === 'category' ? [...new Set(series.flatMap((own) => own.x))] : [];
  if (names.length <= NAMED_CATEGORIES || series.some(({ upper }) => upper)) return [chart];
  const count = Math.ceil(names.length / NAMED_CATEGORIES);
  const size = Math.ceil(names.length / count);
  const upTo = series.flatMap((own) => own.y).reduce<number>((most, value) => Math.max(most, value ?? 0), 0);
  return Array.from({ length: count }, (_, part) => {
    const shown = names.slice(part * size, (part + 1) * size);
    return {
      ...chart,
      title: `${title} (${part * size + 1} to ${part * size + shown.length} of ${names.length})`,
      y: { ...y, upTo },
      series: series.map((own) => ({
        ...own,
        x: shown,
        y: shown.map((name) => own.y[own.x.indexOf(name)] ?? null),
      })),
    };
  });
}

/** A chart as one or more that a page can show. */
export const printable = (chart: Chart): Chart[] => inParts(coarsened(chart));

/** In pixels, for a heat map's scale or for slanted names. */
export const extraHeight = (chart: Chart) => (chart.heat || hasSlantedNames(chart) ? 50 : 0);

function greedyGroups(widths: number[], frozen: number, available: number): number[][] {
  const leading = widths.slice(0, frozen).map((_, index) => index);
  const total = (columns: number[]) => columns.reduce((sum, column) => sum + widths[column], 0);
  const groups = [[...leading]];
  for (let column = frozen; column < widths.length; column++) {
    const last = groups[groups.length - 1];
    if (last.length > frozen && total([...last, column]) > available) groups.push([...leading, column]);
    else last.push(column);
  }
  return groups;
}

/** The fewest groups of column positions that each fit `available`, of like width, all starting with the frozen columns. */
export function columnGroups(widths: number[], frozen: number, available: number): number[][] {
  let groups = greedyGroups(widths, frozen, available);
  for (let share = 0.95; share > 0.5 && groups.length > 1; share -= 0.05) {
    const evener = greedyGroups(widths, frozen, available * share);
    if (evener.length > groups.length) break;
    groups = evener;
  }
  return groups;
}

/** Runs of rows to keep on one page. A row whose first cell is blank belongs to the row above, which names it. */
export function rowGroups(rows: string[][]): string[][][] {
  const groups: string[][][] = [];
  rows.forEach((row, index) => {
    const last = groups[groups.length - 1];
    const belongs = last && (row[0] === '' || last.length < FEWEST_ROWS || rows.length - index < FEWEST_ROWS);
    const fits = () =>
      last.length < MOST_TOGETHER.rows && [...last, row].flat().join('').length < MOST_TOGETHER.characters;
    if (belongs && fits()) last.push(row);
    else groups.push([row]);
  });
  return groups;
}
