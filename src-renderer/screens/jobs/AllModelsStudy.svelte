<script lang="ts">
  import { isUnder } from '../../../src-core/jobs/framework/walk.ts';
  import type { KindInfo } from '../../../src-main/workstation/api.ts';
  import { inForce } from '../../forms/conditions.ts';
  import { draftOf, studyKey } from '../../state/drafts.ts';
  import { exampleValues } from '../../state/examples.ts';
  import { LiveJob } from '../../state/live-job.svelte.ts';
  import { remember, setting } from '../../state/settings.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import LiveAnswer from './LiveAnswer.svelte';
  import { kindsStudiedBy, type StudyProps } from './studies.ts';

  let { job, tabs }: StudyProps = $props();

  /** What another model brings of its own. */
  const NAMES = ['counterparty', 'stock', 'market', 'correlation'];

  const key = $derived(studyKey('all-models', job.kind));
  const choices = $derived(setting<{ chosen?: Record<string, boolean>; matchVolatility?: boolean }>(key, {}));
  const { chosen = {}, matchVolatility = true } = $derived(choices);
  const exampleIn = (info: KindInfo) => exampleValues(info, draftOf(info));
  const own = $derived(workspace.kind(job.kind));
  /** An example's counterparty stands beside the user's own only on request. */
  const others = $derived(
    kindsStudiedBy('all-models')
      .flatMap((kind) => (kind === job.kind ? [] : (workspace.kind(kind) ?? [])))
      .map((info) => {
        const isExample = exampleIn(info).paths.some((path) => NAMES.some((name) => isUnder(path, name)));
        const isOn = chosen[info.kind] ?? (!isExample || (own !== undefined && exampleIn(own).isWhole));
        return { info, isExample, isOn };
      }),
  );

  const live = new LiveJob(() => {
    const jobs = others.flatMap(({ info, isOn }) =>
      isOn ? { kind: info.kind, input: inForce(info.form, draftOf(info)) } : [],
    );
    return { kind: 'all-models', input: { jobs: [job, ...jobs], matchVolatility } };
  });

  const choose = (kind: string, isOn: boolean) =>
    remember(key, { ...choices, chosen: { ...chosen, [kind]: isOn } });
</script>

<LiveAnswer {live} {tabs}>
  {#snippet controls()}
    <div class="card padded row">
      {#each others as { info: { kind, title }, isExample, isOn } (kind)}
        <label class="inline">
          <input type="checkbox" checked={isOn} onchange={() => choose(kind, !isOn)} />{title}
          {#if isExample}<span class="tag">example</span>{/if}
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
        its own form. To give them all one counterparty, use Price.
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
