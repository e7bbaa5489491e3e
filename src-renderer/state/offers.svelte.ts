/** What linked runs supply, so that a form can show the values behind a link. */
import { SvelteMap } from 'svelte/reactivity';
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { isLink, isObject, overlay, valueAt, type Link } from '../../src-core/jobs/framework/paths.ts';
import type { Offer } from '../../src-core/jobs/framework/slots.ts';
import { childrenOf, formFor, slotsOf, trimmedTo } from '../../src-core/jobs/framework/walk.ts';
import type { RunOffers } from '../../src-main/workstation/api.ts';
import { call } from '../host/api.ts';

const known = new SvelteMap<number | string, RunOffers>();
const asked: Record<number | string, Promise<void>> = {};

export function keepOffers(offers: RunOffers): void {
  known.set(offers.run.id, offers);
}

/** Undefined until it has loaded. A run that is missing stays so, and the job's refusal names it. */
export function offersOf(run: number | string): RunOffers | undefined {
  asked[run] ??= call('runs.offers', { run }).then(
    (offers) => void known.set(run, offers),
    () => {},
  );
  return known.get(run);
}

export function offerOf(field: Field, link: Link): Offer | undefined {
  const offers = offersOf(link.run)?.offers.filter(
    (offer) => link.part === undefined || offer.part === link.part,
  );
  return slotsOf(field).flatMap((slot) => offers?.filter((candidate) => candidate.slot === slot) ?? [])[0];
}

export function blockOf(field: Field, link: Link): unknown {
  const offer = offerOf(field, link);
  return offer && trimmedTo(field, offer.value);
}

/** The values that a link stands for, with what was typed over them. */
export function unlinked(field: Field, link: Link): unknown {
  const { run, part, ...overrides } = link;
  const block = blockOf(field, link);
  return isObject(block) || block === undefined ? overlay(block, overrides) : block;
}

/** An input with every link replaced by its values. */
export function resolved(field: Field, given: unknown): unknown {
  const value = isLink(given) ? unlinked(field, given) : given;
  const form = formFor(field, value);
  if (form.control === 'list' && Array.isArray(value)) return value.map((item) => resolved(form.item, item));
  if (form.control !== 'group' || !isObject(value)) return value;
  const entries = childrenOf(form).map((child) => [child.key, resolved(child, valueAt(value, child.key))]);
  return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined));
}
