<script lang="ts">
  import { inForce } from '../../forms/conditions.ts';
  import { draftOf, studyKey } from '../../state/drafts.ts';
  import { LiveJob } from '../../state/live-job.svelte.ts';
  import { remember, setting } from '../../state/settings.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import LiveAnswer from './LiveAnswer.svelte';
  import { kindsStudiedBy, type StudyProps } from './studies.ts';

  let { job, tabs }: StudyProps = $props();

  const key = $derived(studyKey('all-models', job.kind));
  const choices = $derived(setting<{ without?: string[]; matchVolatility?: boolean }>(key, {}));
  const { without = [], matchVolatility = true } = $derived(choices);
  const others = $derived(
    kindsStudiedBy('all-models').flatMap((kind) => (kind === job.kind ? [] : (workspace.kind(kind) ?? []))),
  );

  const live = new LiveJob(() => {
    const chosen = others.filter(({ kind }) => !without.includes(kind));
    const jobs = [
      job,
      ...chosen.map((info) => ({ kind: info.kind, input: inForce(info.form, draftOf(info)) })),
    ];
    return { kind: 'all-models', input: { jobs, matchVolatility } };
  });

  const toggle = (kind: string) =>
    remember(key, {
      ...choices,
      without: without.includes(kind) ? without.filter((other) => other !== kind) : [...without, kind],
    });
</script>

<LiveAnswer {live} {tabs}>
  {#snippet controls()}
    <div class="card padded row">
      {#each others as { kind, title } (kind)}
        <label class="inline">
          <input type="checkbox" checked={!without.includes(kind)} onchange={() => toggle(kind)} />{title}
        </label>
      {/each}
      <label class="inline">
        <input
          type="checkbox"
          checked={matchVolatility}
          onchange={() => remember(key, { ...choices, matchVolatility: !matchVolatility })}
        />
        Match the default-free price
      </label>
      <p class="note">
        The contract, the spot and the rate come from this form. Each other model takes its counterparty from
        its own form.
      </p>
    </div>
  {/snippet}
</LiveAnswer>

<style>
  div {
    flex-wrap: wrap;
    gap: 6px 16px;
    padding-block: 10px;
  }
</style>
