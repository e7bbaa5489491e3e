<script lang="ts">
  import type { ExportFormat, Parameters } from '../../../src-main/workstation/api.ts';
  import Dialog from '../../components/Dialog.svelte';
  import Menu from '../../components/Menu.svelte';
  import { call } from '../../host/api.ts';
  import { saveFile } from '../../host/output.ts';
  import { remember, setting } from '../../state/settings.svelte.ts';
  import { attempt, report } from '../../state/toasts.svelte.ts';

  type Request = Parameters<'runs.export'>;

  interface Props extends Pick<Request, 'baseline' | 'differencesOnly'> {
    /** Asked only when a format is chosen, because it may have to save a run first. */
    runs(): Request['runs'] | Promise<Request['runs']>;
    label?: string;
    disabled?: boolean;
  }

  let { runs, label = 'Export', disabled, baseline, differencesOnly }: Props = $props();

  const FORMATS: Record<ExportFormat, [string, string]> = {
    pdf: ['PDF', 'A report to print or send'],
    html: ['HTML', 'The same report as one web page'],
    xlsx: ['Excel', 'Tables and chart data as real numbers'],
    csv: ['CSV', 'Every digit, as text'],
    json: ['JSON', 'Inputs and results, for programs'],
    cwbundle: ['Bundle', 'With sources and data, for another workspace'],
  };

  type Choices = Pick<Request, 'detail' | 'title' | 'comment' | 'currency'>;

  let isChoosing = $state(false);
  const choices = $state<Choices>({ detail: 'full', title: '', comment: '', currency: '' });
  /** Only the firm is remembered: another report's title, comment or currency would be wrong in this one. */
  const firm = $derived(setting('reportFirm', ''));

  async function exportAs(format: ExportFormat, own: Choices = {}) {
    const request = { ...own, firm, format, baseline, differencesOnly };
    isChoosing = false;
    const chosen = await runs();
    if (Array.isArray(chosen) && chosen.length === 0) return;
    const file = await attempt('Exporting', (options) =>
      call('runs.export', { runs: chosen, ...request }, options),
    );
    if (file) await saveFile(file.fileName, file.bytes).catch(report);
    for (const warning of file?.warnings ?? []) report(warning);
  }

  const items = [
    ...Object.entries(FORMATS).map(([format, [name, detail]]) => ({
      label: name,
      detail,
      run: () => exportAs(format as ExportFormat),
    })),
    { label: 'Customise…', detail: 'Summary only, title, firm and comment', run: () => (isChoosing = true) },
  ];
</script>

<Menu {label} {items} {disabled} />

{#if isChoosing}
  <Dialog title="Customise the report" onclose={() => (isChoosing = false)}>
    <div class="choices">
      <label>
        Contents
        <select bind:value={choices.detail}>
          <option value="full">Full: summary, evidence and appendix</option>
          <option value="summary">Summary only</option>
        </select>
      </label>
      <label>Title<input bind:value={choices.title} maxlength="200" placeholder="The run’s name" /></label>
      <label>
        Firm
        <input
          value={firm}
          maxlength="200"
          placeholder="Remembered for later reports"
          oninput={({ currentTarget }) => remember('reportFirm', currentTarget.value)}
        />
      </label>
      <label>
        Currency
        <input bind:value={choices.currency} maxlength="12" placeholder="If the run does not state it" />
      </label>
      <label>Comment<textarea bind:value={choices.comment} maxlength="5000" rows="4"></textarea></label>
    </div>
    {#snippet footer()}
      {#each ['xlsx', 'html', 'pdf'] as const as format (format)}
        <button class:primary={format === 'pdf'} onclick={() => exportAs(format, choices)}>
          Export {FORMATS[format][0]}
        </button>
      {/each}
    {/snippet}
  </Dialog>
{/if}

<style>
  .choices {
    display: grid;
    gap: 10px;
    padding: 14px;
  }
  label {
    display: grid;
    grid-template-columns: 80px 1fr;
    align-items: baseline;
  }
</style>
