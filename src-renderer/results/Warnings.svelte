<!-- Warnings, with those of one code gathered and each remedy as a button. -->
<script lang="ts">
  import { caveatText, type Caveat, type Fix } from '../../src-core/errors.ts';
  import Notice from '../components/Notice.svelte';

  interface Props {
    warnings: string[];
    /** The same in coded form, where that is known. */
    caveats?: Caveat[];
    onfix?: (fix: Fix) => void;
  }

  let { warnings, caveats, onfix }: Props = $props();

  const AT_FIRST = 3;
  let showAll = $state(false);
  const all = $derived(caveats ?? warnings.map((message, index): Caveat => ({ code: `${index}`, message })));
  /** One of each kind, those that can be fixed first. */
  const firsts = (some: Caveat[]) =>
    [...Map.groupBy(some, ({ code }, index) => (code === 'note' ? index : code)).values()]
      .map(([first]) => first)
      .toSorted((a, b) => Number(!a.fix) - Number(!b.fix));
  /** Those that came with links were seen at their fits, and must not push the answer off the screen. */
  const shown = $derived.by(() => {
    const { own = [], linked = [] } = Object.groupBy(all, ({ via, code }) =>
      via && code !== 'link-caution' ? 'linked' : 'own',
    );
    if (showAll || (all.length <= AT_FIRST && linked.length < AT_FIRST)) return all;
    const ofEachLink = [...Map.groupBy(linked, ({ via }) => via).values()].map(([first]) => first);
    return [...firsts(own), ...ofEachLink].slice(0, AT_FIRST);
  });
  const hidden = $derived(all.length - shown.length);
</script>

{#if all.length > 0}
  <Notice tone="warning">
    {#each shown as caveat, index (index)}
      {@const { fix } = caveat}
      <p>
        {caveatText(caveat)}
        {#if fix && onfix}<button class="fix" onclick={() => onfix(fix)}>{fix.label}</button>{/if}
      </p>
    {/each}
    {#if hidden > 0}
      <button class="link" onclick={() => (showAll = true)}>
        Show {hidden} more {hidden === 1 ? 'warning' : 'warnings'}
      </button>
    {/if}
  </Notice>
{/if}

<style>
  p + p {
    margin-top: 4px;
  }
</style>
