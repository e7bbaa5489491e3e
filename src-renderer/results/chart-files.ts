import { LIGHT_CHART } from '../../src-core/report/chart-theme.ts';
import type { Chart } from '../../src-core/report/presentation.ts';
import { saveFile } from '../host/output.ts';

const [WIDTH, HEIGHT] = [820, 420];
const PNG_SCALE = 2;

export const loadChartEngine = () => import('../../src-core/report/chart-engine.ts');

async function toPng(svg: string): Promise<Uint8Array> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * WIDTH, PNG_SCALE * HEIGHT);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

/** On white, whatever the window's theme, because it is bound for a document. */
export async function saveChart(chart: Chart, format: 'svg' | 'png'): Promise<void> {
  const svg = (await loadChartEngine()).chartSvg(chart, LIGHT_CHART, WIDTH, HEIGHT);
  const stem = chart.title.replace(/[^\p{L}\p{N}]+/gu, '-').slice(0, 60);
  await saveFile(`${stem}.${format}`, format === 'svg' ? svg : await toPng(svg));
}
