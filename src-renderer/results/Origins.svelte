<!-- Whom a result is about, and as of when. -->
<script lang="ts">
  import type { Origin } from '../../src-core/report/run.ts';

  let { origins }: { origins: Origin[] } = $props();

  const NAMES_LISTED = 3;
  const few = (texts: string[]) =>
    texts.slice(0, NAMES_LISTED).join(', ') +
    (texts.length > NAMES_LISTED ? ` and ${texts.length - NAMES_LISTED} more` : '');

  const isTyped = ({ run, evidence }: Origin) => run === null && evidence.every(({ file }) => file === null);
  const unique = (texts: string[]) => [...new Set(texts)];
  /** A run that fills several fields is named once, under the first. */
  const distinct = $derived(
    [
      ...Map.groupBy(
        origins.filter((origin) => !isTyped(origin)),
        ({ run, name }) => `${run} ${name}`,
      ).values(),
    ].map((own) => ({ ...own[0], overridden: own.flatMap(({ overridden }) => overridden) })),
  );
</script>

{#if distinct.length > 0}
  <ul aria-label="Sources">
    {#each Map.groupBy(distinct, ({ label }) => label) as [label, own] (label)}
      {@const dates = unique(own.flatMap(({ asOf }) => asOf ?? [])).sort()}
      <li>
        <span class="muted">{label}</span>
        <strong>{few(unique(own.map(({ name }) => name)))}</strong>
        <span class="muted">{unique([...dates.slice(0, 1), ...dates.slice(-1)]).join(' to ')}</span>
        {#if own.some(({ overridden }) => overridden.length > 0)}<span class="tag">overridden</span>{/if}
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 2px 18px;
    margin: -4px 0;
    padding: 0 2px;
    font-size: 12px;
    list-style: none;
    overflow-wrap: anywhere;
  }
  strong {
    font-weight: 600;
  }
</style>
