<script lang="ts">
  let {
    figures,
    figure,
    onchoose,
  }: { figures: string[]; figure: string | undefined; onchoose(figure: string): void } = $props();
</script>

<label class="inline">
  <span class="muted">Figure</span>
  <select value={figure ?? figures[0]} onchange={({ currentTarget }) => onchoose(currentTarget.value)}>
    {#each figures as label (label)}<option>{label}</option>{/each}
  </select>
</label>
