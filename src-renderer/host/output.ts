/** What leaves the window: files and the clipboard. */
import type { Table } from '../../src-core/report/presentation.ts';
import { delimitedTable } from '../../src-core/report/spreadsheet-text.ts';
import { toast } from '../state/toasts.svelte.ts';
import { bridge, valueOf } from './api.ts';

export async function saveFile(name: string, content: Uint8Array | string): Promise<void> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const path = valueOf(await bridge.saveFile(name, bytes));
  if (path) toast(`Exported ${path}`);
}

/** Through the copy event, which needs no permission. Numbers keep every digit. */
export function copyTable(table: Table): void {
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', delimitedTable(table, '\t').join('\n'));
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  toast(
    copied
      ? `Copied ${table.rows.length} rows. Paste them into a spreadsheet.`
      : 'The browser did not allow the copy.',
  );
}
