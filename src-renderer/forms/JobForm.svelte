<script lang="ts">
  import type { Problem } from '../../src-core/errors.ts';
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import { valueAt } from '../../src-core/jobs/framework/paths.ts';
  import { implausibleValues } from '../../src-core/jobs/framework/plausible.ts';
  import { childrenOf, isUnder } from '../../src-core/jobs/framework/walk.ts';
  import { withLink } from '../state/linking.ts';
  import { keepOffers, resolved } from '../state/offers.svelte.ts';
  import { isWithin, setForm, type Form } from './context.ts';
  import FieldLabel from './FieldLabel.svelte';
  import Fields from './Fields.svelte';
  import { spotFor } from './spot.ts';
  import { stepsPerYearIn } from './summaries.ts';
  import { withValues } from './values.ts';

  interface Props {
    root: Field;
    input: unknown;
    problems: Problem[];
    /** Stands where the help is, until a field has the focus. */
    purpose: string;
    example?: { paths: string[]; isWhole: boolean };
    onsweep?: Form['sweep'];
    /** `paths` are those that the user set. */
    oninput(input: unknown, paths: string[]): void;
  }

  let { root, input, problems, purpose, example, onsweep, oninput }: Props = $props();

  let focused = $state.raw<Field>();
  const queries = $derived(implausibleValues(root, input, true));
  const set = (values: Record<string, unknown>) => oninput(withValues(input, values), Object.keys(values));

  setForm({
    get root() {
      return root;
    },
    get input() {
      return input;
    },
    get problems() {
      return problems;
    },
    get queries() {
      return queries;
    },
    get examples() {
      return example && !example.isWhole ? example.paths : [];
    },
    get stepsPerYear() {
      return Number(valueAt(input, 'stepsPerYear') ?? stepsPerYearIn(input));
    },
    get sweep() {
      return onsweep;
    },
    needsLook: (path) =>
      problems.some((found) => isWithin(found, path)) ||
      queries.some(({ about = '' }) => isUnder(about, path)),
    set: (path, value) => set({ [path]: value }),
    apply: (fix) => set(fix.set),
    link(field, path, source, offer) {
      keepOffers(source);
      oninput(withLink({ form: root, input, examples: example?.paths }, field, path, source, offer), [path]);
    },
    spot: (path, row) => spotFor(root, resolved(root, input), path, row),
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
