import { caveatText, Refusal, type Caveat } from '../../errors.ts';
import type { DataContents, DataSet, DataType } from '../../market/data-set.ts';
import { between, without } from '../../market/series.ts';
import { sum } from '../../numerics/statistics.ts';
import type { DataReference } from './fields.ts';
import type { JobContext, JobKind, JobOutcome } from './job-kind.ts';
import { validate } from './validate.ts';

/** The data sets that an input refers to, by the `dataset` key of each reference. */
export type JobData = Record<string, DataSet & { name: string }>;

export interface ExecuteOptions extends Partial<Pick<JobContext, 'progress' | 'brief'>> {
  data?: JobData;
  /** The job's pieces, when they were computed elsewhere. */
  parts?: PartOutcome[];
  /** The input is what `validate` returned, so a large one need not be checked twice. */
  isValid?: boolean;
}

export interface PartOutcome {
  value: unknown;
  caveats: Caveat[];
}

/** The path to it, which is spelt out only once one is found. */
function firstNonFinite(value: unknown): string[] | null {
  if (typeof value === 'number') return Number.isFinite(value) ? null : [];
  if (typeof value !== 'object' || value === null) return null;
  if (ArrayBuffer.isView(value)) throw new Error('A result holds a typed array, which JSON cannot');
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) {
      const found = firstNonFinite(value[at]);
      if (found) return [String(at), ...found];
    }
    return null;
  }
  for (const key in value) {
    const found = firstNonFinite(value[key as keyof typeof value]);
    if (found) return [key, ...found];
  }
  return null;
}

function contentOf(
  set: JobData[string] | undefined,
  { from, to, omit }: DataReference<DataType>,
  field: string,
) {
  if (!set) throw new Refusal(`The data set of ${field} was not supplied.`, field);
  if (set.type !== 'prices' && set.type !== 'spreads' && set.type !== 'returns') return set.content;
  const { dates, values } = set.content;
  if (!dates) {
    if (from || to || omit) throw new Refusal(`${set.name} (${field}) has no dates to choose by.`, field);
    return set.content;
  }
  const series = without(between({ dates, values }, from, to), omit);
  if (series.dates.length > 0) return series;
  const window = [from && `from ${from}`, to && `up to ${to}`].filter(Boolean).join(' ');
  throw new Refusal(
    `${set.name} (${field}) has no dates ${window}: it runs from ${dates[0]} to ${dates.at(-1)}.`,
    field,
  );
}

function contextFor(
  { data = {}, progress = () => {}, brief = false }: ExecuteOptions,
  caveats: Caveat[],
): JobContext {
  return {
    brief,
    progress,
    run: (kind, input, briefly) => execute(kind, input, { data, brief: briefly }),
    data: <Type extends DataType>(reference: DataReference<Type>, field: string) =>
      contentOf(data[reference.dataset], reference, field) as DataContents[Type],
    dataName: (reference) => data[reference.dataset]?.name ?? reference.dataset,
    warn: (caveat) => void caveats.push(caveat),
  };
}

/** One piece of a job that splits. The input has been validated. */
export function executePart(
  kind: JobKind,
  input: unknown,
  index: number,
  options: ExecuteOptions,
): PartOutcome {
  const caveats: Caveat[] = [];
  return { value: kind.split?.run(input, index, contextFor(options, caveats)), caveats };
}

/** Each piece's share of the work. None for a job that does not split. */
export function sharesOfParts({ split }: JobKind, input: unknown): number[] {
  const sizes = split?.sizes?.(input) ?? new Array<number>(split?.count(input) ?? 0).fill(1);
  const whole = sum(sizes);
  return sizes.map((size) => size / whole);
}

function executeParts(kind: JobKind, input: unknown, options: ExecuteOptions): PartOutcome[] {
  let done = 0;
  return sharesOfParts(kind, input).map((share, index) => {
    options.progress?.(done, kind.split?.stage ?? '');
    done += share;
    return executePart(kind, input, index, { ...options, progress: undefined });
  });
}

/** Validates and runs a job whose links and files have been resolved. */
export function execute(kind: JobKind, rawInput: unknown, options: ExecuteOptions = {}): JobOutcome {
  const input = options.isValid ? rawInput : validate(kind.schema, rawInput);
  const parts = options.parts ?? executeParts(kind, input, options);
  const caveats = parts.flatMap((part) => part.caveats);
  const result = kind.run(
    input,
    contextFor(options, caveats),
    parts.map((part) => part.value),
  );
  const broken = firstNonFinite(result)?.join('.');
  if (broken) throw new Refusal(`These inputs are too extreme to compute: ${broken} is not a finite number.`);
  const byText = new Map(caveats.map((caveat) => [caveatText(caveat), caveat]));
  return { input, result, warnings: [...byText.keys()], caveats: [...byText.values()] };
}
