<script lang="ts" module>
  /** Strokes on a grid of 16. */
  const PATHS = {
    desk: 'M2 2.5h12v8.5h-12zM5.5 13.5h5M4.5 8.5l2.2-2.5 2 1.5 2.8-2.8',
    data: 'M2.5 3h11v10h-11zM2.5 6.5h11M6.5 3v10',
    calibrate: 'M2 4.5h7m3 0h2M2 11.5h2m3 0h7M10.5 2.5v4M5.5 9.5v4',
    price: 'M2 2.5v11h12M4.5 11h3.5l5.5-7',
    book: 'M2 5.5h12v7.5h-12zM5.5 5.5v-2.5h5v2.5M2 9h12',
    runs: 'M5.5 4h8.5M5.5 8h8.5M5.5 12h8.5M2.3 4h.4M2.3 8h.4M2.3 12h.4',
    examples: 'M8 4.5C6.5 3 4 3 2 3.3v9C4 12 6.5 12 8 13.5 9.5 12 12 12 14 12.3v-9C12 3 9.5 3 8 4.5v9',
    down: 'm4.5 6.5 3.5 3.5 3.5-3.5',
    right: 'm6.5 4.5 3.5 3.5-3.5 3.5',
    left: 'm9.5 4.5-3.5 3.5 3.5 3.5',
    close: 'm4 4 8 8m0-8-8 8',
    plus: 'M8 3v10M3 8h10',
    check: 'm3 8.5 3.2 3.2 6.8-7.2',
    more: 'M3.3 8h.4M7.8 8h.4M12.3 8h.4',
    link: 'm6.5 9.5 3-3M7 4.5l1-1a3.1 3.1 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3.1 3.1 0 0 1 3.5 8l1-1',
    copy: 'M5.5 5.5h8v8h-8zM10.5 3V2.5h-8v8H3',
    import: 'M8 10.5v-8M5 5.5l3-3 3 3M2.5 10.5v3h11v-3',
    export: 'M8 2.5v8M5 7.5l3 3 3-3M2.5 10.5v3h11v-3',
    expand: 'M9.5 2.5h4v4M6.5 13.5h-4v-4M13.5 2.5 9 7M2.5 13.5 7 9',
    undo: 'm5.5 3-3 3 3 3M2.5 6h7a3.5 3.5 0 0 1 0 7H7',
    warning: 'M8 2.2 14.5 13.5h-13zM8 6.5v3.2M8 11.5v.2',
    star: 'm8 1.8 1.9 4 4.3.5-3.2 3 .9 4.4L8 11.5l-3.9 2.2.9-4.4-3.2-3 4.3-.5z',
    trash: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9',
    theme: 'M13.5 9.5A5.8 5.8 0 0 1 6.5 2.5a5.8 5.8 0 1 0 7 7',
  };

  export type IconName = keyof typeof PATHS;
</script>

<script lang="ts">
  let { name, filled = false }: { name: IconName; filled?: boolean } = $props();
</script>

<svg viewBox="0 0 16 16" aria-hidden="true" class={name} fill={filled ? 'currentColor' : 'none'}>
  <path d={PATHS[name]} />
</svg>

<style>
  svg {
    flex: none;
    width: 15px;
    height: 15px;
    stroke: currentColor;
    stroke-width: 1.4;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .more {
    stroke-width: 2.2;
  }
</style>
