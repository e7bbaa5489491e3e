<!-- A screen with nothing to show says what to do next. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  let { title, text, children }: { title: string; text: string; children?: Snippet } = $props();
</script>

<div class="empty">
  <h2>{title}</h2>
  <p class="muted">{text}</p>
  <div class="row">{@render children?.()}</div>
</div>

<style>
  .empty {
    display: grid;
    gap: 10px;
    justify-items: center;
    max-width: 470px;
    margin: 16vh auto 0;
    text-align: center;
  }
  h2 {
    font-size: 16px;
  }
</style>
