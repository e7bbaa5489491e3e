<script lang="ts">
  import type { Method } from '../../src-core/report/presentation.ts';

  let { method }: { method: Method } = $props();
</script>

<section class="card stack padded">
  <div>
    <h2>When to use it</h2>
    <p>{method.use}</p>
  </div>
  <div>
    <h2>What it assumes</h2>
    <ul>
      {#each method.assumptions as assumption (assumption)}<li>{assumption}</li>{/each}
    </ul>
  </div>
  {#if method.equations.length > 0}
    <div>
      <h2>Equations</h2>
      <div class="equations">
        {#each method.equations as equation (equation)}<p>{equation}</p>{/each}
      </div>
    </div>
  {/if}
  <div>
    <h2>Source</h2>
    <p>{method.source}</p>
  </div>
</section>

<style>
  section > div {
    max-width: 760px;
  }
  h2 {
    margin-bottom: 3px;
  }
  ul {
    margin: 0;
    padding-left: 18px;
  }
  .equations {
    display: grid;
    gap: 6px;
    padding: 10px 14px;
    border-radius: var(--radius);
    background: var(--sunken);
    font-family: Cambria, 'STIX Two Text', Georgia, 'DejaVu Serif', serif;
    font-size: 14px;
  }
</style>
