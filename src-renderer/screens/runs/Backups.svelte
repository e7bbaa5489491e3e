<script lang="ts">
  import { inWords } from '../../../src-core/report/format.ts';
  import type { Backup } from '../../../src-main/store/backups.ts';
  import Dialog from '../../components/Dialog.svelte';
  import Notice from '../../components/Notice.svelte';
  import { call } from '../../host/api.ts';
  import { query } from '../../state/query.svelte.ts';
  import { writeSettings } from '../../state/settings.svelte.ts';
  import { attempt } from '../../state/toasts.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import { localTime } from './actions.ts';

  const REASONS: Record<Backup['reason'], string> = {
    daily: 'Daily',
    manual: 'Made by you',
    'before-restore': 'Before a restore',
  };

  let isOpen = $state(false);
  let chosen = $state.raw<Backup>();
  const found = query((options) => workspace.fresh(call('backups.list', {}, options)));
  const warning = $derived(found.value?.warning);

  function show(open: boolean) {
    [isOpen, chosen] = [open, undefined];
    if (open) void workspace.changed();
  }

  async function backUp() {
    await attempt('Backing up', () => call('backups.make', {}));
    await workspace.changed();
  }

  async function restore({ name }: Backup) {
    writeSettings();
    if (!(await attempt('Restoring', () => call('backups.restore', { name })))) return;
    // Every screen holds something of the workspace as it was.
    location.hash = '';
    location.reload();
  }
</script>

<button class="link clipped" class:unsafe={warning} title={warning} onclick={() => show(true)}>
  {warning ? 'Workspace at risk' : 'Backups'}
</button>

{#if isOpen}
  <Dialog title="Backups of {workspace.fileName}" onclose={() => show(false)}>
    <div class="content">
      {#if warning}<Notice tone="warning">{warning}</Notice>{/if}
      {#if chosen}
        <p>
          Restore the workspace as it was on {localTime(chosen.madeAt)}? Running jobs are cancelled. The
          workspace as it is now is kept as a backup, so you can come back to it.
        </p>
      {:else if found.value}
        <p class="note">
          One is made on each day of work, and the last five are kept in {found.value.folder}. They share the
          workspace’s disk, so copy one elsewhere from time to time.
        </p>
        {#each found.value.backups as backup (backup.name)}
          <div class="row">
            <span class="grow">{localTime(backup.madeAt)}</span>
            <span class="note">{REASONS[backup.reason]} · {inWords(backup.bytes / 1e6, 'number', 2)} MB</span>
            <button onclick={() => (chosen = backup)}>Restore…</button>
          </div>
        {:else}
          <p>There is none yet.</p>
        {/each}
      {/if}
    </div>
    {#snippet footer()}
      {#if chosen}
        {@const backup = chosen}
        <button onclick={() => (chosen = undefined)}>Cancel</button>
        <button class="primary" onclick={() => restore(backup)}>Restore</button>
      {:else}
        <button class="primary" onclick={backUp}>Back up now</button>
      {/if}
    {/snippet}
  </Dialog>
{/if}

<style>
  .content {
    display: grid;
    gap: 8px;
    padding: 14px;
    overflow-wrap: anywhere;
  }
  .unsafe {
    color: var(--warning);
    font-weight: 600;
  }
</style>
