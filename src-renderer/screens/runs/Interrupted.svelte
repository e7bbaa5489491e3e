<script lang="ts">
  import type { InterruptedJob } from '../../../src-main/workstation/api.ts';
  import Notice from '../../components/Notice.svelte';
  import { call } from '../../host/api.ts';
  import { draftIn, openAsDraft } from '../../state/drafts.ts';
  import { attempt } from '../../state/toasts.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import { localTime } from './actions.ts';

  async function dismiss({ id }: InterruptedJob) {
    await attempt('Dismissing', () => call('jobs.dismiss', { id }));
    await workspace.changed();
  }
</script>

{#each workspace.interrupted as job (job.id)}
  {@const run = { kind: job.kind, request: job.input, input: job.input }}
  <Notice tone="warning">
    <div class="row">
      <span class="grow">
        Interrupted: {workspace.kind(job.kind)?.title ?? job.kind}, started {localTime(job.startedAt)}. It
        left no result.
      </span>
      {#if draftIn(run).info}
        <button
          class="link"
          onclick={() => {
            openAsDraft(run, 'The form holds the interrupted job.');
            void dismiss(job);
          }}
        >
          Run it again
        </button>
      {/if}
      <button class="link" onclick={() => dismiss(job)}>Dismiss</button>
    </div>
  </Notice>
{/each}
