<!-- The interval that a price's linked calibrations leave open. -->
<script lang="ts" module>
  import { isLink } from '../../../src-core/jobs/framework/paths.ts';

  export const hasLinks = (input: unknown): boolean =>
    isLink(input) || (typeof input === 'object' && input !== null && Object.values(input).some(hasLinks));
</script>

<script lang="ts">
  import { studyKey } from '../../state/drafts.ts';
  import { LiveJob } from '../../state/live-job.svelte.ts';
  import { remember, setting } from '../../state/settings.svelte.ts';
  import FigureChooser from './FigureChooser.svelte';
  import LiveAnswer from './LiveAnswer.svelte';
  import { chosenAmong, type StudyProps } from './studies.ts';

  let { job, figures, tabs }: StudyProps = $props();

  const DRAWS = [100, 400, 2000];

  const key = $derived(studyKey('uncertainty', job.kind));
  const choices = $derived(setting<{ figure?: string; draws?: number }>(key, {}));
  const figure = $derived(chosenAmong(figures, choices.figure));
  const draws = $derived(choices.draws ?? DRAWS[0]);
  const live = new LiveJob(() => ({ kind: 'uncertainty', input: { draws, figure, job } }));
</script>

<LiveAnswer {live} {tabs}>
  {#snippet controls()}
    <div class="row">
      <FigureChooser
        {figures}
        {figure}
        onchoose={(chosen) => remember(key, { ...choices, figure: chosen })}
      />
      <label class="inline">
        <span class="muted">Draws</span>
        <select
          value={draws}
          onchange={(event) => remember(key, { ...choices, draws: Number(event.currentTarget.value) })}
        >
          {#each DRAWS as count (count)}<option value={count}>{count}</option>{/each}
        </select>
      </label>
    </div>
  {/snippet}
</LiveAnswer>
