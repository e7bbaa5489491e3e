/** Which numbers of a job come from a calibration, and how a draw of that calibration replaces them. */
import { Refusal } from '../../../errors.ts';
import type { Random } from '../../../numerics/random.ts';
import { describe } from '../../framework/fields.ts';
import type { JobContext, JobKind } from '../../framework/job-kind.ts';
import { isObject, joinPath, valueAt, withValueAt } from '../../framework/paths.ts';
import type { Offer } from '../../framework/slots.ts';
import { fieldAt, slotsOf } from '../../framework/walk.ts';
import { kindOf } from '../inner-job.ts';
import type { LinkedCalibration, UncertaintyInput } from './schema.ts';

/** Values for paths of the job's input. */
export type Changes = [path: string, value: unknown][];

export interface Binding {
  name: string;
  /** What it is the fit of: "the stock", "IBM". */
  subjects: string[];
  /** How it is drawn or, without `draw`, why it is not. */
  method: string;
  fitted: Changes;
  draw?(random: Random): Changes | null;
}

export const applied = (input: unknown, changes: Changes) =>
  changes.reduce((changed, [path, value]) => withValueAt(changed, path, value), input);

/** The paths of a block's values. A list counts as one. */
const leavesOf = (value: unknown, path = ''): string[] =>
  isObject(value)
    ? Object.entries(value).flatMap(([key, entry]) => leavesOf(entry, joinPath(path, key)))
    : [path];

/** To a millionth, as the fit is made again, perhaps by another release or on another processor. */
function isSame(given: unknown, fitted: unknown): boolean {
  if (typeof given === 'number' && typeof fitted === 'number')
    return Math.abs(given - fitted) <= 1e-6 * Math.abs(fitted);
  if (typeof given !== 'object' || typeof fitted !== 'object' || !given || !fitted) return given === fitted;
  const keys = Object.keys(given);
  return (
    keys.length === Object.keys(fitted).length &&
    keys.every((key) => isSame(valueAt(given, key), valueAt(fitted, key)))
  );
}

/** The offer that fills one input, and those of its values that the input takes. */
function placeOf(
  job: UncertaintyInput['job'],
  kind: JobKind,
  offers: Offer[],
  { fills, linked }: LinkedCalibration,
  row: number,
  at: string,
) {
  const { field: path, part } = fills[row];
  const field = fieldAt(describe(kind.schema), job.input, path);
  const given = valueAt(job.input, path);
  const fitting = (field && given !== undefined ? slotsOf(field) : []).flatMap((slot) =>
    offers.filter((offer) => offer.slot === slot && (part === undefined || offer.part === part)),
  );
  const taken = (offer: Offer) =>
    leavesOf(offer.value).filter((leaf) => {
      const value = valueAt(offer.value, leaf);
      if (typeof value === 'string' || value === undefined) return false;
      return linked ? isSame(valueAt(given, leaf), value) : valueAt(given, leaf) !== undefined;
    });
  const [offer] = linked
    ? fitting.toSorted((a, b) => taken(b).length - taken(a).length)
    : [fitting.find((candidate) => candidate.part === part) ?? fitting[0]];
  if (!field || !offer)
    throw new Refusal(
      `The calibration ${at} has nothing for ${path} in this job.`,
      `${at}.fills.${row}.field`,
    );
  for (const [key, wanted] of Object.entries(offer.implies ?? {})) {
    const set = valueAt(job.input, key) ?? wanted;
    if (set !== wanted)
      throw new Refusal(`job.input.${key} must be ${wanted}, as in ${at}.`, `job.input.${key}`);
  }
  // An entry of a list, such as a book's underlying, goes by its name.
  const entries = path
    .split('.')
    .map((_, depth, keys) => valueAt(job.input, keys.slice(0, depth + 1).join('.')));
  const name = entries.map((entry) => valueAt(entry, 'name')).find((found) => typeof found === 'string');
  return { path, offer, leaves: taken(offer), subject: name ?? `the ${field.label.toLowerCase()}` };
}

export function bind(
  input: UncertaintyInput,
  index: number,
  kinds: { pricer: JobKind; fits: JobKind[] },
  context: JobContext,
): Binding {
  const calibration = (input.calibrations ?? [])[index];
  const kind = kindOf(calibration.job, kinds.fits);
  const fit = context.run(kind, calibration.job.input, true);
  const offersOf = (result: unknown) => kind.offers?.(result, fit.input) ?? [];
  const offers = offersOf(fit.result);
  const places = calibration.fills.map((_, row) =>
    placeOf(input.job, kinds.pricer, offers, calibration, row, `calibrations.${index}`),
  );
  const changesFrom = (others: Offer[]): Changes =>
    places.flatMap(({ path, offer: { slot, part }, leaves }) => {
      const block = others.find((other) => other.slot === slot && other.part === part)?.value;
      return leaves.map((leaf): Changes[number] => [
        leaf ? joinPath(path, leaf) : path,
        valueAt(block, leaf),
      ]);
    });
  const fitted = changesFrom(offers);
  const described = {
    name: calibration.name ?? kind.name(fit.result, fit.input),
    subjects: [...new Set(places.map((place) => place.subject))],
    fitted: calibration.linked ? [] : fitted,
  };
  if (fitted.length === 0) return { ...described, method: 'The job no longer holds any of its values.' };
  const quiet = { ...context, brief: true, warn() {}, progress() {} };
  const redraw =
    kind.redraw?.(fit.result, fit.input, quiet) ?? 'This kind of fit has no sampling distribution.';
  if (typeof redraw === 'string') return { ...described, method: redraw };
  return {
    ...described,
    method: redraw.method,
    draw(random) {
      const result = redraw.draw(random);
      const changes = result === null ? null : changesFrom(offersOf(result));
      return changes?.every(([, value]) => value !== undefined) ? changes : null;
    },
  };
}
