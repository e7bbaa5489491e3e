/** From bytes to text. */
import { isUtf8 } from 'node:buffer';
import { Refusal, type Caveat } from '../../src-core/errors.ts';
import { meaningsOf } from '../../src-core/import/cells/vocabulary.ts';
import { unicodeForm } from './unicode.ts';

export interface Decoded {
  text: string;
  /** Left out for a file that mixes two. */
  encoding?: string;
  caveats: Caveat[];
}

const WESTERN = 'windows-1252';
const CODE_PAGES = [
  ...['windows-1252', 'windows-1250', 'windows-1251', 'windows-1253', 'windows-1254', 'windows-1255'],
  ...['windows-1256', 'shift_jis', 'gb18030', 'big5', 'euc-kr', 'euc-jp', 'koi8-r', 'macintosh'],
];
const ALIASES: Record<string, string> = {
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
  'latin-1': WESTERN,
  'utf-8-sig': 'utf-8',
};
const SAMPLE_BYTES = 64 * 1024;
/** Below this, the detector's verdict on a few words is no better than the commonest code page. */
const LEAST_CONFIDENCE = 40;

function decoderFor(name: string) {
  try {
    return new TextDecoder(ALIASES[name.toLowerCase()] ?? name);
  } catch {
    throw new Refusal(
      `There is no encoding "${name}". Try utf-8, utf-16le, ${CODE_PAGES.join(', ')}.`,
      'encoding',
    );
  }
}

/** The stretches that are not plain ASCII, cut only at bytes that no encoding uses within a character. */
function foreignCells(bytes: Buffer): Buffer[] {
  const text = bytes.toString('latin1');
  const from = Math.max(0, text.search(/[\x80-\xff]/) - 100);
  const cells = new Set(text.slice(from, from + SAMPLE_BYTES).split(/[\r\n\t,;"]/));
  return [...cells].filter((cell) => /[\x80-\xff]/.test(cell)).map((cell) => Buffer.from(cell, 'latin1'));
}

/** A header that reads as a known word, such as 日付 or Дата, proves its code page. */
function provenCodePage(cells: Buffer[]): string | undefined {
  const scores = CODE_PAGES.map((page) => {
    const decoder = new TextDecoder(page);
    const words = cells.slice(0, 50).map((cell) => decoder.decode(cell));
    const isKnown = (word: string) => meaningsOf(word).length > 0;
    const isClean = (word: string) => !/[^ -~\p{L}\p{M}\p{Sc}（）]/u.test(word);
    return words.filter((word) => isClean(word) && isKnown(word) && !isKnown(word.replace(/[^ -~]/g, ' ')))
      .length;
  });
  const best = Math.max(...scores);
  return best > 0 ? CODE_PAGES[scores.indexOf(best)] : undefined;
}

/** The bytes that each code page gives its everyday letters, the narrowest range first. */
const EVERYDAY_LETTERS: [string, RegExp][] = [
  [
    'windows-1251',
    /^(?:[^\x80-\xff]|[\xc0-\xdf\xa8]?[\xe0-\xff\xb8]+(?![\x80-\xff])|[\xc0-\xdf]{3}(?![\x80-\xff]))*$/,
  ],
  ['euc-kr', /^(?:[^\x80-\xff]|[\xb0-\xc8][\xa1-\xfe])*$/],
  ['gb18030', /^(?:[^\x80-\xff]|[\xa1\xa3\xb0-\xd7][\xa1-\xfe])*$/],
  ['shift_jis', /^(?:[^\x80-\xff]|[\x81-\x98][@-~\x80-\xfc])*$/],
  ['big5', /^(?:[^\x80-\xff]|[\xa1\xa4-\xc6][@-~\xa1-\xfe])*$/],
];

/** A few names are too little for the detector's statistics. */
function byRanges(sample: string): string {
  const start = sample.slice(0, sample.lastIndexOf(' ', 2000));
  return EVERYDAY_LETTERS.find(([, letters]) => letters.test(start))?.[0] ?? WESTERN;
}

/** In the wrong code page, letters come out among symbols and control characters. */
function readsAsWords(sample: Buffer, page: string): boolean {
  const foreign = new TextDecoder(page).decode(sample).replace(/[ -~]/g, '');
  return foreign.replace(/[\p{L}\p{M}\p{Sc}]/gu, '').length <= foreign.length / 5;
}

async function likelyCodePage(cells: Buffer[]): Promise<string> {
  const sample = Buffer.concat(cells.flatMap((cell) => [cell, Buffer.from(' ')]));
  // Western text has its accents one or two at a time, and other scripts have whole words above ASCII.
  if (!/[\x80-\xff]{3}|(?:[\x81-\x9f][@-~]){2}/.test(sample.toString('latin1'))) return WESTERN;
  const { analyse } = await import('chardet');
  for (const { name, confidence } of analyse(sample)) {
    const page = CODE_PAGES.find((known) => known === name.toLowerCase());
    if (page && confidence >= LEAST_CONFIDENCE && readsAsWords(sample, page)) return page;
  }
  return byRanges(sample.toString('latin1'));
}

/** UTF-8 in which an editor has left a few Western bytes. */
function decodeMixed(bytes: Buffer): string {
  const western = new TextDecoder(WESTERN);
  return bytes
    .toString('latin1')
    .replace(/[\x80-\xff]+/g, (run) => {
      const own = Buffer.from(run, 'latin1');
      return isUtf8(own) ? own.toString('utf8') : western.decode(own);
    })
    .replace(/^\ufeff/, '');
}

export async function decode(bytes: Buffer, given?: string): Promise<Decoded> {
  const as = (name: string, caveats: Caveat[] = []) => {
    const decoder = decoderFor(name);
    return { text: decoder.decode(bytes), encoding: decoder.encoding, caveats };
  };
  const known = given ?? unicodeForm(bytes);
  if (known) return as(known);
  const cells = foreignCells(bytes);
  const proven = provenCodePage(cells);
  if (proven) return as(proven);
  const runs = cells.flatMap((cell) => cell.toString('latin1').match(/[\x80-\xff]+/g) ?? []);
  if (2 * runs.filter((run) => isUtf8(Buffer.from(run, 'latin1'))).length >= runs.length)
    return { text: decodeMixed(bytes), caveats: [] };
  const page = await likelyCodePage(cells);
  const example = new TextDecoder(page).decode(cells[0].subarray(0, 40)).trim();
  return as(page, [
    {
      code: 'guessed-encoding',
      message: `The file does not name its encoding, and was read as ${page}.`,
      remedy: `If "${example}" looks wrong, set the encoding.`,
    },
  ]);
}
