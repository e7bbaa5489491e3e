<script lang="ts">
  import { inEveryEntry, SHOCK_INPUTS } from '../../../src-core/jobs/framework/numeric-inputs.ts';
  import Icon from '../../components/Icon.svelte';
  import IconButton from '../../components/IconButton.svelte';
  import NumberInput from '../../forms/NumberInput.svelte';
  import { choose, followed, requestOf, type Chosen } from '../../state/chosen-inputs.ts';
  import { studyKey } from '../../state/drafts.ts';
  import { LiveJob } from '../../state/live-job.svelte.ts';
  import { remember, setting } from '../../state/settings.svelte.ts';
  import FigureChooser from './FigureChooser.svelte';
  import InputChooser from './InputChooser.svelte';
  import LiveAnswer from './LiveAnswer.svelte';
  import { chosenAmong, startOf, type StudyProps } from './studies.ts';

  let { job, numbers, figures, tabs }: StudyProps = $props();

  interface Shock extends Chosen {
    name: string;
    change: string;
    value: unknown;
  }

  interface Stress {
    scenarios?: Shock[];
    figure?: string;
  }

  const CHANGES = { multiply: 'Multiply by', add: 'Add', set: 'Set to' };
  const shockOn = (name: string): Shock => ({ name, field: 'shock.spread', change: 'add', value: 0.01 });
  const usual = $derived(startOf('stress', 'scenarios') as Shock[]);

  const offered = $derived([
    ...SHOCK_INPUTS,
    ...numbers.filter((number) => !number.every),
    ...inEveryEntry(numbers),
    ...numbers.filter((number) => number.every),
  ]);
  const key = $derived(studyKey('stress', job.kind));
  const stress = $derived.by(() => {
    const { scenarios, figure } = setting<Stress>(key, {});
    return {
      scenarios: scenarios?.map((shock) => followed(shock, numbers)) ?? usual,
      figure: chosenAmong(figures, figure),
    };
  });
  const request = $derived(requestOf(stress));
  const live = new LiveJob(() => ({ kind: 'stress', input: { ...(JSON.parse(request) as Stress), job } }));

  const change = (changes: Stress) => remember(key, { ...stress, ...changes });
  const edit = (row: number, changes: Partial<Shock>) =>
    change({ scenarios: stress.scenarios.with(row, { ...stress.scenarios[row], ...changes }) });
  const add = () =>
    change({
      scenarios: [...stress.scenarios, shockOn(`Scenario ${stress.scenarios.length + 1}`)],
    });
</script>

<LiveAnswer {live} {tabs}>
  {#snippet controls()}
    <div class="card padded shocks">
      {#each stress.scenarios as shock, row (row)}
        <input
          aria-label="Scenario, row {row + 1}"
          value={shock.name}
          oninput={({ currentTarget }) => edit(row, { name: currentTarget.value })}
        />
        <InputChooser
          label="Input, row {row + 1}"
          numbers={offered}
          path={shock.field}
          onchoose={(number) =>
            number && edit(row, { ...choose(number), ...(number.factor && { change: 'add', value: 0 }) })}
        />
        <select
          aria-label="Change, row {row + 1}"
          value={shock.change}
          disabled={SHOCK_INPUTS.some(({ path }) => path === shock.field)}
          onchange={({ currentTarget }) => edit(row, { change: currentTarget.value })}
        >
          {#each Object.entries(CHANGES) as [value, label] (value)}<option {value}>{label}</option>{/each}
        </select>
        <NumberInput
          aria-label="Value, row {row + 1}"
          aria-invalid={live.trouble?.field === `scenarios.${row}.value`}
          value={shock.value}
          unit={(shock.change !== 'multiply' &&
            offered.find((number) => number.path === shock.field)?.unit) ||
            'number'}
          onvalue={(value) => edit(row, { value })}
        />
        <IconButton
          icon="close"
          label="Remove row {row + 1}"
          disabled={stress.scenarios.length === 1}
          onclick={() => change({ scenarios: stress.scenarios.toSpliced(row, 1) })}
        />
      {/each}
      <div class="rest row">
        <button class="quiet" onclick={add}><Icon name="plus" />Add a shock</button>
        <span class="note grow">Rows with one name make one scenario.</span>
        <FigureChooser {figures} figure={stress.figure} onchoose={(figure) => change({ figure })} />
      </div>
    </div>
  {/snippet}
</LiveAnswer>

<style>
  .shocks {
    display: grid;
    grid-template-columns: minmax(100px, 1fr) minmax(140px, 2fr) 104px 118px 24px;
    gap: 4px 6px;
    align-items: center;
    padding-block: 10px;
  }
  .rest {
    grid-column: 1 / -1;
  }
</style>
