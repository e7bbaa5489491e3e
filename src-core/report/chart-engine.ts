/** The parts of ECharts that our charts use. This module is large, so import it only when a chart is to be drawn. */
import { BarChart, HeatmapChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  GridComponent,
  LegendPlainComponent,
  MarkLineComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
} from 'echarts/components';
import { init, use } from 'echarts/core';
import { CanvasRenderer, SVGRenderer } from 'echarts/renderers';
import { chartOptions } from './chart-options.ts';
import type { ChartTheme } from './chart-theme.ts';
import type { Chart } from './presentation.ts';

use([BarChart, HeatmapChart, LineChart, ScatterChart, CanvasRenderer, SVGRenderer]);
use([GridComponent, LegendPlainComponent, MarkLineComponent, TooltipComponent, VisualMapContinuousComponent]);

export { init };

export function chartSvg(chart: Chart, theme: ChartTheme, width: number, height: number): string {
  const drawing = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    drawing.setOption({
      ...chartOptions(chart, theme, width),
      backgroundColor: theme.surface,
      tooltip: undefined,
    });
    // Its style sheet holds only hover effects, and for a gradient an invalid one.
    return drawing.renderToSVGString().replace(/<style\s*>[^]*?<\/style>/, '');
  } finally {
    drawing.dispose();
  }
}
