import { createRequire } from 'node:module';
import type { Document } from '../../src-core/report/document.ts';

export const FONT = 'DejaVu';

const load = createRequire(import.meta.url);
const fontFile = (style: string) => load.resolve(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${style}.ttf`);

export const FONT_FILES = {
  normal: fontFile(''),
  bold: fontFile('-Bold'),
  italics: fontFile('-Oblique'),
  bolditalics: fontFile('-BoldOblique'),
};

const EXAMPLES_NAMED = 3;
/** The font has these, but the layout would set their words from left to right. */
const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}]/u;

function textsIn(value: unknown, found = new Set<string>()): Set<string> {
  if (typeof value === 'string') found.add(value);
  else if (typeof value === 'object' && value !== null)
    for (const part of Object.values(value)) textsIn(part, found);
  return found;
}

/** Names the words that the PDF cannot print properly, such as Chinese or Thai ones. */
export function fontWarnings(document: Document): string[] {
  const fontkit = load('fontkit') as {
    openSync(file: string): { hasGlyphForCodePoint(code: number): boolean };
  };
  const font = fontkit.openSync(FONT_FILES.normal);
  const isLacking = (character: string) =>
    RIGHT_TO_LEFT.test(character) ||
    !(font.hasGlyphForCodePoint(Number(character.codePointAt(0))) || /[\p{Cc}\p{Cf}]/u.test(character));
  const foreign = [...textsIn(document)].flatMap((text) => text.match(/[^\s -~]+/g) ?? []);
  const words = [...new Set(foreign)].filter((word) => [...word].some(isLacking));
  if (words.length === 0) return [];
  const named = words.slice(0, EXAMPLES_NAMED).map((word) => `“${[...word].slice(0, 20).join('')}”`);
  const rest = words.length > EXAMPLES_NAMED ? ` and ${words.length - EXAMPLES_NAMED} more` : '';
  return [
    `The PDF cannot print ${named.join(', ')}${rest}: its font is for Latin, Greek and Cyrillic. Export as HTML, and print that from a browser.`,
  ];
}
