<script lang="ts">
  import { SHOCK_INPUTS, type NumericInput } from '../../../src-core/jobs/framework/numeric-inputs.ts';
  import NumberInput from '../../forms/NumberInput.svelte';
  import { choose, followed, requestOf, type Chosen } from '../../state/chosen-inputs.ts';
  import { studyKey } from '../../state/drafts.ts';
  import { LiveJob } from '../../state/live-job.svelte.ts';
  import { remember, setting } from '../../state/settings.svelte.ts';
  import FigureChooser from './FigureChooser.svelte';
  import InputChooser from './InputChooser.svelte';
  import LiveAnswer from './LiveAnswer.svelte';
  import { chosenAmong, likelyInput, type StudyProps } from './studies.ts';

  let { job, numbers, figures, tabs }: StudyProps = $props();

  interface Range extends Chosen {
    from?: unknown;
    to?: unknown;
    points?: unknown;
    values?: number[];
  }

  interface Sweep {
    x?: Range;
    y?: Range;
    figure?: string;
  }

  const AXES = [
    { key: 'x', label: 'Vary', points: 21 },
    { key: 'y', label: 'And', points: 5 },
  ] as const;
  const SHOCK_RANGES = {
    spot: [-0.3, 0.3],
    volatility: [-0.05, 0.15],
    rate: [-0.02, 0.02],
    correlation: [-0.2, 0.2],
    spread: [0, 0.04],
  };
  const PARTS = { from: 'From', to: 'To', points: 'Points' };

  function rangeAround(number: NumericInput, points: number): Range {
    const { role, factor, value, unit } = number;
    const reach = Math.abs(value) / 2 || (unit === 'percent' || unit === 'bp' ? 0.02 : 0.5);
    const around = [value - reach, value + reach].map((end) => Number(end.toPrecision(2)));
    const isCorrelation = role === 'correlation' && Math.abs(value) <= 1;
    const [from, to] = factor ? SHOCK_RANGES[factor] : isCorrelation ? [-0.9, 0.9] : around;
    return { ...choose(number), from, to, points };
  }

  const offered = $derived([...numbers, ...SHOCK_INPUTS]);
  const key = $derived(studyKey('sweep', job.kind));
  const sweep = $derived.by((): Sweep => {
    const { x, y, figure } = setting<Sweep>(key, {});
    const first = likelyInput(numbers);
    return {
      x: x ? followed(x, numbers) : first && rangeAround(first, AXES[0].points),
      y: y && followed(y, numbers),
      figure: chosenAmong(figures, figure),
    };
  });
  const request = $derived(requestOf(sweep));
  const live = new LiveJob(() => ({ kind: 'sweep', input: { ...(JSON.parse(request) as Sweep), job } }));

  const change = (changes: Sweep) => remember(key, { ...sweep, ...changes });

  /** A list of values, as a job file may give, becomes the range that it spans. */
  const asRange = ({ values, ...range }: Range): Range =>
    values ? { ...range, from: Math.min(...values), to: Math.max(...values), points: values.length } : range;
</script>

<LiveAnswer {live} {tabs}>
  {#snippet controls()}
    <div class="card padded axes">
      {#each AXES as axis (axis.key)}
        {@const given = sweep[axis.key]}
        <span class="muted">{axis.label}</span>
        <InputChooser
          label={axis.key === 'x' ? 'First input' : 'Second input'}
          numbers={offered}
          path={given?.field}
          none={axis.key === 'y' ? 'No second input' : undefined}
          onchoose={(number) => change({ [axis.key]: number && rangeAround(number, axis.points) })}
        />
        {#if given}
          {@const range = asRange(given)}
          {#each ['from', 'to', 'points'] as const as part (part)}
            <label class="inline">
              <span class="muted">{PARTS[part]}</span>
              <NumberInput
                value={range[part]}
                unit={part === 'points'
                  ? 'integer'
                  : (offered.find((number) => number.path === range.field)?.unit ?? 'number')}
                showUnit={part !== 'points'}
                data-path="{axis.key}.{part}"
                aria-invalid={live.trouble?.field === `${axis.key}.${part}`}
                onvalue={(value) => change({ [axis.key]: { ...range, [part]: value } })}
              />
            </label>
          {/each}
        {/if}
      {/each}
      <div class="rest row">
        <FigureChooser {figures} figure={sweep.figure} onchoose={(figure) => change({ figure })} />
        <span class="note">A second input with more than 8 points makes a heat map.</span>
      </div>
    </div>
  {/snippet}
</LiveAnswer>

<style>
  .axes {
    display: grid;
    grid-template-columns: 38px minmax(120px, 340px) repeat(2, minmax(120px, 160px)) 96px;
    gap: 6px 8px;
    align-items: center;
    padding-block: 10px;
  }
  .rest {
    grid-column: 1 / -1;
  }
</style>
