/** Reads the sheets of an .xlsx as they are unpacked. The library holds their whole text and an object for each cell, 400 bytes in all. */
import { Rows } from '../../src-core/import/cells/rows.ts';
import type { RawCell } from '../../src-core/import/cells/cells.ts';
import { refuseIfTooMany, refuseIfUnpacksTo, TABLE_LIMITS } from './limits.ts';

const BLOCK_BITS = 16;
const IN_BLOCK = 2 ** BLOCK_BITS - 1;
/** Excel allows 32,767 characters in a cell, so no element is longer. */
const LONGEST_ELEMENT = 2 ** 22;
/** What a cell's value stands for. From `NUMBER` on it is itself, in the style `tag − NUMBER`. */
const [BLANK, SHARED_TEXT, OWN_TEXT, NUMBER] = [0, 1, 2, 3];
const MOST_STYLES = 2 ** 16 - NUMBER;

/** A cell as Excel writes it, a row's start, or any other cell. */
const ROW_OR_CELL =
  /<c r="([A-Z]+)\d+"(?: s="(\d+)")?(?: t="(\w+)")?><v>([^<]*)<\/v><\/c>|<(?:\w+:)?(row|c)(?=[\s/>])([^<>]*)>/g;
const CELL_END = /<\/(?:\w+:)?c\s*>/g;
const VALUE = /<(?:\w+:)?v(?:\s[^<>]*)?(?<!\/)>([^<]*)/;
const TEXT_RUN = /<(\/?)(?:\w+:)?(t|rPh)(?:\s[^<>]*)?(?<!\/)>([^<]*)/g;
const [REFERENCE, STYLE, TYPE] = ['r', 's', 't'].map((name) => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`));
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function unescaped(text: string): string {
  const plain = text.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));|_x([\da-fA-F]{4})_/g,
    (_, name?: string, code?: string, unit?: string) =>
      name ? ENTITIES[name] : String.fromCodePoint(Number(code ? `0${code}` : `0x${unit}`)),
  );
  // A copy, since a piece of the XML would keep all of it in memory.
  return ` ${plain}`.slice(1);
}

/** The runs of rich text, joined, without the phonetic guides of Japanese. */
function richText(xml: string): string {
  let [text, phonetic] = ['', false];
  for (const [, closes, name, run] of xml.matchAll(TEXT_RUN)) {
    if (name === 'rPh') phonetic = !closes;
    else if (!closes && !phonetic) text += run;
  }
  return unescaped(text);
}

/** Drops comments and writes CDATA as ordinary text. One that has not ended yet stays as it is. */
const withoutSections = (xml: string) =>
  xml.replace(/<!--[^]*?(-->|$)|<!\[CDATA\[([^]*?)(\]\]>|$)/g, (all, closed, text = '', ended) =>
    closed || ended ? (text as string).replaceAll('&', '&amp;').replaceAll('<', '&lt;') : all,
  );

/** The XML up to the end of its element `list`, in pieces that each stop before one of its `items`. */
async function* wholeElements(chunks: AsyncIterable<Buffer>, list: string, items: string) {
  const decoder = new TextDecoder();
  const end = new RegExp(`</(?:\\w+:)?${list}\\s*>|<(?:\\w+:)?${list}(?:\\s[^<>]*)?/>`);
  const toLastItem = new RegExp(`^[^]*(?=<(?:\\w+:)?(?:${items})[\\s/>])`);
  let rest: string | null = '';
  // The chunks after the end are still read, for their checksum.
  for await (const chunk of chunks) {
    if (rest === null) continue;
    let xml: string = rest + decoder.decode(chunk, { stream: true });
    if (xml.includes('<!')) xml = withoutSections(xml);
    const settled = xml.includes('<!') ? xml.slice(0, xml.indexOf('<!')) : xml;
    const last = settled.includes(list) ? settled.search(end) : -1;
    const piece = last >= 0 ? settled.slice(0, last) : (toLastItem.exec(settled)?.[0] ?? '');
    rest = last >= 0 ? null : xml.slice(piece.length);
    if (rest && rest.length > LONGEST_ELEMENT) throw new RangeError('An element does not end');
    yield piece;
  }
  if (rest !== null && toLastItem.test(rest)) throw new RangeError('The XML is cut off');
}

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++)
    column = 26 * column + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** The cells of all the sheets of one workbook, in ten bytes each. */
export class SheetCells {
  private readonly values: Float64Array[] = [];
  private readonly tags: Uint16Array[] = [];
  private readonly shared: string[] = [];
  private readonly own: string[] = [];
  private characters = 0;
  private count = 0;

  private keep(texts: string[], text: string): number {
    refuseIfUnpacksTo((this.characters += text.length + 8));
    return texts.push(text) - 1;
  }

  async readSharedTexts(chunks: AsyncIterable<Buffer>): Promise<void> {
    for await (const xml of wholeElements(chunks, 'sst', 'si')) {
      for (const item of xml.split(/<(?:\w+:)?si(?=[\s/>])/).slice(1)) this.keep(this.shared, richText(item));
    }
  }

  private set(place: number, tag: number, value: number): void {
    const block = place >>> BLOCK_BITS;
    (this.tags[block] ??= new Uint16Array(IN_BLOCK + 1))[place & IN_BLOCK] = tag;
    (this.values[block] ??= new Float64Array(IN_BLOCK + 1))[place & IN_BLOCK] = value;
  }

  private write(place: number, type: string, style: number, text: string): void {
    if (type === 'n') return this.set(place, NUMBER + (style < MOST_STYLES ? style : 0), parseFloat(text));
    if (type === 's') return this.set(place, SHARED_TEXT, Number(text));
    let own = type === 'inlineStr' ? richText(text) : type === 'e' ? '#N/A' : unescaped(text);
    if (type === 'b') own = String(/^(?:1|true)$/i.test(own));
    if (type === 'd') own = own.replace(/T(\d\d:\d\d(?::\d\d)?).*/, ' $1').replace(/ 00:00(?::00)?$/, '');
    this.set(place, OWN_TEXT, this.keep(this.own, own));
  }

  /** Gives the sheet's rows, once it is known how each style shows a number. */
  async readSheet(
    chunks: AsyncIterable<Buffer>,
  ): Promise<(shown: (value: number, style: number) => RawCell) => Rows> {
    const starts: number[] = [];
    const widths: number[] = [];
    let [row, column, open] = [-1, -1, -1];
    for await (const xml of wholeElements(chunks, 'sheetData', 'row|c')) {
      ROW_OR_CELL.lastIndex = 0;
      for (let found; (found = ROW_OR_CELL.exec(xml));) {
        let reference: string | undefined = found[1];
        let style: string | undefined = found[2];
        let type = found[3] ?? 'n';
        let text = found[4] ?? '';
        if (found[5]) {
          const attributes = found[6];
          reference = REFERENCE.exec(attributes)?.[1];
          if (found[5] === 'row') {
            [row, column] = [reference ? Number(reference) - 1 : row + 1, -1];
            continue;
          }
          if (!attributes.endsWith('/')) {
            CELL_END.lastIndex = ROW_OR_CELL.lastIndex;
            const end = CELL_END.exec(xml);
            if (!end) throw new RangeError('A cell does not end');
            const body = xml.slice(ROW_OR_CELL.lastIndex, end.index);
            ROW_OR_CELL.lastIndex = end.index;
            [style, type] = [STYLE.exec(attributes)?.[1], TYPE.exec(attributes)?.[1] ?? 'n'];
            text = type === 'inlineStr' ? body : (VALUE.exec(body)?.[1] ?? '');
          }
        }
        column = reference ? columnOf(reference) : column + 1;
        if (text === '') continue;
        if (row !== open) {
          if (!Number.isInteger(row) || row < 0) throw new RangeError('A cell is in no row');
          refuseIfTooMany('rows', row + 1);
          // A row that comes again moves to the end, where it can grow.
          const [from, width] = [starts[row], widths[row] ?? 0];
          for (let i = 0; i < width; i++)
            this.set(this.count + i, this.tagAt(from + i), this.valueAt(from + i));
          [open, starts[row], widths[row]] = [row, this.count, width];
          refuseIfTooMany('cells', (this.count += width));
        }
        if (column < 0) throw new RangeError('A cell is in no column');
        if (column >= widths[row]) {
          widths[row] = column + 1;
          this.count = starts[row] + column + 1;
          if (column >= TABLE_LIMITS.columns) refuseIfTooMany('columns', column + 1);
          if (this.count > TABLE_LIMITS.cells) refuseIfTooMany('cells', this.count);
        }
        this.write(starts[row] + column, type, style ? Number(style) : 0, text);
      }
    }
    return (shown) =>
      new Rows(
        widths.length,
        (row) => widths[row] ?? 0,
        (row, column) => {
          if (!(column >= 0 && column < widths[row])) return undefined;
          const tag = this.tagAt(starts[row] + column);
          if (tag === BLANK) return '';
          const value = this.valueAt(starts[row] + column);
          if (tag >= NUMBER) return shown(value, tag - NUMBER);
          return (tag === SHARED_TEXT ? this.shared : this.own)[value] ?? '#REF!';
        },
      );
  }

  private tagAt(place: number): number {
    return this.tags[place >>> BLOCK_BITS]?.[place & IN_BLOCK] ?? BLANK;
  }

  private valueAt(place: number): number {
    return this.values[place >>> BLOCK_BITS]?.[place & IN_BLOCK] ?? 0;
  }
}
