/** Follows a desk's recipe on the pool. Its steps become ordinary runs, which are saved with it or not at all. */
import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { caveatText, toProblem, type Caveat } from '../../../src-core/errors.ts';
import { listed } from '../../../src-core/jobs/book/names.ts';
import type { BookInput } from '../../../src-core/jobs/book/schema.ts';
import { desk as kind } from '../../../src-core/jobs/desk/index.ts';
import { recipe } from '../../../src-core/jobs/desk/recipe.ts';
import type { DeskResult } from '../../../src-core/jobs/desk/result.ts';
import type { Recipe, DeskStep, StepOutcome } from '../../../src-core/jobs/desk/steps.ts';
import { needed, surveyOf } from '../../../src-core/jobs/desk/survey.ts';
import { describe } from '../../../src-core/jobs/framework/fields.ts';
import { isDataReference, withValueAt, type JsonObject } from '../../../src-core/jobs/framework/paths.ts';
import { implausibleValues } from '../../../src-core/jobs/framework/plausible.ts';
import { validate } from '../../../src-core/jobs/framework/validate.ts';
import { fieldAt } from '../../../src-core/jobs/framework/walk.ts';
import { originOfData } from '../../../src-core/jobs/origins.ts';
import { priceCaveats, spreadCaveats } from '../../../src-core/market/series-checks.ts';
import { STEP_TAG, type Run } from '../../../src-core/report/run.ts';
import type { SourcedData } from '../../store/data-sets.ts';
import { isHistory } from '../../store/versions.ts';
import { computeResult, computeRun, workspaceSources, type ComputedRun } from '../compute.ts';
import type { Expanded } from '../save.ts';
import type { Call, Services } from '../services.ts';
import type { OpenDesk } from './files.ts';
import { isFault, type ReadDesk } from './reading.ts';

type Perform = (step: DeskStep, call: Call) => Promise<StepOutcome>;

/** For a step that is not saved, whose input needs no data. */
export const performer =
  (services: Services): Perform =>
  async ({ kind: stepKind, input, moved }, call) => {
    const options = { ...call, background: true };
    if (!moved) return { ...(await computeResult(services, stepKind, input, {}, options)), input };
    return {
      input,
      result: await services.pool.run('effects', { input: input as BookInput, moved }, options),
      caveats: [],
    };
  };

/** Each batch's steps run side by side. */
export async function followOnPool<Result>(
  steps: Recipe<Result>,
  perform: Perform,
  call: Call,
): Promise<Result> {
  const failed = new AbortController();
  const signal = AbortSignal.any([failed.signal, ...(call.signal ? [call.signal] : [])]);
  setMaxListeners(0, signal);
  try {
    let [next, start] = [steps.next(), 0];
    while (!next.done) {
      const { stage, upTo, steps: batch } = next.value;
      const done = batch.map(() => 0);
      const report = (position: number, fraction: number) => {
        done[position] = Math.max(fraction, done[position]);
        const share = done.reduce((total, part) => total + part) / done.length;
        call.onProgress?.({ fraction: start + (upTo - start) * share, stage });
      };
      const outcomes = await Promise.all(
        batch.map((step, position) =>
          perform(step, { signal, onProgress: ({ fraction }) => report(position, fraction) })
            .catch((error: unknown) => {
              if (!isFault(error)) throw error;
              return { error: toProblem(error) };
            })
            .finally(() => report(position, 1)),
        ),
      );
      [next, start] = [steps.next(outcomes), upTo];
    }
    return next.value;
  } finally {
    failed.abort();
  }
}

/**
 * How the files were read, once for each file and kind of warning. The checks of a whole history are left out: the
 * stretch that is used has its own.
 */
function fileCaveats(sets: SourcedData[]): Caveat[] {
  const found = sets.flatMap((set) => {
    const checks = isHistory(set) ? (set.type === 'prices' ? priceCaveats : spreadCaveats)(set.content) : [];
    const own = set.caveats ?? set.warnings.map((message) => ({ code: message, message }));
    return own
      .filter(
        (caveat) =>
          caveat.code !== 'latest-date' && !checks.some((check) => caveatText(check) === caveatText(caveat)),
      )
      .map((caveat) => ({ caveat, set }));
  });
  return [...Map.groupBy(found, ({ caveat, set }) => `${caveat.code} ${set.sourceFile}`).values()].map(
    ([{ caveat, set }, ...others]) => {
      const more = others.filter((other) => other.set !== set).map((other) => other.set.name);
      const texts = [caveat, ...others.filter((other) => other.set === set).map((other) => other.caveat)].map(
        caveatText,
      );
      return {
        code: set.caveats ? caveat.code : 'data-file',
        about: set.sourceFile,
        message: `${set.sourceFile}: ${texts.join(' ')}${more.length > 0 ? ` Likewise for ${listed(more)}.` : ''}`,
      };
    },
  );
}

export interface DeskOptions extends Call {
  /** The run whose series this one joins, and whose steps it takes over where nothing has changed. */
  earlier?: Run;
  /** What the change is measured from. */
  baseline?: DeskResult;
  caveats?: Caveat[];
}

export async function computeDesk(
  services: Services,
  { request, files }: OpenDesk,
  read: ReadDesk,
  { earlier, baseline, caveats: known = [], ...call }: DeskOptions,
): Promise<Expanded> {
  const { input, dataSets, terms } = read;
  const started = performance.now();
  const sets = new Map(dataSets.map(({ set }) => [set.hash, set]));
  const workspace = workspaceSources(services);
  const sources = {
    ...workspace,
    dataSet: (key: number | string, field: string) => sets.get(String(key)) ?? workspace.dataSet(key, field),
  };
  /** Until they are saved, steps go by negative ids. */
  const ids = new Map<string, number>();
  const steps = new Map<number, ComputedRun>();

  /** The first date that any fit took from each history. */
  const starts = new Map<unknown, unknown>();

  const unchanged = ({ key, kind: stepKind, input: given }: DeskStep) => {
    const link = earlier?.links.find(({ field }) => field === key);
    const run = link && services.store.runs.get(link.run);
    const isSame = run?.version === services.version && run.kind === stepKind.kind;
    return isSame &&
      isDeepStrictEqual(run.input, JSON.parse(JSON.stringify(validate(stepKind.schema, given))))
      ? run
      : null;
  };
  const perform: Perform = async (step, stepCall) => {
    const { key, links = [] } = step;
    if (key === undefined) return performer(services)(step, stepCall);
    for (const window of Object.values(step.input as JsonObject).filter(isDataReference))
      starts.set(window.dataset, [window.from, starts.get(window.dataset)].sort()[0]);
    const id = -ids.size - 1;
    const old = unchanged(step);
    ids.set(key, old?.id ?? id);
    if (old) return old;
    const options = { ...stepCall, sources, noteIfLong: false, background: true };
    const run = await computeRun(services, step.kind.kind, step.input, options);
    const linked = links.map(({ field, step: source, part }) => ({
      field,
      run: Number(ids.get(source)),
      part,
    }));
    steps.set(id, {
      ...run,
      name: (step.name ?? run.name).slice(0, 200),
      tags: [STEP_TAG],
      links: linked.map(({ field, run: source }) => ({ field, run: source })),
      request: linked.reduce((own, { field, ...link }) => withValueAt(own, field, link), run.request),
    });
    return run;
  };

  const form = describe(kind.schema);
  const found = [...known, ...implausibleValues(form, request), ...read.caveats, ...terms.caveats];
  const result = await followOnPool(
    recipe(input, { ...read.context, warn: (caveat) => found.push(caveat) }, baseline),
    perform,
    call,
  );
  const histories = new Set(needed(surveyOf(input, read.context), input).map(({ dataset }) => dataset));
  const used = dataSets.filter(({ set }) => !isHistory(set) || histories.has(set.hash));
  const quoted = new Set(result.names.map(({ credit }) => credit));
  /** Only what was used: the stretch that was fitted, a spread's last value, and the quotes of the desk's own names. */
  const originOf = ({ field, set }: ReadDesk['dataSets'][number]) => {
    const to = result.asOf;
    const from =
      set.type === 'spreads' ? set.content.dates.findLast((date) => date <= to) : starts.get(set.hash);
    const origin = originOfData(field, fieldAt(form, input, field)?.label ?? field, set, { from, to });
    const isByName = set.type === 'cds-quotes' || set.type === 'bond-quotes';
    return { ...origin, evidence: origin.evidence.filter(({ name }) => !isByName || quoted.has(name)) };
  };
  const byText = new Map(
    [...found, ...fileCaveats(used.map(({ set }) => set))].map((caveat) => [caveatText(caveat), caveat]),
  );
  const presentation = kind.present(result, input);
  const wasNamed = earlier && earlier.name !== kind.name(earlier.result, earlier.input);
  return {
    uid: randomUUID(),
    kind: kind.kind,
    name: wasNamed ? earlier.name : kind.name(result, input),
    note: '',
    tags: earlier?.tags ?? [],
    starred: false,
    createdAt: new Date().toISOString(),
    request: { ...(request as JsonObject), ...(terms.request as JsonObject) },
    input,
    result,
    presentation,
    headline: presentation.headline,
    warnings: [...byText.keys()],
    caveats: [...byText.values()],
    origins: [...used.map(originOf), ...terms.origins],
    links: [
      ...terms.links,
      ...[...ids].flatMap(([field, run]) => (run > 0 || steps.has(run) ? [{ field, run }] : [])),
    ],
    dataSets,
    seed: input.simulation.seed,
    version: services.version,
    elapsedMs: performance.now() - started,
    expansion: {
      steps: [...steps].sort(([a], [b]) => b - a),
      files,
      asOf: result.asOf,
      earlier: earlier?.id,
    },
  };
}
