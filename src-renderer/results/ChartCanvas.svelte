<script lang="ts">
  import type { EChartsType } from 'echarts/core';
  import { chartOptions } from '../../src-core/report/chart-options.ts';
  import { DARK_CHART, LIGHT_CHART } from '../../src-core/report/chart-theme.ts';
  import type { Chart } from '../../src-core/report/presentation.ts';
  import { isDark } from '../state/theme.svelte.ts';
  import { report } from '../state/toasts.svelte.ts';
  import { loadChartEngine } from './chart-files.ts';

  let { chart }: { chart: Chart } = $props();

  let drawing = $state.raw<EChartsType>();
  let inView = $state(false);
  let width = $state(0);
  let height = $state(0);

  function prepare(element: HTMLElement) {
    const observer = new IntersectionObserver(
      (entries) => (inView = entries[entries.length - 1].isIntersecting),
      { rootMargin: '200px' },
    );
    observer.observe(element);
    Promise.all([loadChartEngine(), document.fonts.ready]).then(([{ init }]) => {
      if (element.isConnected) drawing = init(element);
    }, report);
    return () => {
      observer.disconnect();
      // A paint that is spread over frames outlives `dispose`, unless a newer one has replaced it.
      drawing?.clear();
      drawing?.dispose();
    };
  }

  // Only charts in view are drawn, and only after the figures have been painted.
  $effect(() => {
    const target = drawing;
    if (!target || !inView || width === 0) return undefined;
    const size = { width, height };
    const options = chartOptions(chart, isDark() ? DARK_CHART : LIGHT_CHART, width);
    let timer: ReturnType<typeof setTimeout>;
    const frame = requestAnimationFrame(() => {
      timer = setTimeout(() => {
        if (target.getWidth() !== size.width || target.getHeight() !== size.height) target.resize(size);
        target.setOption(options, { notMerge: true });
      });
    });
    return () => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
    };
  });
</script>

<div
  class="frame"
  role="img"
  aria-label="{chart.title}: {chart.y.label} against {chart.x.label}"
  bind:clientWidth={width}
  bind:clientHeight={height}
>
  <div class="canvas" {@attach prepare}></div>
</div>

<style>
  .frame {
    position: relative;
  }
  .canvas {
    position: absolute;
    inset: 0;
  }
</style>
