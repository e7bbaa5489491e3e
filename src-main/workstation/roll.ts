/** Moves a request on to newer data and a later date, and finds what cannot move. */
import type { Caveat } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { describe } from '../../src-core/jobs/framework/fields.ts';
import type { Field, Role } from '../../src-core/jobs/framework/form.ts';
import { isDataReference, isLink, isObject, valueAt } from '../../src-core/jobs/framework/paths.ts';
import { childrenOf, formFor } from '../../src-core/jobs/framework/walk.ts';
import type { IsoDate } from '../../src-core/market/dates.ts';
import type { Run } from '../../src-core/report/run.ts';
import { revisionOf } from '../store/versions.ts';
import { dateOf, hasMoved, type Change } from './newer-data.ts';

const MARKET_ROLES: (Role | undefined)[] = ['spot', 'rate', 'volatility', 'credit'];
const LISTED = 6;

/** A renewed history runs to its new end. A valuation date only moves forward. */
export function rolled(request: unknown, changes: Map<string, Change>, date: IsoDate | undefined): unknown {
  if (Array.isArray(request)) return request.map((item) => rolled(item, changes, date));
  if (!isObject(request)) return request;
  const change = isDataReference(request) ? changes.get(String(request.dataset)) : undefined;
  if (change && hasMoved(change)) {
    const { to, ...reference } = request;
    return { ...reference, dataset: change.after.hash };
  }
  const moved = Object.entries(request).map(([key, value]) => [
    key,
    key === 'valuationDate' && date && date > String(value) ? date : rolled(value, changes, date),
  ]);
  return Object.fromEntries(moved);
}

/** The market data that was typed into a request, each under the label of the outermost field that is all typed. */
function typedMarket(field: Field, value: unknown, inherited?: Role): { label: string; isTable: boolean }[] {
  if (value === undefined || isDataReference(value)) return [];
  const form = formFor(field, value);
  const role = form.role ?? inherited;
  if (!['group', 'list', 'job'].includes(form.control))
    return MARKET_ROLES.includes(role) &&
      !isLink(value) &&
      (typeof value === 'number' || Array.isArray(value))
      ? [{ label: field.label.toLowerCase(), isTable: form.control === 'table' }]
      : [];
  return childrenOf(form, value).flatMap((child) => typedMarket(child, valueAt(value, child.key), role));
}

/** What a reader of the refreshed run must know: revised history, and whatever stayed behind. */
export function rollCaveats(
  runs: Run[],
  repeated: Set<number>,
  changes: Map<string, Change>,
  date: IsoDate | undefined,
): Caveat[] {
  const caveats: Caveat[] = [];
  for (const { before, after } of changes.values()) {
    const [revision, reached] = [revisionOf(before, after), dateOf(after)];
    const about = before.name;
    if (revision) caveats.push({ code: 'revised-history', about, message: `${about}: ${revision}` });
    if (!date || reached === date || (!reached && after.type !== 'curve')) continue;
    if (reached || !hasMoved({ before, after }))
      caveats.push({
        code: 'not-rolled',
        about,
        message: reached
          ? `${about} is as of ${reached}, and the run as of ${date}.`
          : `The curve ${about} has no date and is unchanged, so it did not roll to ${date}.`,
        remedy: 'Refresh again when the files reach the same date.',
      });
  }
  const typed = new Set<string>();
  for (const run of runs) {
    const kind = findKind(run.kind);
    // A calibration's single numbers, such as an average rate or a debt, are not quotes of the day.
    for (const { label, isTable } of typedMarket(describe(kind.schema), run.request))
      if (isTable || kind.section !== 'calibrate') typed.add(label);
    const valued = valueAt(run.input, 'valuationDate');
    if (date && typeof valued === 'string' && (repeated.has(run.id) ? valued > date : valued !== date))
      caveats.push({
        code: 'not-rolled',
        about: run.name,
        message: `The valuation date of ${run.name} stays at ${valued}, though the data now reaches ${date}.`,
      });
  }
  if (typed.size > 0)
    caveats.push({
      code: 'typed-not-rolled',
      message: `Typed values did not roll: ${[...typed].slice(0, LISTED).join(', ')}${typed.size > LISTED ? ' and others' : ''}.`,
      remedy: 'Take them from files or calibrations, or change them in a draft.',
    });
  return caveats;
}
