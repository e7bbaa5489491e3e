/** The summary that a committee reads alone: what, with whom, as of when, the answer, and every caveat. */
import { caveatText, type Caveat } from '../errors.ts';
import type { DataType } from '../market/data-set.ts';
import { heading, type Block, type ReportOptions } from './blocks.ts';
import { formatQuantity } from './format.ts';
import type { Figure } from './presentation.ts';
import type { RunView } from './run.ts';
import { groupedBy } from './tables.ts';

const [NAMES_LISTED, OVERRIDES_LISTED] = [12, 4];
/** A run that draws on more calibrations than this names them with its evidence only. */
const LINKS_NAMED = 5;
/** Past this many characters, caveats leave their remedies to the evidence, and those of one kind are gathered. */
const ROOM_FOR_CAVEATS = 900;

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
  const span = oldest === newest ? `of ${oldest}` : `from ${oldest} to ${newest}`;
  if (subject?.asOf)
    return dates.every((date) => date === subject.asOf) ? subject.asOf : `${subject.asOf}, on data ${span}`;
  if (newest) return oldest === newest ? newest : `${newest}, with some data as old as ${oldest}`;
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

function factsOf(run: RunView, { currency }: ReportOptions): [label: string, value: string][] {
  const { what, underlyings = [], counterparties = [], currency: own } = run.presentation.subject ?? {};
  const named = (one: string, many: string, names: string[]): [string, string][] =>
    names.length > 0 ? [[names.length > 1 ? many : one, listed(names)]] : [];
  const known = [...underlyings, ...counterparties];
  const others = run.origins.filter(({ name }) => !known.includes(name));
  const linked = groupedBy(
    run.origins.length > LINKS_NAMED && known.length > 0 ? [] : others,
    ({ label }) => label,
  );
  const hasMoney = run.presentation.headline.some(({ unit }) => unit === 'money');
  return [
    ...named('What', '', what ? [what] : []),
    ...named('Underlying', 'Underlyings', underlyings),
    ...named('Counterparty', 'Counterparties', counterparties),
    ...linked.flatMap((alike) =>
      named(alike[0].label, alike[0].label, distinct(alike.map(({ name }) => name))),
    ),
    ...creditQuotes(run),
    ['As of', asOf(run)],
    ...named('Currency', '', hasMoney ? [own || currency || 'Not stated: that of the inputs'] : []),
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

/** In a comparison, each says which runs it concerns. */
export function caveatsOf(runs: RunView[]): Caveat[] {
  const given = runs.flatMap(({ id, caveats }) => caveats.map((caveat) => ({ id, caveat })));
  return groupedBy(given, ({ caveat }) => caveatText(caveat)).map((alike) => {
    const [{ caveat }] = alike;
    const ids = distinct(alike.map(({ id }) => `#${id}`));
    return ids.length === runs.length
      ? caveat
      : { ...caveat, message: `${ids.join(', ')}: ${caveat.message}` };
  });
}

export const areShortened = (caveats: Caveat[]) => caveats.map(caveatText).join('').length > ROOM_FOR_CAVEATS;

/** One line for three or more of one kind. A caveat that has no code of its own is of no kind. */
function gathered(caveats: Caveat[]): string[] {
  return groupedBy(caveats, (caveat) => (caveat.code === 'note' ? caveat : caveat.code)).flatMap((alike) =>
    alike.length < 3
      ? alike.map(({ message }) => message)
      : [`${alike[0].message} There are ${alike.length - 1} more like this, under “Caveats in full”.`],
  );
}

/** A summary that goes out alone has no later page to refer to, so it gathers nothing. */
export function caveatBlocks(caveats: Caveat[], { detail }: ReportOptions): Block[] {
  if (caveats.length === 0) return [{ text: 'No check raised a caveat, here or in any calibration used.' }];
  const short = () => (detail === 'summary' ? caveats.map(({ message }) => message) : gathered(caveats));
  return [
    heading('Caveats'),
    { items: areShortened(caveats) ? short() : caveats.map(caveatText), areCaveats: true },
  ];
}
