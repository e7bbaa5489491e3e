/** Fits to a file of many names' quotes, in which one name that fails does not stop the rest. */
import { Refusal, toProblem } from '../../errors.ts';
import type { Table } from '../../report/presentation.ts';
import type { JobContext, Redraw } from '../framework/job-kind.ts';
import { UNNAMED } from './named-curves.ts';

export interface LeftOut {
  name: string | null;
  reason: string;
}

const LISTED = 5;

/** In the order first met. The job is refused only when every name is. */
export function fitEach<Quote extends { name: string | null }, Fit>(
  quotes: Quote[],
  fit: (own: Quote[]) => Fit,
  context: JobContext,
): { fits: Fit[]; refused: LeftOut[] } {
  const byName = new Map<string | null, Quote[]>();
  for (const quote of quotes) {
    if (!byName.has(quote.name)) byName.set(quote.name, []);
    byName.get(quote.name)?.push(quote);
  }
  const failures: { name: string | null; refusal: Refusal }[] = [];
  const fits = [...byName].flatMap(([name, own], index) => {
    context.progress(index / byName.size, 'Fitting curves');
    try {
      return [fit(own)];
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      failures.push({ name, refusal });
      return [];
    }
  });
  if (fits.length === 0) {
    const [first, ...others] = failures.map(({ refusal }) => toProblem(refusal));
    throw Refusal.of({ ...first, others });
  }
  for (const { name, refusal } of failures.slice(0, LISTED)) {
    const message = `${name ?? 'The curve with no name'} is left out. ${refusal.message}`;
    context.warn({ code: 'name-left-out', about: name ?? undefined, message, fix: refusal.fix });
  }
  if (failures.length > LISTED)
    context.warn({
      code: 'name-left-out',
      message: `${failures.length} names are left out in all. The result lists them.`,
    });
  return { fits, refused: failures.map(({ name, refusal }) => ({ name, reason: refusal.message })) };
}

export function leftOutTables(refused: LeftOut[]): Table[] {
  const rows = refused.map(({ name, reason }) => [name ?? UNNAMED, reason]);
  return rows.length > 0
    ? [{ title: 'Left out', columns: [{ label: 'Name' }, { label: 'Reason' }], rows }]
    : [];
}

/** For a fit that is made again, and has been heard once already. */
export const quietly = (context: JobContext): JobContext => ({
  ...context,
  brief: true,
  warn() {},
  progress() {},
});

export function unlessRefused<Value>(compute: () => Value): Value | null {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}

/** `refit` adds `move()` to each quote, and fits them again. A draw that loses a name is given up. */
export function redrawQuotes<Result extends { curves?: unknown[] }>(
  result: Result,
  bidAsk: number | undefined,
  context: JobContext,
  refit: (move: () => number, quiet: JobContext) => Result,
): Redraw<Result> | string {
  if (!bidAsk) return 'Its quotes are taken as exact. Give the fit a bid-ask spread to draw inside it.';
  return {
    method: 'Each quote drawn evenly inside its bid-ask spread',
    draw(random) {
      const drawn = unlessRefused(() => refit(() => bidAsk * (random.uniform() - 0.5), quietly(context)));
      return drawn?.curves?.length === result.curves?.length ? drawn : null;
    },
  };
}
