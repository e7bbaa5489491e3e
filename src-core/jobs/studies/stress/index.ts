import type { z } from 'zod';
import { orRefusal, Refusal, type Caveat } from '../../../errors.ts';
import { FACTORS } from '../../../market/shock.ts';
import { inWords } from '../../../report/format.ts';
import { choice, group, job, number, table, text } from '../../framework/fields.ts';
import { defineJob, type JobContext, type JobKind } from '../../framework/job-kind.ts';
import { joinPath, valueAt, withValueAt } from '../../framework/paths.ts';
import { isUnder } from '../../framework/walk.ts';
import {
  FIGURE_NOTES,
  figureHeading,
  figureIn,
  kindOf,
  passedOn,
  price,
  priceAsGiven,
  shocked,
  studyMethod,
  variablesAt,
  warnIfStepsVary,
  type Variable,
} from '../inner-job.ts';
import { present, type StressResult } from './present.ts';

const DOWNTURN = [
  { name: 'Market falls', field: 'shock.spot', change: 'add', value: -0.2 },
  { name: 'Volatility rises', field: 'shock.volatility', change: 'add', value: 0.1 },
  { name: 'Credit worsens', field: 'shock.spread', change: 'add', value: 0.01 },
] as const;

const USUAL_SCENARIOS = [
  ...DOWNTURN,
  { name: 'Rates rise', field: 'shock.rate', change: 'add', value: 0.01 } as const,
  ...DOWNTURN.map((shock) => ({ ...shock, name: 'Downturn' })),
];

const stressSchema = (pricers: JobKind[]) =>
  group(
    { label: 'Stress test' },
    {
      scenarios: table(
        { label: 'Scenarios', help: 'Rows with the same name make one scenario, and apply in order.' },
        {
          name: text({ label: 'Scenario' }),
          field: text({
            label: 'Input',
            help: 'A dotted path into the job’s input, such as stock.spot. A * stands for every entry, as in underlyings.*.spot. Or a market shock, which is added: shock.spot, shock.volatility, shock.spread, shock.rate or shock.correlation.',
          }),
          change: choice({ label: 'Change' }, { multiply: 'Multiply by', add: 'Add', set: 'Set to' }),
          value: number({ label: 'Value', unit: 'number' }),
        },
      )
        .max(1000)
        .default(USUAL_SCENARIOS),
      figure: text(FIGURE_NOTES).optional(),
      job: job({ label: 'Job' }, pricers),
    },
  );

type StressInput = z.infer<ReturnType<typeof stressSchema>>;
type Change = StressInput['scenarios'][number];

const namesOf = ({ scenarios }: StressInput) => [...new Set(scenarios.map((shock) => shock.name))];

function changed(now: number, { change, value }: Change, { unit }: Variable): number {
  const next = { multiply: now * value, add: now + value, set: value }[change];
  return unit === 'integer' ? Math.round(next) : Number(next.toPrecision(15));
}

/** A warning for each list that a * ranges over, if the scenario moved nothing in some of its entries. */
function entriesLeftOut(job: unknown, shocks: Change[], moved: string[]): Caveat[] {
  const keysOf = shocks.map(({ field }) => field.split('.')).filter((keys) => keys.includes('*'));
  const lists = new Set(keysOf.map((keys) => keys.slice(0, keys.indexOf('*')).join('.')));
  return [...lists].flatMap((list) => {
    const entries = valueAt(job, list);
    const left = (Array.isArray(entries) ? entries : []).flatMap((entry, index) =>
      moved.some((path) => isUnder(path, joinPath(list, index)))
        ? []
        : String(valueAt(entry, 'name') ?? `${list}.${index}`),
    );
    const message = `Not shocked, for lack of the input that the * names: ${left.join(', ')}.`;
    return left.length > 0 ? { code: 'not-shocked', about: list, message } : [];
  });
}

/** The job's input under one scenario, each change in words, and what was not shocked in full. */
function applied(input: StressInput, name: string, pricers: JobKind[]) {
  const changes: string[] = [];
  const caveats: Caveat[] = [];
  const moved: string[] = [];
  let stressed = input.job.input;
  const move = (variable: Variable, shock: Change, row: number): string => {
    const { field, factor, label, unit, base } = variable;
    if (!factor) {
      const given = valueAt(stressed, field);
      const now = typeof given === 'number' ? given : base;
      const next = changed(now, shock, variable);
      stressed = withValueAt(stressed, field, next);
      moved.push(field);
      return `${label} ${inWords(now, unit, 4)} → ${inWords(next, unit, 4)}`;
    }
    if (shock.change !== 'add')
      throw new Refusal(
        `A market shock is added: set scenarios.${row}.change to add.`,
        `scenarios.${row}.change`,
      );
    const outcome = shocked(kindOf(input.job, pricers), stressed, factor, shock.value);
    if (typeof outcome === 'string') return `${FACTORS[factor].label} not shocked. ${outcome}`;
    if (outcome.shortfall)
      caveats.push({ code: 'shock-fell-short', about: field, message: outcome.shortfall });
    stressed = outcome.state;
    return outcome.words;
  };
  input.scenarios.forEach((shock, row) => {
    if (shock.name !== name) return;
    const moves = variablesAt(input.job, pricers, shock.field, `scenarios.${row}.field`).map((variable) =>
      move(variable, shock, row),
    );
    changes.push(moves.length > 1 ? `${moves[0]}, and ${moves.length - 1} more likewise` : moves[0]);
  });
  const shocks = input.scenarios.filter((shock) => shock.name === name);
  return { stressed, changes, caveats: [...entriesLeftOut(input.job.input, shocks, moved), ...caveats] };
}

/** A scenario that cannot be priced is refused, since a table without it would understate the risk. */
function runScenario(input: StressInput, index: number, context: JobContext, pricers: JobKind[]) {
  const name = namesOf(input)[index];
  const { stressed, changes, caveats } = applied(input, name, pricers);
  const kind = kindOf(input.job, pricers);
  const priced = orRefusal(() => price(kind, stressed, context));
  if (!(priced instanceof Refusal))
    return { name, changes, figures: priced.figures, caveats: [...caveats, ...priced.caveats] };
  // A job that has no price as given is refused for its own reason.
  price(kind, input.job.input, context);
  const row = input.scenarios.findIndex((shock) => shock.name === name);
  throw new Refusal(`The scenario "${name}" cannot be priced. ${priced.message}`, `scenarios.${row}.value`);
}

export const stress = (pricers: JobKind[]) =>
  defineJob({
    kind: 'stress',
    title: 'Stress test',
    section: 'study',
    purpose: 'Reprices a job under named scenarios, each of which shocks the market or some of its inputs.',
    method: studyMethod({
      use: 'To put a number on a story, such as a crash that also weakens the counterparty.',
      assumptions: [
        'Each scenario is a full repricing. Its shocks are immediate, and every other input is held as given.',
        'A market shock means the same under every model: its parameters move until its own implied volatility or five-year spread has moved by that much.',
      ],
      equations: [],
    }),
    schema: stressSchema(pricers),
    example: {
      scenarios: USUAL_SCENARIOS,
      job: { kind: pricers[0].kind, input: pricers[0].example },
    },
    split: {
      stage: 'Pricing scenarios',
      count: (input) => namesOf(input).length,
      run: (input, index, context) => runScenario(input, index, context, pricers),
    },
    run(input, context, parts): StressResult {
      const base = priceAsGiven(input, pricers, context, 'there is nothing to stress');
      const { figures, chosen } = base;
      const isNew = ({ message }: Caveat) => !base.caveats.some((known) => known.message === message);
      for (const { name, caveats } of parts)
        for (const caveat of caveats.filter(isNew)) context.warn(passedOn(caveat, `In "${name}": `));
      warnIfStepsVary(
        input.scenarios.map((shock) => shock.field),
        context,
      );
      const accuracyOf = (key: string) =>
        Math.max(...[base, ...parts].map((own) => figureIn(own.figures, key)?.accuracy ?? 0));
      return {
        figures: figures.map((figure) => ({ ...figureHeading(figure), accuracy: accuracyOf(figure.key) })),
        chosen,
        base: figures.map((figure) => Number(figure.value)),
        scenarios: parts.map(({ name, changes, figures: own }) => ({
          name,
          changes,
          values: figures.map(({ key }) => figureIn(own, key)?.value ?? null),
        })),
      };
    },
    present,
    name: ({ figures, chosen, scenarios }) =>
      `${figures[chosen].label} under ${scenarios.length === 1 ? scenarios[0].name : `${scenarios.length} scenarios`}`,
  });
