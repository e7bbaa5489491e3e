<script lang="ts">
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import type { Link } from '../../src-core/jobs/framework/paths.ts';
  import Icon from '../components/Icon.svelte';
  import IconButton from '../components/IconButton.svelte';
  import { go } from '../state/navigation.svelte.ts';
  import { offerOf, offersOf, unlinked } from '../state/offers.svelte.ts';
  import { getForm } from './context.ts';

  let { field, path, link }: { field: Field; path: string; link: Link } = $props();

  const form = getForm();
  const run = $derived(offersOf(link.run)?.run);
  const offer = $derived(offerOf(field, link));
  const isLinkOnly = $derived(field.control === 'group' && field.fields.length === 0);
</script>

<div class="chip row">
  <Icon name="link" />
  <span class="grow">
    <button
      class="link"
      title={run?.name}
      disabled={!run}
      onclick={() => run && go({ screen: 'run', id: run.id })}
    >
      #{run?.id ?? link.run}
      {offer?.name ?? run?.name ?? ''}{link.part && link.part !== offer?.name ? `: ${link.part}` : ''}
    </button>
    {#if offer?.asOf}<span class="date">as of {offer.asOf}</span>{/if}
  </span>
  <IconButton
    icon="close"
    label="Unlink {field.label}{isLinkOnly ? '' : ' and keep its values'}"
    onclick={() => form.set(path, isLinkOnly ? undefined : unlinked(field, link))}
  />
</div>

<style>
  .date {
    color: var(--muted);
    white-space: nowrap;
  }
  .chip {
    gap: 6px;
    margin: 2px 0 4px;
    padding: 0 0 0 7px;
    border-radius: var(--radius);
    background: var(--accent-soft);
    color: var(--accent);
    font-size: 12px;
  }
</style>
