<script lang="ts">
  import type { ExportFormat, Parameters } from '../../../src-main/workstation/api.ts';
  import Menu from '../../components/Menu.svelte';
  import { call } from '../../host/api.ts';
  import { saveFile } from '../../host/output.ts';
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

  async function exportAs(format: ExportFormat) {
    const chosen = await runs();
    if (Array.isArray(chosen) && chosen.length === 0) return;
    const file = await attempt('Exporting', (options) =>
      call('runs.export', { runs: chosen, format, baseline, differencesOnly }, options),
    );
    if (file) await saveFile(file.fileName, file.bytes).catch(report);
  }

  const items = Object.entries(FORMATS).map(([format, [name, detail]]) => ({
    label: name,
    detail,
    run: () => exportAs(format as ExportFormat),
  }));
</script>

<Menu {label} {items} {disabled} />
