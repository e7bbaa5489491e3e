export interface ChartTheme {
  /** After Okabe and Ito's palette, which colour-blind readers can tell apart. */
  palette: string[];
  text: string;
  muted: string;
  grid: string;
  axis: string;
  surface: string;
  font: string;
  fontSize: number;
}

export const LIGHT_CHART: ChartTheme = {
  palette: ['#0b6bb0', '#d55e00', '#00875f', '#b8579a', '#c98a00', '#3d9fd6', '#4a5260', '#7a5cc4'],
  text: '#1b2230',
  muted: '#566072',
  grid: '#e8ebf0',
  axis: '#b4bcc9',
  surface: '#ffffff',
  font: "'Inter Variable', 'Segoe UI', Helvetica, Arial, sans-serif",
  fontSize: 11,
};

export const DARK_CHART: ChartTheme = {
  ...LIGHT_CHART,
  palette: ['#5cb3f2', '#f5924e', '#3cc79b', '#e296c6', '#e8c547', '#a5d8f7', '#b9c0cc', '#ab93f0'],
  text: '#e4e8ef',
  muted: '#9aa5b6',
  grid: '#272e3a',
  axis: '#4a5465',
  surface: '#181d26',
};

/** Samples of the viridis scale, from low to high. */
export const HEAT_COLOURS = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'];

/** Blue below zero and red above. */
export const SIGNED_COLOURS = ['#2166ac', '#92c5de', '#ececec', '#f4a582', '#b2182b'];
