<script lang="ts">
  import type { Problem } from '../../src-core/errors.ts';
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import { withValueAt } from '../../src-core/jobs/framework/paths.ts';
  import { childrenOf } from '../../src-core/jobs/framework/walk.ts';
  import { setForm } from './context.ts';
  import FieldLabel from './FieldLabel.svelte';
  import Fields from './Fields.svelte';

  interface Props {
    root: Field;
    input: unknown;
    problems: Problem[];
    /** Stands where the help is, until a field has the focus. */
    purpose: string;
    oninput(input: unknown): void;
  }

  let { root, input, problems, purpose, oninput }: Props = $props();

  let focused = $state.raw<Field>();

  setForm({
    get problems() {
      return problems;
    },
    set: (path, value) => oninput(withValueAt(input, path, value)),
    explain: (field) => (focused = field),
  });
</script>

<div class="scroll fields"><Fields fields={childrenOf(root)} path="" value={input} /></div>
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<p class="help note" tabindex="0" aria-live="polite">
  {#if focused?.help}<strong><FieldLabel field={focused} /></strong> {focused.help}{:else}{purpose}{/if}
</p>

<style>
  .fields {
    padding: 6px 14px 12px;
    overflow-x: hidden;
  }
  .help {
    flex: none;
    height: 66px;
    padding: 7px 14px;
    overflow: auto;
    border-top: 1px solid var(--line);
    background: var(--sunken);
  }
  strong {
    margin-right: 3px;
    color: var(--text);
    font-weight: 600;
  }
</style>
