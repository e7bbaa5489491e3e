/** Fits to a file of many names' quotes, in which one name that fails does not stop the rest. */
import { contractsOn } from '../../calibration/cds/market.ts';
import { orRefusal, Refusal, toProblem } from '../../errors.ts';
import type { Rate } from '../../market/discount-curve.ts';
import { CdsContract } from '../../models/cds/contract.ts';
import { groupBy } from '../../numerics/grouping.ts';
import { maturityDayOf } from '../fields/cds.ts';
import type { JobContext, Redraw } from '../framework/job-kind.ts';
import { tableOf } from '../framework/presenting.ts';
import { nameOf } from './named-curves.ts';

export interface LeftOut {
  name: string | null;
  reason: string;
}

const LISTED = 5;

/** The contract of each row's tenor or date. `table` and `column` name the cell in a refusal. */
export function contractsByRow(
  dates: Parameters<typeof maturityDayOf>[1],
  rate: Rate,
  [table, column, label]: [table: string, column: string, label: string],
): (tenor: string, row: number) => CdsContract {
  const contractOn = contractsOn(dates.valuationDate, rate);
  const known = new Map<string, CdsContract>();
  return (tenor, row) => {
    const contract =
      known.get(tenor) ??
      contractOn(maturityDayOf(tenor, dates, `${label} in row ${row + 1}`, `${table}.${row}.${column}`));
    known.set(tenor, contract);
    return contract;
  };
}

/** In the order first met. The job is refused only when every name is. */
export function fitEach<Quote extends { name: string | null }, Fit>(
  quotes: Quote[],
  fit: (own: Quote[]) => Fit,
  context: JobContext,
): { fits: Fit[]; refused: LeftOut[] } {
  const byName = groupBy(quotes, ({ name }) => name);
  const failures: { name: string | null; refusal: Refusal }[] = [];
  const fits = [...byName].flatMap(([name, own], index) => {
    context.progress(index / byName.size, 'Fitting curves');
    const fitted = orRefusal(() => fit(own));
    if (!(fitted instanceof Refusal)) return [fitted];
    failures.push({ name, refusal: fitted });
    return [];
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

export const leftOutTable = (refused: LeftOut[]) =>
  refused.length > 0 &&
  tableOf('Left out', refused, [
    ['Name', nameOf],
    ['Reason', 'reason'],
  ]);

/** For a fit that is made again, and has been heard once already. */
export const quietly = (context: JobContext): JobContext => ({
  ...context,
  brief: true,
  warn() {},
  progress() {},
});

export function unlessRefused<Value>(compute: () => Value): Value | null {
  const value = orRefusal(compute);
  return value instanceof Refusal ? null : value;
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
