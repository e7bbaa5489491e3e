<script lang="ts">
  import { studyKey } from '../../state/drafts.ts';
  import { LiveJob } from '../../state/live-job.svelte.ts';
  import { remember, setting } from '../../state/settings.svelte.ts';
  import FigureChooser from './FigureChooser.svelte';
  import LiveAnswer from './LiveAnswer.svelte';
  import { chosenAmong, type StudyProps } from './studies.ts';

  let { job, figures, tabs }: StudyProps = $props();

  const key = $derived(studyKey('greeks', job.kind));
  const figure = $derived(chosenAmong(figures, setting<{ figure?: string }>(key, {}).figure));
  const live = new LiveJob(() => ({ kind: 'greeks', input: { figure, job } }));
</script>

<LiveAnswer {live} {tabs}>
  {#snippet controls()}
    <div class="row">
      <FigureChooser {figures} {figure} onchoose={(chosen) => remember(key, { figure: chosen })} />
    </div>
  {/snippet}
</LiveAnswer>
