/** Readies the XML of an OpenDocument spreadsheet for the library that reads it. */
import { Refusal } from '../../src-core/errors.ts';
import { refuseIfTooMany } from './limits.ts';

const ROW_OR_CELL = /<(?:\w+:)?table-(row|cell)(?=[\s/>])[^<>]*>/g;

const PERCENT_STYLE =
  '<number:percentage-style style:name="Share"><number:number number:min-integer-digits="1"/><number:text>%</number:text></number:percentage-style>' +
  '<style:style style:name="share" style:family="table-cell" style:data-style-name="Share"/>';

export const isFlatOpenDocument = (text: string) => text.slice(0, 2000).includes('<office:document');

export function preparedContent(xml: string): string {
  if (!xml.includes(':spreadsheet')) throw new Refusal('It is an OpenDocument file, but not a spreadsheet.');
  let [cells, rows] = [0, 1];
  const marked = xml.replace(ROW_OR_CELL, (tag, kind: string) => {
    // One tag may stand for a million equal cells, and the library makes each of them.
    const repeats = Number(/-repeated\s*=\s*["']([^"']*)/.exec(tag)?.[1]) || 1;
    if (kind === 'row') rows = repeats;
    else if (!tag.endsWith('/>')) refuseIfTooMany('cells', (cells += Math.abs(rows * repeats)));
    // The library knows a percentage only by the cell's own style, which LibreOffice may leave to the column.
    if (!tag.includes('value-type="percentage"')) return tag;
    return tag.replace(/\stable:style-name="[^"]*"/, '').replace(/\s/, ' table:style-name="share" ');
  });
  return marked.replace('<office:body', `${PERCENT_STYLE}<office:body`);
}
