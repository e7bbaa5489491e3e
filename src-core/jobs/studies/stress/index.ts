import type { z } from 'zod';
import { Refusal } from '../../../errors.ts';
import { inWords } from '../../../report/format.ts';
import {
  chosenFigure,
  FIGURE_NOTES,
  kindOf,
  price,
  priceOrReason,
  studyMethod,
  variablesAt,
  warnIfStepsVary,
  type Variable,
} from '../inner-job.ts';
import { choice, group, job, number, table, text } from '../../framework/fields.ts';
import { defineJob, type JobContext, type JobKind } from '../../framework/job-kind.ts';
import { valueAt, withValueAt } from '../../framework/paths.ts';
import { present, type Scenario, type StressResult } from './present.ts';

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
            help: 'A dotted path into the job’s input, such as stock.spot. A * stands for every entry, as in underlyings.*.spot.',
          }),
          change: choice({ label: 'Change' }, { multiply: 'Multiply by', add: 'Add', set: 'Set to' }),
          value: number({ label: 'Value', unit: 'number' }),
        },
      ).max(1000),
      figure: text(FIGURE_NOTES).optional(),
      job: job({ label: 'Job' }, pricers),
    },
  );

type StressInput = z.infer<ReturnType<typeof stressSchema>>;
type Shock = StressInput['scenarios'][number];

const namesOf = ({ scenarios }: StressInput) => [...new Set(scenarios.map((shock) => shock.name))];

function shocked(now: number, { change, value }: Shock, { unit }: Variable): number {
  const next = { multiply: now * value, add: now + value, set: value }[change];
  return unit === 'integer' ? Math.round(next) : Number(next.toPrecision(15));
}

/** A warning for each list that a * ranges over, if the scenario moved nothing in some of its entries. */
function entriesLeftOut(job: unknown, shocks: Shock[], moved: string[]): string[] {
  const lists = new Set(shocks.flatMap(({ field }) => (field.includes('.*') ? field.split('.*')[0] : [])));
  return [...lists].flatMap((list) => {
    const entries = valueAt(job, list);
    const left = (Array.isArray(entries) ? entries : []).flatMap((entry, index) =>
      moved.some((path) => path.startsWith(`${list}.${index}.`))
        ? []
        : String(valueAt(entry, 'name') ?? `${list}.${index}`),
    );
    return left.length > 0 ? `Not shocked, for lack of the input that the * names: ${left.join(', ')}.` : [];
  });
}

/** A scenario that cannot be priced is refused, since a table without it would understate the risk. */
function runScenario(input: StressInput, index: number, context: JobContext, pricers: JobKind[]) {
  const name = namesOf(input)[index];
  const changes: string[] = [];
  const moved: string[] = [];
  let stressed = input.job.input;
  input.scenarios.forEach((shock, row) => {
    if (shock.name !== name) return;
    const moves = variablesAt(input.job, pricers, shock.field, `scenarios.${row}.field`).map((variable) => {
      const now = Number(valueAt(stressed, variable.field));
      const next = shocked(now, shock, variable);
      stressed = withValueAt(stressed, variable.field, next);
      moved.push(variable.field);
      return `${variable.label} ${inWords(now, variable.unit, 4)} → ${inWords(next, variable.unit, 4)}`;
    });
    changes.push(moves.length > 1 ? `${moves[0]}, and ${moves.length - 1} more likewise` : moves[0]);
  });
  const kind = kindOf(input.job, pricers);
  const priced = priceOrReason(kind, stressed, context);
  if (typeof priced !== 'string') {
    const shocks = input.scenarios.filter((shock) => shock.name === name);
    const warnings = [...entriesLeftOut(input.job.input, shocks, moved), ...priced.warnings];
    return { name, changes, figures: priced.figures, warnings };
  }
  // A job that has no price as given is refused for its own reason.
  price(kind, input.job.input, context);
  const row = input.scenarios.findIndex((shock) => shock.name === name);
  throw new Refusal(`The scenario "${name}" cannot be priced. ${priced}`, `scenarios.${row}.value`);
}

export const stress = (pricers: JobKind[]) =>
  defineJob({
    kind: 'stress',
    title: 'Stress test',
    section: 'study',
    purpose: 'Reprices a job under named scenarios, each of which shocks some of its inputs.',
    method: studyMethod({
      use: 'To put a number on a story, such as a crash that also weakens the counterparty.',
      assumptions: [
        'Each scenario is a full repricing. Its shocks are immediate, and every other input is held as given.',
      ],
      equations: [],
    }),
    schema: stressSchema(pricers),
    example: {
      scenarios: [
        { name: 'Crash', field: 'stock.spot', change: 'multiply', value: 0.8 },
        { name: 'Crash', field: 'counterparty.assets', change: 'multiply', value: 0.9 },
        { name: 'Rates up', field: 'rate', change: 'add', value: 0.01 },
      ],
      job: { kind: pricers[0].kind, input: pricers[0].example },
    },
    split: {
      stage: 'Pricing scenarios',
      count: (input) => namesOf(input).length,
      run: (input, index, context) => runScenario(input, index, context, pricers),
    },
    run(input, context, parts): StressResult {
      const base = price(kindOf(input.job, pricers), input.job.input, context);
      const underStress = parts.flatMap(({ name, warnings }) =>
        warnings
          .filter((warning) => !base.warnings.includes(warning))
          .map((warning) => `In "${name}": ${warning}`),
      );
      for (const warning of [...base.warnings, ...underStress]) context.warn(warning);
      warnIfStepsVary(
        input.scenarios.map((shock) => shock.field),
        context,
      );
      const figures = base.figures.filter((figure) => figure.value !== null);
      if (figures.length === 0)
        throw new Refusal('The job has no answer as given, so there is nothing to stress.', 'job');
      const valuesIn = (own: typeof figures): Scenario['values'] =>
        figures.map(({ label }) => {
          const { value } = own.find((figure) => figure.label === label) ?? {};
          return typeof value === 'number' ? value : null;
        });
      const accuracyOf = (label: string) =>
        Math.max(
          ...[base, ...parts].map(
            (own) => own.figures.find((figure) => figure.label === label)?.accuracy ?? 0,
          ),
        );
      return {
        figures: figures.map(({ label, unit = 'number' }) => ({ label, unit, accuracy: accuracyOf(label) })),
        chosen: chosenFigure(
          figures.map((figure) => figure.label),
          input.figure,
        ),
        base: figures.map((figure) => Number(figure.value)),
        scenarios: parts.map(({ name, changes, figures: own }) => ({ name, changes, values: valuesIn(own) })),
      };
    },
    present,
    name: ({ figures, chosen, scenarios }) =>
      `${figures[chosen].label} under ${scenarios.length === 1 ? scenarios[0].name : `${scenarios.length} scenarios`}`,
  });
