/** The summary that a committee reads alone: what, with whom, as of when, the answer, and every caveat. */
import { caveatText, type Caveat } from '../errors.ts';
import type { DataType } from '../market/data-set.ts';
import { heading, type Block, type ReportOptions } from './blocks.ts';
import { formatQuantity } from './format.ts';
import type { Figure } from './presentation.ts';
import type { RunView } from './run.ts';
import { groupedBy } from './tables.ts';

const [NAMES_LISTED, OVERRIDES_LISTED] = [6, 4];
/** In characters. Past the first, caveats leave their remedies to a later page. Past the second, those of one kind are gathered. */
const [ROOM_FOR_REMEDIES, ROOM_FOR_CAVEATS] = [1400, 2200];
export const IN_FULL = 'Caveats in full';

const CREDIT_DATA: DataType[] = ['spreads', 'cds-quotes', 'default-rates'];

const distinct = <Item>(items: Item[]) => [...new Set(items)];

function listed(names: string[], most = NAMES_LISTED, separator = ', '): string {
  const rest = names.length - most;
  return rest > 1 ? `${names.slice(0, most).join(separator)} and ${rest} more` : names.join(separator);
}

/** Never the day on which the run was made, which says nothing of its data. */
function asOf({ presentation: { subject }, origins, dataSets, inheritedData }: RunView): string {
  const given = origins.flatMap((origin) => [
    origin.asOf,
    ...origin.evidence.map((evidence) => evidence.asOf),
  ]);
  const dates = distinct(given.filter((date) => date !== null)).sort();
  const [oldest, newest] = [dates[0], dates.at(-1)];
  if (subject?.asOf) {
    const others = [oldest < subject.asOf && oldest, newest && newest > subject.asOf && newest].filter(
      Boolean,
    );
    return others.length > 0 ? `${subject.asOf}, with some data of ${others.join(' and ')}` : subject.asOf;
  }
  if (newest) return oldest === newest ? newest : `${newest}, with some data of ${oldest}`;
  return dataSets.length + inheritedData.length > 0
    ? 'Not recorded: see the data sets'
    : 'Undated: typed inputs';
}

/** Of one counterparty. A book gives its spreads in a table. */
function creditQuotes({ origins }: RunView): [string, string][] {
  const quotes = origins.flatMap(({ evidence }) => evidence).filter(({ type }) => CREDIT_DATA.includes(type));
  const shown = groupedBy(quotes, ({ name, detail }) => name + detail).map(([one]) => one);
  return shown.length > 2 ? [] : shown.map(({ label, detail }) => [label, detail]);
}

export const currencyIn = ({ presentation }: RunView, options: ReportOptions) =>
  presentation.subject?.currency || options.currency || undefined;

/** Nothing is ever converted, so a reader who knows one amount that went in knows the currency of all. */
function unnamedCurrency({ presentation, inputs }: RunView): string {
  const { underlyings = [] } = presentation.subject ?? {};
  const amount = inputs.find(({ unit }) => unit === 'money')?.label.toLowerCase();
  const source =
    underlyings.length > 0 ? `prices of ${listed(underlyings, 3)}` : (amount ?? 'amounts entered');
  return `Not given: that of the ${source}`;
}

type Fact = [label: string, value: string];

const named = (label: string, names: (string | undefined)[], plural = label): Fact[] => {
  const given = names.filter((name) => name !== undefined);
  const shown =
    given.length > 2 * NAMES_LISTED
      ? `${given.length}, led by ${given.slice(0, 2).join(', ')}`
      : listed(given);
  return given.length > 0 ? [[given.length > 1 ? plural : label, shown]] : [];
};

function factsOf(run: RunView, options: ReportOptions): Fact[] {
  const { what, credit, underlyings = [], counterparties = [] } = run.presentation.subject ?? {};
  const known = [...underlyings, ...counterparties];
  // A name is given once, though it may fill several fields. Curves and files are listed with the evidence.
  const others = run.origins.filter(
    ({ name, run: link, evidence }) =>
      !known.includes(name) && (link !== null || (known.length === 0 && evidence[0]?.type !== 'curve')),
  );
  const linked = groupedBy(others, ({ name }) => name).map(([first]) => first);
  const hasMoney = run.presentation.headline.some(({ unit }) => unit === 'money');
  return [
    ...named('What', [what]),
    ...named('Underlying', underlyings, 'Underlyings'),
    ...named('Counterparty', counterparties, 'Counterparties'),
    ...groupedBy(linked, ({ label }) => label).flatMap((alike) =>
      named(
        alike[0].label,
        alike.map(({ name }) => name),
      ),
    ),
    ...(credit ? named('Credit', [credit]) : counterparties.length > 1 ? [] : creditQuotes(run)),
    ['As of', asOf(run)],
    ...(hasMoney ? named('Currency', [currencyIn(run, options) ?? unnamedCurrency(run)]) : []),
  ];
}

/** Where runs differ in a fact, each value is given with the runs that have it. */
export function factsBlock(runs: RunView[], options: ReportOptions): Block {
  const all = runs.flatMap((run) =>
    factsOf(run, options).map(([label, value]) => ({ id: run.id, label, value })),
  );
  const figures = groupedBy(all, ({ label }) => label).map((alike): Figure => {
    const values = groupedBy(alike, ({ value }) => value).map((same) =>
      same.length === runs.length
        ? same[0].value
        : `${same[0].value} (${same.map(({ id }) => `#${id}`).join(', ')})`,
    );
    const rest = values.length - 3;
    return {
      label: alike[0].label,
      value: [...values.slice(0, 3), ...(rest > 0 ? [`${rest} more`] : [])].join('; '),
    };
  });
  return { figures, areFacts: true };
}

/** The names and the date above would otherwise vouch for values that are not theirs. */
export function overrideBlocks({ origins }: RunView): Block[] {
  const changes = origins.flatMap(({ name, overridden }) =>
    overridden.map((fitted) => {
      const [used, own] = [fitted.used, fitted.value].map((value) =>
        formatQuantity({ value, unit: fitted.unit, trimmed: true }),
      );
      return `${fitted.label} of ${name} is ${used} in place of ${own}`;
    }),
  );
  return changes.length > 0
    ? [{ text: `Typed over the calibration: ${listed(changes, OVERRIDES_LISTED, '; ')}.` }]
    : [];
}

export function commentBlocks(comment: string | undefined, note = ''): Block[] {
  return [comment && `Comment: ${comment}`, note && `Note: ${note}`].flatMap((text) =>
    text ? [{ text }] : [],
  );
}

/** A file that a run and its calibration both read raises one caveat twice, the second time after the calibration's name. */
const withoutEchoes = (caveats: Caveat[]) =>
  caveats.filter(
    ({ code, message, via }) =>
      via === undefined ||
      !caveats.some(
        (other) => other.code === code && other.message !== message && message.endsWith(other.message),
      ),
  );

/** In a comparison, each says which runs it concerns. */
function caveatsIn(runs: RunView[]): Caveat[] {
  const given = runs.flatMap(({ id, caveats }) => withoutEchoes(caveats).map((caveat) => ({ id, caveat })));
  return groupedBy(given, ({ caveat }) => caveatText(caveat)).map((alike) => {
    const [{ caveat }] = alike;
    const ids = distinct(alike.map(({ id }) => `#${id}`));
    return ids.length === runs.length
      ? caveat
      : { ...caveat, message: `${ids.join(', ')}: ${caveat.message}` };
  });
}

/** One line for three or more of one kind. A caveat that has no code of its own is of no kind. */
function gathered(caveats: Caveat[]): string[] {
  return groupedBy(caveats, (caveat) => (caveat.code === 'note' ? caveat : caveat.code)).flatMap((alike) =>
    alike.length < 3
      ? alike.map(({ message }) => message)
      : [`${alike[0].message} There are ${alike.length - 1} more like this, under “${IN_FULL}”.`],
  );
}

/** Every caveat for the summary, and in full those that it had to shorten. `areGathered` if it does not word them all. */
export function caveatBlocks(runs: RunView[]): { front: Block[]; inFull: Block[]; areGathered?: boolean } {
  const caveats = caveatsIn(runs);
  if (caveats.length === 0)
    return { front: [{ text: 'No check raised a caveat, here or in any calibration used.' }], inFull: [] };
  const [whole, messages] = [caveats.map(caveatText), caveats.map(({ message }) => message)];
  const fits = (texts: string[], room: number) => texts.join('').length <= room;
  const items = fits(whole, ROOM_FOR_REMEDIES)
    ? whole
    : fits(messages, ROOM_FOR_CAVEATS)
      ? messages
      : gathered(caveats);
  const shortened = whole.filter((text) => !items.includes(text));
  return {
    front: [heading('Caveats'), { items, areCaveats: true }],
    inFull:
      shortened.length > 0 ? [{ text: 'These are shortened in the summary.' }, { items: shortened }] : [],
    areGathered: items.length < caveats.length,
  };
}
