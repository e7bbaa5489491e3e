<!-- What stands under a value: how it was read, what is wrong with it, and what else it may mean. -->
<script lang="ts">
  import type { Problem } from '../../src-core/errors.ts';
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import Complaint from './Complaint.svelte';
  import { getForm } from './context.ts';
  import { readTyped, type Reading } from './typed.ts';

  interface Props {
    field: Field;
    path: string;
    value: unknown;
    /** Of what was last typed here. */
    last?: Reading;
    problem?: Problem;
    id?: string;
  }

  let { field, path, value, last, problem, id }: Props = $props();

  const form = getForm();
  const reading = $derived(
    last && last.value === value ? last : typeof value === 'string' ? readTyped(value, field) : undefined,
  );
  const query = $derived(form.queries.find(({ about }) => about === path));
  const sweep = $derived(reading?.several && form.sweep);
  /** A percentage that was typed before there was a spot. */
  const ofSpot = $derived(
    reading?.trouble && typeof value === 'string'
      ? readTyped(value, field, { spot: form.spot(path) }).value
      : undefined,
  );
</script>

{#snippet choices()}
  {#each reading?.choices ?? [] as choice (choice.label)}
    <button class="link" onclick={() => form.set(path, choice.value)}>{choice.label}</button>
  {/each}
{/snippet}

{#if reading?.trouble}
  <p {id} class="remark trouble" data-complaint>
    {reading.trouble}
    {#if typeof ofSpot === 'number'}<button class="link" onclick={() => form.set(path, ofSpot)}>
        Use {value} of the spot
      </button>{/if}
    {#if sweep}<button class="link" onclick={() => sweep(path, reading.several ?? [])}>
        Sweep them
      </button>{/if}
    {@render choices()}
  </p>
{:else}
  {#if reading?.note && reading.value === value}<p class="remark muted" data-reading>
      {reading.note}
      {@render choices()}
    </p>{/if}
  <Complaint {problem} {id} />
  {#if query}
    {@const { fix } = query}
    <p class="remark query" data-query>
      {#if !problem}{query.message}{/if}
      {#if fix}<button class="link" onclick={() => form.apply(fix)}>{fix.label}</button>{/if}
    </p>
  {/if}
{/if}

<style>
  .trouble {
    color: var(--danger);
  }
  .query {
    color: var(--warning);
  }
</style>
