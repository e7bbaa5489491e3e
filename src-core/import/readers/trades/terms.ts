/** What makes a trade other than a plain European option. Each such column is used, or stops its trade. */
import type { OptionType } from '../../../contracts/contract.ts';
import type { TradeRow } from '../../../market/data-set.ts';
import { isGap, quoted, remembering, textOf } from '../../cells/cells.ts';
import {
  currencyCode,
  exerciseOf,
  productInProse,
  productOf,
  type Product,
} from '../../cells/trade-words.ts';
import { mentions, wordsOf } from '../../cells/vocabulary.ts';
import type { Reader } from '../../table/reader.ts';
import { headingsAbove } from '../../table/sections.ts';
import { columnFor, type RawColumn } from '../../table/table.ts';
import { freeColumns, type TradeColumns } from './columns.ts';
import { plainNumbers } from './quantities.ts';

/** What one row's cells have said so far. */
interface Terms extends Product {
  levels: (number | string)[];
  /** What a digital pays. */
  payout?: number;
  otherExercise?: string;
  /** The cell that hints at it. */
  mayBeDigital?: string;
  problems: string[];
}

type Reading = (row: number, text: string, terms: Terms) => void;

const BARRIER = /barri|knock|\b(?:k[oi]|trigger)\b|\b(?:up|down) (?:and )?(?:in|out)\b/;
const KNOCKED = /\b(?:knocked|triggered)\b|(?:barrier|k[oi]) (?:hit|touched|breached|event)/;
const PAYOUT = /^(?:digital |binary |cash )?(?:pay ?out|pay ?off|cash amount)(?: amount)?$/;
/** Headers of terms that no contract of the book has. */
const OTHER_TERMS =
  /\b(?:rebate|averaging|asian|quanto|lookback|autocall\w*|(?:strike|fixing) (?:set )?date|forward start|(?:second|upper|lower|2nd) (?:strike|underlying)|(?:strike|underlying) ?2)\b|^(?:cap|floor)(?: level| price| strike)?$/;
const SCALES = /^(?:participation|leverage|gearing)(?: rate| factor)?(?: %)?$/;
const RATIO = /^(?:conversion |cover |exercise )?(?:ratio|parity)$|^(?:option )?entitlement$/;
const STRIKE_BASIS = /^strike (?:type|basis|units?|convention|format)$/;
const QUANTITY_UNIT = /^(?:qty|quantity|size) (?:units?|type|basis)$|^(?:units?|unit of measure|uom)$/;
/** A dealer's shorthand in a remark: "KO 120", "KI @ 70". */
const KNOCK_AT = /\bR?K[OI] ?(?:@|at|level)? ?\d/;
const NOTHING = /^(?:no?|false|off|0+(?:[.,]0*)?%?|vanilla|plain|no barrier|not applicable)$/i;
const NOT_LIVE =
  /cancel|terminat|unwound|void|reject|delet|novated|exercised|assigned|knocked|closed|expired|matured|dead|inactive/i;

const MOST_TYPES = 1000;

const wordsIn = ({ label }: RawColumn) => wordsOf(label).join(' ');

/** Adds what a cell says. Two cells that disagree stop the trade. */
function add(terms: Terms, { unknown, digital, ...product }: Product, source: string): void {
  // Among other words, Digital may be part of a name. That is reason to stop a trade, and none to change it.
  if (digital && unknown) terms.mayBeDigital = source;
  else if (digital) terms.digital = true;
  const clash = (['option', 'direction', 'knock', 'exercise'] as const).some(
    (key) => product[key] && terms[key] && product[key] !== terms[key],
  );
  if (clash) terms.problems.push(`${source} contradicts another column.`);
  if (product.exotic) terms.problems.push(`${source} is no contract that the book values.`);
  Object.assign(terms, product);
}

function barrierReading(reader: Reader, column: RawColumn, source: (text: string) => string): Reading {
  const levelAt = plainNumbers(reader, column, 'barrier');
  const { direction, knock } = productOf(column.label);
  const ofHeader = { barrier: true as const, ...(direction && { direction }), ...(knock && { knock }) };
  const inPercent = mentions(column.label, 'percent');
  return (row, text, terms) => {
    if (/^(?:continuous(?:ly)?|american|intraday)$/i.test(text)) return;
    // The level may stand beside its kind: "DO 80".
    const [beside] = /(?<![\w.,])\d+(?:\.\d+)?(?![\w.,%])/.exec(text) ?? [];
    const isLevel = !Number.isNaN(levelAt(row));
    const product =
      isLevel || /^(?:y|yes|true)$/i.test(text) ? {} : productOf(text.replace(beside ?? '', ''));
    if (product.unknown || product.exercise || inPercent)
      terms.problems.push(`${source(text)} is not a barrier at a fixed price that is watched continuously.`);
    else if (isLevel || beside) terms.levels.push(isLevel ? levelAt(row) : Number(beside));
    add(terms, { ...ofHeader, ...product, exercise: terms.exercise }, source(text));
  };
}

/** How a column that no field took bears on the trades, and its role in the preview; null if it may only be a remark. */
function readingOf(reader: Reader, column: RawColumn, sources: TradeColumns): [string, Reading] | null {
  const { currency } = sources;
  const words = wordsIn(column);
  const source = (text: string) => `${quoted(text)} in ${column.name}`;
  const stopIf = (test: (text: string, row: number) => boolean, why: string): Reading => {
    return (row, text, terms) => void (test(text, row) && terms.problems.push(`${source(text)} ${why}.`));
  };
  const unheld = 'is a term that the book does not value';
  if (OTHER_TERMS.test(words)) return ['stops a trade', stopIf(() => true, unheld)];
  if (SCALES.test(words))
    return ['stops a trade', stopIf((text) => !/^1(?:00)?(?:[.,]0*)? ?[%x]?$/.test(text), unheld)];
  if (RATIO.test(words) && reader.given.multiplier === undefined && !sources.multiplier) {
    const why = 'scales the trade. If it is the contract size, choose it as the multiplier';
    return ['stops a trade', stopIf((text) => !/^1(?:[.,]0*)?(?: ?: ?1)?$/.test(text), why)];
  }
  if (STRIKE_BASIS.test(words)) {
    const isRelative = (text: string) => /%|perc|pct|relative|float|delta|money|atm|average/i.test(text);
    return ['stops a trade', stopIf(isRelative, 'says that the strike is not a fixed price')];
  }
  if (QUANTITY_UNIT.test(words) && column.kind === 'text') {
    const hasSizes = sources.multiplier ?? columnFor(reader.table, 'multiplier');
    const isScaled = reader.given.multiplier !== undefined;
    const isMiscounted = (text: string) =>
      /notional|nominal|amount/i.test(text) ||
      (!hasSizes && (isScaled ? /^(?:share|unit)/i : /^(?:contract|lot)/i).test(text));
    return ['unit of the quantity', stopIf(isMiscounted, 'needs a contract size (multiplier) of its own')];
  }
  if (KNOCKED.test(words))
    return ['stops a trade', stopIf(() => true, 'says that the barrier has been reached')];
  if (BARRIER.test(words)) return ['barrier', barrierReading(reader, column, source)];
  if (/^(?:trade |deal )?(?:status|state)$/.test(words))
    return ['status', stopIf((text) => NOT_LIVE.test(text), 'says that the trade is not live')];
  if (currency && /^(?:settle\w*|pay\w*|underlying|strike) (?:ccy|currency)$/.test(words)) {
    const differs = (text: string, row: number) =>
      currencyCode(text) !== currencyCode(reader.text(row, currency));
    return ['second currency', stopIf(differs, `is not the currency in ${currency.name}`)];
  }
  if (PAYOUT.test(words) && column.kind === 'number') {
    const payoutAt = plainNumbers(reader, column, 'payout');
    return ['payout', (row, _, terms) => void (terms.payout = payoutAt(row))];
  }
  if (column.kind !== 'text') return null;
  const isStyle = column.meanings.includes('exercise');
  if (!isStyle && !column.meanings.some((meaning) => meaning === 'product' || meaning === 'optionType'))
    return null;
  const products = new Map(
    [...new Set(reader.rows.map((row) => reader.text(row, column)))].map((text) => {
      const exercise = isStyle && exerciseOf(text);
      return [text, exercise ? { exercise } : productOf(text)];
    }),
  );
  // Among "Vanilla" and "Barrier", an unknown word is another product. A column of nothing but codes says nothing.
  const isStrict =
    /product|structure|payoff|style|exercise/.test(words) &&
    [...products].some(([text, { unknown }]) => text && !unknown);
  return [
    isStyle ? 'exercise' : 'product',
    (_, text, terms) => {
      const product = products.get(text) ?? {};
      if (product.unknown && /exercise/.test(words)) terms.otherExercise = text;
      else add(terms, product.unknown && isStrict ? { exotic: text } : product, source(text));
    },
  ];
}

/** A section may be headed "Puts" or "Barrier options". */
function productOfHeading(line: string): Product | null {
  if (line.includes(':')) return null;
  // "Futures and options" and "Calls & puts" speak for no one row.
  if (/(?<!up|down)\W(?:and|&)\W|[,/]/i.test(line)) return {};
  const product = productOf(
    line.replace(/\b(?:long|short|written|sold|bought|purchased|positions?)\b/gi, ''),
  );
  return product.unknown ? productInProse(line) : product;
}

/** The fields of a trade that its terms give, and what its quantity is multiplied by. Rows that are alike share one. */
export interface TermFields {
  fields: TradeRow;
  payout: number;
}

/** `option` is the row's symbol, as understood. */
export function readTerms(
  reader: Reader,
  sources: TradeColumns,
): (row: number, option?: OptionType) => TermFields {
  const readings = freeColumns(reader, sources).flatMap((column): [RawColumn, Reading][] => {
    const [role, reading] = readingOf(reader, column, sources) ?? [];
    if (role && reading) {
      reader.use(column, role);
      return [[column, reading]];
    }
    if (column.kind !== 'text' || column.meanings.includes('name')) return [];
    const remark: Reading = (row, text, terms) => {
      const source = `${quoted(text)} in ${column.name}`;
      add(terms, productInProse(text), source);
      // KO is also a ticker.
      const isTicker = () =>
        [sources.underlying, sources.symbol].some((c) => /^\W*K[OI]|coca/i.test(reader.text(row, c)));
      if (KNOCK_AT.test(text) && !isTicker()) add(terms, { barrier: true }, source);
    };
    return [[column, remark]];
  });
  const headings = headingsAbove(reader.table, productOfHeading);
  const { type, strike, symbol } = sources;
  const [title] = headings;
  const isTitle = type !== undefined && title === headings.at(-1);
  if (
    isTitle &&
    (title?.digital || title?.barrier || title?.exotic) &&
    !readings.some(([column]) => reader.isUsed(column))
  ) {
    reader.warn({
      code: 'terms-in-title',
      message: `The title speaks of other than plain options, but each trade was read as ${type.name} gives it.`,
      remedy: 'If the title holds for them, write it in each row.',
    });
  }
  const relative = strike && mentions(strike.label, 'percent');
  const saysNothing = remembering((cell) => isGap(cell) || NOTHING.test(textOf(cell)));
  const read = (row: number, option?: OptionType): TermFields => {
    const terms: Terms = { levels: [], problems: [] };
    const own = isGap(type && reader.cell(row, type)) ? {} : productOf(reader.text(row, type));
    if (own.unknown || own.exotic) terms.unknown = true;
    else add(terms, own, '');
    if (symbol) add(terms, productInProse(reader.text(row, symbol)), quoted(reader.cell(row, symbol)));
    // A file's title speaks for no row that says what it is.
    const heading = headings[row];
    if (heading && !isTitle) add(terms, heading, 'The heading of its section');
    for (const [column, reading] of readings)
      if (!saysNothing(reader.cell(row, column))) reading(row, reader.text(row, column), terms);
    if (relative) terms.problems.push(`${strike.name} is in percent, and the book needs a price.`);
    if (option && terms.option && terms.option !== option)
      terms.problems.push(`Its symbol is a ${option}'s.`);
    terms.option ??= option;
    return { fields: fieldsOf(terms), payout: terms.digital ? (terms.payout ?? 1) : 1 };
  };
  // Most rows of a long list say no more than "call" or "put".
  const plain = new Map<unknown, TermFields>();
  return (row, option) => {
    if (!type || symbol || (headings[row] && !isTitle)) return read(row, option);
    if (readings.some(([column]) => !saysNothing(reader.cell(row, column)))) return read(row);
    const cell = reader.cell(row, type);
    const known = plain.get(cell) ?? read(row);
    if (plain.size < MOST_TYPES) plain.set(cell, known);
    return known;
  };
}

function fieldsOf(terms: Terms): TradeRow {
  const { option, forward, digital, barrier, direction, knock, levels, problems } = terms;
  const kind = direction && knock ? `${direction}-and-${knock}` : knock ? `knock-${knock}` : direction;
  const exercise = terms.otherExercise ?? terms.exercise;
  const faults = [
    ...problems,
    ...(terms.mayBeDigital && !digital
      ? [`${terms.mayBeDigital} may make it a digital, which its type does not say.`]
      : []),
    ...(forward && (option || digital) ? ['It is called both a forward and an option.'] : []),
    ...(new Set(levels).size > 1 ? ['It has two barriers.'] : []),
    ...(barrier && !kind && levels.length === 0 ? ['It has a barrier, with no kind and no level.'] : []),
    ...(digital && Number.isNaN(terms.payout) ? ['Its payout is not an amount.'] : []),
  ];
  const type = forward ? 'forward' : option && (digital ? `digital-${option}` : option);
  return {
    ...(type && !terms.unknown && { type }),
    ...(kind && { barrierType: kind }),
    ...(levels.length > 0 && { barrierLevel: levels[0] }),
    ...(exercise && { exercise }),
    ...(faults.length > 0 && { problem: faults[0] }),
  };
}
