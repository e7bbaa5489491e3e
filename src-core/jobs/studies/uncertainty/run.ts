import { orRefusal, Refusal } from '../../../errors.ts';
import { Random } from '../../../numerics/random.ts';
import { inWords } from '../../../report/format.ts';
import type { Subject } from '../../../report/presentation.ts';
import { histogram, spreadOf, type Spread } from '../../../risk/uncertainty.ts';
import type { JobContext, JobKind } from '../../framework/job-kind.ts';
import { withValueAt } from '../../framework/paths.ts';
import { chosenFigure, figureHeading, passedOn, price, type FigureHeading } from '../inner-job.ts';
import { applied, bind, type Binding, type Changes } from './binding.ts';
import type { UncertaintyInput } from './schema.ts';

export interface UncertainFigure extends Spread {
  /** At the fitted parameters. */
  value: number;
}

export interface UncertaintyResult {
  /** An `UncertainFigure` at each figure's own path in the job's result. */
  figures: Record<string, UncertainFigure>;
  headline: FigureHeading[];
  /** The position in `headline` of the figure that is charted. */
  chosen: number;
  histogram: ReturnType<typeof histogram>;
  /** In the order of each figure's `shares`. One that is not `drawn` is held as fitted, and `method` says why. */
  calibrations: (Pick<Binding, 'name' | 'subjects' | 'method'> & { drawn: boolean })[];
  /** Those that were priced. */
  draws: number;
  subject?: Subject;
}

export interface Kinds {
  pricer: JobKind;
  fits: JobKind[];
}

/** A draw's figures by key. */
type Values = Record<string, number>;

export interface DrawsPart {
  bindings: (UncertaintyResult['calibrations'][number] & { fitted: Changes; rejected: number })[];
  together: Values[];
  /** For each calibration. */
  alone: Values[][];
  /** Why draws could not be priced. */
  refusals: string[];
}

/** Each fits the calibrations again, so there are few. */
export const PARTS = 4;
/** One draw in this many is also priced for each calibration alone, and at least `FEWEST_ALONE` are. */
const ALONE_EVERY = 4;
const FEWEST_ALONE = 20;
const MOST_PRICES = 20_000;
const ATTEMPTS = 10;
const FEWEST_PRICED = 10;
/** Losing more of the draws than this narrows the interval noticeably. */
const MOST_LOST = 0.05;

const aloneDraws = ({ draws }: UncertaintyInput) => Math.max(Math.ceil(draws / ALONE_EVERY), FEWEST_ALONE);

function checkSize(input: UncertaintyInput): number {
  const count = input.calibrations?.length ?? 0;
  if (count === 0) {
    throw new Refusal(
      'The job links to no calibration, so nothing is known of how uncertain its parameters are. Take them from a calibration’s run first.',
      'job',
      [],
      'no-calibrations',
    );
  }
  const prices = input.draws + count * aloneDraws(input);
  if (prices <= MOST_PRICES) return count;
  throw new Refusal(
    `${input.draws} draws (draws) of ${count} calibrations need ${prices} prices, and the limit is ${MOST_PRICES}. Take fewer draws.`,
    'draws',
  );
}

/** Every `PARTS`-th draw. Each draw of each calibration has its own random numbers. */
export function drawPart(
  input: UncertaintyInput,
  part: number,
  kinds: Kinds,
  context: JobContext,
): DrawsPart {
  const count = checkSize(input);
  const bound = Array.from({ length: count }, (_, index) => bind(input, index, kinds, context));
  const base = applied(
    input.job.input,
    bound.flatMap((binding) => binding.fitted),
  );
  const found: DrawsPart = {
    bindings: bound.map(({ draw, ...binding }) => ({ ...binding, drawn: draw !== undefined, rejected: 0 })),
    together: [],
    alone: bound.map(() => []),
    refusals: [],
  };
  const drawn = found.bindings.filter((binding) => binding.drawn).length;
  const priced = (changes: Changes): Values => {
    const { figures } = price(kinds.pricer, applied(base, changes), context);
    return Object.fromEntries(
      figures.flatMap(({ key, value }) => (typeof value === 'number' ? [[key, value]] : [])),
    );
  };
  for (let draw = part; drawn > 0 && draw < input.draws; draw += PARTS) {
    context.progress(draw / input.draws, 'Drawing');
    const changes = bound.map((binding, index) => {
      const random = new Random(input.seed, draw * count + index);
      for (let attempt = 0; binding.draw && attempt < ATTEMPTS; attempt++) {
        const own = binding.draw(random);
        if (own) return own;
        found.bindings[index].rejected++;
      }
      return binding.draw ? null : [];
    });
    if (!changes.every((own) => own !== null)) {
      found.refusals.push(`${bound[changes.indexOf(null)].name} could not be fitted again.`);
      continue;
    }
    const together = orRefusal(() => priced(changes.flat()));
    if (together instanceof Refusal) {
      found.refusals.push(together.message);
      continue;
    }
    found.together.push(together);
    changes.forEach((own, index) => {
      if (own.length === 0 || (drawn > 1 && draw >= aloneDraws(input))) return;
      const alone = drawn > 1 ? orRefusal(() => priced(own)) : together;
      if (!(alone instanceof Refusal)) found.alone[index].push(alone);
    });
  }
  return found;
}

function warnOfGaps(input: UncertaintyInput, parts: DrawsPart[], context: JobContext): void {
  parts[0].bindings.forEach(({ name, drawn, method }, index) => {
    const rejected = parts.reduce((total, part) => total + part.bindings[index].rejected, 0);
    if (!drawn)
      context.warn({
        code: 'held-as-fitted',
        about: name,
        message: `${name} is held as fitted, so the interval leaves out its uncertainty. ${method}`,
      });
    if (rejected > 2 * MOST_LOST * input.draws) {
      context.warn({
        code: 'draws-rejected',
        about: name,
        message: `${inWords(rejected / (rejected + input.draws), 'percent', 2)} of the draws of ${name} gave no usable fit and were drawn again, so the interval is too narrow.`,
        remedy: 'Fit it to more data.',
      });
    }
  });
  const needed = Math.round(2 / (1 - input.confidence)) - 1;
  if (input.draws < needed) {
    context.warn({
      code: 'few-draws',
      about: 'draws',
      message: `${input.draws} draws cannot reach the tails of a ${inWords(input.confidence, 'percent')} interval, so it is too narrow.`,
      remedy: `Take at least ${needed}.`,
    });
  }
  const refusals = parts.flatMap((part) => part.refusals);
  if (refusals.length === 0) return;
  const effect = refusals.length > MOST_LOST * input.draws ? ', so the interval is too narrow' : '';
  context.warn({
    code: 'draws-not-priced',
    about: 'draws',
    message: `${refusals.length} of the ${input.draws} draws could not be priced and are left out${effect}. The first: ${refusals[0]}`,
  });
}

export function run(
  input: UncertaintyInput,
  pricer: JobKind,
  context: JobContext,
  parts: DrawsPart[],
): UncertaintyResult {
  const [{ bindings }] = parts;
  const base = price(
    pricer,
    applied(
      input.job.input,
      bindings.flatMap((binding) => binding.fitted),
    ),
    context,
  );
  if (!bindings.some((binding) => binding.drawn)) {
    const reasons = bindings.map(({ name, method }) => `${name}: ${method}`);
    throw new Refusal(
      `None of the job’s calibrations can be drawn. ${reasons.join(' ')}`,
      'job',
      [],
      'no-calibrations',
    );
  }
  const together = parts.flatMap((part) => part.together);
  const valuesOf = (draws: Values[], key: string) => draws.flatMap((values) => values[key] ?? []);
  const figures = base.figures.filter(
    ({ key, value }) => value !== null && valuesOf(together, key).length >= FEWEST_PRICED,
  );
  if (figures.length === 0) {
    const [reason = 'The job has no answer as given.'] = parts.flatMap((part) => part.refusals);
    throw new Refusal(`Too few draws could be priced. ${reason}`, 'job', [], 'draws-not-priced');
  }
  for (const caveat of base.caveats) context.warn(passedOn(caveat));
  warnOfGaps(input, parts, context);
  const partial = figures.filter(
    ({ key }) => valuesOf(together, key).length < (1 - MOST_LOST) * together.length,
  );
  for (const { key, label } of partial) {
    const message = `${label} has a value in only ${valuesOf(together, key).length} of the draws, and its interval is of those.`;
    context.warn({ code: 'figure-missing-in-draws', about: key, message });
  }

  const chosen = chosenFigure(figures, input.figure, pricer);
  const spread = (key: string) =>
    spreadOf(
      valuesOf(together, key),
      bindings.map((_, index) =>
        valuesOf(
          parts.flatMap((part) => part.alone[index]),
          key,
        ),
      ),
      input.confidence,
    );
  return {
    figures: figures.reduce<unknown>(
      (all, { key, value }) => withValueAt(all, key, { value, ...spread(key) }),
      {},
    ) as UncertaintyResult['figures'],
    headline: figures.map(figureHeading),
    chosen,
    histogram: histogram(valuesOf(together, figures[chosen].key)),
    calibrations: bindings.map(({ name, subjects, method, drawn }) => ({ name, subjects, method, drawn })),
    draws: together.length,
    subject: pricer.present(base.result, base.input).subject,
  };
}
